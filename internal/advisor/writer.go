package advisor

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// shrunkenFor is how long a game must stay far shorter than its log before the
// loss is believed. An overturned call takes back one at-bat, never several.
const shrunkenFor = 2 * time.Minute

// writer keeps one game's log. It belongs to one goroutine.
type writer struct {
	*Advisor
	id, holder string
	logger     *slog.Logger
	book       *policy.Book
	rules      state.Rules

	log    []store.Entry
	stored store.Position // where the store's log ends; not log's end only while afresh
	inStep bool           // false from a failure until the next renew
	afresh bool

	answer      state.Answer // the latest with a game in it
	unwritten   bool
	checked     time.Time
	shrunkSince time.Time
	failing     bool
}

func (a *Advisor) newWriter(id string) *writer {
	return &writer{Advisor: a, id: id, holder: store.NewName(), logger: a.Logger.With("game", id)}
}

func (w *writer) last() *store.Update {
	if len(w.log) == 0 {
		return nil
	}
	return &w.log[len(w.log)-1].Update
}

func (w *writer) lastFeedTime() time.Time {
	if last := w.last(); last != nil {
		return last.FeedTime
	}
	return time.Time{}
}

// renew claims the lease, and brings the writer and the store into step.
func (w *writer) renew(ctx context.Context) error {
	head, err := w.Store.Claim(ctx, w.id, w.holder, w.checked)
	if err == nil && (!w.inStep || head.Position != w.stored || head.Moved) {
		err = w.reload(ctx, head.Moved)
	}
	w.inStep = err == nil
	return err
}

// reload takes up the stored log. If entries may have been lost, it writes the
// fullest log it knows under a new epoch, and the feed supplies the rest.
func (w *writer) reload(ctx context.Context, moved bool) error {
	head, stored, err := w.Store.Read(ctx, w.id, 0)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	if w.stored, w.unwritten = head.Position, w.answer.Game != nil; w.afresh {
		return nil
	}
	lost := len(stored) < len(w.log) && (len(stored) == 0 || head.Epoch == w.last().Epoch)
	if !lost {
		w.log = stored
		// Another node may have gone further while this one was paused.
		w.unwritten = w.unwritten && !w.answer.Game.AsOf.Before(w.lastFeedTime())
	}
	if !lost && !moved || len(w.log) == 0 {
		return nil
	}
	epoch, rewritten := store.NewName(), make([]store.Entry, len(w.log))
	for i, entry := range w.log {
		entry.Epoch = epoch
		if rewritten[i], err = store.NewEntry(entry.Update); err != nil {
			return err
		}
	}
	if err := w.Store.Append(ctx, w.id, w.holder, w.stored, rewritten); err != nil {
		return err
	}
	w.log, w.stored = rewritten, rewritten[len(rewritten)-1].Position
	w.logger.Warn("the store restarted, failed over or lost data; began a new epoch", "epoch", epoch)
	return nil
}

// accept takes an answer unless the log shows it to be a bad one. A node that
// has just taken over can be served a document older than its forerunner's.
func (w *writer) accept(answer state.Answer) {
	if game := answer.Game; game != nil {
		if game.AsOf.Before(w.lastFeedTime()) || !w.believable(game, answer.Arrived) {
			return
		}
		w.answer, w.unwritten = answer, true
	}
	if w.shrunkSince.IsZero() {
		w.checked = answer.Arrived
		w.Metrics.answered(w.id, answer.Arrived)
	}
}

func (w *writer) believable(game *state.Game, now time.Time) bool {
	logged, listed := -1, -1
	for _, u := range store.Standing(w.log) {
		if u.Play != nil && u.Play.Kind != state.PlayBall {
			logged = max(logged, u.Play.AtBat)
		}
	}
	if len(game.Plays) > 0 {
		listed = game.Plays[len(game.Plays)-1].AtBat
	}
	if shrunken := logged-listed > 2 || logged >= 0 && listed < 0; !shrunken || game.Status.CalledOff() {
		w.shrunkSince = time.Time{}
		return true
	}
	if w.shrunkSince.IsZero() {
		w.shrunkSince = now
		w.logger.Warn("bad answer from the feed", "error", "it has lost at-bats that the log holds")
	}
	return now.Sub(w.shrunkSince) > shrunkenFor
}

// write appends what the latest answer adds to the log.
func (w *writer) write(ctx context.Context) error {
	if !w.unwritten {
		return nil
	}
	entries, err := w.compose()
	if err == nil && len(entries) > 0 {
		if err = w.append(ctx, entries); err == nil {
			w.log, w.stored, w.afresh = append(w.log, entries...), entries[len(entries)-1].Position, false
			w.Metrics.wrote(entries)
		}
	}
	w.inStep, w.unwritten = err == nil, err != nil
	return err
}

// append claims again if solving outlasted the lease, as a first solve can on a
// busy machine. The store still refuses if anyone else has written meanwhile.
func (w *writer) append(ctx context.Context, entries []store.Entry) error {
	err := w.Store.Append(ctx, w.id, w.holder, w.stored, entries)
	if !errors.Is(err, store.ErrNotHolder) {
		return err
	}
	if _, err := w.Store.Claim(ctx, w.id, w.holder, w.checked); err != nil {
		return err
	}
	return w.Store.Append(ctx, w.id, w.holder, w.stored, entries)
}

// report logs a store's failure once, and its recovery.
func (w *writer) report(ctx context.Context, err error) {
	switch {
	case ctx.Err() != nil, errors.Is(err, store.ErrNotHolder):
	case err != nil && !w.failing:
		w.failing = true
		w.logger.Error("cannot write the log; will keep trying", "error", err)
	case err == nil && w.failing && w.inStep:
		w.failing = false
		w.logger.Info("writing the log again")
	}
}

// release lets another node take over at once. If it fails, the lease runs out.
func (w *writer) release(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if err := w.Store.Release(ctx, w.id, w.holder); err != nil {
		w.logger.Debug("could not release the lease", "error", err)
	}
}
