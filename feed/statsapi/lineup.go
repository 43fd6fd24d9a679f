package statsapi

import (
	"cmp"
	"slices"

	"leadoff/state"
)

// lineup is who is in the game for one side, as the fold goes along.
type lineup struct {
	order            [9]state.Player
	dueUp            int
	pitcher, catcher state.Player
}

func startingLineup(box *boxTeam, probable person, names directory) lineup {
	l := lineup{pitcher: names.player(box.starter(probable))}
	for _, p := range box.Players {
		// The lowest id wins a tie, so that the fold does not depend on map order.
		keep := func(place *state.Player) {
			if place.IsZero() || p.Person.ID < place.ID {
				*place = names.player(p.Person)
			}
		}
		if slot, starter := battingSlot(p.BattingOrder); starter {
			keep(&l.order[slot])
		}
		if p.startsAt(catcherCode) {
			keep(&l.catcher)
		}
	}
	return l
}

// batted notes that a batter's turn is over.
func (l *lineup) batted(batter state.Player) {
	l.dueUp = (l.placeOf(batter) + 1) % len(l.order)
}

// placeOf takes a batter who is not in the order, as when the feed has yet to
// say whom he replaces, to be in the place that is due up.
func (l *lineup) placeOf(batter state.Player) int {
	if place := slices.IndexFunc(l.order[:], batter.Is); place >= 0 {
		return place
	}
	return l.dueUp
}

// seatBatter names the batter, and those who follow him.
func (f *folder) seatBatter(batter state.Player) {
	batting := f.lineups.batting(f.now.Half)
	f.now.Batter = batter
	f.now.OnDeck = state.LineupAfter(batting.order[:], batting.placeOf(batter))
}

// substitute applies an event that puts a player into the game or moves him.
// Pinch runners and the extra-innings runner appear nowhere else.
func (f *folder) substitute(e *event) {
	player := f.names.player(e.Player)
	if player.IsZero() {
		return
	}
	if e.Details.EventType == "runner_placed" {
		f.now.Place(state.Base(cmp.Or(e.Base, 2)), player)
		return
	}
	side := f.lineups.fielding(f.now.Half)
	if e.Details.EventType == "offensive_substitution" {
		side = f.lineups.batting(f.now.Half)
	}
	switch e.Position.Code {
	case pitcherCode:
		side.pitcher, f.now.Pitcher = player, player
	case catcherCode:
		side.catcher, f.now.Catcher = player, player
	case pinchHitterCode:
		f.now.Batter = player
	case pinchRunnerCode:
		f.now.Place(cmp.Or(f.now.BaseOf(f.names.player(e.ReplacedPlayer)), state.Base(e.Base)), player)
	}
	if slot, _ := battingSlot(e.BattingOrder); slot >= 0 {
		side.order[slot] = player
	}
	// A pinch runner will bat in the place of the man whom he replaces.
	f.seatBatter(f.now.Batter)
}

// brings reports whether the at-bat has an event that puts a player at a position.
func (ab *atBat) brings(code string) bool {
	return slices.ContainsFunc(ab.PlayEvents, func(e event) bool { return e.Position.Code == code })
}
