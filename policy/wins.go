package policy

import "leadoff/state"

// winKey is what tells one problem of winning from another.
type winKey struct {
	rules state.Rules
	// bases are those of the problem's process.
	bases  state.Bases
	inning int
	half   state.Half
	diff   int
}

func winKeyOf(rules state.Rules, s state.Situation, bases state.Bases) winKey {
	return winKey{
		rules:  rules,
		bases:  bases,
		inning: min(s.Inning, rules.Innings+1),
		half:   s.Half,
		diff:   clamp(s.ScoreDiff(), -widestDiff, widestDiff),
	}
}

// forWins returns the problem for one inning, half and score. A matchup holds
// until a run scores; from there on the league's values for the new score do.
// Walk-offs need no rule of their own: a home lead in the last half can only grow.
func (m *Model) forWins(key winKey) *problem {
	return m.winProblems.get(key, func() *problem {
		process := m.processFor(key.rules.Limit, key.bases)
		return newProblem(process.scoreless(), state.Wins, m.winPayoff(key))
	})
}

// winPayoff is the chance of winning after an edge that scores or ends the half-inning.
func (m *Model) winPayoff(key winKey) func(edge) float64 {
	table := m.winTables.get(key.rules, func() *winTable { return m.newWinTable(key.rules) })

	// afterScoring is by runs, with room for a balk's. It is nil where they settle the game.
	var afterScoring [mostRunsOnAPlay + 2]*problem
	for runs := 1; runs <= mostRunsOnAPlay && key.diff+runs <= widestDiff; runs++ {
		scored := key
		scored.bases = state.OnFirst
		scored.diff += runs
		afterScoring[runs] = m.forWins(scored)
	}

	return func(e edge) float64 {
		goesOn := e.to != inningOver
		switch {
		case goesOn && e.runs == 0:
			return 0
		case goesOn && afterScoring[e.runs] != nil:
			return afterScoring[e.runs].league[e.to]
		default:
			return table.afterHalf(key.inning, key.half, key.diff+e.runs)
		}
	}
}

// WinChance returns the batting side's chance of winning. It knows the hitters and the pitcher of this
// half-inning, and takes all others for average. The situation must have an inning, and may have three outs.
func (m *Model) WinChance(rules state.Rules, s state.Situation) float64 {
	return m.winChance(rules, s, m.newLineup(m.hittersOf(s)))
}

func (m *Model) winChance(rules state.Rules, s state.Situation, l *lineup) float64 {
	problem := m.forWins(winKeyOf(rules, s, state.OnFirst))
	return clamp(problem.valueNow(spotUnder(rules, s), l), 0, 1)
}

// Prospects returns the runs to expect in the rest of the half-inning if it is played out, and the
// home side's chance of winning. Both know the situation's hitters and pitcher. It must have an inning.
func (b *Book) Prospects(s state.Situation) (runs, homeWinChance float64) {
	l := b.live().lineup(b.model.hittersOf(s))
	forRuns := b.model.processFor(b.rules.Limit, state.OnFirst).forRuns()
	homeWinChance = b.model.winChance(b.rules, s, l)
	if s.Half == state.Top {
		homeWinChance = 1 - homeWinChance
	}
	return forRuns.valueNow(spotUnder(b.rules, s), l), homeWinChance
}

// valueNow is a spot's with a lineup, and with runners and a battery who run and hold as the league's do.
func (p *problem) valueNow(spot Spot, l *lineup) float64 {
	return p.withAverageRunners(p.advantageOf(l))(at(spot))
}

// spotUnder is SpotOf for a situation that may have been counted under another limit.
func spotUnder(rules state.Rules, s state.Situation) Spot {
	rules.Charge(&s, s.Disengagements)
	return SpotOf(s)
}
