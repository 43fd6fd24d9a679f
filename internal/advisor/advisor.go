// Package advisor joins a game's source to its log.
//
// A game's state is a pure function of what its source last said. Each answer
// is compared with the log, and whatever is new is advised on and appended. A
// missed poll, a restart, a takeover, an overturned call, a replay and a
// scorer's undo are all that one path.
package advisor

import (
	"context"
	"errors"
	"iter"
	"log/slog"
	"sync"
	"time"

	"leadoff/internal/pause"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	renewEvery = store.LeaseTTL / 3
	// With the lease's three seconds, this has another node in charge within 3.5.
	contendEvery = 500 * time.Millisecond
)

// Feed delivers a game's answers until the game is over or ctx ends. A source
// that can seek resumes after since, the stamp of the log's last entry.
type Feed func(ctx context.Context, since time.Time, deliver func(state.Answer)) error

// Listing is a game to follow.
type Listing struct {
	ID   string
	Feed Feed
	// Status is what the schedule says, if there is one.
	Status state.Status
	// Afresh replaces any log that the game has, under a new epoch.
	Afresh bool
}

// Advisor writes games' logs. Its fields are set before use.
type Advisor struct {
	Store     store.Store
	Model     *policy.Model
	Objective state.Objective
	Logger    *slog.Logger
	Metrics   *Metrics
}

// Follow keeps a game's log until its feed ends or ctx does. While another
// node has the game it stands by, and takes over if that node's lease runs out.
func (a *Advisor) Follow(ctx context.Context, listing Listing) error {
	w := a.newWriter(listing.ID)
	w.afresh = listing.Afresh
	defer w.release(ctx)
	for {
		err := w.renew(ctx)
		if err == nil {
			if err = w.lead(ctx, listing.Feed); !errors.Is(err, store.ErrNotHolder) {
				return err
			}
			w.logger.Warn("lost the lease; standing by")
			w.answer, w.unwritten, w.checked = state.Answer{}, false, time.Time{}
		}
		w.report(ctx, err)
		if err := pause.For(ctx, contendEvery); err != nil {
			return err
		}
	}
}

// lead runs the feed for as long as the lease is ours. While the store is away
// it keeps only the latest answer, which holds all that came before.
func (w *writer) lead(ctx context.Context, feed Feed) error {
	ctx, cancel := context.WithCancel(ctx)
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer cancel()
	defer w.Metrics.leading(w.id)()
	w.logger.Info("following")

	answers, ended, since := make(chan state.Answer), make(chan error, 1), w.lastFeedTime()
	helpers.Go(func() {
		ended <- feed(ctx, since, func(answer state.Answer) {
			select {
			case answers <- answer:
			case <-ctx.Done():
			}
		})
	})
	ahead := &preparer{jobs: make(chan job, 1)}
	helpers.Go(func() { ahead.run(ctx) })

	ticker := time.NewTicker(renewEvery)
	defer ticker.Stop()
	for ended != nil || w.unwritten {
		var err error
		select {
		case answer := <-answers:
			if w.accept(answer); w.inStep {
				err = w.write(ctx)
			}
		case <-ticker.C:
			if err = w.renew(ctx); errors.Is(err, store.ErrNotHolder) {
				return err
			} else if err == nil {
				err = w.write(ctx)
			}
		case err := <-ended:
			if ended = nil; err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
		w.report(ctx, err)
		if w.book != nil && w.answer.Game != nil {
			ahead.offer(w.book, w.answer.Game)
		}
	}
	return nil
}

// Log returns the log that a game's frames would leave, without a store.
func (a *Advisor) Log(frames iter.Seq2[*state.Game, error]) ([]store.Entry, error) {
	var w *writer
	for game, err := range frames {
		if err != nil {
			return nil, err
		}
		if w == nil {
			w = a.newWriter(game.ID)
		}
		w.accept(state.Answer{Game: game, Arrived: game.AsOf})
		entries, err := w.compose()
		if err != nil {
			return nil, err
		}
		w.log = append(w.log, entries...)
	}
	return w.log, nil
}
