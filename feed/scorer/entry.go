package scorer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"leadoff/state"
)

// entry is the play that a tap is making.
type entry struct {
	state.Play
	rules state.Rules
}

var hits = []string{state.First: "single", state.Second: "double", state.Third: "triple", state.Home: "home_run"}

func (e *entry) enter(tap state.Tap, find Finder) error {
	s := e.Before
	switch tap.Action {
	case "ball":
		e.pitch(state.Ball, "Ball.", s.Balls+1, s.Strikes)
	case "strike":
		e.pitch(state.Strike, "Strike.", s.Balls, s.Strikes+1)
	case "foul":
		e.pitch(state.Foul, "Foul.", s.Balls, min(s.Strikes+1, 2))
	case "walk":
		e.pitch(state.Ball, "", 4, s.Strikes)
	case "out":
		e.finish(state.InPlay, "is out", state.Move{Runner: s.Batter, Out: true})
	case "single", "double", "triple", "home_run":
		bases := slices.Index(hits, tap.Action)
		moves := append(s.Advance(bases), state.Move{Runner: s.Batter, To: state.Base(bases)})
		e.finish(state.InPlay, "hits a "+strings.ReplaceAll(tap.Action, "_", " "), moves...)
	case "balk":
		return e.balk(state.Balk)
	case "name":
		return e.name(tap, find)
	case "throw", "step_off", "picked_off", "steal", "caught_stealing", "advance", "runner_out":
		return e.onRunner(tap)
	default:
		return refuse("Unknown action %.30q.", tap.Action)
	}
	return nil
}

func (e *entry) pitch(call state.Call, text string, balls, strikes int) {
	switch {
	case balls > 3:
		e.finish(call, "walks", e.Before.Walk()...)
	case strikes > 2:
		e.finish(call, "strikes out", state.Move{Runner: e.Before.Batter, Out: true})
	default:
		e.Kind, e.Call, e.Text = state.Pitch, call, text
		e.After.SetCount(balls, strikes)
	}
}

func (e *entry) finish(call state.Call, verb string, moves ...state.Move) {
	e.Kind, e.Call, e.EndsPlateAppearance = state.Pitch, call, true
	e.Text = fmt.Sprintf("%s %s.", e.Before.Batter.Name, verb)
	e.After.Apply(moves...)
}

func (e *entry) note(kind state.EventKind, move state.Move) {
	e.Events = append(e.Events, state.Event{Kind: kind, Runner: move.Runner, From: move.From})
	e.Text = e.Events[0].Sentence()
}

func (e *entry) balk(kind state.EventKind) error {
	moves := e.Before.Advance(1)
	if len(moves) == 0 {
		return refuse("There is no balk with the bases empty.")
	}
	for _, move := range moves {
		e.note(kind, move)
	}
	e.After.Apply(moves...)
	return nil
}

func (e *entry) onRunner(tap state.Tap) error {
	s := e.Before
	base := cmp.Or(tap.Base, s.Bases().Stealer(), state.Third)
	move := state.Move{Runner: s.Runner(base), From: base, To: base + 1}
	switch {
	case base < state.First || base > state.Third:
		return refuse("The base must be 1, 2 or 3.")
	case s.Bases() == 0:
		return refuse("Nobody is on base.")
	case move.Runner.IsZero():
		return refuse("There is no runner on %s.", base)
	case (tap.Action == "steal" || tap.Action == "advance") && s.Bases().Has(move.To):
		return refuse("%s is on %s. Move him first.", s.Runner(move.To).Name, move.To)
	}
	switch tap.Action {
	case "throw", "step_off":
		e.Kind, e.Target, e.Text = state.Pickoff, base, fmt.Sprintf("Throw to %s.", base)
		if tap.Action == "step_off" {
			e.Kind, e.Text = state.StepOff, "The pitcher steps off."
		}
		if e.rules.Exhausted(s) {
			return e.balk(state.ForcedBalk)
		}
		e.rules.Charge(&e.After, s.Disengagements+1)
		return nil
	case "picked_off":
		e.Kind, e.Target, move.Out = state.Pickoff, base, true
		e.rules.Charge(&e.After, s.Disengagements+1)
		e.note(state.PickedOff, move)
	case "steal":
		e.note(state.Steal, move)
	case "caught_stealing":
		move.Out = true
		e.note(state.CaughtStealing, move)
	case "advance":
		e.Text = fmt.Sprintf("%s takes %s.", move.Runner.Name, move.To)
	default:
		move.Out, e.Text = true, move.Runner.Name+" is out."
	}
	e.After.Apply(move)
	return nil
}

// name also puts a runner on an empty base, for a scorer who comes in late.
func (e *entry) name(tap state.Tap, find Finder) error {
	s := &e.After
	places := map[string]*state.Player{"batter": &s.Batter, "pitcher": &s.Pitcher, "catcher": &s.Catcher, "first": &s.First, "second": &s.Second, "third": &s.Third}
	place, name := places[tap.Role], strings.TrimSpace(tap.Name)
	if place == nil {
		return refuse("The role must be batter, pitcher, catcher, first, second or third.")
	}
	if err := checkName("player", name); err != nil {
		return err
	}
	player, err := find(name, tap.Role)
	if err != nil {
		return refuse("The %v.", err)
	}
	for _, other := range places {
		if other != place && other.Is(player) {
			return refuse("%s is already in the game elsewhere.", player.Name)
		}
	}
	*place, e.Text = player, fmt.Sprintf("%s: %s.", strings.ToUpper(tap.Role[:1])+tap.Role[1:], player.Name)
	return nil
}
