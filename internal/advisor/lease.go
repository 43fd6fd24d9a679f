package advisor

import (
	"context"
	"errors"
	"time"

	"leadoff/internal/journal"
	"leadoff/state"
	"leadoff/state/store"
)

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
	head, err := w.store.Claim(ctx, w.game, w.holder, w.checked)
	if err != nil {
		return err
	}
	unchanged := head.Position == w.storedEnd && !head.Moved
	if w.state.inStep() && unchanged {
		return nil
	}
	return w.reload(ctx, head.Moved)
}

// standBy forgets what the source said, which will be old by the next takeover.
// It keeps the log, which may then be fuller than the store's.
func (w *writer) standBy() {
	w.state = standingBy
	w.latest = state.Answer{}
	w.checked = time.Time{}
}

// reload takes up the stored log. If entries may have been lost, it writes the
// fullest log that it knows under a new epoch, and the feed supplies the rest.
func (w *writer) reload(ctx context.Context, storeMoved bool) error {
	head, stored, err := w.store.Read(ctx, w.game, 0)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	w.storedEnd = head.Position
	if w.replaceLog {
		w.state = w.stateAfterReload()
		return nil
	}

	storeLostEntries := hasLostEntries(stored, w.log)
	if !storeLostEntries {
		w.log = stored
	}
	w.state = w.stateAfterReload()

	// Clients may have seen entries that are gone, and only a new epoch tells them so.
	if len(w.log) > 0 && (storeLostEntries || storeMoved) {
		return w.beginNewEpoch(ctx)
	}
	return nil
}

// hasLostEntries reports whether the stored log is ours with its end missing. A
// shorter log of another epoch is not that: some other node has begun it again.
func hasLostEntries(stored, ours []store.Entry) bool {
	if len(stored) >= len(ours) {
		return false
	}
	return len(stored) == 0 || stored[0].Epoch == ours[0].Epoch
}

// stateAfterReload has the latest answer compared with the log again, unless
// another node went past it while this one was paused.
func (w *writer) stateAfterReload() writerState {
	game := w.latest.Game
	if game == nil || journal.IsOlder(game, w.log) {
		return caughtUp
	}
	return behind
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

	if err := w.store.Append(ctx, w.game, w.holder, w.storedEnd, rewritten); err != nil {
		return err
	}
	w.log = rewritten
	w.storedEnd = rewritten[len(rewritten)-1].Position
	w.logger.Warn("the store restarted, failed over or lost data; began a new epoch", "epoch", epoch)
	return nil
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
