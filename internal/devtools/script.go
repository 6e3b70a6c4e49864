package devtools

import (
	"context"
	"fmt"
	"strings"

	"github.com/chromedp/cdproto/cdp/jsonv2"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// Function is the text of an embedded .js file that holds one function expression.
type Function string

// Expression is the function without the semicolon that ends its file.
func (f Function) Expression() string {
	return strings.TrimRight(string(f), ";\r\n")
}

// Scope is where a function runs: in an execution context, or with an object as `this`.
type Scope struct {
	Session *Session
	Context runtime.ExecutionContextID
	Object  runtime.RemoteObjectID
}

// Run calls the function with input as JSON, awaits it, and decodes what it returns.
func Run[R, I any](ctx context.Context, scope Scope, function Function, input I) (R, error) {
	var result R
	returned, err := invoke(ctx, scope, function, input, true)
	if err != nil || len(returned.Value) == 0 {
		return result, err
	}
	return result, decode(returned.Value, &result)
}

// Hold is Run for a function that returns an object to call later.
func Hold[I any](ctx context.Context, scope Scope, function Function, input I) (Scope, error) {
	returned, err := invoke(ctx, scope, function, input, false)
	if err != nil {
		return Scope{}, err
	}
	return Scope{Session: scope.Session, Object: returned.ObjectID}, nil
}

// Global is the global object of the session's main world.
func Global(ctx context.Context, s *Session) (Scope, error) {
	// Unlike `window` or `globalThis`, a page cannot redefine `this`.
	global, err := Call(ctx, s, runtime.Evaluate, runtime.EvaluateParams{Expression: "this", Silent: new(true)})
	if err != nil {
		return Scope{}, err
	}
	return Scope{Session: s, Object: global.Result.ObjectID}, nil
}

func invoke[I any](ctx context.Context, scope Scope, function Function, input I, byValue bool) (*runtime.RemoteObject, error) {
	argument, err := jsonv2.Marshal(input, chromedp.DefaultMarshalOptions)
	if err != nil {
		return nil, err
	}
	answer, err := Call(ctx, scope.Session, runtime.CallFunctionOn, runtime.CallFunctionOnParams{
		FunctionDeclaration: function.Expression(),
		ExecutionContextID:  scope.Context,
		ObjectID:            scope.Object,
		Arguments:           []*runtime.CallArgument{{Value: argument}},
		Silent:              new(true),
		AwaitPromise:        new(true),
		ReturnByValue:       &byValue,
	})
	if err != nil {
		return nil, err
	}
	if thrown := answer.ExceptionDetails; thrown != nil {
		return nil, Thrown(thrown)
	}
	return answer.Result, nil
}

// Thrown is a JavaScript exception as an error, without its stack.
func Thrown(details *runtime.ExceptionDetails) error {
	message := details.Text
	if details.Exception != nil && details.Exception.Description != "" {
		message, _, _ = strings.Cut(details.Exception.Description, "\n")
	}
	return fmt.Errorf("%s", strings.TrimPrefix(message, "Error: "))
}
