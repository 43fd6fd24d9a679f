package advisor

import (
	"context"
	"errors"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// leasePatience outlasts the lease of a node that died in the middle of a change.
	leasePatience = store.LeaseTTL + time.Second
	// leaseRetryEvery is short because another change holds the lease only for a moment.
	leaseRetryEvery = 20 * time.Millisecond
)

// Amend makes one change to a game that has no feed, and returns the log's last
// entry. change gets the log, which is empty for a new game, and returns the game
// as it now stands, of which the last few plays are enough. The lease is held for
// that change only, so any node can make the next.
func (a *Advisor) Amend(
	ctx context.Context,
	id string,
	change func(log []store.Entry) (*state.Game, error),
) (store.Entry, error) {
	held := a.held.get(a, id)
	w, err := held.borrow(ctx)
	if err != nil {
		return store.Entry{}, err
	}
	defer a.held.giveBack(held, w)

	// This forgets the last change, which may have been refused, and has the copy checked against the store.
	w.standBy()
	defer w.release(ctx)
	if err := w.awaitLease(ctx); err != nil {
		w.report(ctx, err)
		return store.Entry{}, err
	}
	game, err := change(w.log)
	if err != nil {
		return store.Entry{}, err
	}

	w.hold(state.Answer{Game: game, Arrived: game.AsOf})
	err = w.write(ctx)
	w.report(ctx, err)
	if err != nil {
		return store.Entry{}, err
	}
	return w.log[len(w.log)-1], nil
}

// awaitLease returns store.ErrNotHolder if the lease stays taken for leasePatience.
func (w *writer) awaitLease(ctx context.Context) error {
	patience, cancel := context.WithTimeout(ctx, leasePatience)
	defer cancel()
	for {
		err := w.renew(ctx)
		if !errors.Is(err, store.ErrNotHolder) {
			return err
		}
		if pause.For(patience, leaseRetryEvery) != nil {
			return store.ErrNotHolder
		}
	}
}
