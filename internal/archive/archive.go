// Package archive finds past games in files, folders and stores. Finding a game reads
// only a little of it, so that only the chosen games are read in full.
package archive

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"slices"
	"sync"

	"leadoff/internal/gamefilter"
	"leadoff/state"
	"leadoff/state/store"
)

// maxConcurrentGames bounds the games in memory, however many processors there are.
const maxConcurrentGames = 8

// Game is a past game whose log can be read on demand.
type Game struct {
	ID     string
	Info   state.Info
	Status state.Status
	// Log returns the game's log, which is never empty. For a recording, it computes the advice again.
	Log func() ([]store.Entry, error)
}

func gameFromLast(last *store.Entry, read func() ([]store.Entry, error)) Game {
	return Game{ID: last.Game, Info: last.Info, Status: last.Status, Log: read}
}

// InStore returns a store's games. If only some cannot be read, it returns the rest with the error.
func InStore(ctx context.Context, logs store.Store, filter gamefilter.Filter) ([]Game, error) {
	lasts, err := filter.Stored(ctx, logs)
	var games []Game
	for i := range lasts {
		games = append(games, Stored(ctx, logs, &lasts[i]))
	}
	return games, err
}

// Stored returns the game in a store that has this last entry.
func Stored(ctx context.Context, logs store.Store, last *store.Entry) Game {
	id := last.Game
	return gameFromLast(last, func() ([]store.Entry, error) {
		_, log, err := logs.Read(ctx, id, 0)
		return log, err
	})
}

// Choose returns the games that match a filter, in the order of play.
func Choose(games []Game, filter gamefilter.Filter) []Game {
	chosen := slices.DeleteFunc(slices.Clone(games), func(g Game) bool { return !filter.Matches(g.Info) })
	slices.SortFunc(chosen, func(a, b Game) int { return cmp.Or(gamefilter.Order(a.Info, b.Info), cmp.Compare(a.ID, b.ID)) })
	return chosen
}

// Played returns the games that have begun and were not called off.
func Played(games []Game) []Game {
	return slices.DeleteFunc(slices.Clone(games), func(g Game) bool { return !gamefilter.Played(g.Status) })
}

// Each calls read on each game's log, and yields the results in order. It stops after yielding
// an error. It reads a few games at once, and waits for them all before it returns.
func Each[T any](ctx context.Context, games []Game, read func([]store.Entry) T) iter.Seq2[T, error] {
	type result struct {
		value T
		err   error
	}
	work := func(game Game) result {
		log, err := game.Log()
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return result{err: err}
		}
		return result{value: read(log)}
	}

	return func(yield func(T, error) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		concurrency := min(runtime.GOMAXPROCS(0), maxConcurrentGames)
		results := make([]chan result, len(games))
		started := 0
		for i := range games {
			for ; started < min(i+concurrency, len(games)); started++ {
				game := games[started]
				// The buffer lets a worker finish even if the loop has stopped.
				done := make(chan result, 1)
				results[started] = done
				workers.Go(func() { done <- work(game) })
			}
			next := <-results[i]
			if !yield(next.value, next.err) || next.err != nil {
				return
			}
		}
	}
}
