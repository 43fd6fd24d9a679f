package webhook

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/internal/lease"
	"leadoff/state/store"
)

// endpointLease is the right to post to one endpoint. To the store it is that of a game with no log.
type endpointLease struct {
	logs   store.Store
	name   string
	holder string
}

// whileHeld takes the lease, and calls work with a context that ends if the lease may have been lost.
// It returns nil if another node has the lease, or takes it.
func (l endpointLease) whileHeld(ctx context.Context, work func(context.Context) error) error {
	if err := l.claim(ctx); err != nil {
		return unlessTaken(err)
	}
	defer func() { _ = lease.Release(ctx, l.logs, l.name, l.holder) }()

	// A post can hang for longer than the lease lasts, so it is renewed on another goroutine.
	held, lose := context.WithCancelCause(ctx)
	var renewing sync.WaitGroup
	renewing.Go(func() {
		for pause.For(held, lease.RenewEvery) == nil {
			if err := l.claim(held); err != nil {
				lose(err)
			}
		}
	})
	lose(work(held))
	renewing.Wait()
	return unlessTaken(context.Cause(held))
}

func (l endpointLease) claim(ctx context.Context) error {
	if _, err := l.logs.Claim(ctx, l.name, l.holder, time.Time{}); err != nil {
		return fmt.Errorf("take or renew the lease: %w", err)
	}
	return nil
}

func unlessTaken(err error) error {
	if errors.Is(err, store.ErrNotHolder) {
		return nil
	}
	return err
}
