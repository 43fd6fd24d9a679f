package scorer

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/internal/base/stopwatch"
	"leadoff/state"
)

var handWords = map[state.Hand]string{state.Left: "left", state.Right: "right"}

// recordTime records a player's stopwatch time or his throwing hand.
func (d *playDraft) recordTime() error {
	tap := d.Scoring
	side, err := d.teamForRole()
	if err != nil {
		return err
	}
	member, err := d.timedPlayer(side)
	if err != nil {
		return err
	}
	name := member.Player.Name

	if tap.Throws != "" {
		hand, err := state.ParseHand(tap.Throws)
		if err != nil || handWords[hand] == "" {
			return refuse("A player throws L or R.")
		}
		member.Throws = hand
		d.addText(fmt.Sprintf("%s throws %s.", name, handWords[hand]))
	}
	switch measure, field := stopwatch.ForRole(tap.Role, &member.Times); {
	case tap.Untimed && tap.Seconds != 0:
		return refuse("A tap either gives a time or takes one away.")
	case tap.Untimed:
		*field = 0
		d.addText(fmt.Sprintf("%s: no %s.", name, measure.Name))
	case tap.Seconds != 0 || tap.Throws == "":
		if err := measure.Check(tap.Seconds); err != nil {
			return err
		}
		*field = tap.Seconds
		d.addText(fmt.Sprintf("%s: %s %.2f s.", name, measure.Name, tap.Seconds))
	}
	tap.Member = &member
	d.refreshPlayers()
	return nil
}

// timedPlayer returns the player that a "time" tap names, wherever he now is, or else the one in its role.
func (d *playDraft) timedPlayer(side *team) (state.Member, error) {
	tap := d.Scoring
	if tap.Member != nil && side.indexOf(tap.Member.Player) < 0 {
		// He is on the roster, and has not yet been in the game.
		return *tap.Member, nil
	}
	if tap.Member != nil {
		return side.member(tap.Member.Player), nil
	}

	inRole := state.Player{}
	isBatting := halfOfSide[tap.Side] == d.After.Half
	if isBattery(tap.Role) {
		inRole = *side.battery.at(tap.Role)
	} else if isBatting {
		inRole = *playerAt(&d.After, tap.Role)
	}
	if tap.Player == "" && tap.Name == "" {
		if inRole.IsZero() {
			return state.Member{}, refuse("There is no runner on %s.", tap.Role)
		}
		return side.member(inRole), nil
	}

	candidates := slices.Concat([]state.Player{inRole}, side.allPlayers())
	if isBatting {
		candidates = append(candidates, d.After.First, d.After.Second, d.After.Third)
	}
	i := slices.IndexFunc(candidates, func(p state.Player) bool {
		return tap.Player != "" && p.LocalID == tap.Player || tap.Player == "" && p.Name == tap.Name
	})
	if i < 0 {
		return state.Member{}, refuse("%.60s is not one of the players of %s.", cmp.Or(tap.Name, "He"), side.name)
	}
	return side.member(candidates[i]), nil
}
