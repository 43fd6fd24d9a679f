package advisor

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"leadoff/internal/lease"
	"leadoff/state"
	"leadoff/state/store"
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
	cached := a.cache.get(a, id)
	w, err := cached.borrow(ctx)
	if err != nil {
		return store.Entry{}, err
	}
	defer a.cache.putBack(cached, w)

	// Forget the last change, which may have failed, and make renew check the copy against the store.
	w.standBy()
	defer w.release(ctx)
	if err := lease.Await(ctx, w.renew); err != nil {
		w.logStoreResult(ctx, err)
		return store.Entry{}, err
	}
	game, err := change(w.log)
	if err != nil {
		return store.Entry{}, err
	}

	w.setLatest(state.Answer{Game: game, Arrived: game.AsOf})
	err = w.write(ctx)
	w.logStoreResult(ctx, err)
	if err != nil {
		return store.Entry{}, err
	}
	return w.log[len(w.log)-1], nil
}

const (
	// guardEvery is how often each cached log is compared with the store's.
	guardEvery = time.Second
	// cacheFor is how long a log stays cached after its last use.
	cacheFor = 3 * time.Hour
	// minPruneAge is the youngest that a log can be and have been pruned on purpose.
	minPruneAge = time.Hour

	// These limit the cache to about 100 MB. The least recently used logs are evicted first.
	maxCachedGames   = 200
	maxCachedEntries = 20_000
)

// logCache holds the node's copies of the logs of games that have no feed. With a copy, a
// change costs the same however long the log is, and what Redis loses can be written back.
type logCache struct {
	mu     sync.Mutex
	byGame map[string]*cachedLog
}

// cachedLog is one game in a logCache. The copy of its log is in its writer.
type cachedLog struct {
	game string
	// idle holds the game's writer while nobody is using it. It is a lock that a context can
	// stop waiting for.
	idle chan *writer

	// used and entries are guarded by logCache.mu.
	used    time.Time
	entries int
}

// Hold adds a game that has no feed to the cache, so that RestoreLostLogs protects its log. It never
// waits for the store: RestoreLostLogs reads the log on its next pass.
func (a *Advisor) Hold(id string) {
	a.cache.get(a, id)
}

// RestoreLostLogs restores whatever the store loses of the logs that Amend and Hold have cached, until ctx ends.
func (a *Advisor) RestoreLostLogs(ctx context.Context) {
	checks := time.NewTicker(guardEvery)
	defer checks.Stop()
	for {
		select {
		case <-checks.C:
		case <-ctx.Done():
			return
		}
		for _, cached := range a.cache.all() {
			w, err := cached.borrow(ctx)
			if err != nil {
				return
			}
			w.logStoreResult(ctx, w.syncWithStore(ctx))
			a.cache.putBack(cached, w)
		}
	}
}

// syncWithStore brings the writer's copy up to date, or restores the stored log from it. It takes
// the lease only if the stored log does not begin with the copy.
func (w *writer) syncWithStore(ctx context.Context) error {
	intact, err := w.readNewEntries(ctx)
	if intact || err != nil {
		return err
	}
	if w.mayBePruned(ctx) {
		w.log = nil
		return nil
	}
	defer w.release(ctx)
	// Force a reload: the store may end at the same position as the copy, yet hold other entries.
	w.standBy()
	return w.renew(ctx)
}

// mayBePruned reports whether the store has no log, and the copy is empty or old enough that
// it may have been pruned on purpose.
func (w *writer) mayBePruned(ctx context.Context) bool {
	if len(w.log) > 0 && time.Since(w.log[len(w.log)-1].Time) < minPruneAge {
		return false
	}
	_, err := w.store.Latest(ctx, w.game)
	return errors.Is(err, store.ErrNotFound)
}

// get returns a game's cache entry, adding one if need be, and marks it as just used.
func (c *logCache) get(a *Advisor, game string) *cachedLog {
	c.mu.Lock()
	defer c.mu.Unlock()
	cached := c.byGame[game]
	if cached == nil {
		cached = &cachedLog{game: game, idle: make(chan *writer, 1)}
		cached.idle <- a.newWriter(game)
		if c.byGame == nil {
			c.byGame = map[string]*cachedLog{}
		}
		c.byGame[game] = cached
	}
	cached.used = time.Now()
	return cached
}

// borrow waits for the game's writer. The caller must return it with putBack.
func (cached *cachedLog) borrow(ctx context.Context) (*writer, error) {
	select {
	case w := <-cached.idle:
		return w, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// putBack returns a borrowed writer. It evicts a game that has no log, or has not been used for cacheFor.
func (c *logCache) putBack(cached *cachedLog, w *writer) {
	c.mu.Lock()
	defer c.mu.Unlock()
	cached.entries = len(w.log)
	cached.idle <- w

	evict := cached.entries == 0 || time.Since(cached.used) > cacheFor
	// The game may have been evicted and cached again while its writer was borrowed.
	if evict && c.byGame[cached.game] == cached {
		delete(c.byGame, cached.game)
	}
}

// all returns the games that fit the limits, and evicts the rest.
func (c *logCache) all() []*cachedLog {
	c.mu.Lock()
	defer c.mu.Unlock()
	latestFirst := slices.SortedFunc(maps.Values(c.byGame), func(a, b *cachedLog) int { return b.used.Compare(a.used) })

	var kept []*cachedLog
	entries := 0
	for _, cached := range latestFirst {
		entries += cached.entries
		if len(kept) < maxCachedGames && entries <= maxCachedEntries {
			kept = append(kept, cached)
		} else {
			delete(c.byGame, cached.game)
		}
	}
	return kept
}
