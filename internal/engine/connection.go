package engine

import (
	"context"
	"sync"
	"time"

	"tabtui/cdp"
	"tabtui/internal/fault"
)

const (
	// askAfter lets a server that is not Chrome refuse before the user is told to press Allow.
	askAfter    = 200 * time.Millisecond
	portWatch   = 500 * time.Millisecond
	pollEvery   = time.Second
	checkEvery  = 30 * time.Second
	minimumRest = 15 * time.Millisecond
)

// Connect dials once for a single command. It calls onAsk if Chrome asks the user.
func (e *Engine) Connect(ctx context.Context, endpoint cdp.Endpoint, onAsk func()) error {
	browser, err := dial(ctx, endpoint, onAsk)
	if err == nil {
		e.adopt(browser, endpoint)
	}
	return err
}

// Close lets go of the browser and the database.
func (e *Engine) Close() {
	if browser, err := e.connected(); err == nil {
		browser.Close()
	}
	_ = e.store.Close()
}

func dial(ctx context.Context, endpoint cdp.Endpoint, onAsk func()) (*cdp.Browser, error) {
	if endpoint.NeedsAllow {
		asked := make(chan struct{})
		timer := time.AfterFunc(askAfter, func() { onAsk(); close(asked) })
		defer func() {
			if !timer.Stop() {
				<-asked
			}
		}()
	}
	return cdp.Connect(ctx, endpoint)
}

func (e *Engine) adopt(browser *cdp.Browser, endpoint cdp.Endpoint) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.browser, e.endpoint = browser, endpoint
	e.limiter.connect(time.Now())
	e.snapshot.Link = Link{Address: endpoint.HostPort, Product: browser.Product, Switch: endpoint.NeedsAllow}
}

// Host prepares the engine to Run as the owner of a browser. Call it before any operation.
func (e *Engine) Host(ctx context.Context, endpoint cdp.Endpoint) {
	e.lasting, e.endpoint, e.store.Hasty = true, endpoint, false
	e.life, e.host = ctx, e.newScriptHost()
	e.watchConfig(ctx)
}

// Run keeps the engine connected and its tabs current, until ctx ends or the browser comes back under another key.
func (e *Engine) Run(ctx context.Context, endpoint cdp.Endpoint) {
	defer background(ctx, e.keepLedger)()
	address, key := e.options.Address.Stick(endpoint), endpoint.Key()
	for ctx.Err() == nil && endpoint.Key() == key {
		browser, err := dial(ctx, endpoint, func() {
			e.publish(func(s *Snapshot) { s.Link = Link{State: AwaitingAllow, Address: endpoint.HostPort} })
		})
		if err == nil {
			if err := e.loadLedger(ctx); err != nil {
				e.publish(func(s *Snapshot) { s.Warning = err.Error() })
			}
			e.adopt(browser, endpoint)
			e.serve(ctx, browser)
			browser.Close()
			err = fault.New(fault.NoBrowser, "the browser at %s went away", endpoint.HostPort)
		}
		if ctx.Err() != nil {
			return
		}
		state := Away
		if endpoint.NeedsAllow && !fault.Is(err, fault.NoBrowser) {
			state = Refused
		}
		e.drop(Link{State: state, Address: endpoint.HostPort, Problem: fault.From(err)})
		endpoint = e.awaitBrowser(ctx, address, endpoint, state == Refused, fault.Is(err, fault.Denied))
	}
}

func (e *Engine) drop(link Link) {
	e.reading.Lock()
	defer e.reading.Unlock()
	if e.ledger != nil {
		e.ledger.Reconnect()
	}
	e.publish(func(s *Snapshot) {
		e.browser, s.Link, s.Tabs = nil, link, nil
		e.limiter.settled = false
		e.showLimit(Limit{})
	})
}

// background runs work until stop, which waits for it.
func background(ctx context.Context, work func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() { work(ctx) })
	return func() { cancel(); running.Wait() }
}

// Await waits while a dial is under way, so that a command run just then does not fail. It sends on each change of state.
var Await = defineFeed("await", func(e *Engine, ctx context.Context, _ None, tell func(State)) (None, error) {
	if e.current().Link.State == Away {
		signal(e.retry)
		soon, cancel := context.WithTimeout(ctx, portWatch)
		defer cancel()
		_ = e.until(soon, func(s Snapshot) bool { return s.Link.State != Away })
	}
	told := State("")
	return None{}, e.until(ctx, func(s Snapshot) bool {
		if s.Link.State != told {
			told = s.Link.State
			tell(told)
		}
		return told != "" && told != AwaitingAllow
	})
})

// awaitBrowser watches the port. Each dial makes Chrome show a dialog, so after a
// refusal it waits for Retry or, unless the user denied it, for the port to close.
func (e *Engine) awaitBrowser(ctx context.Context, address cdp.Address, last cdp.Endpoint, refused, denied bool) cdp.Endpoint {
	select {
	case <-e.retry: // Pressed before this failure, so no answer to it.
	default:
	}
	for {
		select {
		case <-ctx.Done():
			return last
		case <-e.retry:
			refused = false
		case <-time.After(portWatch):
		}
		listening := last.Listening(ctx)
		refused = refused && (denied || listening)
		// A profile's browser may come back on another port.
		if !refused && (listening || address.Profile != "") {
			if found, err := address.Find(ctx); err == nil {
				return found
			}
		}
	}
}

// Retry dials again after a refusal.
var Retry = define("retry", func(e *Engine, _ context.Context, _ None) (None, error) {
	signal(e.retry)
	return None{}, nil
})

// serve reads the tabs whenever they may have changed, until the connection ends.
func (e *Engine) serve(ctx context.Context, browser *cdp.Browser) {
	changed, opened, err := browser.Watch(ctx)
	if err == nil {
		_, _, err = e.read(ctx, false)
	}
	e.publish(func(s *Snapshot) { s.Link.State, s.Link.Problem = Connected, fault.From(err) })
	// The policy starts once it is known what the helper can tell.
	if e.useHelper(ctx, browser) == nil {
		e.reread(ctx)
	}
	defer background(ctx, func(ctx context.Context) { e.enforce(ctx, browser) })()
	defer background(ctx, func(ctx context.Context) { e.runScripts(ctx, browser) })()
	defer background(ctx, e.autosave)()
	var lastFull time.Time
	for quick := false; ; {
		poll := checkEvery
		if e.useHelper(ctx, browser) != nil {
			if poll = pollEvery; !e.attended() {
				poll *= 2
			}
		}
		started := time.Now()
		if quick = quick && started.Sub(lastFull) < checkEvery; !quick {
			lastFull = started
		}
		_, _, err := e.read(ctx, quick)
		if stuck := fault.Is(err, fault.Timeout); stuck != (e.current().Link.Problem != nil) {
			e.publish(func(s *Snapshot) { s.Link.Problem = fault.From(err) })
		}
		if err != nil {
			poll = pollEvery
		}
		// Resting in proportion keeps a page that animates its title from keeping us busy. A new tab cuts it short.
		rest := time.After(min(max(minimumRest, 4*time.Since(started)), pollEvery/2))
		var signals <-chan struct{}
		for due := time.After(poll); due != nil; {
			select {
			case <-rest:
				signals = changed
			case <-signals:
				due, quick = nil, false
			case <-opened:
				due, quick = nil, false
			case <-due:
				due, quick = nil, true
			case <-browser.Done():
				return
			case <-ctx.Done():
				return
			}
		}
	}
}
