package advisor

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"leadoff/internal/base/pace"
	"leadoff/internal/journal"
	"leadoff/internal/lease"
	"leadoff/internal/strategy"
	"leadoff/state"
	"leadoff/state/store"
)

// writer writes one game's log, and keeps a copy of it. It belongs to one goroutine.
type writer struct {
	game string
	// holder is the writer's name on the lease.
	holder     string
	store      store.Store
	journal    *journal.Journal
	scorebook  Scorebook
	strategies strategy.Stored
	validator  journal.FeedValidator
	logger     *slog.Logger
	metrics    Metrics

	state writerState
	// log is the writer's copy, and storedEnd is where the store's log ends.
	log       []store.Entry
	storedEnd store.Position
	// replaceLog keeps the copy empty until the first write, which therefore begins a new log.
	replaceLog bool
	// lossNoticed is when the writer found that the store had lost the log, or may have.
	lossNoticed time.Time

	// latest is the last accepted response that had a game. Each one includes all that came
	// before it, so this is enough to catch up however long the store is unreachable.
	latest state.Answer
	// checked is when the source last gave a good response. Renewals pass it on to the store.
	checked time.Time
	// storedChecked is the same time as the store has it, which may be from another node.
	storedChecked time.Time
	// rejection is why the last game was rejected, or nil if it was accepted.
	rejection error

	health     feedHealth
	expected   *Expected
	staleAfter time.Duration
	hasPeers   bool
	// gaveUp is set while the feed is failing, and the lease is taken only for a moment at a time.
	gaveUp bool
	// failureLogged is set from when a store failure is logged until the recovery is.
	failureLogged bool
	// hasStrategies is cleared by each renewal, so that the teams' strategies are read again.
	hasStrategies bool
	// unreadableLogged is set while one of them cannot be read, once that has been logged.
	unreadableLogged bool
}

func (a *Advisor) newWriter(game string) *writer {
	return &writer{
		game:       game,
		holder:     store.NewName(),
		store:      a.Store,
		journal:    journal.New(a.Models, a.Objective),
		scorebook:  a.Scorebook,
		strategies: strategy.StoredIn(a.Store),
		logger:     a.Logger.With("game", game),
		metrics:    cmp.Or[Metrics](a.Metrics, noMetrics{}),
		state:      standingBy,

		expected:   &a.Expected,
		staleAfter: a.StaleAfter,
		hasPeers:   a.HasPeers,
	}
}

// receive handles a response from the feed. It ignores one that the log shows to be bad.
func (w *writer) receive(response state.Answer) {
	if response.Game == nil && w.journal.HasNewModel(w.log) {
		// The game has not changed, but its entry names an old model.
		response.Game = w.latest.Game
	}
	if response.Game != nil && w.accepts(response) {
		w.setLatest(response)
	}
	// "Nothing has changed" does not show a healthy feed if it refers to a rejected game, or to none.
	if w.rejection == nil && w.latest.Game != nil {
		w.checked = response.Arrived
		w.health.record(response)
	}
}

// accepts reports whether a response passes the validator. It logs a rejection unless the last
// one had the same reason.
func (w *writer) accepts(response state.Answer) bool {
	rejection := w.validator.Check(w.log, response)
	if rejection != nil && !errors.Is(rejection, w.rejection) {
		w.logger.Warn("bad response from the feed", "error", rejection)
	}
	w.rejection = rejection
	return rejection == nil
}

// setLatest makes a response the next to be written.
func (w *writer) setLatest(response state.Answer) {
	w.latest = response
	w.state = w.state.afterResponse()
}

// write appends what the latest response, or a changed strategy, adds to the log. It appends nothing
// unless the writer is behind: after a store failure it must renew first.
func (w *writer) write(ctx context.Context) error {
	if err := w.readStrategies(ctx); err != nil {
		w.state = w.state.afterFailure()
		return err
	}
	if w.state != behind {
		return nil
	}
	if err := w.appendLatest(ctx); err != nil {
		w.state = w.state.afterFailure()
		return err
	}
	w.state = caughtUp
	return nil
}

