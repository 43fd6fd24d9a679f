package policy

import (
	"math"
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
	// peers are on other decisions with as many outs, and later on those with more.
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

	// reach is, for each spot, the chance that each decision is the next to come.
	reach [spots + 1][]link
	// rows is by slot and outcome.
	rows [][outcomes]row
}

func (r *reduction) continues(e edge) bool { return e.runs == 0 || !r.scoringExits }

func reduce(p *process, scoringExits bool) *reduction {
	r := &reduction{process: p, scoringExits: scoringExits, rows: make([][outcomes]row, len(p.decisions))}
	entered := r.enteredFromPassive()
	for slot, decision := range p.decisions {
		var arrival values
		arrival[decision.index()] = 1
		if entered[slot] {
			r.settle(&arrival, &values{})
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

// settle solves for the passive spots' values, given those of the decisions
// and what each passive spot pays at once.
func (r *reduction) settle(value, pays *values) {
	for change := math.Inf(1); change > tolerance/100; {
		change = 0
		for _, spot := range r.passive {
			i := spot.index()
			worth := r.passiveWorth(i, value, pays[i])
			change = max(change, math.Abs(worth-value[i])/max(1, worth))
			value[i] = worth
		}
	}
}

// passiveWorth sums the plays that return to the same spot at once, which spares the sweeps that loop.
func (r *reduction) passiveWorth(i int, value *values, pays float64) float64 {
	sum := pays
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

	var made row
	for other, weight := range weights {
		switch {
		case weight == 0:
		case other == slot:
			made.self = weight
		case r.decisions[other].Outs == from.Outs:
			made.peers = append(made.peers, link{slot: other, weight: weight})
		default:
			made.later = append(made.later, link{slot: other, weight: weight})
		}
	}
	return made
}
