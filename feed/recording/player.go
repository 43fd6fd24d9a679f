package recording

import (
	"context"
	"iter"
	"time"

	"leadoff/internal/base/pause"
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
	// Speed is 1 for the game as it happened. It must be positive.
	Speed float64
	// FromAtBat is where the pacing starts. Earlier at-bats go by at once.
	FromAtBat int
}

// Play delivers the frames later than since, and always the last one.
func (p Player) Play(ctx context.Context, frames iter.Seq2[*state.Game, error], since time.Time, deliver func(state.Answer)) error {
	show := func(game *state.Game) {
		deliver(state.Answer{Game: game, Arrived: time.Now()})
	}
	// skipped is the latest frame, if that was passed over.
	var skipped *state.Game
	// shownAsOf is the stamp of the last frame shown, and due is the real time that stands for it.
	var shownAsOf, due time.Time

	for game, err := range frames {
		if err != nil {
			return err
		}
		if p.skips(game, since) {
			skipped = game
			continue
		}
		if shownAsOf.IsZero() {
			// The viewer comes in here, and sees at once all that was passed over.
			shownAsOf = game.AsOf
			if skipped != nil {
				show(skipped)
				shownAsOf = skipped.AsOf
			}
			due = time.Now()
		}

		gap := min(game.AsOf.Sub(shownAsOf), longestGap)
		due = due.Add(time.Duration(float64(gap) / p.Speed))
		if err := waitUntil(ctx, due, deliver); err != nil {
			return err
		}
		show(game)
		shownAsOf = game.AsOf
		skipped = nil
	}
	if skipped != nil {
		show(skipped)
	}
	return nil
}

func (p Player) skips(game *state.Game, since time.Time) bool {
	alreadyLogged := !since.IsZero() && !game.AsOf.After(since)
	return alreadyLogged || atBatReached(game) < p.FromAtBat
}

func atBatReached(game *state.Game) int {
	if len(game.Plays) == 0 {
		return 0
	}
	return game.Plays[len(game.Plays)-1].AtBat
}

// waitUntil delivers a pulse now and then, so that a long gap does not make the advice stale.
func waitUntil(ctx context.Context, due time.Time, deliver func(state.Answer)) error {
	for time.Until(due) > pulse {
		if err := pause.For(ctx, pulse); err != nil {
			return err
		}
		deliver(state.Answer{Arrived: time.Now()})
	}
	return pause.For(ctx, time.Until(due))
}
