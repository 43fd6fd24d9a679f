package policy

import "math"

// The paper's two methods, written plainly over every spot. They are the
// reference that the tuned solver is tested against.

// tolerance is how little a sweep must change the values for them to stand.
const tolerance = 1e-12

// values is each spot's worth; the last, for inningOver, stays zero.
type values [spots + 1]float64

type plainSolver struct {
	*problem
	mode Mode
	// chances is by slot and step.
	chances [][leadSteps]chances
	value   values
}

func (p *problem) plain(e effects, mode Mode) *plainSolver {
	solver := &plainSolver{problem: p, mode: mode, chances: make([][leadSteps]chances, len(p.decisions))}
	for slot, spot := range p.decisions {
		for step := range leadSteps {
			solver.chances[slot][step] = p.chances(e, mode, spot, feet(step))
		}
	}
	return solver
}

// best returns the best step from first to last, and its worth.
func (s *plainSolver) best(slot, first, last int) (best int, bestWorth float64) {
	var value byOutcome
	for outcome := range outcomes {
		value[outcome] = s.after(s.decisions[slot], outcome, &s.value)
	}
	return s.bestFor(&value, slot, first, last)
}

// bestFor is best for given values of the outcomes.
func (s *plainSolver) bestFor(value *byOutcome, slot, first, last int) (best int, bestWorth float64) {
	bestWorth = math.Inf(-1)
	for step := first; step <= last; step++ {
		if worth := s.chances[slot][step].worth(value, s.mode); worth > bestWorth {
			best = step
			bestWorth = worth
		}
	}
	return best, bestWorth
}

// worth is a decision's under a policy, or with nil at the best lead.
func (s *plainSolver) worth(slot int, policy steps) float64 {
	first := 0
	last := leadSteps - 1
	if policy != nil {
		first = int(policy[slot])
		last = first
	}
	_, worth := s.best(slot, first, last)
	return worth
}

// iterate applies the Bellman operator until the values stand. With a policy
// the runner keeps to it; with nil he takes the best lead.
func (s *plainSolver) iterate(policy steps) {
	for change := math.Inf(1); change > tolerance; {
		var next values
		for _, spot := range s.passive {
			next[spot.index()] = s.after(spot, Other, &s.value)
		}
		for slot, spot := range s.decisions {
			next[spot.index()] = s.worth(slot, policy)
		}
		change = 0
		for i := range next {
			change = max(change, math.Abs(next[i]-s.value[i]))
		}
		s.value = next
	}
}

// greedy returns the best leads for the present values, with those values.
func (s *plainSolver) greedy() solution {
	solved := solution{steps: make(steps, len(s.decisions)), value: make([]float64, len(s.decisions))}
	for slot, spot := range s.decisions {
		step, _ := s.best(slot, 0, leadSteps-1)
		solved.steps[slot] = uint8(step)
		solved.value[slot] = s.value[spot.index()]
	}
	return solved
}

// solvePlainly takes one of the paper's two methods.
func (p *problem) solvePlainly(e effects, mode Mode, method Method) solution {
	if method == PolicyIteration {
		return p.policyIteration(e, mode)
	}
	return p.valueIteration(e, mode)
}

func (p *problem) valueIteration(e effects, mode Mode) solution {
	solver := p.plain(e, mode)
	solver.iterate(nil)
	return solver.greedy()
}

// policyIteration starts from a ten-foot lead. In equilibrium each evaluation
// is against the pitcher's best reply.
func (p *problem) policyIteration(e effects, mode Mode) solution {
	solver := p.plain(e, mode)
	policy := p.fixed(func(Spot) float64 { return CentreLead })
	for {
		solver.iterate(policy)
		improved := solver.greedy()
		if !solver.gains(policy, improved) {
			return improved
		}
		policy = improved.steps
	}
}

// gains takes a gain that is lost in rounding for none, or ties could cycle for ever.
func (s *plainSolver) gains(policy steps, improved solution) bool {
	for slot, step := range improved.steps {
		if step != policy[slot] && s.worth(slot, improved.steps)-improved.value[slot] > 4*tolerance {
			return true
		}
	}
	return false
}

// evaluate returns the values of any fixed policy.
func (p *problem) evaluate(e effects, mode Mode, policy steps) solution {
	solver := p.plain(e, mode)
	solver.iterate(policy)
	return solution{steps: policy, value: solver.greedy().value}
}

// fixed returns the policy of taking given leads.
func (p *process) fixed(lead func(Spot) float64) steps {
	policy := make(steps, len(p.decisions))
	for slot, spot := range p.decisions {
		policy[slot] = uint8(clamp(math.Round(lead(spot)*10), 0, leadSteps-1))
	}
	return policy
}
