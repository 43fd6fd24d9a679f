package push

import (
	"context"
	"sync"
	"time"

	"leadoff/state/store"
)

// listingLasts is how late an output may be in turning to its team's next game.
const listingLasts = time.Second

// recentGames is the store's list, shared by the graphics that would each ask for it many times a second.
type recentGames struct {
	mu    sync.Mutex
	read  time.Time
	games []store.Entry
	err   error
}

// get returns a list that must not be changed.
func (r *recentGames) get(ctx context.Context, logs store.Store) ([]store.Entry, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(r.read) > listingLasts {
		// The answer is for others too, so it must not fail because this caller has left.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), readTimeout)
		defer cancel()
		r.games, r.err = listGames(ctx, logs)
		r.read = time.Now()
	}
	return r.games, r.err
}

// listGames passes over logs that cannot be read, unless none can.
func listGames(ctx context.Context, logs store.Store) ([]store.Entry, error) {
	games, err := logs.Games(ctx, listedGames)
	if len(games) > 0 {
		return games, nil
	}
	return nil, err
}
