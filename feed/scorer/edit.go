package scorer

import (
	"cmp"
	"slices"
	"time"

	"leadoff/state"
)

// edit replaces a play, removes it or inserts one before it, and reapplies the taps that followed.
// It works on a copy, so that a refusal leaves the game unchanged.
func edit(game *state.Game, tap state.Scoring, find Finder, now time.Time) (unchanged int, err error) {
	at, err := indexToEdit(game, tap.Tap)
	if err != nil {
		return 0, err
	}
	later := game.Plays[at:]
	if tap.Replaces != nil {
		later = later[1:]
	}

	edited := *game
	edited.Plays = slices.Clone(game.Plays[:at])
	edited.Status = state.Live
	builder := newGameBuilder(&edited)
	if tap.Action != "remove" {
		// The new play takes the time of the one at its position, to keep the times in order.
		if err := builder.add(tap, find, cmp.Or(game.Plays[at].Time, now)); err != nil {
			return 0, err
		}
	}
	rest := replayer{builder: builder, find: find, successors: map[state.Player]state.Player{}}
	for i := range later {
		if edited.Status == state.Final {
			return 0, refuse("That would end the game before its later plays. Undo or remove those first.")
		}
		rest.replay(&later[i])
	}

	if wasCalled(game) {
		edited.Status = state.Final
	}
	*game = edited
	return at, nil
}

// indexToEdit returns the index of the play that a tap refers to, or a refusal if it cannot be edited.
func indexToEdit(game *state.Game, tap state.Tap) (int, error) {
	switch {
	case tap.Replaces != nil && tap.Before != nil:
		return 0, refuse("A tap either replaces a play or goes before it.")
	case tap.Action == "remove" && tap.Replaces == nil:
		return 0, refuse("Say which play to remove, in replaces.")
	case tap.Action == "undo", tap.Action == "end":
		return 0, refuse("Only a play can replace an earlier play or go before it.")
	}

	key := *cmp.Or(tap.Replaces, tap.Before)
	at := slices.IndexFunc(game.Plays, func(play state.Play) bool { return play.Key == key })
	lacksTap := func(play state.Play) bool { return play.Scoring == nil }
	switch {
	case at < 1:
		// Play 0 is PlayBall, which cannot be edited.
		return 0, refuse("There is no such play to edit.")
	case slices.ContainsFunc(game.Plays[at:], lacksTap):
		return 0, refuse("That play was scored by an older Leadoff that did not store taps, so it can only be undone.")
	default:
		return at, nil
	}
}

// replayer reapplies the taps that followed an edited play.
type replayer struct {
	builder *gameBuilder
	find    Finder
	// successors maps each original hitter to the one who now has his latest plate appearance. They
	// differ once a plate appearance has been added or removed.
	successors map[state.Player]state.Player
}

// replay adds a play's tap to the edited game, or sets it aside if it has become impossible.
func (r *replayer) replay(play *state.Play) {
	now := *r.builder.game.Now()
	if err := r.add(play, now); err != nil {
		r.builder.setAside(*play.Scoring, err.Error(), play.Time)
	} else if play.EndsPlateAppearance {
		r.successors[untimed(play.Before.Batter)] = now.Batter
	}
}

func (r *replayer) add(play *state.Play, now state.Situation) error {
	tap := *play.Scoring
	switch {
	case tap.SetAside != "" && now == play.Before:
		// The situation is the same, so the tap is still impossible.
		return state.Refusal(tap.SetAside)
	case tap.SetAside == "" && now.Bases() != play.Before.Bases():
		if err := r.followRunners(&tap.Tap, play.Before, now); err != nil {
			return err
		}
	}
	return r.builder.add(tap, r.find, play.Time)
}

// followRunners rewrites a tap's bases so that it refers to the same runners, who may now be on
// other bases.
func (r *replayer) followRunners(tap *state.Tap, then, now state.Situation) error {
	ends := state.Fates{Batter: tap.Runners.Batter}
	for from := state.First; from <= state.Third; from++ {
		end := *tap.Runners.From(from)
		base := r.baseOf(then.Runner(from), now)
		to, isSafe := destinations[end]
		if base != state.Plate && (!isSafe || to >= base) {
			*ends.From(base) = end
		}
	}
	tap.Runners = ends

	runner := then.Runner(tap.Base)
	if runner.IsZero() || tap.Action == "pick" {
		return nil
	}
	tap.Base = r.baseOf(runner, now)
	if tap.Base == state.Plate {
		return refuse("%s is not on base.", runner.Name)
	}
	return nil
}

// baseOf returns the base of a runner or his successor, or Plate if he is no longer on base.
func (r *replayer) baseOf(runner state.Player, now state.Situation) state.Base {
	if successor, ok := r.successors[untimed(runner)]; ok {
		runner = successor
	}
	return now.BaseOf(runner)
}

// untimed returns a player without his stopwatch time, for use as a map key.
func untimed(player state.Player) state.Player {
	player.Time = 0
	return player
}
