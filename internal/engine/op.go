package engine

import (
	"context"

	"github.com/chromedp/cdproto/cdp/jsonv2"

	"tabtui/internal/fault"
)

// Caller reaches an engine, in this process or in another.
type Caller interface {
	Call(ctx context.Context, op string, request []byte) ([]byte, error)
}

// Op is an operation of the engine. Declaring one with define is all that it
// takes to offer it to the TUI and to commands.
type Op[Request, Response any] struct {
	name string
	run  func(*Engine, context.Context, Request) (Response, error)
}

// None is the request or response of an operation that has none.
type None struct{}

var (
	ops     = map[string]func(*Engine, context.Context, []byte) ([]byte, error){}
	lenient = jsonv2.AllowInvalidUTF8(true)
)

func define[Request, Response any](name string, run func(*Engine, context.Context, Request) (Response, error)) Op[Request, Response] {
	ops[name] = func(e *Engine, ctx context.Context, encoded []byte) ([]byte, error) {
		var request Request
		if err := jsonv2.Unmarshal(encoded, &request, lenient); err != nil {
			return nil, err
		}
		response, err := run(e, ctx, request)
		if err != nil {
			return nil, err
		}
		return jsonv2.Marshal(response, lenient)
	}
	return Op[Request, Response]{name: name, run: run}
}

// Do runs the operation.
func (op Op[Request, Response]) Do(ctx context.Context, caller Caller, request Request) (response Response, err error) {
	if e, local := caller.(*Engine); local {
		return op.run(e, ctx, request)
	}
	encoded, err := jsonv2.Marshal(request, lenient)
	if err != nil {
		return response, err
	}
	if encoded, err = caller.Call(ctx, op.name, encoded); err != nil {
		return response, err
	}
	err = jsonv2.Unmarshal(encoded, &response, lenient)
	return response, err
}

// Call implements Caller.
func (e *Engine) Call(ctx context.Context, op string, request []byte) ([]byte, error) {
	run, ok := ops[op]
	if !ok {
		return nil, fault.New(fault.Failed, "the running tabtui is too old for %q; restart it", op)
	}
	return run(e, ctx, request)
}
