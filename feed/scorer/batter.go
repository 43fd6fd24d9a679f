package scorer

import (
	"cmp"
	"slices"

	"leadoff/internal/base/words"
	"leadoff/state"
)

func (e *entry) pitch() error {
	s := e.Before
	switch action := e.Scoring.Action; {
	case action == "walk", action == "ball" && s.Balls == 3:
		return e.endTurn(state.Ball, "walks", s.Walk())
	case action == "strikeout", action == "strike" && s.Strikes == 2:
		return e.endTurn(state.Strike, "strikes out", []state.Move{e.batterIsOut()})
	case action == "ball":
		return e.count(state.Ball, s.Balls+1, s.Strikes)
	case action == "strike":
		return e.count(state.Strike, s.Balls, s.Strikes+1)
	default:
		return e.count(state.Foul, s.Balls, s.Strikes+1)
	}
}

func (e *entry) count(call state.Call, balls, strikes int) error {
	e.Kind = state.Pitch
	e.Call = call
	e.say(words.Capitalised(string(call)) + ".")
	e.After.SetCount(balls, strikes)
	return e.move(nil)
}

// endTurn takes the moves that are usual for the way in which the batter's turn ended.
func (e *entry) endTurn(call state.Call, verb string, usual []state.Move) error {
	e.Kind = state.Pitch
	e.Call = call
	e.EndsPlateAppearance = true
	e.say(e.Before.Batter.Name + " " + verb + ".")
	return e.move(usual)
}

func (e *entry) batterIsOut() state.Move {
	return state.Move{Runner: e.Before.Batter, Out: true}
}

// waysOn are the actions on which every runner usually goes as far as the batter does.
var waysOn = map[string]struct {
	verb  string
	bases state.Base
}{
	"single":   {"hits a single", state.First},
	"double":   {"hits a double", state.Second},
	"triple":   {"hits a triple", state.Third},
	"home_run": {"hits a home run", state.Home},
	"error":    {"reaches on an error", state.First},
}

func (e *entry) reach() error {
	s := e.Before
	if e.Scoring.Action == "hit_by_pitch" {
		return e.endTurn(state.InPlay, "is hit by the pitch", s.Walk())
	}
	way := waysOn[e.Scoring.Action]
	moves := append(s.Advance(int(way.bases)), state.Move{Runner: s.Batter, To: way.bases})
	return e.endTurn(state.InPlay, way.verb, moves)
}

func (e *entry) batterOut() error {
	s := e.Before
	switch {
	case e.Scoring.Action == "sacrifice" && s.Bases() == 0:
		return refuse("There is no sacrifice with the bases empty.")
	case e.Scoring.Action == "sacrifice" && s.Outs < 2:
		return e.endTurn(state.InPlay, "sacrifices", append(s.Advance(1), e.batterIsOut()))
	default:
		return e.endTurn(state.InPlay, "is out", []state.Move{e.batterIsOut()})
	}
}

// fieldersChoice retires nobody by itself if the tap gives no base, and says where runners ended.
func (e *entry) fieldersChoice() error {
	moves, err := e.forcedMoves()
	if err != nil {
		return err
	}
	return e.endTurn(state.InPlay, "reaches on a fielder's choice", moves)
}

func (e *entry) doublePlay() error {
	if e.Before.Outs == 2 {
		return refuse("There is no double play with two outs.")
	}
	moves, err := e.forcedMoves()
	if err != nil {
		return err
	}
	if err := e.endTurn(state.InPlay, "hits into a double play", override(moves, e.batterIsOut())); err != nil {
		return err
	}
	if e.After.Outs < e.Before.Outs+2 {
		return refuse("A double play needs two outs.")
	}
	return nil
}

// forcedMoves are those of a ground ball, with the tap's runner out.
func (e *entry) forcedMoves() ([]state.Move, error) {
	s := e.Before
	tap := e.Scoring
	namesAnOut := slices.Contains([]state.Fate{tap.Runners.First, tap.Runners.Second, tap.Runners.Third}, out)
	allSafe := tap.Action == "fielders_choice" && tap.Runners != state.Fates{}
	if tap.Base == 0 && s.Bases() != 0 && (namesAnOut || allSafe) {
		return s.Walk(), nil
	}

	tap.Base = cmp.Or(tap.Base, trailingRunner(s))
	retired, err := e.runnerOn(tap.Base)
	retired.Out = true
	return override(s.Walk(), retired), err
}

// trailingRunner is third if the bases are empty.
func trailingRunner(s state.Situation) state.Base {
	base := state.First
	for base < state.Third && !s.Bases().Has(base) {
		base++
	}
	return base
}
