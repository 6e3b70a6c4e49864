package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"tabtui/internal/engine"
	"tabtui/internal/fault"
	"tabtui/internal/samples"
	"tabtui/tui"
)

// serveOptions are the flags of bare `tabtui`.
type serveOptions struct {
	launch bool
}

func (o *serveOptions) addFlags(root *cobra.Command) {
	root.Flags().BoolVar(&o.launch, "launch", false, "start a browser on tabtui's own profile, if none answers")
}

func (c *cli) serve(command *cobra.Command, flags serveOptions) error {
	ctx := command.Context()
	options, err := c.settings()
	if err != nil {
		return err
	}
	if flags.launch {
		stop, err := launchIfAbsent(ctx, options)
		if err != nil {
			return err
		}
		defer stop()
	}
	if c.json || !isTerminal(os.Stdout) {
		return c.list(ctx, "", false)
	}
	if err := checkKeys(options); err != nil {
		return err
	}
	return runTUI(ctx, options)
}

func checkKeys(options engine.Options) error {
	if err := tui.CheckKeys(options.Config); err != nil {
		return fault.New(fault.BadConfig, "%s: %v", options.Paths.File, err)
	}
	return nil
}

func launchIfAbsent(ctx context.Context, options engine.Options) (stop func(), err error) {
	if _, err := options.Address.Find(ctx); !fault.Is(err, fault.NoBrowser) {
		return func() {}, err
	}
	fmt.Fprintln(os.Stderr, "tabtui: no browser answers, so starting one…")
	return options.Address.Launch(ctx, options.Config.Browser.Executable, func() ([]string, error) {
		return samples.Unpack(filepath.Join(options.Paths.Data, "samples"))
	})
}

func runTUI(ctx context.Context, options engine.Options) error {
	endpoint, err := options.Address.Find(ctx)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	own, ended := engine.New(options), make(chan struct{})
	go func() {
		defer close(ended)
		own.Run(ctx, endpoint)
	}()
	defer func() { cancel(); <-ended }()
	updates := own.Watch(ctx)
	for first := range updates {
		if link := first.Snapshot.Link; link.Problem != nil && link.State != engine.Connected {
			return link.Problem
		} else if link.State != "" {
			return tui.Run(ctx, tui.Options{Engine: own, First: first, Updates: updates, Config: options.Config, Paths: options.Paths})
		}
	}
	return nil
}
