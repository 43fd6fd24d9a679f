package policy

import "math"

// The paper's two methods, written plainly over every spot. They are the
// reference that the tuned solver is tested against.

// tolerance is how little a sweep must change the values for them to stand.
const tolerance = 1e-12

// values is each spot's worth; the last, for inningOver, stays zero.
type values [spots + 1]float64

// steps is a runner's policy: a lead for each slot of game.decisions.
type steps []uint8

type plainSolver struct {
	*stage
	mode    Mode
	chances [][leadSteps]chances
	value   values
}

func (s *stage) plain(players matchup, mode Mode) *plainSolver {
	p := &plainSolver{stage: s, mode: mode, chances: make([][leadSteps]chances, len(s.decisions))}
	for slot, spot := range s.decisions {
		for step := range leadSteps {
			p.chances[slot][step] = s.chances(players, mode, spot, feet(step))
		}
	}
	return p
}

func (p *plainSolver) after(spot Spot, outcome Outcome) float64 {
	sum := 0.0
	for _, e := range p.edges[spot.index()][outcome] {
		sum += e.p * p.payoff(e)
		if p.continues(e) {
			sum += e.p * p.value[e.to]
		}
	}
	return sum
}

// best returns the best step from first to last, and its worth.
func (p *plainSolver) best(slot, first, last int) (best int, worth float64) {
	var q byOutcome
	for outcome := range outcomes {
		q[outcome] = p.after(p.decisions[slot], outcome)
	}
	worth = math.Inf(-1)
	for step := first; step <= last; step++ {
		if w := p.chances[slot][step].worth(&q, p.mode); w > worth {
			best, worth = step, w
		}
	}
	return best, worth
}

// iterate applies the Bellman operator until the values stand. With a policy
// the runner keeps to it; with nil he takes the best lead.
func (p *plainSolver) iterate(policy steps) {
	for change := math.Inf(1); change > tolerance; {
		var next values
		for _, spot := range p.passive {
			next[spot.index()] = p.after(spot, Other)
		}
		for slot, spot := range p.decisions {
			first, last := 0, leadSteps-1
			if policy != nil {
				first, last = int(policy[slot]), int(policy[slot])
			}
			_, next[spot.index()] = p.best(slot, first, last)
		}
		change = 0
		for i := range next {
			change = max(change, math.Abs(next[i]-p.value[i]))
		}
		p.value = next
	}
}

// greedy returns the best leads for the present values, with those values.
func (p *plainSolver) greedy() solution {
	s := solution{steps: make(steps, len(p.decisions)), value: make([]float64, len(p.decisions))}
	for slot, spot := range p.decisions {
		step, _ := p.best(slot, 0, leadSteps-1)
		s.steps[slot], s.value[slot] = uint8(step), p.value[spot.index()]
	}
	return s
}

func (s *stage) valueIteration(players matchup, mode Mode) solution {
	p := s.plain(players, mode)
	p.iterate(nil)
	return p.greedy()
}

// policyIteration starts from a ten-foot lead. In equilibrium each evaluation
// is against the pitcher's best reply.
func (s *stage) policyIteration(players matchup, mode Mode) solution {
	p, policy := s.plain(players, mode), s.fixed(func(Spot) float64 { return CentreLead })
	for {
		p.iterate(policy)
		improved, gained := p.greedy(), false
		for slot, step := range improved.steps {
			// A gain lost in rounding is none, or ties could cycle for ever.
			_, worth := p.best(slot, int(step), int(step))
			gained = gained || step != policy[slot] && worth-improved.value[slot] > 4*tolerance
		}
		if policy = improved.steps; !gained {
			return improved
		}
	}
}

// evaluate returns the values of any fixed policy.
func (s *stage) evaluate(players matchup, mode Mode, policy steps) solution {
	p := s.plain(players, mode)
	p.iterate(policy)
	return solution{steps: policy, value: p.greedy().value}
}

func (g *game) fixed(lead func(Spot) float64) steps {
	policy := make(steps, len(g.decisions))
	for slot, spot := range g.decisions {
		policy[slot] = uint8(min(max(math.Round(lead(spot)*10), 0), leadSteps-1))
	}
	return policy
}
