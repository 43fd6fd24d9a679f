package webhook

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"sync"
	"time"

	"leadoff/state/store"
)

const (
	// listEvery bounds the wait for a change whose notice was lost.
	listEvery = 5 * time.Second
	// maxListed is several days of games.
	maxListed = 200
)

// games follows the logs that have been written within the horizon. Only notice is safe for concurrent use.
type games struct {
	logs   store.Store
	byID   map[string]*game
	listed time.Time

	// wake has a value while there are notices to read.
	wake    chan struct{}
	mu      sync.Mutex
	changed map[string]bool
}

func newGames(logs store.Store) *games {
	return &games{logs: logs, byID: map[string]*game{}, wake: make(chan struct{}, 1), changed: map[string]bool{}}
}

// notice marks a game to be read. It never blocks.
func (gs *games) notice(id string) {
	gs.mu.Lock()
	gs.changed[id] = true
	gs.mu.Unlock()
	select {
	case gs.wake <- struct{}{}:
	default:
	}
}

func (gs *games) takeNotices() map[string]bool {
	gs.mu.Lock()
	defer gs.mu.Unlock()
	changed := gs.changed
	gs.changed = map[string]bool{}
	return changed
}

// catchUp reads the logs that have changed. One that cannot be read holds up no other, and is tried
// again after the next listing.
func (gs *games) catchUp(ctx context.Context) error {
	var failure error
	if time.Since(gs.listed) >= listEvery {
		failure = gs.list(ctx)
	}
	for id := range gs.takeNotices() {
		if gs.byID[id] == nil {
			gs.byID[id] = &game{}
		}
		if err := gs.byID[id].catchUp(ctx, gs.logs, id); err != nil && !errors.Is(err, store.ErrNotFound) {
			failure = err
		}
	}
	return failure
}

// list marks the games whose logs end elsewhere than was last read, and forgets the old ones.
func (gs *games) list(ctx context.Context) error {
	gs.listed = time.Now()
	maps.DeleteFunc(gs.byID, func(_ string, g *game) bool { return time.Since(g.last.Time) > horizon })

	latest, err := gs.logs.Games(ctx, maxListed)
	for i := range latest {
		last := &latest[i]
		known := gs.byID[last.Game]
		if time.Since(last.Time) <= horizon && (known == nil || known.last.Position != last.Position) {
			gs.notice(last.Game)
		}
	}
	if err != nil {
		return fmt.Errorf("list the games: %w", err)
	}
	return nil
}
