package engine

import (
	"context"
	"slices"
	"time"

	"tabtui/cdp"
	"tabtui/internal/desktop"
	"tabtui/internal/store"
	"tabtui/userscripts"
)

// These bound the wait for pages to take their scripts, since one that hangs never does.
const (
	firstSettle = 3 * time.Second
	laterSettle = time.Second
)

func (e *Engine) newScriptHost() *userscripts.Host {
	host := userscripts.NewHost(e.library, userscripts.Desk{
		Version:   e.options.Version,
		Downloads: func() string { return e.config().Scripts.Folder() },
		Ask: func(ctx context.Context, question string) bool {
			return e.ask(ctx, Ask{Key: question, Question: question})
		},
		Exposes: func() bool { return e.config().LLM.Expose },
		LLM:     e.serveLLM,
		Show:    func(status userscripts.Status) { e.publish(func(s *Snapshot) { s.Scripts = status }) },
		CloseTab: func(ctx context.Context, id, reason string) error {
			outcomes, err := e.closeTabs(ctx, CloseRequest{Tabs: []string{id}, Force: true, Reason: reason})
			if err == nil && outcomes[0].Error != nil {
				return outcomes[0].Error
			}
			return err
		},
		Notify: func(title, text string) {
			e.announce(Event{Event: Notification, Time: time.Now(), Reason: title + ": " + text})
			desktop.Notify(title, text)
		},
	})
	host.Suspend(true) // Until a watcher comes that is not passive.
	return host
}

func (e *Engine) runScripts(ctx context.Context, browser *cdp.Browser) {
	defer background(ctx, func(ctx context.Context) { e.host.Run(ctx, browser) })()
	e.settleScripts(ctx, firstSettle)
	e.publish(func(s *Snapshot) { s.Link.Ready = true })
	<-ctx.Done()
}

func (e *Engine) settleScripts(ctx context.Context, within time.Duration) {
	if _, err := e.connected(); err == nil {
		ctx, cancel := context.WithTimeout(ctx, within)
		defer cancel()
		e.host.Settle(ctx)
	}
}

// Suspend lets go of every page before the process is stopped, or takes them up again.
func (e *Engine) Suspend(ctx context.Context, suspended bool) {
	if !suspended {
		e.host.Reload(e.life)
	}
	e.mu.Lock()
	e.suspended = suspended
	e.gateScripts()
	e.mu.Unlock()
	e.settleScripts(ctx, laterSettle)
}

// gateScripts is called with e.mu held.
func (e *Engine) gateScripts() {
	e.host.Suspend(e.suspended || !slices.ContainsFunc(e.watchers, func(w *watcher) bool { return !w.Passive }))
}

// ReloadScripts has an owner read the library again, and returns once the next page load would have it.
var ReloadScripts = define("reload-scripts", func(e *Engine, ctx context.Context, _ None) (None, error) {
	if e.lasting {
		e.host.Reload(e.life)
		e.settleScripts(ctx, laterSettle)
	}
	return None{}, nil
})

// onLibrary declares an operation that needs no browser. After one that changes anything, every owner reloads.
func onLibrary[Request, Response any](name string, changes bool, run func(*userscripts.Library, context.Context, Request) (Response, error)) Op[Request, Response] {
	return define(name, func(e *Engine, ctx context.Context, request Request) (Response, error) {
		if changes && e.options.ReloadOwners != nil {
			defer e.options.ReloadOwners(ctx)
		}
		return run(e.library, ctx, request)
	})
}

// ScriptSwitch names a script, or a permission of one, to turn on or off.
type ScriptSwitch struct {
	Script, Permission string
	On                 bool
}

// The library's operations; userscripts.Library describes each.
var (
	Scripts = onLibrary("scripts", false, func(l *userscripts.Library, ctx context.Context, _ None) ([]userscripts.Info, error) {
		return l.List(ctx)
	})
	DescribeScript = onLibrary("describe-script", false, (*userscripts.Library).Describe)
	ProposeScript  = onLibrary("propose-script", false, (*userscripts.Library).Propose)
	CheckScript    = onLibrary("check-script", false, (*userscripts.Library).CheckUpdate)
	ScriptLog      = onLibrary[string, []store.LogLine]("script-log", false, (*userscripts.Library).Log)
	ExportScripts  = onLibrary("export-scripts", false, (*userscripts.Library).Export)
	ImportScripts  = onLibrary("import-scripts", true, (*userscripts.Library).Import)
	InstallScript  = onLibrary("install-script", true, (*userscripts.Library).Install)
	RemoveScript   = onLibrary("remove-script", true, (*userscripts.Library).Remove)
	// ScriptEdited is DescribeScript for a file that has just been saved.
	ScriptEdited = onLibrary("script-edited", true, (*userscripts.Library).Describe)
	EnableScript = onLibrary("enable-script", true, func(l *userscripts.Library, ctx context.Context, s ScriptSwitch) (userscripts.Info, error) {
		return l.Enable(ctx, s.Script, s.On)
	})
	PermitScript = onLibrary("permit-script", true, func(l *userscripts.Library, ctx context.Context, s ScriptSwitch) (userscripts.Info, error) {
		return l.Permit(ctx, s.Script, s.Permission, s.On)
	})
)

// MenuRequest names an entry of a script's menu in a tab.
type MenuRequest struct {
	Tab, Script string
	Key         int
}

// RunMenu runs a menu command.
var RunMenu = define("run-menu", func(e *Engine, ctx context.Context, request MenuRequest) (None, error) {
	return None{}, e.host.RunCommand(ctx, request.Tab, request.Script, request.Key)
})
