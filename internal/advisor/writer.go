package advisor

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"time"

	"leadoff/internal/journal"
	"leadoff/state"
	"leadoff/state/store"
)

// writer keeps one game's log. It belongs to one goroutine.
type writer struct {
	game string
	// holder is the writer's name on the lease.
	holder  string
	store   store.Store
	journal *journal.Journal
	sceptic journal.Sceptic
	logger  *slog.Logger
	metrics *Metrics

	state writerState
	// log is the writer's copy, and storedEnd is where the store's log ends.
	log       []store.Entry
	storedEnd store.Position
	// replaceLog keeps the copy empty until the first write, which therefore begins a new log.
	replaceLog bool

	// latest is the last game that was believed. An answer holds all that came
	// before it, so this one is enough to catch up however long the store is away.
	latest state.Answer
	// checked is when the source last gave a good answer. Renewals pass it on to the store.
	checked time.Time
	// storedChecked is the store's own such time, which may be from another node.
	storedChecked time.Time
	// doubt is why the last game was not believed, or nil if it was.
	doubt error

	pulse      pulse
	staleAfter time.Duration
	hasPeers   bool
	// gaveUp is set while the feed is failing, and the lease is taken only for a moment at a time.
	gaveUp bool
	// troubleLogged is set from the logging of a store's failure to that of its recovery.
	troubleLogged bool
}

func (a *Advisor) newWriter(game string) *writer {
	return &writer{
		game:    game,
		holder:  store.NewName(),
		store:   a.Store,
		journal: journal.New(a.Models, a.Objective),
		logger:  a.Logger.With("game", game),
		metrics: a.Metrics,
		state:   standingBy,

		staleAfter: a.StaleAfter,
		hasPeers:   a.HasPeers,
	}
}

// accept takes an answer, unless the log shows it to be a bad one.
func (w *writer) accept(answer state.Answer) {
	if answer.Game == nil && w.journal.HasNewModel(w.log) {
		// The game is as it was, but its entry is out of date.
		answer.Game = w.latest.Game
	}
	if answer.Game != nil && w.believes(answer) {
		w.hold(answer)
	}
	// "Nothing has changed" is no sign of health when it is said of a game that is not the one held.
	if w.doubt == nil && w.latest.Game != nil {
		w.checked = answer.Arrived
		w.pulse.note(answer)
	}
}

// believes asks the sceptic, and logs a doubt when it begins.
func (w *writer) believes(answer state.Answer) bool {
	doubt := w.sceptic.Doubt(w.log, answer)
	if doubt != nil && !errors.Is(doubt, w.doubt) {
		w.logger.Warn("bad answer from the feed", "error", doubt)
	}
	w.doubt = doubt
	return doubt == nil
}

// hold makes an answer the next to be written.
func (w *writer) hold(answer state.Answer) {
	w.latest = answer
	w.state = w.state.afterAnswer()
}

// write appends what the latest answer adds to the log. It does nothing unless
// the writer is behind: one that is cut off must renew first.
func (w *writer) write(ctx context.Context) error {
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
	w.metrics.missed(w.journal.Misses() - missesBefore)
	if err != nil {
		return err
	}
	if len(entries) == 0 {
		return nil
	}

	if err := w.appendToStore(ctx, entries); err != nil {
		return err
	}
	w.log = append(w.log, entries...)
	w.storedEnd = entries[len(entries)-1].Position
	w.replaceLog = false
	w.metrics.wrote(entries)
	return nil
}

// silentSince returns the start of the outage that the latest answer ends, or zero if it ends none.
// The log keeps it for the delayed clients of a node that was not there to see the outage.
func (w *writer) silentSince() time.Time {
	if len(w.log) == 0 || w.staleAfter == 0 {
		return time.Time{}
	}
	last := &w.log[len(w.log)-1]
	since := last.Time
	if w.storedChecked.After(since) {
		since = w.storedChecked
	}
	expectedAnswers := last.Status == state.Live && last.Info.Source != state.FromScorer
	if !expectedAnswers || w.latest.Arrived.Sub(since) <= w.staleAfter {
		return time.Time{}
	}
	return since
}