func (w *writer) appendLatest(ctx context.Context) error {
	missesBefore := w.journal.Misses()
	entries, err := w.journal.ComposeAfter(w.silentSince(), w.log, w.latest, store.NewName())
	w.metrics.CountMisses(w.journal.Misses() - missesBefore)
	if err != nil {
		return err
	}
	if len(entries) == 0 {
		return nil
	}
	return w.extend(ctx, entries)
}

// extend appends entries to the stored log, and to the writer's copy.
func (w *writer) extend(ctx context.Context, entries []store.Entry) error {
	if err := w.appendToStore(ctx, entries); err != nil {
		return fmt.Errorf("store new entries: %w", err)
	}
	w.log = append(w.log, entries...)
	w.storedEnd = entries[len(entries)-1].Position
	w.replaceLog = false
	w.metrics.CountWrites(entries)
	return nil
}

// silentSince returns the start of the outage that the latest response ends, or zero if it
// ends none. It is logged so that any node can show the outage to its delayed clients, even
// one that did not see it.
func (w *writer) silentSince() time.Time {
	if len(w.log) == 0 || w.staleAfter == 0 {
		return time.Time{}
	}
	last := &w.log[len(w.log)-1]
	since := last.Time
	if w.storedChecked.After(since) {
		since = w.storedChecked
	}
	expectedResponses := !last.Status.Over() && last.Info.Source != state.FromScorer
	allowed := pace.LongestSilence(w.staleAfter, pace.AtRest(last.Status, last.Info.Start, since))
	if !expectedResponses || w.latest.Arrived.Sub(since) <= allowed {
		return time.Time{}
	}
	return since
}

// appendToStore appends entries to the stored log, claiming the lease again if it has run out.
func (w *writer) appendToStore(ctx context.Context, entries []store.Entry) error {
	err := w.store.Append(ctx, w.game, w.holder, w.storedEnd, entries)
	if !errors.Is(err, store.ErrNotHolder) {
		return err
	}
	// Solving can outlast the lease, as a first solve does on a busy machine. Retrying is
	// safe, because the store refuses the append if anyone else has written meanwhile.
	if _, err := w.store.Claim(ctx, w.game, w.holder, w.lastChecked()); err != nil {
		return fmt.Errorf("retake the expired lease: %w", err)
	}
	return w.store.Append(ctx, w.game, w.holder, w.storedEnd, entries)
}

// writerState is how a writer's copy relates to the store. Four events change it: a
// renewal that succeeds, a response that is accepted, a write that succeeds, and
// a call to the store that fails. A dot is no change.
//
//	from               renewal             response           write     failure
//	standingBy         caughtUp            .                  .         .
//	caughtUp           .                   behind             .         storeFailed
//	behind             .                   .                  caughtUp  storeFailedBehind
//	storeFailed        behind or caughtUp  storeFailedBehind  .         .
//	storeFailedBehind  behind or caughtUp  .                  .         .
//
// A renewal reloads the log unless the writer is sure of its copy, and a reload
// leaves the writer behind if it has a response to compare with the log again. So
// does a change to the batting side's strategy.
// From any state, a renewal that finds the lease taken leads to standingBy.
type writerState int

const (
	// standingBy has neither the lease nor a response.
	standingBy writerState = iota
	// caughtUp has written everything in the latest response.
	caughtUp
	// behind has a response to write.
	behind
	// storeFailed has had a call to the store fail, so it no longer knows what the store holds.
	storeFailed
	// storeFailedBehind is storeFailed with a response to write once the store recovers.
	storeFailedBehind
)

// inSync reports whether the writer knows where the store's log ends.
func (s writerState) inSync() bool {
	return s == caughtUp || s == behind
}

// hasUnwritten reports whether stopping now would lose a response.
func (s writerState) hasUnwritten() bool {
	return s == behind || s == storeFailedBehind
}

func (s writerState) afterResponse() writerState {
	switch s {
	case caughtUp:
		return behind
	case storeFailed:
		return storeFailedBehind
	default:
		return s
	}
}

