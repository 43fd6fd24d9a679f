package policy

import (
	"slices"
	"sync"

	"leadoff/state"
)

// problem is a reduction with something to play for: runs, or the win from one
// inning, half and score.
type problem struct {
	*reduction
	objective state.Objective
	// payoff is what an edge is worth apart from the spot it continues in.
	payoff func(edge) float64

	// constant and rowConstant are the values if every decision's were zero.
	constant    values
	rowConstant []byOutcome

	// average is solved for average players, and every other matchup starts from it.
	average [modes]solution
	// league is the value of every spot under average[Exploit].
	league values
	// leagueStarts is the league's side of every lineup's advantage.
	leagueStarts func() *startValues
}

// solution is a lead and a value for each slot of process.decisions.
type solution struct {
	steps steps
	value []float64
}

func (s solution) clone() solution {
	return solution{steps: slices.Clone(s.steps), value: slices.Clone(s.value)}
}

// steps is a runner's policy: a lead for each slot of process.decisions.
type steps []uint8

func runsPayoff(e edge) float64 { return float64(e.runs) }

func newProblem(r *reduction, objective state.Objective, payoff func(edge) float64) *problem {
	p := &problem{reduction: r, objective: objective, payoff: payoff}
	p.leagueStarts = sync.OnceValue(func() *startValues { return p.startValues(p.model.chain().league) })
	p.findConstants()
	for mode := range modes {
		// The solver starts from the average solution, so that one needs a first guess.
		p.average[mode] = solution{
			steps: r.fixed(func(Spot) float64 { return CentreLead }),
			value: make([]float64, len(r.decisions)),
		}
		p.average[mode] = p.solve(p.averageEffects(), mode)
	}
	for i := range spots {
		p.league[i] = p.constant[i] + dot(r.reach[i], p.average[Exploit].value)
	}
	return p
}

func (p *problem) findConstants() {
	var pays values
	for _, spot := range p.passive {
		for _, e := range p.edges[spot.index()][Other] {
			pays[spot.index()] += e.p * p.payoff(e)
		}
	}
	p.settle(&p.constant, &pays)

	p.rowConstant = make([]byOutcome, len(p.decisions))
	for slot, spot := range p.decisions {
		for outcome := range outcomes {
			p.rowConstant[slot][outcome] = p.after(spot, outcome, &p.constant)
		}
	}
}

// after is what an outcome in a spot is worth, given every spot's value.
func (p *problem) after(spot Spot, outcome Outcome, value *values) float64 {
	sum := 0.0
	for _, e := range p.edges[spot.index()][outcome] {
		sum += e.p * p.payoff(e)
		if p.continues(e) {
			sum += e.p * value[e.to]
		}
	}
	return sum
}

// atTheEnd is what it is worth to end the half-inning with so many more runs.
func (p *problem) atTheEnd(runs int) float64 {
	return p.payoff(edge{to: inningOver, runs: runs})
}

// worthOf returns what it is worth to take an edge, under a solution.
func (p *problem) worthOf(e edge, solved solution) float64 {
	if !p.continues(e) {
		return p.payoff(e)
	}
	return p.payoff(e) + p.constant[e.to] + dot(p.reach[e.to], solved.value)
}

// at is an edge that puts play in a spot, with the same batter up and no run scored.
func at(spot Spot) edge { return edge{to: spot.index()} }