// appendToStore claims again if solving outlasted the lease, as a first solve can
// on a busy machine. The store still refuses if anyone else has written meanwhile.
func (w *writer) appendToStore(ctx context.Context, entries []store.Entry) error {
	err := w.store.Append(ctx, w.game, w.holder, w.storedEnd, entries)
	if !errors.Is(err, store.ErrNotHolder) {
		return err
	}
	if _, err := w.store.Claim(ctx, w.game, w.holder, w.vouched()); err != nil {
		return err
	}
	return w.store.Append(ctx, w.game, w.holder, w.storedEnd, entries)
}

// writerState is where a writer stands with the store. Four things move it: a
// renewal that succeeds, an answer that is believed, a write that succeeds, and
// a call to the store that fails. A dot is no change.
//
//	from          renewal             answer        write     failure
//	standingBy    caughtUp            .             .         .
//	caughtUp      .                   behind        .         cutOff
//	behind        .                   .             caughtUp  cutOffBehind
//	cutOff        behind or caughtUp  cutOffBehind  .         .
//	cutOffBehind  behind or caughtUp  .             .         .
//
// A renewal reloads the log unless the writer is sure of its copy, and a reload
// leaves the writer behind if it holds an answer to compare with the log again.
// From any state, a renewal that finds the lease taken leads to standingBy.
type writerState int

const (
	// standingBy is without the lease, and without an answer.
	standingBy writerState = iota
	// caughtUp has a log that says all that the latest answer does.
	caughtUp
	// behind has an answer to write.
	behind
	// cutOff has had a failure, so it no longer knows what the store holds.
	cutOff
	// cutOffBehind is cut off, and has an answer to write once it is not.
	cutOffBehind
)

// inStep reports whether the writer knows where the store's log ends.
func (s writerState) inStep() bool {
	return s == caughtUp || s == behind
}

// hasUnwritten reports whether stopping now would lose an answer.
func (s writerState) hasUnwritten() bool {
	return s == behind || s == cutOffBehind
}

func (s writerState) afterAnswer() writerState {
	switch s {
	case caughtUp:
		return behind
	case cutOff:
		return cutOffBehind
	default:
		return s
	}
}

func (s writerState) afterFailure() writerState {
	switch s {
	case caughtUp:
		return cutOff
	case behind:
		return cutOffBehind
	default:
		return s
	}
}

// releaseTimeout keeps a store that is away from holding up a node that is stopping.
const releaseTimeout = time.Second

// renew takes or keeps the lease, and brings the writer and the store into step.
func (w *writer) renew(ctx context.Context) error {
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
	head, err := w.store.Claim(ctx, w.game, w.holder, w.vouched())
	if err != nil {
		return err
	}
	w.storedChecked = head.Checked
	unchanged := head.Position == w.storedEnd && !head.Moved
	if w.state.inStep() && unchanged {
		return nil
	}
	return w.reload(ctx, head.Moved)
}

// vouched is the time up to which the log is known to be true, or zero if an answer may be missing from it.
func (w *writer) vouched() time.Time {
	if w.state != caughtUp {
		return time.Time{}
	}
	return w.checked
}

// standBy forgets what the source said, which will be old by the next takeover.
// It keeps the log, which may then be fuller than the store's.
func (w *writer) standBy() {
	w.state = standingBy
	w.latest = state.Answer{}
	w.checked = time.Time{}
}

// release lets another node take over at once. If it fails, the lease runs out.
func (w *writer) release(ctx context.Context) {
	// The usual reason to release is that ctx has ended.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), releaseTimeout)
	defer cancel()
	if err := w.store.Release(ctx, w.game, w.holder); err != nil {
		w.logger.Debug("could not release the lease", "error", err)
	}
}

