package main

import (
	"context"

	"tabtui/internal/control"
)

// handleSuspend has nothing to do: Windows has no Ctrl-Z.
func handleSuspend(context.Context, *control.Member) {}
