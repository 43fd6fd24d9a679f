// Package lease waits for one of the store's leases that nodes hold only for a single change.
package lease

import (
	"context"
	"errors"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/state/store"
)

const (
	// timeout outlasts the lease of a node that died in the middle of a change.
	timeout = store.LeaseTTL + time.Second
	// retryEvery is short because another change holds the lease only for a moment.
	retryEvery = 20 * time.Millisecond
)

// Await calls claim for as long as it returns store.ErrNotHolder, and returns its last result.
// It gives up when ctx ends, or when a dead node's lease would have expired.
func Await(ctx context.Context, claim func(context.Context) error) error {
	// Only the waiting is limited. A claim that has begun is left to finish.
	waitCtx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	for {
		err := claim(ctx)
		if !errors.Is(err, store.ErrNotHolder) || pause.For(waitCtx, retryEvery) != nil {
			return err
		}
	}
}
