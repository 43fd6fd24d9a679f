package scorebook

import (
	"cmp"

	"leadoff/state"
	"leadoff/state/store"
)

// rebuild returns the game that a scorer's log describes. Every tap that made a
// play has one entry there, which holds the situation that it led to.
func rebuild(log []store.Entry) *state.Game {
	last := log[len(log)-1]
	game := &state.Game{ID: last.Game, Info: last.Info, Status: last.Status}

	var previous *state.Situation
	for _, u := range store.Standing(log) {
		if u.Play == nil {
			continue
		}
		// "Play ball" follows nothing, and starts where it ends.
		before := cmp.Or(previous, u.Situation)
		game.Plays = append(game.Plays, playOf(u, *before))
		previous = u.Situation
	}
	return game
}

// playOf restores only the parts of a play that the scorer and the journal read.
func playOf(u *store.Update, before state.Situation) state.Play {
	play := state.Play{
		Key:                 u.Play.Key,
		Kind:                u.Play.Kind,
		Events:              u.Play.Events,
		EndsPlateAppearance: u.Play.EndsPlateAppearance,
		Before:              before,
		After:               state.Situation{Score: u.Score},
	}
	if u.Situation == nil {
		// A tap always has its result, so only the game's last one leads nowhere.
		play.EndsGame = true
	} else {
		play.Next = []state.Situation{*u.Situation}
	}
	return play
}
