package advisor

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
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

const (
	// guardEvery is how often each held log is compared with the store's.
	guardEvery = time.Second
	// holdFor is how long a log is held after its last use.
	holdFor = 3 * time.Hour
	// prunedAfter is the least age at which a log may have been removed on purpose.
	prunedAfter = time.Hour

	// These bound what is held, to some 100 MB. The logs used longest ago go first.
	mostHeldGames   = 200
	mostHeldEntries = 20_000
)

// heldLogs is the node's copies of games that have no feed. With a copy, a change
// costs the same however long the log is, and what Redis loses can be written back.
type heldLogs struct {
	mu     sync.Mutex
	byGame map[string]*heldLog
}

type heldLog struct {
	game string
	// idle has the game's writer while nobody is using it.
	idle chan *writer

	// used and entries are guarded by heldLogs.mu.
	used    time.Time
	entries int
}

// Hold has the node keep a copy of a game that has no feed, from about now. It never waits for the store.
func (a *Advisor) Hold(id string) {
	a.held.get(a, id)
}

// Guard writes back what the store loses of the games that Amend and Hold have named, until ctx ends.
func (a *Advisor) Guard(ctx context.Context) {
	checks := time.NewTicker(guardEvery)
	defer checks.Stop()
	for {
		select {
		case <-checks.C:
		case <-ctx.Done():
			return
		}
		for _, held := range a.held.all() {
			w, err := held.borrow(ctx)
			if err != nil {
				return
			}
			w.report(ctx, w.guard(ctx))
			a.held.giveBack(held, w)
		}
	}
}

// guard takes the lease only if the stored log is not simply the writer's copy, or more.
func (w *writer) guard(ctx context.Context) error {
	intact, err := w.readOn(ctx)
	if intact || err != nil {
		return err
	}
	if w.mayBePruned(ctx) {
		w.log = nil
		return nil
	}
	defer w.release(ctx)
	// The store may end where the copy does, and yet hold other entries.
	w.standBy()
	return w.renew(ctx)
}

// mayBePruned reports whether the store has no log, and the copy is too old to say that it should.
func (w *writer) mayBePruned(ctx context.Context) bool {
	if len(w.log) > 0 && time.Since(w.log[len(w.log)-1].Time) < prunedAfter {
		return false
	}
	_, err := w.store.Latest(ctx, w.game)
	return errors.Is(err, store.ErrNotFound)
}

// get counts a use of a game, and begins to hold it if need be.
func (h *heldLogs) get(a *Advisor, game string) *heldLog {
	h.mu.Lock()
	defer h.mu.Unlock()
	held := h.byGame[game]
	if held == nil {
		held = &heldLog{game: game, idle: make(chan *writer, 1)}
		held.idle <- a.newWriter(game)
		if h.byGame == nil {
			h.byGame = map[string]*heldLog{}
		}
		h.byGame[game] = held
	}
	held.used = time.Now()
	return held
}

// borrow waits for the game's writer, which the caller must give back.
func (held *heldLog) borrow(ctx context.Context) (*writer, error) {
	select {
	case w := <-held.idle:
		return w, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// giveBack also lets go of a game that turned out to have no log, or has gone unused.
func (h *heldLogs) giveBack(held *heldLog, w *writer) {
	h.mu.Lock()
	defer h.mu.Unlock()
	held.entries = len(w.log)
	held.idle <- w

	unwanted := held.entries == 0 || time.Since(held.used) > holdFor
	if unwanted && h.byGame[held.game] == held {
		delete(h.byGame, held.game)
	}
}

// all returns the games that fit the bounds, and lets go of the rest.
func (h *heldLogs) all() []*heldLog {
	h.mu.Lock()
	defer h.mu.Unlock()
	latestFirst := slices.SortedFunc(maps.Values(h.byGame), func(a, b *heldLog) int { return b.used.Compare(a.used) })

	var kept []*heldLog
	entries := 0
	for _, held := range latestFirst {
		entries += held.entries
		if len(kept) < mostHeldGames && entries <= mostHeldEntries {
			kept = append(kept, held)
		} else {
			delete(h.byGame, held.game)
		}
	}
	return kept
}
