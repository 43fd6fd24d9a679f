package scorer

import (
	"fmt"
	"slices"
	"strings"

	"leadoff/internal/base/words"
	"leadoff/state"
)

// maxNumber is higher than any real inning or score.
const maxNumber = 99

// set changes the situation directly, with no play on the field.
func (d *playDraft) set() error {
	to := d.Scoring.To
	s := &d.After
	if to == (state.Setting{}) {
		return refuse("Say what to set, in to.")
	}
	if err := d.setHalf(to); err != nil {
		return err
	}

	for _, part := range []struct {
		name  string
		given *int
		value *int
		max   int
	}{
		{"outs", to.Outs, &s.Outs, 2},
		{"balls", to.Balls, &s.Balls, 3},
		{"strikes", to.Strikes, &s.Strikes, 2},
		{"disengagements", to.Disengagements, &s.Disengagements, d.rules.Limit.Counted()},
		{"visitors' runs", to.Away, &s.Score.Away, maxNumber},
		{"home side's runs", to.Home, &s.Score.Home, maxNumber},
	} {
		if part.given == nil {
			continue
		}
		if *part.given < 0 || *part.given > part.max {
			return refuse("The %s must be from 0 to %d.", part.name, part.max)
		}
		*part.value = *part.given
	}

	if to.Bases != "" {
		bases, ok := basesOfText[to.Bases]
		if !ok {
			return refuse("The bases must be the occupied ones in order, such as 13, or 0 for none.")
		}
		d.setBases(bases)
	}
	if d.rules.Decided(*s) {
		return refuse("The home side would lead in its last half, so the game would be over.")
	}
	d.addText(d.describe(*s))
	return nil
}

// setHalf sets the inning and the half. Changing the half starts it afresh; changing only the
// inning keeps the situation.
func (d *playDraft) setHalf(to state.Setting) error {
	s := &d.After
	if to.Inning != nil {
		if *to.Inning < 1 || *to.Inning > maxNumber {
			return refuse("The inning must be from 1 to %d.", maxNumber)
		}
		s.Inning = *to.Inning
	}
	if to.Inning == nil && to.Half == state.Top && d.builder.hasPitchInBottomHalf() {
		// The top of this inning has been played, so the next one's is meant.
		s.Inning++
	}
	switch to.Half {
	case "", s.Half:
	case state.Top, state.Bottom:
		*s = d.builder.startHalf(state.Situation{Inning: s.Inning, Half: to.Half, Score: s.Score})
	default:
		return refuse("The half must be top or bottom.")
	}
	return nil
}

// hasPitchInBottomHalf reports whether it is the bottom of an inning, in which a pitch has been entered.
func (b *gameBuilder) hasPitchInBottomHalf() bool {
	if b.game.Now().Half != state.Bottom {
		return false
	}
	for _, play := range slices.Backward(b.game.Plays) {
		if play.Before.Half != state.Bottom {
			break
		}
		if play.Kind == state.Pitch {
			return true
		}
	}
	return false
}

// endHalf ends the half-inning before its third out, as a run limit does. The batter leads off the next time.
func (d *playDraft) endHalf() {
	if d.Scoring.MissingOuts {
		d.addText(fmt.Sprintf("This half-inning lacks %s.", words.Count(3-d.Before.Outs, "out")))
	} else {
		d.addText(fmt.Sprintf("The half-inning ends with %d out.", d.Before.Outs))
	}
	d.After.Outs = 3
}

var basesOfText = map[string]state.Bases{"0": 0, "1": 1, "2": 2, "12": 3, "3": 4, "13": 5, "23": 6, "123": 7}

// setBases makes exactly these bases occupied. It keeps existing runners, and adds placeholders on
// bases that were empty.
func (d *playDraft) setBases(bases state.Bases) {
	s := &d.After
	for base := state.First; base <= state.Third; base++ {
		switch {
		case !bases.Has(base):
			s.Place(base, state.Player{})
		case s.Runner(base).IsZero():
			s.Place(base, d.builder.unnamedRunner(*s, base))
		}
	}
	if bases == 0 {
		s.Disengagements = 0
	}
}

func (d *playDraft) describe(s state.Situation) string {
	info := d.builder.game.Info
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
	var occupied []string
	for base := state.First; base <= state.Third; base++ {
		if !s.Runner(base).IsZero() {
			occupied = append(occupied, base.String())
		}
	}
	if len(occupied) == 0 {
		return "bases empty"
	}
	return "on " + strings.Join(occupied, " and ")
}
