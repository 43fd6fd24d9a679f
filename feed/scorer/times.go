package scorer

import (
	"fmt"

	"leadoff/internal/base/stopwatch"
	"leadoff/state"
)

var handWords = map[state.Hand]string{state.Left: "left", state.Right: "right"}

// time keeps a stopwatch time, or a pitcher's hand, for whoever has a role.
func (e *entry) time() error {
	tap := e.Scoring
	player, err := e.timed()
	if err != nil {
		return err
	}
	member := e.sheet.readTeams().of(tap.Role, e.After.Half).member(player)
	name := member.Player.Name

	if tap.Throws != "" {
		hand, err := state.ParseHand(tap.Throws)
		if err != nil || handWords[hand] == "" {
			return refuse("A player throws L or R.")
		}
		member.Throws = hand
		e.say(fmt.Sprintf("%s throws %s.", name, handWords[hand]))
	}
	if tap.Seconds != 0 || tap.Throws == "" {
		measure, time := stopwatch.ForRole(tap.Role, &member.Times)
		if err := measure.Check(tap.Seconds); err != nil {
			return err
		}
		*time = tap.Seconds
		e.say(fmt.Sprintf("%s: %s %.2f s.", name, measure.Name, tap.Seconds))
	}
	tap.Member = &member
	e.welcome()
	return nil
}

// timed returns whom the tap is about. One that is entered again is still about him, wherever he now is.
func (e *entry) timed() (state.Player, error) {
	tap := e.Scoring
	switch place := placeOf(&e.After, tap.Role); {
	case tap.Member != nil:
		return tap.Member.Player, nil
	case place == nil:
		return state.Player{}, errNoRole
	case place.IsZero():
		return state.Player{}, refuse("There is no runner on %s.", tap.Role)
	default:
		return *place, nil
	}
}
