package policy

import (
	"math"
	"slices"
	"sync"

	"leadoff/state"
)

// problem is a reduction with an objective: runs, or the win from one inning, half and score.
type problem struct {
	*reduction
	objective state.Objective
	// payoff is an edge's immediate reward, excluding the value of the spot that it leads to.
	payoff func(edge) float64

	// constant and rowConstant are the values of spots and of outcomes when every decision's value
	// is zero.
	constant    values
	rowConstant []byOutcome

	// average is solved for average players, and every other matchup starts from it.
	average [modes]solution
	// league is the value of every spot under average[Exploit].
	league values
	// leagueStarts is the baseline for every lineup's advantage.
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
	var payoffs values
	for _, spot := range p.passive {
		for _, e := range p.edges[spot.index()][Other] {
			payoffs[spot.index()] += e.p * p.payoff(e)
		}
	}
	p.solvePassive(&p.constant, &payoffs)

	p.rowConstant = make([]byOutcome, len(p.decisions))
	for slot, spot := range p.decisions {
		for outcome := range outcomes {
			p.rowConstant[slot][outcome] = p.after(spot, outcome, &p.constant)
		}
	}
}

// after returns the expected value of an outcome in a spot, given every spot's value.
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

// finalValue returns the value of ending the half-inning with the given number of additional runs.
func (p *problem) finalValue(runs int) float64 {
	return p.payoff(edge{to: inningOver, runs: runs})
}

// valueOf returns the value of taking an edge, under a solution.
func (p *problem) valueOf(e edge, solved solution) float64 {
	if !p.continues(e) {
		return p.payoff(e)
	}
	return p.payoff(e) + p.constant[e.to] + dot(p.reach[e.to], solved.value)
}

// edgeTo returns an edge to a spot, with the same batter up and no run scored.
func edgeTo(spot Spot) edge { return edge{to: spot.index()} }

// link is a weight on one decision's value.
type link struct {
	slot   int
	weight float64
}

func dot(links []link, value []float64) float64 {
	sum := 0.0
	for _, l := range links {
		sum += l.weight * value[l.slot]
	}
	return sum
}

// row is how an outcome's value depends on the decisions' values.
type row struct {
	// self is the weight on its own decision, as after a two-strike foul.
	self float64
	// peers are the weights on other decisions with the same number of outs, and later are the
	// weights on decisions with more outs.
	peers []link
	later []link
}

// reduction eliminates the spots without a decision. What happens in them does
// not depend on the matchup, so each one's value is a constant plus a weighted
// sum of the decisions' values, and the weights are found once.
type reduction struct {
	*process
	// scoringExits is set when a run ends the problem, as it does when playing
	// to win: the score has changed, and another problem takes over.
	scoringExits bool

	// reach is, for each spot, the probability that each decision is the next one reached.
	reach [spots + 1][]link
	// rows is by slot and outcome.
	rows [][outcomes]row
}

func (r *reduction) continues(e edge) bool { return e.runs == 0 || !r.scoringExits }

func reduce(p *process, scoringExits bool) *reduction {
	r := &reduction{process: p, scoringExits: scoringExits, rows: make([][outcomes]row, len(p.decisions))}
	entered := r.enteredFromPassive()
	for slot, decision := range p.decisions {
		// With a value of 1 at this decision and 0 at the others, a passive spot's value is its
		// probability of reaching this decision first.
		var arrival values
		arrival[decision.index()] = 1
		if entered[slot] {
			r.solvePassive(&arrival, &values{})
		}
		for i, chance := range arrival {
			if chance > 0 {
				r.reach[i] = append(r.reach[i], link{slot: slot, weight: chance})
			}
		}
	}
	for slot := range p.decisions {
		for outcome := range outcomes {
			r.rows[slot][outcome] = r.newRow(slot, outcome)
		}
	}
	return r
}

// enteredFromPassive reports, by slot, which decisions a passive spot can lead straight to.
func (r *reduction) enteredFromPassive() []bool {
	entered := make([]bool, len(r.decisions))
	for _, spot := range r.passive {
		for _, e := range r.edges[spot.index()][Other] {
			if slot := r.slot[e.to]; slot != noSlot && r.continues(e) {
				entered[slot] = true
			}
		}
	}
	return entered
}

// solvePassive iterates to the passive spots' values, given the decisions' values and each passive
// spot's immediate payoff.
func (r *reduction) solvePassive(value, payoffs *values) {
	for change := math.Inf(1); change > tolerance/100; {
		change = 0
		for _, spot := range r.passive {
			i := spot.index()
			worth := r.passiveValue(i, value, payoffs[i])
			change = max(change, math.Abs(worth-value[i])/max(1, worth))
			value[i] = worth
		}
	}
}

// passiveValue returns one passive spot's value. Plays that return to the same spot are summed as a
// geometric series, which saves sweeps.
func (r *reduction) passiveValue(i int, value *values, payoffs float64) float64 {
	sum := payoffs
	self := 0.0
	for _, e := range r.edges[i][Other] {
		switch {
		case !r.continues(e):
		case e.to == i:
			self += e.p
		default:
			sum += e.p * value[e.to]
		}
	}
	return sum / (1 - self)
}

func (r *reduction) newRow(slot int, outcome Outcome) row {
	from := r.decisions[slot]
	weights := make([]float64, len(r.decisions))
	for _, e := range r.edges[from.index()][outcome] {
		if !r.continues(e) {
			continue
		}
		for _, l := range r.reach[e.to] {
			weights[l.slot] += e.p * l.weight
		}
	}

	var result row
	for other, weight := range weights {
		switch {
		case weight == 0:
		case other == slot:
			result.self = weight
		case r.decisions[other].Outs == from.Outs:
			result.peers = append(result.peers, link{slot: other, weight: weight})
		default:
			result.later = append(result.later, link{slot: other, weight: weight})
		}
	}
	return result
}
