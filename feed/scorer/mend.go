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
