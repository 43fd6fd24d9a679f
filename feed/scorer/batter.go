package scorer

import (
	"slices"
	"strings"

	"leadoff/internal/base/words"
	"leadoff/state"
)

// pitch handles a ball, a strike, a foul, a walk or a strikeout.
func (d *playDraft) pitch() error {
	s := d.Before
	switch action := d.Scoring.Action; {
	case action == "walk", action == "ball" && s.Balls == 3:
		return d.endPlateAppearance(state.Ball, "walks", s.Walk())
	case action == "strikeout", action == "strike" && s.Strikes == 2:
		return d.endPlateAppearance(state.Strike, "strikes out", []state.Move{d.batterIsOut()})
	case action == "ball":
		return d.updateCount(state.Ball, s.Balls+1, s.Strikes)
	case action == "strike":
		return d.updateCount(state.Strike, s.Balls, s.Strikes+1)
	default:
		return d.updateCount(state.Foul, s.Balls, s.Strikes+1)
	}
}

// updateCount records a pitch that does not end the plate appearance.
func (d *playDraft) updateCount(call state.Call, balls, strikes int) error {
	d.Kind = state.Pitch
	d.Call = call
	d.addText(words.Capitalised(string(call)) + ".")
	d.After.SetCount(balls, strikes)
	return d.moveRunners(nil)
}

// endPlateAppearance records a pitch that ends the plate appearance. defaults are the moves to
// make unless the tap says otherwise.
func (d *playDraft) endPlateAppearance(call state.Call, verb string, defaults []state.Move) error {
	d.Kind = state.Pitch
	d.Call = call
	d.EndsPlateAppearance = true
	d.addText(d.Before.Batter.Name + " " + verb + ".")
	return d.moveRunners(defaults)
}

func (d *playDraft) batterIsOut() state.Move {
	return state.Move{Runner: d.Before.Batter, Out: true}
}

// waysToReach are the actions on which, by default, every runner advances as many bases as the batter.
var waysToReach = map[string]struct {
	verb  string
	bases state.Base
}{
	"single":   {"hits a single", state.First},
	"double":   {"hits a double", state.Second},
	"triple":   {"hits a triple", state.Third},
	"home_run": {"hits a home run", state.Home},
	"error":    {"reaches on an error", state.First},
}

// reach handles a hit or an error.
func (d *playDraft) reach() error {
	s := d.Before
	way := waysToReach[d.Scoring.Action]
	moves := append(s.Advance(int(way.bases)), state.Move{Runner: s.Batter, To: way.bases})
	return d.endPlateAppearance(state.InPlay, way.verb, moves)
}

// droppedThirdStrike handles a strikeout on which the batter runs to first.
func (d *playDraft) droppedThirdStrike() error {
	if s := d.Before; s.Outs < 2 && !s.First.IsZero() {
		return refuse("With first base taken and under two outs, the batter is out on a dropped third strike.")
	}
	verb := "strikes out, but reaches on the dropped third strike"
	if d.Scoring.Runners.Batter == out {
		verb = "strikes out"
	}
	return d.endPlateAppearance(state.Strike, verb, d.Before.Walk())
}

// batterOut handles an out or a sacrifice. With two outs, a sacrifice is an ordinary out.
func (d *playDraft) batterOut() error {
	s := d.Before
	switch {
	case d.Scoring.Action == "sacrifice" && s.Bases() == 0:
		return refuse("There is no sacrifice with the bases empty.")
	case d.Scoring.Action == "sacrifice" && s.Outs < 2:
		return d.endPlateAppearance(state.InPlay, "sacrifices", append(s.Advance(1), d.batterIsOut()))
	default:
		return d.endPlateAppearance(state.InPlay, "is out", []state.Move{d.batterIsOut()})
	}
}

// fieldersChoice handles a fielder's choice. If the tap gives no base and says where runners
// ended, nobody is out by default.
func (d *playDraft) fieldersChoice() error {
	moves, err := d.forcedMoves()
	if err != nil {
		return err
	}
	return d.endPlateAppearance(state.InPlay, "reaches on a fielder's choice", moves)
}

func (d *playDraft) doublePlay() error {
	if d.Before.Outs == 2 {
		return refuse("There is no double play with two outs.")
	}
	moves, err := d.forcedMoves()
	if err != nil {
		return err
	}
	if err := d.endPlateAppearance(state.InPlay, "hits into a double play", override(moves, d.batterIsOut())); err != nil {
		return err
	}
	switch d.After.Outs - d.Before.Outs {
	case 2:
	case 3:
		d.Text = strings.Replace(d.Text, "into a double play", "into a triple play", 1)
	default:
		return refuse("A double play needs two outs.")
	}
	return nil
}

// forcedMoves returns the default moves on a ground ball: forced runners advance, and the runner
// at the tap's base is out.
func (d *playDraft) forcedMoves() ([]state.Move, error) {
	s := d.Before
	tap := d.Scoring
	namesAnOut := slices.Contains([]state.Fate{tap.Runners.First, tap.Runners.Second, tap.Runners.Third}, out)
	allSafe := tap.Action == "fielders_choice" && tap.Runners != state.Fates{}
	if tap.Base == 0 && s.Bases() != 0 && (namesAnOut || allSafe) {
		// The tap says itself who is out, if anyone. A walk moves exactly the forced runners.
		return s.Walk(), nil
	}

	d.defaultBase(trailingRunner(s))
	retired, err := d.runnerOn(tap.Base)
	retired.Out = true
	return override(s.Walk(), retired), err
}

// trailingRunner returns the lowest occupied base, or third if the bases are empty.
func trailingRunner(s state.Situation) state.Base {
	base := state.First
	for base < state.Third && !s.Bases().Has(base) {
		base++
	}
	return base
}
