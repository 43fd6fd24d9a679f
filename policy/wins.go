package policy

import (
	"gonum.org/v1/gonum/floats"

	"leadoff/state"
)

// widestDiff is the lead at which a game counts as settled.
const widestDiff = 15

// winTable is the batting side's chance of winning once a half-inning is over,
// with every later one drawn from the league's run distributions.
type winTable struct {
	rules state.Rules
	// after is by inning, half and the batting side's lead. All extra innings are alike.
	after [][2][2*widestDiff + 1]float64
}

func halfIndex(half state.Half) int {
	if half == state.Bottom {
		return 1
	}
	return 0
}

func (t *winTable) afterHalf(inning int, half state.Half, diff int) float64 {
	return t.after[min(inning, t.rules.Innings+1)][halfIndex(half)][min(max(diff, -widestDiff), widestDiff)+widestDiff]
}

// runShares returns the chance of each number of runs in a half-inning that the
// batting side starts with a lead of diff. Home advantage is the difference
// between tops and bottoms.
func (m *Model) runShares(rules state.Rules, inning int, half state.Half, diff int) []float64 {
	left, margin := ScoringCell(rules, inning, diff)
	counts, scale := m.HalfInnings.Top, m.HalfInnings.Scoring[left][margin]
	if inning > rules.Innings && rules.PlacedRunner {
		counts, scale = m.HalfInnings.Placed, 1 // tops only, since a walk-off cuts a bottom short
	} else if half == state.Bottom {
		counts = m.HalfInnings.Bottom
	}
	shares := make([]float64, len(counts))
	for runs, count := range counts {
		shares[runs] = float64(count)
	}
	scoring := shares[1:]
	floats.Scale(min(scale/floats.Sum(shares), 0.99/floats.Sum(scoring)), scoring)
	shares[0] = 1 - floats.Sum(scoring)
	return shares
}

func (m *Model) newWinTable(rules state.Rules) *winTable {
	extra := rules.Innings + 1
	t := &winTable{rules: rules, after: make([][2][2*widestDiff + 1]float64, extra+1)}

	// An extra inning is played again until somebody wins it.
	homeWins, ties := 0.0, 0.0
	for away, p := range m.runShares(rules, extra, state.Top, 0) {
		for home, q := range m.runShares(rules, extra, state.Bottom, -away) {
			if home > away {
				homeWins += p * q
			} else if home == away {
				ties += p * q
			}
		}
	}
	losesFrom := func(inning int, half state.Half, diff int) float64 {
		wins := 0.0
		for runs, share := range m.runShares(rules, inning, half, diff) {
			wins += share * t.afterHalf(inning, half, diff+runs)
		}
		return 1 - wins
	}
	for inning := extra; inning >= 1; inning-- {
		last, top, bottom := inning >= rules.Innings, &t.after[inning][0], &t.after[inning][1]
		for diff := -widestDiff; diff <= widestDiff; diff++ {
			switch {
			case !last:
				bottom[diff+widestDiff] = losesFrom(inning+1, state.Top, -diff)
			case diff > 0:
				bottom[diff+widestDiff] = 1
			case diff == 0:
				bottom[diff+widestDiff] = homeWins / (1 - ties)
			}
		}
		for diff := -widestDiff; diff <= widestDiff; diff++ {
			top[diff+widestDiff] = losesFrom(inning, state.Bottom, -diff)
		}
	}
	return t
}

type stageKey struct {
	rules  state.Rules
	inning int
	half   state.Half
	diff   int
}

func keyOf(rules state.Rules, s state.Situation) stageKey {
	return stageKey{rules, min(s.Inning, rules.Innings+1), s.Half, min(max(s.ScoreDiff(), -widestDiff), widestDiff)}
}

// forWins returns the stage for one inning, half and score. A matchup holds
// until a run scores; from there on the league's values for the new score do.
// Walk-offs need no rule of their own: a home lead in the last half can only grow.
func (m *Model) forWins(key stageKey) *stage {
	return m.stages.get(key, func() *stage {
		table := m.tables.get(key.rules, func() *winTable { return m.newWinTable(key.rules) })
		var ahead [9]*stage // by runs scored
		for runs := 1; runs < len(ahead) && key.diff+runs <= widestDiff; runs++ {
			ahead[runs] = m.forWins(stageKey{key.rules, key.inning, key.half, key.diff + runs})
		}
		return newStage(m.game(key.rules.Limit).scoreless(), state.Wins, func(e edge) float64 {
			switch {
			case e.to != inningOver && e.runs == 0:
				return 0
			case e.to != inningOver && e.runs < len(ahead) && ahead[e.runs] != nil:
				return ahead[e.runs].league[e.to]
			default:
				return table.afterHalf(key.inning, key.half, key.diff+e.runs)
			}
		})
	})
}

// WinChance returns the batting side's chance of winning, for average
// players. The situation must have an inning, and may have three outs.
func (m *Model) WinChance(rules state.Rules, s state.Situation) float64 {
	stage := m.forWins(keyOf(rules, s))
	return min(max(stage.valueOf(spotUnder(rules, s), stage.average[Exploit]), 0), 1)
}

// WinAdded returns what a play's steal attempts did to the batting side's
// chance of winning, leaving out the pitch and any error. It reports false for
// a play without one.
func (m *Model) WinAdded(rules state.Rules, play *state.Play) (float64, bool) {
	var moves []state.Move
	for _, e := range play.Events {
		if e.Kind == state.Steal || e.Kind == state.CaughtStealing {
			moves = append(moves, state.Move{Runner: e.Runner, From: e.From, To: e.From + 1, Out: e.Kind == state.CaughtStealing})
		}
	}
	if len(moves) == 0 {
		return 0, false
	}
	without := play.Before
	if play.Kind == state.Pitch && play.EndsPlateAppearance && play.Call != state.Ball {
		without.Outs++ // the strikeout is not the runner's doing
		without.NextBatter(state.Player{})
	}
	with := without
	with.Apply(moves...)
	return m.WinChance(rules, with) - m.WinChance(rules, without), true
}

// spotUnder is SpotOf for a situation that may have been counted under another limit.
func spotUnder(rules state.Rules, s state.Situation) Spot {
	rules.Charge(&s, s.Disengagements)
	return SpotOf(s)
}
