package engine

import (
	"context"
	"errors"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"tabtui/internal/config"
	"tabtui/internal/fault"
	"tabtui/policy"
)

func (e *Engine) watchConfig(ctx context.Context) {
	reload := func() {
		e.configuring.Lock()
		defer e.configuring.Unlock()
		e.reloadConfig(false, nil)
		e.host.Reload(ctx)
	}
	err := config.Watch(ctx, reload, filepath.Dir(e.options.Paths.File), e.options.Paths.Scripts)
	reload()
	if err != nil {
		e.publish(func(s *Snapshot) { s.ConfigProblem = "changes to the config take a restart: " + err.Error() })
	}
}

// reloadConfig puts the file in force, over the flags for the saved keys. The caller holds e.configuring.
func (e *Engine) reloadConfig(interactive bool, saved []config.Change) {
	loaded, err := config.LoadShared(e.options.Paths.File)
	e.publish(func(s *Snapshot) {
		if s.ConfigProblem = ""; err != nil {
			s.ConfigProblem = err.Error()
			return
		}
		if !reflect.DeepEqual(loaded, e.settings) {
			e.settings, s.ConfigRevision = loaded, time.Now().UnixNano()
		}
		for _, w := range e.watchers {
			w.Flags = slices.DeleteFunc(slices.Clone(w.Flags), func(flag config.Change) bool {
				return slices.ContainsFunc(saved, func(c config.Change) bool { return c.Key == flag.Key })
			})
		}
		e.applyPolicy(interactive)
	})
}

// inForce is the config under the watchers' flags, and then these. The caller holds e.mu.
func (e *Engine) inForce(last ...config.Change) (policy.Settings, error) {
	var flags []config.Change
	for _, w := range e.watchers {
		flags = append(flags, w.Flags...)
	}
	merged, err := e.settings.With(append(flags, last...)...)
	return merged.Policy, usage(err)
}

func usage(err error) error {
	if errors.Is(err, config.ErrUsage) {
		return fault.New(fault.Usage, "%v", err)
	}
	return err
}

// applyPolicy is called with e.mu held.
func (e *Engine) applyPolicy(interactive bool) {
	settings, _ := e.inForce() // Each watcher's flags were checked when it came.
	if !slices.ContainsFunc(e.watchers, func(w *watcher) bool { return !w.Passive }) {
		settings.Enabled = false
	}
	if !reflect.DeepEqual(settings, e.limiter.rule.Settings) {
		e.limiter.setRule(policy.New(settings), interactive)
	}
	e.showLimit(e.snapshot.Limit)
	signal(e.wakePolicy)
}

func (e *Engine) admit(w *watcher) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	settings, err := e.inForce(w.Flags...)
	if err != nil {
		return err
	}
	if option := settings.NeedsHelper(); option != "" && len(w.Flags) > 0 && !w.Resumed && e.snapshot.Link.NoHelper != "" {
		return fault.New(fault.NeedsHelper, "%s needs the helper extension, but in the tabtui that owns this browser %s", option, e.snapshot.Link.NoHelper)
	}
	e.watchers = append(e.watchers, w)
	e.gateScripts()
	asking := e.limiter.asking
	e.applyPolicy(w.Interactive)
	if w.Resumed {
		e.limiter.asking = asking
	} else if w.Interactive || w.Insists || !w.Passive && !e.limiter.settled {
		e.limiter.ask(w.Interactive)
	}
	return nil
}

// dismiss ends a watcher's flags. Only a person may agree to what the remaining settings would close.
func (e *Engine) dismiss(w *watcher) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.watchers = slices.DeleteFunc(e.watchers, func(other *watcher) bool { return other == w })
	e.applyPolicy(true)
	e.gateScripts()
	e.wakeWatchers()
}

// SaveSettings writes changes from the TUI into the config file, and puts them in force.
var SaveSettings = define("save-settings", func(e *Engine, _ context.Context, changes []config.Change) (policy.Settings, error) {
	e.configuring.Lock()
	defer e.configuring.Unlock()
	if err := config.Set(e.options.Paths.File, nil, changes...); err != nil {
		return policy.Settings{}, usage(err)
	}
	e.reloadConfig(true, changes)
	return e.current().Limit.Settings, nil
})
