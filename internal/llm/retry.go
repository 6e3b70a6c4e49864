package llm

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"
)

// unrepeatable marks a failure that is not retried, whatever its kind.
type unrepeatable struct{ error }

func (u unrepeatable) Unwrap() error { return u.error }

// withRetries runs try until it succeeds or is not worth repeating, and puts
// its last error into the user's terms.
func (c *Client) withRetries(parent context.Context, try func(context.Context) error) error {
	ctx, cancel := context.WithTimeoutCause(parent, c.limits.total, timeout{"did not finish in", c.limits.total})
	defer cancel()
	for retries := 0; ; retries++ {
		err := try(ctx)
		if parent.Err() != nil {
			return parent.Err()
		}
		if err == nil {
			return nil
		}
		wait, worthIt := c.retryWait(err, retries)
		if !worthIt {
			return c.explain(err)
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done(): // The next try fails at once, with the reason.
		}
	}
}

func (c *Client) retryWait(err error, retries int) (wait time.Duration, worthIt bool) {
	failure, fromServer := errors.AsType[*serverError](err)
	if _, final := errors.AsType[unrepeatable](err); final || !fromServer || !failure.mayPass() || retries == maxRetries {
		return 0, false
	}
	if failure.retryAfter != nil {
		return *failure.retryAfter, *failure.retryAfter <= maxRetryAfter
	}
	wait = c.limits.backoff << retries
	// Jitter keeps the parts of one page from all coming back together.
	return wait + rand.N(wait/4+1), true
}
