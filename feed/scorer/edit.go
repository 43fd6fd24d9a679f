package scorer

import (
	"cmp"
	"slices"
	"time"

	"leadoff/state"
)

// mend replaces a play, removes it or puts one in front of it, and enters again all that followed.
// It works on a copy, so that a refusal leaves the game as it was.
func mend(game *state.Game, tap state.Scoring, find Finder, now time.Time) (unchanged int, err error) {
	at, err := placeToMend(game, tap.Tap)
	if err != nil {
		return 0, err
	}
	later := game.Plays[at:]
	if tap.Replaces != nil {
		later = later[1:]
	}

	mended := *game
	mended.Plays = slices.Clone(game.Plays[:at])
	mended.Status = state.Live
	s := newSheet(&mended)
	if tap.Action != "remove" {
		// The play keeps its place in time too.
		if err := s.add(tap, find, cmp.Or(game.Plays[at].Time, now)); err != nil {
			return 0, err
		}
	}
	again := reentry{sheet: s, find: find, successors: map[state.Player]state.Player{}}
	for i := range later {
		if mended.Status == state.Final {
			return 0, refuse("That would end the game before its later plays. Undo or remove those first.")
		}
		again.enter(&later[i])
	}

	if wasCalled(game) {
		mended.Status = state.Final
	}
	*game = mended
	return at, nil
}

// placeToMend returns the index of the play that a tap names.
func placeToMend(game *state.Game, tap state.Tap) (int, error) {
	switch {
	case tap.Replaces != nil && tap.Before != nil:
		return 0, refuse("A tap either replaces a play or goes before it.")
	case tap.Action == "remove" && tap.Replaces == nil:
		return 0, refuse("Say which play to remove, in replaces.")
	case tap.Action == "undo", tap.Action == "end":
		return 0, refuse("Only a play can take an earlier place.")
	}

	key := *cmp.Or(tap.Replaces, tap.Before)
	at := slices.IndexFunc(game.Plays, func(play state.Play) bool { return play.Key == key })
	lacksTap := func(play state.Play) bool { return play.Scoring == nil }
	switch {
	case at < 1:
		return 0, refuse("There is no such play to mend.")
	case slices.ContainsFunc(game.Plays[at:], lacksTap):
		return 0, refuse("That play was scored by a Leadoff that kept no taps, so it can only be undone.")
	default:
		return at, nil
	}
}

// reentry enters again the taps that followed a mended play.
type reentry struct {
	sheet *sheet
	find  Finder
	// successors has, for each hitter, who now took his latest turn. They differ once a turn has been added or removed.
	successors map[state.Player]state.Player
}

// enter adds a play's tap to the mended game, or sets it aside if it can no longer be.
func (r *reentry) enter(play *state.Play) {
	now := *r.sheet.game.Now()
	if err := r.add(play, now); err != nil {
		r.sheet.setAside(*play.Scoring, err.Error(), play.Time)
	} else if play.EndsPlateAppearance {
		r.successors[untimed(play.Before.Batter)] = now.Batter
	}
}

func (r *reentry) add(play *state.Play, now state.Situation) error {
	tap := *play.Scoring
	switch {
	case tap.SetAside != "" && now == play.Before:
		return state.Refusal(tap.SetAside)
	case tap.SetAside == "" && now.Bases() != play.Before.Bases():
		if err := r.followRunners(&tap.Tap, play.Before, now); err != nil {
			return err
		}
	}
	return r.sheet.add(tap, r.find, play.Time)
}

// followRunners has a tap mean the same runners as it did, now that they stand on other bases.
func (r *reentry) followRunners(tap *state.Tap, then, now state.Situation) error {
	fates := state.Fates{Batter: tap.Runners.Batter}
	for from := state.First; from <= state.Third; from++ {
		fate := *tap.Runners.From(from)
		base := r.baseOf(then.Runner(from), now)
		to, isSafe := baseOfFate[fate]
		if base != state.Plate && (!isSafe || to >= base) {
			*fates.From(base) = fate
		}
	}
	tap.Runners = fates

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

// baseOf is Plate for a runner who is no longer on base.
func (r *reentry) baseOf(runner state.Player, now state.Situation) state.Base {
	if successor, ok := r.successors[untimed(runner)]; ok {
		runner = successor
	}
	return now.BaseOf(runner)
}

func untimed(player state.Player) state.Player {
	player.Time = 0
	return player
}
