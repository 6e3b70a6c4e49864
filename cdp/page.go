package cdp

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	protocol "github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/inspector"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/target"

	"tabtui/internal/devtools"
	"tabtui/internal/tab"
)

// ownWorld names the isolated world in which tabtui reads pages.
const ownWorld = "tabtui"

// asleep tells whether a tab is discarded or crashed. Ask before attachPage:
// attaching to a tab target wakes it.
//
// Attaching to a page target wakes nothing, but a tab does not name its page. So
// this checks every page that could be the tab's, and says yes if none has a renderer.
func (b *Browser) asleep(ctx context.Context, t tab.Tab) (bool, error) {
	if t.Sleeping != tab.Unknown {
		return t.Sleeping == tab.Yes, nil
	}
	pages, err := b.targets(ctx, "page")
	if err != nil {
		return false, err
	}
	var candidates []*tab.Tab
	for _, info := range pages {
		if info.URL == t.URL || info.URL == "" {
			candidates = append(candidates, &tab.Tab{ID: string(info.TargetID)})
		}
	}
	if err := b.askWindows(ctx, candidates); err != nil {
		return false, err
	}
	candidates = slices.DeleteFunc(candidates, func(c *tab.Tab) bool { return c.Window != t.Window })
	for _, candidate := range candidates {
		if alive, err := b.hasRenderer(ctx, target.ID(candidate.ID)); alive || err != nil {
			return false, nil
		}
	}
	return len(candidates) > 0, nil
}

// hasRenderer relies on Inspector.enable, which the browser process answers, reporting a missing renderer first.
func (b *Browser) hasRenderer(ctx context.Context, id target.ID) (bool, error) {
	session, err := b.root.Attach(ctx, id)
	if err != nil {
		return false, err
	}
	defer session.Detach()
	var missing atomic.Bool
	devtools.On(session, inspector.TargetCrashed, func(inspector.EventTargetCrashed) { missing.Store(true) })
	err = devtools.Do(ctx, session, inspector.Enable, protocol.Empty{})
	return !missing.Load(), err
}

// attachPage reaches a tab's page through the tab, the only sure way to it.
// Release soon: Memory Saver skips a page that is attached.
func (b *Browser) attachPage(ctx context.Context, t tab.Tab) (session *devtools.Session, release func(), err error) {
	parent, err := b.root.Attach(ctx, target.ID(t.ID))
	if err != nil {
		return nil, nil, err
	}
	pages, err := children(ctx, parent, "page")
	if err == nil && len(pages) == 0 {
		err = errors.New("the tab has no page")
	}
	if err != nil {
		parent.Detach()
		return nil, nil, err
	}
	return pages[0], parent.Detach, nil
}

// children attaches to the targets of one type below a session. They end with it.
func children(ctx context.Context, parent *devtools.Session, kind string) ([]*devtools.Session, error) {
	var mu sync.Mutex
	var found []*devtools.Session
	stop := devtools.On(parent, target.AttachedToTarget, func(event target.EventAttachedToTarget) {
		// A subtype marks a page that the tab only prerenders.
		if child := parent.Child(event.SessionID); child != nil && event.TargetInfo.Subtype == "" {
			mu.Lock()
			defer mu.Unlock()
			found = append(found, child)
		}
	})
	defer stop()
	err := devtools.Do(ctx, parent, target.SetAutoAttach,
		target.SetAutoAttachParams{AutoAttach: true, Flatten: new(true), Filter: devtools.Filter(kind)})
	mu.Lock()
	defer mu.Unlock()
	return slices.Clone(found), err
}

// frames lists the frames that a session's process draws, the top one first.
func frames(ctx context.Context, session *devtools.Session) ([]*protocol.Frame, error) {
	answer, err := devtools.Call(ctx, session, page.GetFrameTree, protocol.Empty{})
	if err != nil {
		return nil, err
	}
	var all []*protocol.Frame
	for queue := []*page.FrameTree{answer.FrameTree}; len(queue) > 0; queue = append(queue[1:], queue[0].ChildFrames...) {
		all = append(all, queue[0].Frame)
	}
	return all, nil
}

// isolate gives tabtui's own world in a frame, which the page's scripts cannot see or tamper with.
func isolate(ctx context.Context, session *devtools.Session, frame protocol.FrameID) (devtools.Scope, error) {
	world, err := devtools.Call(ctx, session, page.CreateIsolatedWorld, page.CreateIsolatedWorldParams{FrameID: frame, WorldName: ownWorld})
	return devtools.Scope{Session: session, Context: world.ExecutionContextID}, err
}