func (s writerState) afterFailure() writerState {
	switch s {
	case caughtUp:
		return storeFailed
	case behind:
		return storeFailedBehind
	default:
		return s
	}
}

// renew takes or renews the lease, and brings the writer's copy into sync with the store.
func (w *writer) renew(ctx context.Context) error {
	w.hasStrategies = false
	err := w.claim(ctx)
	switch {
	case errors.Is(err, store.ErrNotHolder):
		w.standBy()
	case err != nil:
		w.state = w.state.afterFailure()
	}
	return err
}

func (w *writer) claim(ctx context.Context) error {
	head, err := w.store.Claim(ctx, w.game, w.holder, w.lastChecked())
	if err != nil {
		return fmt.Errorf("take or renew the lease: %w", err)
	}
	w.storedChecked = head.Checked
	unchanged := head.Position == w.storedEnd && !head.Moved
	if w.state.inSync() && unchanged {
		return nil
	}
	return w.reload(ctx, head.Moved)
}

// lastChecked returns the time up to which the log is known to be complete, or zero if a
// response may be missing from it.
func (w *writer) lastChecked() time.Time {
	if w.state != caughtUp {
		return time.Time{}
	}
	return w.checked
}

// standBy forgets the latest response, which will be old by the next takeover. It keeps the
// copy of the log, which may by then have more than the store's.
func (w *writer) standBy() {
	w.state = standingBy
	w.latest = state.Answer{}
	w.checked = time.Time{}
}

func (w *writer) release(ctx context.Context) {
	if err := lease.Release(ctx, w.store, w.game, w.holder); err != nil {
		w.logger.Debug("could not release the lease", "error", err)
	}
}

// reload reads the stored log into the writer's copy. If entries may have been lost, it restores
// what it can under a new epoch.
func (w *writer) reload(ctx context.Context, storeMoved bool) error {
	if !storeMoved {
		extended, err := w.readNewEntries(ctx)
		if err != nil {
			return err
		}
		if extended {
			w.resetState()
			return nil
		}
	}

	head, stored, err := w.store.Read(ctx, w.game, 0)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return fmt.Errorf("reload the log: %w", err)
	}
	w.storedEnd = head.Position
	if w.replaceLog {
		w.resetState()
		return nil
	}
	return w.restore(ctx, stored, storeMoved)
}

// readNewEntries adds to the writer's copy what other nodes have appended, and needs no lease.
// It returns false, and changes nothing, unless the stored log still begins with that copy.
func (w *writer) readNewEntries(ctx context.Context) (bool, error) {
	if len(w.log) == 0 {
		return false, nil
	}
	last := w.log[len(w.log)-1]
	// Read the copy's last entry again too, to check that the store still has it.
	head, entries, err := w.store.Read(ctx, w.game, last.Seq-1)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return false, fmt.Errorf("check for new entries: %w", err)
	}
	if head.Moved || len(entries) == 0 || !bytes.Equal(entries[0].JSON, last.JSON) {
		return false, nil
	}
	w.log = append(w.log, entries[1:]...)
	w.storedEnd = head.Position
	return true, nil
}

// resetState sets the state after a reload, so that the latest response is compared with the
// log again. It drops that response if another node wrote past it while this one was paused or
// had given up the lease.
func (w *writer) resetState() {
	if w.latest.Game != nil && w.latestIsOutdated() {
		w.latest = state.Answer{}
	}
	w.state = behind
	if w.latest.Game == nil {
		w.state = caughtUp
	}
}

// latestIsOutdated reports whether the log is already ahead of the latest response.
func (w *writer) latestIsOutdated() bool {
	if len(w.log) == 0 {
		return false
	}
	last := &w.log[len(w.log)-1]
	// Two responses can differ under one time stamp, and then the one that arrived later wins.
	cameEarlier := w.latest.Game.AsOf.Equal(last.FeedTime) && w.latest.Arrived.Before(last.Time)
	return cameEarlier || journal.IsOlder(w.latest, w.log)
}