// reload takes up the stored log. If entries may have been lost, it writes the
// fullest log that it knows under a new epoch, and a feed supplies the rest.
func (w *writer) reload(ctx context.Context, storeMoved bool) error {
	if !storeMoved {
		extended, err := w.readOn(ctx)
		if err != nil {
			return err
		}
		if extended {
			w.settle()
			return nil
		}
	}

	head, stored, err := w.store.Read(ctx, w.game, 0)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	w.storedEnd = head.Position
	if w.replaceLog {
		w.settle()
		return nil
	}

	storeLostEntries := hasLostEntries(stored, w.log)
	if !storeLostEntries || len(stored) > len(w.log) {
		w.log = stored
	}
	w.settle()

	// Clients may have seen entries that are gone, and only a new epoch tells them so.
	if len(w.log) > 0 && (storeLostEntries || storeMoved) {
		return w.beginNewEpoch(ctx)
	}
	return nil
}

// readOn adds what other nodes have appended to the writer's copy, and needs no lease.
// It returns false, and changes nothing, unless the stored log still holds that copy whole.
func (w *writer) readOn(ctx context.Context) (bool, error) {
	if len(w.log) == 0 {
		return false, nil
	}
	last := w.log[len(w.log)-1]
	head, entries, err := w.store.Read(ctx, w.game, last.Seq-1)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return false, err
	}
	if head.Moved || len(entries) == 0 || !bytes.Equal(entries[0].JSON, last.JSON) {
		return false, nil
	}
	w.log = append(w.log, entries[1:]...)
	w.storedEnd = head.Position
	return true, nil
}

// hasLostEntries reports whether the stored log lacks some of ours. One of another
// epoch does so only if it is the start of ours, written back by a node that held
// less. Otherwise some other node has begun the game again.
func hasLostEntries(stored, ours []store.Entry) bool {
	shared := min(len(stored), len(ours))
	if shared == 0 {
		return len(ours) > 0
	}
	agrees := sameButForEpoch(stored[shared-1], ours[shared-1])
	if stored[0].Epoch == ours[0].Epoch && !agrees {
		// Redis rolled back, and was written to before anyone noticed.
		return true
	}
	return agrees && len(stored) < len(ours)
}

// sameButForEpoch can go by the time, which is to the nanosecond and is kept when a log is written back.
func sameButForEpoch(a, b store.Entry) bool {
	return a.Time.Equal(b.Time) && a.Caption == b.Caption
}

// settle has the latest answer compared with the log again. It forgets one that
// another node went past, while this one was paused or had given the game up.
func (w *writer) settle() {
	if w.latest.Game != nil && w.isOvertaken() {
		w.latest = state.Answer{}
	}
	w.state = behind
	if w.latest.Game == nil {
		w.state = caughtUp
	}
}

func (w *writer) isOvertaken() bool {
	if len(w.log) == 0 {
		return false
	}
	last := &w.log[len(w.log)-1]
	// Two answers can differ under one stamp, and then the one that came later stands.
	cameEarlier := w.latest.Game.AsOf.Equal(last.FeedTime) && w.latest.Arrived.Before(last.Time)
	return cameEarlier || journal.IsOlder(w.latest, w.log)
}

// beginNewEpoch replaces the stored log with the writer's copy.
func (w *writer) beginNewEpoch(ctx context.Context) error {
	epoch := store.NewName()
	rewritten := make([]store.Entry, 0, len(w.log))
	for _, old := range w.log {
		update := old.Update
		update.Epoch = epoch
		entry, err := store.NewEntry(update)
		if err != nil {
			return err
		}
		rewritten = append(rewritten, entry)
	}

	if err := w.appendToStore(ctx, rewritten); err != nil {
		return err
	}
	w.log = rewritten
	w.storedChecked = time.Time{}
	w.storedEnd = rewritten[len(rewritten)-1].Position
	w.logger.Warn("the store restarted, failed over or lost data; began a new epoch", "epoch", epoch)
	return nil
}
