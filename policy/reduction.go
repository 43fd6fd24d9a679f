package policy

import (
	"math"

	"leadoff/state"
)

// term is a weight on one decision's value.
type term struct {
	slot   int
	weight float64
}

func dot(terms []term, value []float64) float64 {
	sum := 0.0
	for _, t := range terms {
		sum += t.weight * value[t.slot]
	}
	return sum
}

// row is how an outcome's value depends on the decisions' values.
type row struct {
	self  float64 // on its own decision: a two-strike foul, say
	peers []term  // on others with as many outs
	later []term  // on those with more
}

// reduction eliminates the spots without a decision. What happens in them does
// not depend on the matchup, so each one's value is a constant plus a weighted
// sum of the decisions' values, and the weights are found once.
type reduction struct {
	*game
	// scoringExits is set when a run ends the problem, as it does when playing
	// to win: the score has changed, and another stage takes over.
	scoringExits bool

	reach [spots + 1][]term
	rows  [][outcomes]row
}

func (r *reduction) continues(e edge) bool { return e.runs == 0 || !r.scoringExits }

func reduce(g *game, scoringExits bool) *reduction {
	r := &reduction{game: g, scoringExits: scoringExits, rows: make([][outcomes]row, len(g.decisions))}
	entered := make([]bool, len(g.decisions))
	for _, spot := range g.passive {
		for _, e := range g.edges[spot.index()][Other] {
			if slot := g.slot[e.to]; slot >= 0 && r.continues(e) {
				entered[slot] = true
			}
		}
	}
	for slot, decision := range g.decisions {
		var arrival values
		arrival[decision.index()] = 1
		if entered[slot] {
			r.settle(&arrival, &values{})
		}
		for i, chance := range arrival {
			if chance > 0 {
				r.reach[i] = append(r.reach[i], term{slot, chance})
			}
		}
	}
	for slot := range g.decisions {
		for outcome := range outcomes {
			r.rows[slot][outcome] = r.newRow(slot, outcome)
		}
	}
	return r
}

// settle solves for the passive spots' values, given those of the decisions
// and what each passive spot pays at once.
func (r *reduction) settle(value, pays *values) {
	for change := math.Inf(1); change > tolerance/100; {
		change = 0
		for _, spot := range r.passive {
			i := spot.index()
			sum, self := pays[i], 0.0
			for _, e := range r.edges[i][Other] {
				switch {
				case !r.continues(e):
				case e.to == i:
					self += e.p
				default:
					sum += e.p * value[e.to]
				}
			}
			sum /= 1 - self
			change, value[i] = max(change, math.Abs(sum-value[i])/max(1, sum)), sum
		}
	}
}

func (r *reduction) newRow(slot int, outcome Outcome) row {
	from, weights := r.decisions[slot], make([]float64, len(r.decisions))
	for _, e := range r.edges[from.index()][outcome] {
		if r.continues(e) {
			for _, t := range r.reach[e.to] {
				weights[t.slot] += e.p * t.weight
			}
		}
	}
	var made row
	for other, weight := range weights {
		switch {
		case weight == 0:
		case other == slot:
			made.self = weight
		case r.decisions[other].Outs == from.Outs:
			made.peers = append(made.peers, term{other, weight})
		default:
			made.later = append(made.later, term{other, weight})
		}
	}
	return made
}

// stage is a reduction with something to play for: runs, or the win from one
// inning, half and score.
type stage struct {
	*reduction
	objective state.Objective
	// payoff is what an edge is worth apart from the spot it continues in.
	payoff func(edge) float64

	// constant and rowConstant are the values if every decision's were zero.
	constant    values
	rowConstant []byOutcome

	// average is solved for average players, and every other matchup starts from it.
	average [modes]solution
	league  values // of every spot, under average[Exploit]
}

func runsPayoff(e edge) float64 { return float64(e.runs) }

func newStage(r *reduction, objective state.Objective, payoff func(edge) float64) *stage {
	s := &stage{reduction: r, objective: objective, payoff: payoff, rowConstant: make([]byOutcome, len(r.decisions))}
	var pays values
	for _, spot := range r.passive {
		for _, e := range r.edges[spot.index()][Other] {
			pays[spot.index()] += e.p * payoff(e)
		}
	}
	r.settle(&s.constant, &pays)
	for slot, spot := range r.decisions {
		for outcome := range outcomes {
			for _, e := range r.edges[spot.index()][outcome] {
				s.rowConstant[slot][outcome] += e.p * payoff(e)
				if r.continues(e) {
					s.rowConstant[slot][outcome] += e.p * s.constant[e.to]
				}
			}
		}
	}
	for mode := range modes {
		s.average[mode] = solution{steps: r.fixed(func(Spot) float64 { return CentreLead }), value: make([]float64, len(r.decisions))}
		s.average[mode] = s.solve(r.model.averageMatchup(), mode)
	}
	for i := range spots {
		s.league[i] = s.constant[i] + dot(r.reach[i], s.average[Exploit].value)
	}
	return s
}

// valueOf returns any spot's value under a solution.
func (s *stage) valueOf(spot Spot, solved solution) float64 {
	if spot.Outs >= 3 {
		return s.payoff(edge{to: inningOver})
	}
	return s.constant[spot.index()] + dot(s.reach[spot.index()], solved.value)
}

// outcomeValues returns what each outcome of a decision is worth under a solution.
func (s *stage) outcomeValues(slot int, solved solution) *byOutcome {
	q := s.rowConstant[slot]
	for outcome := range outcomes {
		r := &s.rows[slot][outcome]
		q[outcome] += r.self*solved.value[slot] + dot(r.peers, solved.value) + dot(r.later, solved.value)
	}
	return &q
}
