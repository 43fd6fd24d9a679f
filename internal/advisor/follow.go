package advisor

import (
	"context"
	"errors"
	"sync"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/internal/journal"
	"leadoff/internal/lease"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// retryLeaseEvery, added to the three-second lease, lets another node take over within 3.5 s.
	retryLeaseEvery = 500 * time.Millisecond
)

// Follow writes a game's log until its feed ends or ctx does. While another node holds the
// lease it stands by, and takes over if that lease runs out.
func (a *Advisor) Follow(ctx context.Context, listing Listing) error {
	w := a.newWriter(listing.ID)
	w.replaceLog = listing.ReplaceLog
	defer w.release(ctx)

	for {
		if err := w.renew(ctx); err != nil {
			w.logStoreResult(ctx, err)
		} else {
			err := w.runFeed(ctx, listing.Feed)
			if !errors.Is(err, store.ErrNotHolder) {
				return err
			}
			w.logger.Warn("lost the lease; standing by")
		}
		if err := pause.For(ctx, retryLeaseEvery); err != nil {
			return err
		}
	}
}

// runFeed runs the feed until it has ended and its last response is in the log. It returns
// store.ErrNotHolder once another node has the lease.
func (w *writer) runFeed(ctx context.Context, feed Feed) error {
	ctx, cancel := context.WithCancel(ctx)
	var goroutines sync.WaitGroup
	defer goroutines.Wait()
	defer cancel()

	w.logger.Info("following")
	w.health = newFeedHealth(w.staleAfter)
	w.showFeedAge()
	defer w.metrics.HideFeedAge(w.game)
	if len(w.log) == 0 {
		w.expected.Within(w.game, FirstResponseWithin)
		defer w.expected.Done(w.game)
	}

	responses := make(chan state.Answer)
	feedResult := make(chan error, 1)
	since := journal.LastFeedTime(w.log)
	goroutines.Go(func() { feedResult <- feed(ctx, since, deliverTo(ctx, responses)) })

	solver := newPreparer()
	goroutines.Go(func() { solver.run(ctx) })

	renewals := time.NewTicker(lease.RenewEvery)
	defer renewals.Stop()

	feedRunning := true
	for feedRunning || w.state.hasUnwritten() {
		select {
		case response := <-responses:
			w.logStoreResult(ctx, w.receiveAndWrite(ctx, response))
		case <-renewals.C:
			w.logStoreResult(ctx, w.renewAndWrite(ctx))
			w.giveUpIfFailing(ctx)
			if w.state == standingBy {
				// Another node has the game, and answers for its feed.
				w.expected.Done(w.game)
			}
		case err := <-feedResult:
			if err != nil {
				return err
			}
			feedRunning = false
		case <-ctx.Done():
			return ctx.Err()
		}
		// A node whose feed is failing keeps polling without the lease, to learn when the feed recovers.
		if w.state == standingBy && !w.health.isFailing() {
			return store.ErrNotHolder
		}
		w.showFeedAge()
		solver.offer(w.journal.Book(), w.latest.Game)
	}
	return nil
}

// receiveAndWrite handles a response from the feed, and writes what it adds.
func (w *writer) receiveAndWrite(ctx context.Context, response state.Answer) error {
	w.expected.Done(w.game)
	hadNone := w.checked.IsZero()
	w.receive(response)
	if err := w.writeSoon(ctx); err != nil {
		return err
	}
	if hadNone && w.state == caughtUp {
		// After a restart the game is stale until the store hears of a response, even one with nothing new.
		return w.renewAndWrite(ctx)
	}
	return nil
}

// writeSoon writes the latest response without waiting for the next renewal, unless the store
// has just failed. If the lease was given up or lost, it tries to take it first.
func (w *writer) writeSoon(ctx context.Context) error {
	if w.gaveUp || w.state == standingBy {
		return w.renewAndWrite(ctx)
	}
	return w.write(ctx)
}

// giveUpIfFailing releases the lease after each renewal while the feed is failing, so that a
// node on standby can take it. Until one does, each renewal still restores a log that the
// store has lost.
func (w *writer) giveUpIfFailing(ctx context.Context) {
	failing := w.hasPeers && w.health.isFailing()
	if failing && !w.gaveUp {
		w.logger.Warn("the feed is stale here; leaving the game to any node whose feed works")
	}
	w.gaveUp = failing
	if failing && w.state.inSync() {
		w.release(ctx)
	}
}

// showFeedAge updates the feed age metric, or removes it while another node has the game.
func (w *writer) showFeedAge() {
	if w.state == standingBy {
		w.metrics.HideFeedAge(w.game)
		return
	}
	w.metrics.ShowFeedAge(w.game, w.health.lastResponse)
}

// deliverTo returns a function that passes a feed's responses to the goroutine that owns the writer.
func deliverTo(ctx context.Context, responses chan<- state.Answer) func(state.Answer) {
	return func(response state.Answer) {
		select {
		case responses <- response:
		case <-ctx.Done():
		}
	}
}

// renewAndWrite renews the lease, and writes anything that a failure left unwritten.
func (w *writer) renewAndWrite(ctx context.Context) error {
	if err := w.renew(ctx); err != nil {
		return err
	}
	return w.write(ctx)
}

// logStoreResult counts a failed call to the store. It logs the first failure and the
// recovery, but not the failures between.
func (w *writer) logStoreResult(ctx context.Context, err error) {
	if ctx.Err() != nil || errors.Is(err, store.ErrNotHolder) {
		// Stopping and losing the lease are not store failures.
		return
	}
	if err != nil {
		w.metrics.CountStoreFailure()
	}
	switch {
	case err != nil && !w.failureLogged:
		w.failureLogged = true
		w.logger.Error("cannot write the log; will keep trying", "error", err)
	case err == nil && w.failureLogged && w.state.inSync():
		w.failureLogged = false
		w.logger.Info("writing the log again")
	}
}
