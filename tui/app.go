package tui

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"tabtui/internal/config"
	"tabtui/internal/engine"
	"tabtui/internal/store"
)

// app is the root model. It routes messages to the dialog or the view in front.
type app struct {
	ctx    context.Context
	engine engine.Caller
	store  *store.Store
	// post sends a message from any goroutine but the interface's own.
	post     func(tea.Msg)
	paths    config.Paths
	settings config.Config
	keys     keymap
	theme    *theme

	width, height int
	snapshot      engine.Snapshot
	views         []view
	front         view
	tabs          *tabsView
	history       *historyView
	scripts       *scriptsView
	asks          map[string]*confirm
	inspector     inspector
	pending       []tea.Cmd
	version       string
	looked        []*looked
	outlook       outlook
	// asked is the dialog for this round of the question about a surplus.
	asked  *confirm
	round  int
	dialog dialog
	// waiting dialogs open once the one in front has closed and the user has stopped typing.
	waiting []dialog
	// lastKey is when the latest key was pressed, and previousKey the one before it.
	lastKey, previousKey time.Time
	notice               notice
	// detailFlipped turns the detail pane's default for this size around.
	detailFlipped bool
}

// step is a message that continues some background work on the interface's own goroutine.
type step func(*app) tea.Cmd

func newApp(ctx context.Context, options Options) (*app, error) {
	a := &app{ctx: ctx, engine: options.Engine, paths: options.Paths, version: options.Version, store: store.NewHasty(options.Paths.Database()), theme: newTheme(true), tabs: newTabsView()}
	a.scripts, a.history, a.asks = newScriptsView(), newHistoryView(), map[string]*confirm{}
	a.views = []view{a.tabs, a.scripts, a.history}
	a.front = a.tabs
	if err := a.configure(options.Config); err != nil {
		return nil, err
	}
	a.snapshot.ConfigRevision = options.First.Snapshot.ConfigRevision
	a.receive(options.First)
	return a, nil
}

func (a *app) configure(settings config.Config) error {
	keys, err := newKeymap(settings.Keys)
	if err != nil {
		return err
	}
	a.settings, a.keys, a.looked = settings, keys, nil
	if settings.UI.Theme != "auto" {
		a.theme.paint(settings.UI.Theme == "dark")
	}
	return nil
}

func (a *app) Init() tea.Cmd {
	return tea.Batch(tea.RequestBackgroundColor, a.tickAges(), a.openWaiting())
}

func (a *app) tickAges() tea.Cmd { return after(30*time.Second, (*app).tickAges) }

func after(delay time.Duration, next step) tea.Cmd {
	return tea.Tick(delay, func(time.Time) tea.Msg { return next })
}

// call runs an operation in the background, and hands its result to then.
func call[Request, Response any](a *app, op engine.Op[Request, Response], request Request, then func(Response, error) tea.Cmd) tea.Cmd {
	return func() tea.Msg {
		response, err := op.Do(a.ctx, a.engine, request)
		return step(func(*app) tea.Cmd { return then(response, err) })
	}
}

func (a *app) Update(message tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch message := message.(type) {
	case step:
		cmd = message(a)
	case engine.Update:
		cmd = a.receive(message)
	case tea.KeyPressMsg:
		cmd = a.press(message)
	case tea.PasteMsg:
		cmd = a.paste(message)
	case tea.MouseMsg:
		cmd = a.point(message)
	case tea.WindowSizeMsg:
		a.width, a.height = message.Width, message.Height
	case tea.BackgroundColorMsg:
		if a.settings.UI.Theme == "auto" {
			a.theme.paint(message.IsDark())
		}
	case tea.ModeReportMsg:
		if message.Mode == ansi.ModeUnicodeCore {
			a.theme.Graphemes = !message.Value.IsNotRecognized() && !message.Value.IsPermanentlyReset()
		}
	}
	if s := a.sheet(); s != nil {
		s.fit(a)
	}
	cmds := append([]tea.Cmd{cmd, a.openWaiting(), a.inspector.follow(a)}, a.pending...)
	a.pending = nil
	return a, tea.Batch(cmds...)
}

// later runs a command for a caller that cannot return one.
func (a *app) later(cmd tea.Cmd) { a.pending = append(a.pending, cmd) }

func (a *app) receive(update engine.Update) tea.Cmd {
	before, now := a.snapshot, update.Snapshot
	a.snapshot, a.outlook = now, newOutlook(now)
	a.tabs.receive(now)
	a.follow(now.Limit.Question)
	a.followAsks(now.Asks)
	cmds := []tea.Cmd{a.front.refresh(a, false), a.announce(update.Events)}
	if now.ConfigRevision != before.ConfigRevision {
		cmds = append(cmds, a.reloadConfig())
	}
	if now.ConfigProblem != before.ConfigProblem {
		if a.notice = (notice{}); now.ConfigProblem != "" {
			a.warn(now.ConfigProblem + ". The last good settings stay in force.")
		}
	}
	if now.Scripts.Problem != before.Scripts.Problem && now.Scripts.Problem != "" {
		a.warn("The scripts cannot be read: " + now.Scripts.Problem)
	}
	if now.Warning != before.Warning && now.Warning != "" {
		a.warn(now.Warning)
	}
	if now.Limit.Problem != before.Limit.Problem && now.Limit.Problem != "" {
		a.warn("The limit closes nothing: " + now.Limit.Problem)
	}
	return tea.Batch(cmds...)
}

func (a *app) reloadConfig() tea.Cmd {
	settings, err := config.Load(a.paths.File)
	if err == nil {
		err = a.configure(settings)
	}
	return tea.Batch(a.fail(err), tea.RequestBackgroundColor)
}

func (a *app) press(key tea.KeyPressMsg) tea.Cmd {
	a.previousKey, a.lastKey = a.lastKey, time.Now()
	if a.notice.failure {
		a.notice = notice{}
	}
	switch pane := a.front.list(); {
	case key.String() == "ctrl+c":
		return tea.Quit
	case a.dialog != nil:
		return a.dialog.press(a, key)
	case pane.typing:
		return a.typeSearch(key)
	}
	if action := a.keys.find(key.String(), a.front.scope()); action != nil {
		return a.perform(action)
	}
	return nil
}

// typeSearch gives keys that type nothing to the actions that work during a search.
func (a *app) typeSearch(key tea.KeyPressMsg) tea.Cmd {
	pane := a.front.list()
	action := a.keys.find(key.String(), a.front.scope())
	switch {
	case key.Code == tea.KeyTab, key.Code == tea.KeyBackspace && pane.query() == "":
		pane.typing = false
	case key.Text == "" && action != nil && action.whileTyping:
		return a.perform(action)
	case pane.search.edit(key):
		a.front.refilter()
	}
	return nil
}

// paste goes to a text field or nowhere: pasted letters must never act as keys.
func (a *app) paste(text tea.PasteMsg) tea.Cmd {
	if typed, ok := a.dialog.(typedDialog); ok {
		typed.edit(a, text)
	} else if pane := a.front.list(); a.dialog == nil && pane.typing && pane.search.edit(text) {
		a.front.refilter()
	}
	return nil
}

func (a *app) perform(action *action) tea.Cmd {
	if why := action.whyNot(a); why != "" {
		return a.tell("Cannot " + action.help + ": " + why)
	}
	return action.run(a)
}
