package recording

import (
	"context"
	"iter"
	"time"

	"leadoff/internal/pause"
	"leadoff/state"
)

const (
	// longestGap cuts a rain delay to an inning break.
	longestGap = 3 * time.Minute
	// pulse is how often a waiting player says that nothing has changed, as a polled feed would.
	pulse = 5 * time.Second
)

// Player paces a game's frames.
type Player struct {
	Speed     float64 // 1 is as it happened; it must be positive
	FromAtBat int     // earlier at-bats go by at once
}

// Play delivers the frames later than since, and always the last one.
func (p Player) Play(ctx context.Context, frames iter.Seq2[*state.Game, error], since time.Time, deliver func(state.Answer)) error {
	var skipped *state.Game
	var shown, due time.Time
	for game, err := range frames {
		if err != nil {
			return err
		}
		if !since.IsZero() && !game.AsOf.After(since) || reached(game) < p.FromAtBat {
			skipped = game
			continue
		}
		if skipped != nil && shown.IsZero() { // where the viewer comes in
			deliver(state.Answer{Game: skipped, Arrived: time.Now()})
			shown, due = skipped.AsOf, time.Now()
		}
		if shown.IsZero() {
			shown, due = game.AsOf, time.Now()
		}
		due = due.Add(time.Duration(float64(min(game.AsOf.Sub(shown), longestGap)) / p.Speed))
		for time.Until(due) > pulse && pause.For(ctx, pulse) == nil {
			deliver(state.Answer{Arrived: time.Now()})
		}
		if err := pause.For(ctx, time.Until(due)); err != nil {
			return err
		}
		deliver(state.Answer{Game: game, Arrived: time.Now()})
		skipped, shown = nil, game.AsOf
	}
	if skipped != nil {
		deliver(state.Answer{Game: skipped, Arrived: time.Now()})
	}
	return nil
}

func reached(game *state.Game) int {
	if len(game.Plays) == 0 {
		return 0
	}
	return game.Plays[len(game.Plays)-1].AtBat
}
