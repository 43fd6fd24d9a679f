package scorer

import (
	"fmt"
	"strings"

	"leadoff/state"
)

// highestNumber is beyond any real inning or score.
const highestNumber = 99

// set changes the situation with no play to account for it.
func (e *entry) set() error {
	to := e.Scoring.To
	s := &e.After
	if to == (state.Setting{}) {
		return refuse("Say what to set, in to.")
	}
	if err := e.setHalf(to); err != nil {
		return err
	}

	for _, part := range []struct {
		name    string
		given   *int
		value   *int
		highest int
	}{
		{"outs", to.Outs, &s.Outs, 2},
		{"balls", to.Balls, &s.Balls, 3},
		{"strikes", to.Strikes, &s.Strikes, 2},
		{"disengagements", to.Disengagements, &s.Disengagements, e.rules.Limit.Counted()},
		{"visitors' runs", to.Away, &s.Score.Away, highestNumber},
		{"home side's runs", to.Home, &s.Score.Home, highestNumber},
	} {
		if part.given == nil {
			continue
		}
		if *part.given < 0 || *part.given > part.highest {
			return refuse("The %s must be from 0 to %d.", part.name, part.highest)
		}
		*part.value = *part.given
	}

	if to.Bases != "" {
		bases, ok := basesOfText[to.Bases]
		if !ok {
			return refuse("The bases must be the occupied ones in order, such as 13, or 0 for none.")
		}
		e.occupy(bases)
	}
	if e.rules.Decided(*s) {
		return refuse("The home side would lead in its last half, so the game would be over.")
	}
	e.say(e.describe(*s))
	return nil
}

// setHalf starts the other side's half afresh. A change of the inning's number alone leaves play where it is.
func (e *entry) setHalf(to state.Setting) error {
	s := &e.After
	if to.Inning != nil {
		if *to.Inning < 1 || *to.Inning > highestNumber {
			return refuse("The inning must be from 1 to %d.", highestNumber)
		}
		s.Inning = *to.Inning
	}
	switch to.Half {
	case "", s.Half:
	case state.Top, state.Bottom:
		*s = e.sheet.takeField(state.Situation{Inning: s.Inning, Half: to.Half, Score: s.Score})
	default:
		return refuse("The half must be top or bottom.")
	}
	return nil
}

var basesOfText = map[string]state.Bases{"0": 0, "1": 1, "2": 2, "12": 3, "3": 4, "13": 5, "23": 6, "123": 7}

// occupy leaves runners where they are, and has stand-ins take the bases that were empty.
func (e *entry) occupy(bases state.Bases) {
	s := &e.After
	for base := state.First; base <= state.Third; base++ {
		switch {
		case !bases.Has(base):
			s.Place(base, state.Player{})
		case s.Runner(base).IsZero():
			s.Place(base, state.Player{Name: e.sheet.teams.batting(s.Half).name + " runner", LocalID: "runner-" + base.String()})
		}
	}
	if bases == 0 {
		s.Disengagements = 0
	}
}

func (e *entry) describe(s state.Situation) string {
	info := e.sheet.game.Info
	parts := []string{
		fmt.Sprintf("%s of inning %d", s.Half, s.Inning),
		fmt.Sprintf("%d out", s.Outs),
		fmt.Sprintf("%d-%d", s.Balls, s.Strikes),
		describeBases(s),
		fmt.Sprintf("%s %d", info.Away.Abbreviation, s.Score.Away),
		fmt.Sprintf("%s %d", info.Home.Abbreviation, s.Score.Home),
	}
	return "Set: " + strings.Join(parts, ", ") + "."
}

func describeBases(s state.Situation) string {
	var held []string
	for base := state.First; base <= state.Third; base++ {
		if !s.Runner(base).IsZero() {
			held = append(held, base.String())
		}
	}
	if len(held) == 0 {
		return "bases empty"
	}
	return "on " + strings.Join(held, " and ")
}
