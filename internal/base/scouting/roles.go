package scouting

import (
	"cmp"

	"leadoff/state"
)

// AsRunner returns a player with what is known of him as a runner and a hitter.
func AsRunner(player state.Player, known state.Member) state.Player {
	steals := known.Running
	steals.Reached = cmp.Or(known.Batting.Reached(), steals.Reached)
	return inRole(player, known.Steal, state.Profile{Steals: steals, Batting: known.Batting, UsualLead: known.UsualLead})
}

// AsPitcher returns a player with what is known of him as a pitcher.
func AsPitcher(player state.Player, known state.Member) state.Player {
	return inRole(player, known.Delivery, state.Profile{Steals: known.Pitching, Scouting: known.Scouting})
}

// AsCatcher returns a player with what is known of him as a catcher.
func AsCatcher(player state.Player, known state.Member) state.Player {
	return inRole(player, known.Pop, state.Profile{Steals: known.Catching})
}

func inRole(player state.Player, seconds float64, profile state.Profile) state.Player {
	player.Time = seconds
	player.Profile = state.Intern(profile)
	return player
}
