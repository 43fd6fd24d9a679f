package policy

import "leadoff/state"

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
}

// solution is a lead and a value for each slot of process.decisions.
type solution struct {
	steps steps
	value []float64
}

// steps is a runner's policy: a lead for each slot of process.decisions.
type steps []uint8

func runsPayoff(e edge) float64 { return float64(e.runs) }

func newProblem(r *reduction, objective state.Objective, payoff func(edge) float64) *problem {
	p := &problem{reduction: r, objective: objective, payoff: payoff}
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

// valueOf returns any spot's value under a solution.
func (p *problem) valueOf(spot Spot, solved solution) float64 {
	if spot.Outs >= 3 {
		return p.payoff(edge{to: inningOver})
	}
	return p.constant[spot.index()] + dot(p.reach[spot.index()], solved.value)
}

// outcomeValues returns what each outcome of a decision is worth under a solution.
func (p *problem) outcomeValues(slot int, solved solution) *byOutcome {
	value := p.rowConstant[slot]
	for outcome := range outcomes {
		r := &p.rows[slot][outcome]
		value[outcome] += r.self*solved.value[slot] + dot(r.peers, solved.value) + dot(r.later, solved.value)
	}
	return &value
}

// stakes returns what a steal from a base gains if the runner is safe and loses
// if he is out, in the same count and with any other runner holding.
func (p *problem) stakes(spot Spot, from state.Base, solved solution) (gain, loss float64) {
	others := spot.Bases &^ from.Only()

	safe := spot
	safe.Bases = others | (from + 1).Only()
	safe.Disengagements = 0

	out := spot
	out.Bases = others
	out.Outs++

	now := p.valueOf(spot, solved)
	return p.valueOf(safe, solved) - now, now - p.valueOf(out, solved)
}
