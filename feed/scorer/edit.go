package scorer

import (
	"cmp"
	"reflect"
	"slices"
	"time"

	"leadoff/state"
)

// edit replaces a play, removes it or inserts one before it, and reapplies the taps that followed.
func edit(game *state.Game, tap state.Scoring, find Finder, now time.Time) (unchanged int, err error) {
	at, err := indexToEdit(game, tap.Tap)
	if err != nil {
		return 0, err
	}
	target := &game.Plays[at]
	later := game.Plays[at:]
	if tap.Replaces != nil {
		later = later[1:]
	}

	return at, rescore(game, at, find, func(r *replayer) error {
		if tap.Action == "remove" {
			return r.replayAll(later)
		}
		if originOf(target).Half != target.Before.Half {
			// The new play would go to the other side.
			return refuse("%s Edit one of them first.", errHalfIsOver)
		}
		// The new play takes the time of the one at its position, to keep the times in order.
		if err := r.builder.add(tap, find, cmp.Or(target.Time, now)); err != nil {
			return err
		}
		r.resumeAfterLastPlay()
		return r.replayAll(later)
	})
}

// Restore takes back an edit. earlier are the game's plays from before it, and added are those entered
// since, which are reapplied. Restore returns how many plays at the start of the game are unchanged.
func Restore(game *state.Game, earlier, added []state.Play, find Finder, now time.Time) (unchanged int, err error) {
	game.AsOf = now
	for unchanged < min(len(earlier), len(game.Plays)-len(added)) && isSamePlay(&earlier[unchanged], &game.Plays[unchanged]) {
		unchanged++
	}
	return unchanged, rescore(game, unchanged, find, func(r *replayer) error {
		return r.replayAll(slices.Concat(earlier[unchanged:], added))
	})
}

func isSamePlay(a, b *state.Play) bool {
	return a.Text == b.Text && a.Time.Equal(b.Time) && reflect.DeepEqual(a.Scoring, b.Scoring)
}

// rescore keeps a game's first plays, and has addRest add the others. It works on a copy, so that a
// refusal leaves the game unchanged.
func rescore(game *state.Game, keep int, find Finder, addRest func(*replayer) error) error {
	edited := *game
	edited.Plays = slices.Clone(game.Plays[:keep])
	if !edited.Plays[keep-1].EndsGame {
		edited.Status = state.Live
	}
	r := newReplayer(&edited, find)
	if err := addRest(r); err != nil {
		return err
	}
	r.builder.updateScorekeeping()
	if wasCalled(game) {
		edited.Status = state.Final
	}
	*game = edited
	return nil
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
