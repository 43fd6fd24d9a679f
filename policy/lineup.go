package policy

import (
	"leadoff/policy/internal/batting"
)

// lineup is what some hitters make of the rest of a half-inning, whatever is played for.
// After the batter and those on deck, the league takes over on both sides.
type lineup struct {
	chain *chain
	// batter is his weights against the pitcher, and after is what is scored once he is done.
	batter batting.Weights
	after  *runsToCome
}

// newLineup returns nil for the league's own hitters and pitcher.
func (m *Model) newLineup(h hitters) *lineup {
	if h == (hitters{}) {
		return nil
	}
	c := m.chain()
	after := new(*c.league)
	var spare runsToCome
	for later := len(h.onDeck); later > 0; later-- {
		c.bat(new(h.weights(later)), after, &spare)
		*after = spare
	}
	return &lineup{chain: c, batter: h.weights(0), after: after}
}

// mostRunsInATurn is the batter and three runners.
const mostRunsInATurn = 4

// startValues is what each start is worth in one problem, by the runs that were scored on the way to it.
type startValues [starts + 1][mostRunsInATurn + 1]float64

func (v *startValues) at(start, runs int) float64 {
	return v[start][min(runs, mostRunsInATurn)]
}

func (p *problem) startValues(toCome *runsToCome) *startValues {
	var atTheEnd [mostRunsInATurn + countedRuns + 1]float64
	for runs := range atTheEnd {
		atTheEnd[runs] = p.atTheEnd(runs)
	}

	var values startValues
	for start := range toCome {
		for scored := range mostRunsInATurn + 1 {
			// Each run that fails to come takes its own worth from that of the biggest inning.
			value := atTheEnd[scored+countedRuns]
			for runs, atMost := range toCome[start] {
				value -= atMost * (atTheEnd[scored+runs+1] - atTheEnd[scored+runs])
			}
			values[start][scored] = value
		}
	}
	return &values
}

// advantage is what a lineup adds to the league's hitters in one problem, with runners who do as
// the league's do. It is added to a matchup's values. A nil advantage is the league's own.
type advantage struct {
	*lineup
	own    *startValues
	league *startValues
}

func (p *problem) advantageOf(l *lineup) *advantage {
	if l == nil {
		return nil
	}
	return &advantage{lineup: l, own: p.startValues(l.after), league: p.leagueStarts()}
}

// advantageOfBatter is the advantage of one batter, with the league's hitters behind him.
func (p *problem) advantageOfBatter(batter *batting.Weights) *advantage {
	if batter == nil {
		return nil
	}
	c := p.model.chain()
	alone := &lineup{chain: c, batter: *batter, after: c.league}
	return &advantage{lineup: alone, own: p.leagueStarts(), league: p.leagueStarts()}
}

// after is the advantage once an edge has been taken.
func (a *advantage) after(e edge) float64 {
	switch {
	case a == nil, e.to == inningOver:
		return 0
	case e.result.Ends():
		start := startOf(e.to)
		return a.own.at(start, e.runs) - a.league.at(start, e.runs)
	}

	var own, league float64
	for _, exit := range a.chain.exits[withoutDisengagements(e.to)] {
		runs := e.runs + int(exit.runs)
		own += exit.p * a.batter.Of(exit.ending) * a.own.at(int(exit.to), runs)
		league += exit.p * a.league.at(int(exit.to), runs)
	}
	return own/a.chain.expectedWeight(&a.batter, e.to) - league
}

// tilt is chain.tilt for the lineup's batter.
func (a *advantage) tilt(e edge) float64 {
	if a == nil {
		return 1
	}
	return a.chain.tilt(&a.batter, e)
}

// valuer says what it is worth to take an edge.
type valuer func(edge) float64

// withAverageRunners values edges for a lineup, and a runner and battery who are the league's.
func (p *problem) withAverageRunners(a *advantage) valuer {
	return func(e edge) float64 { return p.worthOf(e, p.average[Exploit]) + a.after(e) }
}
