// Package archive finds past games in files, folders and stores. Finding them reads
// little of each, so that only those which are chosen need be read whole.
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

// mostAtOnce bounds the games in memory, however many processors there are.
const mostAtOnce = 8

// Game is one that can be read.
type Game struct {
	ID     string
	Info   state.Info
	Status state.Status
	// Log returns its log, which is never empty. For a recording that means advising on it afresh.
	Log func() ([]store.Entry, error)
}

func logged(last *store.Entry, read func() ([]store.Entry, error)) Game {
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
	return logged(last, func() ([]store.Entry, error) {
		_, log, err := logs.Read(ctx, id, 0)
		return log, err
	})
}

// Choose returns the games that a filter takes, in the order of play.
func Choose(games []Game, filter gamefilter.Filter) []Game {
	chosen := slices.DeleteFunc(slices.Clone(games), func(g Game) bool { return !filter.Matches(g.Info) })
	slices.SortFunc(chosen, func(a, b Game) int { return cmp.Or(gamefilter.Order(a.Info, b.Info), cmp.Compare(a.ID, b.ID)) })
	return chosen
}

// Played leaves out the games that are yet to begin, or were called off.
func Played(games []Game) []Game {
	return slices.DeleteFunc(slices.Clone(games), func(g Game) bool { return !gamefilter.Played(g.Status) })
}

// Each yields what read makes of each game's log, in order, or else an error and no more.
// It works on a few games at once, and has finished with them all when it returns.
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
		atOnce := min(runtime.GOMAXPROCS(0), mostAtOnce)
		results := make([]chan result, len(games))
		begun := 0
		for i := range games {
			for ; begun < min(i+atOnce, len(games)); begun++ {
				game := games[begun]
				done := make(chan result, 1)
				results[begun] = done
				workers.Go(func() { done <- work(game) })
			}
			next := <-results[i]
			if !yield(next.value, next.err) || next.err != nil {
				return
			}
		}
	}
}
