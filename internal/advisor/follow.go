package advisor

import (
	"context"
	"errors"
	"sync"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/internal/journal"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// renewEvery lets one renewal fail without the lease running out.
	renewEvery = store.LeaseTTL / 3
	// contendEvery, with the lease's three seconds, has another node in charge within 3.5.
	contendEvery = 500 * time.Millisecond
)

// Follow keeps a game's log until its feed ends or ctx does. While another
// node has the game it stands by, and takes over if that node's lease runs out.
func (a *Advisor) Follow(ctx context.Context, listing Listing) error {
	w := a.newWriter(listing.ID)
	w.replaceLog = listing.ReplaceLog
	defer w.release(ctx)

	for {
		if err := w.renew(ctx); err != nil {
			w.report(ctx, err)
		} else {
			err := w.lead(ctx, listing.Feed)
			if !errors.Is(err, store.ErrNotHolder) {
				return err
			}
			w.logger.Warn("lost the lease; standing by")
		}
		if err := pause.For(ctx, contendEvery); err != nil {
			return err
		}
	}
}

// lead runs the feed until it has ended and its last answer is in the log. It
// returns store.ErrNotHolder once another node has the lease.
func (w *writer) lead(ctx context.Context, feed Feed) error {
	ctx, cancel := context.WithCancel(ctx)
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer cancel()

	w.logger.Info("following")
	w.pulse = newPulse(w.staleAfter)
	w.showFeedAge()
	defer w.metrics.hideFeedAge(w.game)

	answers := make(chan state.Answer)
	feedResult := make(chan error, 1)
	since := journal.LastFeedTime(w.log)
	helpers.Go(func() { feedResult <- feed(ctx, since, deliverTo(ctx, answers)) })

	ahead := newPreparer()
	helpers.Go(func() { ahead.run(ctx) })

	renewals := time.NewTicker(renewEvery)
	defer renewals.Stop()

	feedRunning := true
	for feedRunning || w.state.hasUnwritten() {
		select {
		case answer := <-answers:
			w.accept(answer)
			w.report(ctx, w.writeSoon(ctx))
		case <-renewals.C:
			w.report(ctx, w.renewAndWrite(ctx))
			w.giveUpIfFailing(ctx)
		case err := <-feedResult:
			if err != nil {
				return err
			}
			feedRunning = false
		case <-ctx.Done():
			return ctx.Err()
		}
		// A node whose feed is failing goes on asking it, to know when it could follow the game again.
		if w.state == standingBy && !w.pulse.isFailing() {
			return store.ErrNotHolder
		}
		w.showFeedAge()
		ahead.offer(w.journal.Book(), w.latest.Game)
	}
	return nil
}

// writeSoon writes an answer without waiting for the next renewal, unless the store has just failed.
func (w *writer) writeSoon(ctx context.Context) error {
	if w.gaveUp || w.state == standingBy {
		return w.renewAndWrite(ctx)
	}
	return w.write(ctx)
}

// giveUpIfFailing lets go of the lease as soon as it has been renewed. Any node that
// stands by then takes it. Until one does, each renewal still mends a log that the store has lost.
func (w *writer) giveUpIfFailing(ctx context.Context) {
	failing := w.hasPeers && w.pulse.isFailing()
	if failing && !w.gaveUp {
		w.logger.Warn("the feed is stale here; leaving the game to any node whose feed works")
	}
	w.gaveUp = failing
	if failing && w.state.inStep() {
		w.release(ctx)
	}
}

// showFeedAge has the metric say nothing of a game that another node has.
func (w *writer) showFeedAge() {
	if w.state == standingBy {
		w.metrics.hideFeedAge(w.game)
		return
	}
	w.metrics.showFeedAge(w.game, w.pulse.answered)
}

// deliverTo hands a feed's answers to the goroutine that owns the writer.
func deliverTo(ctx context.Context, answers chan<- state.Answer) func(state.Answer) {
	return func(answer state.Answer) {
		select {
		case answers <- answer:
		case <-ctx.Done():
		}
	}
}

// renewAndWrite keeps the lease, and catches up on what a failure left unwritten.
func (w *writer) renewAndWrite(ctx context.Context) error {
	if err := w.renew(ctx); err != nil {
		return err
	}
	return w.write(ctx)
}

// report logs the start and the end of a store's trouble, and not each failure between.
func (w *writer) report(ctx context.Context, err error) {
	if ctx.Err() != nil || errors.Is(err, store.ErrNotHolder) {
		// Stopping, and giving way to another node, are not the store's fault.
		return
	}
	if err != nil {
		w.metrics.storeFailures.Inc()
	}
	switch {
	case err != nil && !w.troubleLogged:
		w.troubleLogged = true
		w.logger.Error("cannot write the log; will keep trying", "error", err)
	case err == nil && w.troubleLogged && w.state.inStep():
		w.troubleLogged = false
		w.logger.Info("writing the log again")
	}
}
