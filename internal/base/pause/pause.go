// Package pause is time.Sleep that a context can interrupt.
package pause

import (
	"context"
	"time"
)

// For waits d, and returns the context's error if that ends first.
func For(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err()
}
