package policy

import (
	"math"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// This file holds slow, simple solvers that the tuned ones are tested against. First come the
// paper's two methods, value iteration and policy iteration, over every spot.

// tolerance is the largest change in a sweep at which the values count as converged.
const tolerance = 1e-12

// values holds each spot's value. The last element, for inningOver, stays zero.
type values [spots + 1]float64

type referenceSolver struct {
	*problem
	mode Mode
	// chances is by slot and step.
	chances [][leadSteps]chances
	value   values
}

func (p *problem) newReferenceSolver(e effects, mode Mode) *referenceSolver {
	solver := &referenceSolver{problem: p, mode: mode, chances: make([][leadSteps]chances, len(p.decisions))}
	for slot, spot := range p.decisions {
		for step := range leadSteps {
			solver.chances[slot][step] = p.chances(e, mode, spot, feet(step))
		}
	}
	return solver
}

// best returns the best step from first to last, and its value.
func (s *referenceSolver) best(slot, first, last int) (best int, bestValue float64) {
	var value byOutcome
	for outcome := range outcomes {
		value[outcome] = s.after(s.decisions[slot], outcome, &s.value)
	}
	return s.bestFor(&value, slot, first, last)
}

// bestFor is best for given values of the outcomes.
func (s *referenceSolver) bestFor(value *byOutcome, slot, first, last int) (best int, bestValue float64) {
	bestValue = math.Inf(-1)
	for step := first; step <= last; step++ {
		if worth := s.chances[slot][step].worth(value, s.mode); worth > bestValue {
			best = step
			bestValue = worth
		}
	}
	return best, bestValue
}

// worth returns a decision's value under a policy, or at the best lead if policy is nil.
func (s *referenceSolver) worth(slot int, policy steps) float64 {
	first := 0
	last := leadSteps - 1
	if policy != nil {
		first = int(policy[slot])
		last = first
	}
	_, worth := s.best(slot, first, last)
	return worth
}

// iterate applies the Bellman operator until the values converge. The runner follows policy, or
// takes the best lead if it is nil.
func (s *referenceSolver) iterate(policy steps) {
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
func (s *referenceSolver) greedy() solution {
	solved := solution{steps: make(steps, len(s.decisions)), value: make([]float64, len(s.decisions))}
	for slot, spot := range s.decisions {
		step, _ := s.best(slot, 0, leadSteps-1)
		solved.steps[slot] = uint8(step)
		solved.value[slot] = s.value[spot.index()]
	}
	return solved
}

// solveByReference solves by one of the paper's two methods.
func (p *problem) solveByReference(e effects, mode Mode, method Method) solution {
	if method == PolicyIteration {
		return p.policyIteration(e, mode)
	}
	return p.valueIteration(e, mode)
}

func (p *problem) valueIteration(e effects, mode Mode) solution {
	solver := p.newReferenceSolver(e, mode)
	solver.iterate(nil)
	return solver.greedy()
}

// policyIteration starts from a ten-foot lead. In equilibrium each evaluation
// is against the pitcher's best reply.
func (p *problem) policyIteration(e effects, mode Mode) solution {
	solver := p.newReferenceSolver(e, mode)
	policy := p.fixed(func(Spot) float64 { return CentreLead })
	for {
		solver.iterate(policy)
		improved := solver.greedy()
		if !solver.improves(policy, improved) {
			return improved
		}
		policy = improved.steps
	}
}

// improves reports whether a new policy is better by more than rounding error. Without that
// allowance, tied leads could alternate for ever.
func (s *referenceSolver) improves(policy steps, improved solution) bool {
	for slot, step := range improved.steps {
		if step != policy[slot] && s.worth(slot, improved.steps)-improved.value[slot] > 4*tolerance {
			return true
		}
	}
	return false
}

// evaluate returns the values of any fixed policy.
func (p *problem) evaluate(e effects, mode Mode, policy steps) solution {
	solver := p.newReferenceSolver(e, mode)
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

// The reference for a plate appearance: every hitter bats pitch by pitch, and everything is
// iterated to convergence. It uses neither the chain's exits nor the branch layout, so it checks
// both.

// referenceBatter is one hitter's plate appearance, with average baserunning.
type referenceBatter struct {
	process *process
	weights batting.Weights
	// expected is the expected weight of the plate appearance's ending, and atMost is as in
	// runsToCome. Both are indexed by spot.
	expected values
	atMost   [spots + 1][countedRuns + maxBatterRuns]float64
	// counted is how many run totals atMost distinguishes. The current batter needs more than the
	// chain does, to cover the runs of his own plate appearance.
	counted int
	// next is the following hitter. The league-average hitter follows himself.
	next *referenceBatter
}

// referenceLineup returns the batter followed by the hitters on deck, and for comparison a lineup
// of league-average hitters.
func (m *Model) referenceLineup(h hitters) (batter, league *referenceBatter) {
	league = m.newReferenceBatter(batting.Neutral, countedRuns, nil)
	onDeck := league
	for later := len(h.onDeck); later > 0; later-- {
		onDeck = m.newReferenceBatter(h.weights(later), countedRuns, onDeck)
	}
	const withBatterRuns = countedRuns + maxBatterRuns
	return m.newReferenceBatter(h.weights(0), withBatterRuns, onDeck), m.newReferenceBatter(batting.Neutral, withBatterRuns, league)
}

func (m *Model) newReferenceBatter(weights batting.Weights, counted int, next *referenceBatter) *referenceBatter {
	b := &referenceBatter{process: m.process(observedFrequencies), weights: weights, counted: counted, next: next}
	if next == nil {
		b.next = b
	}
	b.expected[inningOver] = 1
	for runs := range b.counted {
		b.atMost[inningOver][runs] = 1
	}
	b.iterate(func(spot int) *float64 { return &b.expected[spot] }, func(_ int, e edge) float64 { return b.multiplier(e) })
	for runs := range b.counted {
		b.iterate(func(spot int) *float64 { return &b.atMost[spot][runs] }, func(spot int, e edge) float64 {
			return b.multiplier(e) / b.expected[spot] * b.atMostAfter(e, runs-e.runs)
		})
	}
	return b
}

// iterate sets each spot's number to the expectation of term over its edges, repeating until the
// numbers converge.
func (b *referenceBatter) iterate(number func(spot int) *float64, term func(spot int, e edge) float64) {
	for change := math.Inf(1); change > tolerance/100; {
		change = 0
		for spot := range Spots(state.NoLimit) {
			i := spot.index()
			sum := 0.0
			for _, e := range b.process.edges[i][Other] {
				sum += e.p * term(i, e)
			}
			change = max(change, math.Abs(sum-*number(i)))
			*number(i) = sum
		}
	}
}

func (b *referenceBatter) multiplier(e edge) float64 {
	if e.result.Ends() {
		return b.weights.Of(e.result)
	}
	return b.expected[withoutDisengagements(e.to)]
}

// atMostAfter returns the probability that at most the given number of runs score after an edge.
func (b *referenceBatter) atMostAfter(e edge, runs int) float64 {
	switch {
	case runs < 0:
		return 0
	case e.result.Ends() && runs >= b.next.counted:
		return 1
	case e.result.Ends():
		return b.next.atMost[withoutDisengagements(e.to)][runs]
	default:
		return b.atMost[withoutDisengagements(e.to)][runs]
	}
}

// valueAfter returns an edge's value in a problem, from the distribution of runs that follow it.
func (b *referenceBatter) valueAfter(p *problem, e edge) float64 {
	var worth, fewer float64
	for runs := range b.counted {
		atMost := b.atMostAfter(e, runs)
		worth += (atMost - fewer) * p.finalValue(e.runs+runs)
		fewer = atMost
	}
	return worth + (1-fewer)*p.finalValue(e.runs+b.counted)
}

// referencePlateAppearance solves the present plate appearance by value iteration, given the matchup's solution.
func (p *problem) referencePlateAppearance(e effects, mode Mode, h hitters, matchupSolved solution) solution {
	if h == (hitters{}) {
		return matchupSolved
	}
	batter, league := p.model.referenceLineup(h)
	solved := solution{steps: make(steps, len(p.decisions)), value: make([]float64, len(p.decisions))}
	valueOf := func(e edge) float64 {
		if slot := p.slotWithin(e); slot != noSlot {
			return solved.value[slot]
		}
		return p.valueOf(e, matchupSolved) + batter.valueAfter(p, e) - league.valueAfter(p, e)
	}

	solver := p.newReferenceSolver(e, mode)
	for change := math.Inf(1); change > tolerance; {
		change = 0
		for slot, spot := range p.decisions {
			var value byOutcome
			for outcome := range outcomes {
				value[outcome] = meanOver(p.edges[spot.index()][outcome], batter.multiplier, valueOf)
			}
			step, worth := solver.bestFor(&value, slot, 0, leadSteps-1)
			change = max(change, math.Abs(worth-solved.value[slot]))
			solved.steps[slot] = uint8(step)
			solved.value[slot] = worth
		}
	}
	return solved
}
