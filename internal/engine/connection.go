package engine

import (
	"context"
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
	e.ledger = nil
	browser, err := dial(ctx, endpoint, onAsk)
	if err == nil {
		e.adopt(browser, endpoint)
	}
	return err
}

// Close ends what Connect began.
func (e *Engine) Close() {
	if browser, err := e.connected(); err == nil {
		browser.Close()
	}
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
	e.browser = browser
	e.snapshot.Link = Link{Address: endpoint.HostPort, Product: browser.Product, Switch: endpoint.NeedsAllow}
}

// Run keeps the engine connected and its tabs current, until ctx ends.
func (e *Engine) Run(ctx context.Context, endpoint cdp.Endpoint) {
	address := e.options.Address.Stick(endpoint)
	for ctx.Err() == nil {
		browser, err := dial(ctx, endpoint, func() {
			e.publish(func(s *Snapshot) { s.Link = Link{State: AwaitingAllow, Address: endpoint.HostPort} })
		})
		if err == nil {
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
	e.ledger.Reconnect()
	e.publish(func(s *Snapshot) { e.browser, s.Link, s.Tabs = nil, link, nil })
}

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
	var lastFull time.Time
	for quick := false; ; {
		poll := checkEvery
		if e.useHelper(ctx, browser) != nil {
			poll = pollEvery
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
