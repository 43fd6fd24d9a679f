package policy

import (
	"slices"

	"leadoff/state"
)

// WinAdded returns what a play's steal attempts did to the batting side's
// chance of winning, leaving out the pitch and any error. It reports false for
// a play without one.
func (m *Model) WinAdded(rules state.Rules, play *state.Play) (float64, bool) {
	without, with, found := aroundAttempts(play)
	if !found {
		return 0, false
	}
	return m.WinChance(rules, with) - m.WinChance(rules, without), true
}

// RunsAdded is WinAdded for the runs of the half-inning, if it is played out.
func (m *Model) RunsAdded(rules state.Rules, play *state.Play) (float64, bool) {
	without, with, found := aroundAttempts(play)
	if !found {
		return 0, false
	}
	forRuns := m.processFor(rules.Limit, state.OnFirst).forRuns()
	hitters := m.newLineup(m.hittersOf(without))
	toCome := forRuns.valueNow(spotUnder(rules, with), hitters) - forRuns.valueNow(spotUnder(rules, without), hitters)
	return toCome + float64(with.ScoreDiff()-without.ScoreDiff()), true
}

// aroundAttempts returns a play's situation without its steal attempts, and with them.
func aroundAttempts(play *state.Play) (without, with state.Situation, found bool) {
	without = play.Before
	if play.Kind == state.Pitch && play.EndsPlateAppearance && play.Call != state.Ball {
		// The strikeout is not the runner's doing.
		without = without.NextUp()
		without.Outs++
	}
	moves := attemptMoves(play.Events)
	with = without
	with.Apply(moves...)
	return without, with, len(moves) > 0
}

// attemptMoves has one move for each runner, even if he tried for two bases.
func attemptMoves(events []state.Event) []state.Move {
	var moves []state.Move
	for _, e := range events {
		if !e.IsAttempt() {
			continue
		}
		i := slices.IndexFunc(moves, func(m state.Move) bool { return m.Runner.Is(e.Runner) && m.To == e.From })
		if i < 0 {
			i = len(moves)
			moves = append(moves, state.Move{Runner: e.Runner, From: e.From})
		}
		moves[i].To = e.From + 1
		moves[i].Out = e.Kind != state.Steal
	}
	return moves
}
