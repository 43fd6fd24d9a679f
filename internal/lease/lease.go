// Package lease has what the holders of the store's leases share: waiting for one, the pace of
// renewing it, and giving it up.
package lease

import (
	"context"
	"errors"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/state/store"
)

// RenewEvery lets one renewal fail without the lease running out.
const RenewEvery = store.LeaseTTL / 3

const (
	// releaseTimeout keeps an unreachable store from delaying a node that is stopping.
	releaseTimeout = time.Second
	// timeout outlasts the lease of a node that died in the middle of a change.
	timeout = store.LeaseTTL + time.Second
	// retryEvery is short because another change holds the lease only for a moment.
	retryEvery = 20 * time.Millisecond
)

// Await is for a lease that nodes hold only for a single change. It calls claim for as long as
// that returns store.ErrNotHolder, and returns its last result. It gives up when ctx ends, or when a
// dead node's lease would have expired.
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

// Release lets another node take over at once. If it fails, the lease runs out.
func Release(ctx context.Context, logs store.Store, name, holder string) error {
	// The usual reason to release is that ctx has ended.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), releaseTimeout)
	defer cancel()
	return logs.Release(ctx, name, holder)
}
