package userscripts

import (
	"context"
	"encoding/json"
	"time"
)

// llmGrant is one that no header can ask for.
const llmGrant = "llm"

// signEvery is how often a page hears that its call is still being worked on.
const signEvery = 500 * time.Millisecond

// llmScript gives pages navigator.llm, by the same road as a userscript. Its code is js/llm.js.
func llmScript() *script {
	s := &script{file: parse("navigator.llm", "// ==UserScript==\n// @match http://*/*\n// @match https://*/*\n// @run-at document-start\n// ==/UserScript==")}
	s.id, s.meta.Grants = llmGrant, []string{llmGrant}
	return s
}

// LLMCall is a page's use of navigator.llm.
type LLMCall struct {
	// Origin is Chrome's word for the calling frame's, which is "null" in a sandbox.
	Origin string          `json:"-"`
	Method string          `json:"method"`
	Input  json.RawMessage `json:"input"`
}

func (r reply) llm(ctx context.Context, c LLMCall) (json.RawMessage, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		for signs := time.Tick(signEvery); ; {
			select {
			case <-signs:
				if r.check(llmGrant) != nil {
					cancel()
				}
				r.deliver(delivery{Call: r.id, Event: "working"})
			case <-ctx.Done():
				return
			}
		}
	}()
	c.Origin = r.origin
	answer := r.host.desk.LLM(ctx, c, func(chunk []byte) { r.deliver(delivery{Call: r.id, Event: "chunk", Payload: string(chunk)}) })
	return answer, r.check(llmGrant)
}
