package fit

import (
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// sample is some of the games, by date.
type sample []*gameRecord

func (s sample) split(chosen func(i int, game *gameRecord) bool) (in, out sample) {
	for i, game := range s {
		if chosen(i, game) {
			in = append(in, game)
		} else {
			out = append(out, game)
		}
	}
	return in, out
}

// splitSeason returns one season's games, and the rest.
func (s sample) splitSeason(season int) (in, out sample) {
	return s.split(func(_ int, game *gameRecord) bool { return game.season == season })
}

func (s sample) last() *gameRecord { return s[len(s)-1] }

func (s sample) seasons() []int {
	seen := map[int]bool{}
	for _, game := range s {
		seen[game.season] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

func (s sample) plays() int {
	n := 0
	for _, game := range s {
		n += len(game.moves)
	}
	return n
}

// rows yields each row with its game.
func (s sample) rows(yield func(*gameRecord, *row) bool) {
	for _, game := range s {
		for i := range game.rows {
			if !yield(game, &game.rows[i]) {
				return
			}
		}
	}
}

// days yields each date's games.
func (s sample) days(yield func(sample) bool) {
	for len(s) > 0 {
		n := 1
		for n < len(s) && s[n].date == s[0].date {
			n++
		}
		if !yield(s[:n]) {
			return
		}
		s = s[n:]
	}
}

// inParallel joins what a function gives for each game, in the games' order.
func inParallel[T any](games sample, each func(*gameRecord) []T) []T {
	parts := make([][]T, len(games))
	var work errgroup.Group
	work.SetLimit(runtime.GOMAXPROCS(0))
	for i, game := range games {
		work.Go(func() error {
			parts[i] = each(game)
			return nil
		})
	}
	// None of the work can fail.
	_ = work.Wait()
	return slices.Concat(parts...)
}
