package policy

import (
	"math"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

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

// A turn written plainly: every hitter bats pitch by pitch, and everything is iterated until it
// stands. It uses neither the chain's exits nor the turn's layout, and is the reference for both.

// plainBatter is one hitter's plate appearance, with runners who do as the league's do.
type plainBatter struct {
	process *process
	weights batting.Weights
	// expected is the weight of the ending to come, and atMost is as in runsToCome. Both are by spot.
	expected values
	atMost   [spots + 1][countedRuns + mostRunsInATurn]float64
	// counted is how many runs he tells apart. The present batter's own come on top of the chain's.
	counted int
	// next is the hitter who follows. The league's follows himself.
	next *plainBatter
}

// plainLineup returns the batter with those on deck behind him, and the league's batter with the league behind him.
func (m *Model) plainLineup(h hitters) (batter, league *plainBatter) {
	league = m.newPlainBatter(batting.Even, countedRuns, nil)
	onDeck := league
	for later := len(h.onDeck); later > 0; later-- {
		onDeck = m.newPlainBatter(h.weights(later), countedRuns, onDeck)
	}
	const withHisOwn = countedRuns + mostRunsInATurn
	return m.newPlainBatter(h.weights(0), withHisOwn, onDeck), m.newPlainBatter(batting.Even, withHisOwn, league)
}

func (m *Model) newPlainBatter(weights batting.Weights, counted int, next *plainBatter) *plainBatter {
	b := &plainBatter{process: m.process(plainFrequencies), weights: weights, counted: counted, next: next}
	if next == nil {
		b.next = b
	}
	b.expected[inningOver] = 1
	for runs := range b.counted {
		b.atMost[inningOver][runs] = 1
	}
	b.settle(func(spot int) *float64 { return &b.expected[spot] }, func(_ int, e edge) float64 { return b.tilt(e) })
	for runs := range b.counted {
		b.settle(func(spot int) *float64 { return &b.atMost[spot][runs] }, func(spot int, e edge) float64 {
			return b.tilt(e) / b.expected[spot] * b.atMostAfter(e, runs-e.runs)
		})
	}
	return b
}

// settle makes each spot's number the mean of a term over its edges.
func (b *plainBatter) settle(number func(spot int) *float64, term func(spot int, e edge) float64) {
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

func (b *plainBatter) tilt(e edge) float64 {
	if e.result.Ends() {
		return b.weights.Of(e.result)
	}
	return b.expected[withoutDisengagements(e.to)]
}

// atMostAfter is the chance that no more than some runs score after an edge.
func (b *plainBatter) atMostAfter(e edge, runs int) float64 {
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

// worthAfter is what an edge is worth in a problem, by the runs that follow it.
func (b *plainBatter) worthAfter(p *problem, e edge) float64 {
	var worth, fewer float64
	for runs := range b.counted {
		atMost := b.atMostAfter(e, runs)
		worth += (atMost - fewer) * p.atTheEnd(e.runs+runs)
		fewer = atMost
	}
	return worth + (1-fewer)*p.atTheEnd(e.runs+b.counted)
}

// plainTurn solves the present plate appearance by value iteration, given the matchup's solution.
func (p *problem) plainTurn(e effects, mode Mode, h hitters, matchupSolved solution) solution {
	if h == (hitters{}) {
		return matchupSolved
	}
	batter, league := p.model.plainLineup(h)
	solved := solution{steps: make(steps, len(p.decisions)), value: make([]float64, len(p.decisions))}
	worthOf := func(e edge) float64 {
		if slot := p.slotWithin(e); slot != noSlot {
			return solved.value[slot]
		}
		return p.worthOf(e, matchupSolved) + batter.worthAfter(p, e) - league.worthAfter(p, e)
	}

	solver := p.plain(e, mode)
	for change := math.Inf(1); change > tolerance; {
		change = 0
		for slot, spot := range p.decisions {
			var value byOutcome
			for outcome := range outcomes {
				value[outcome] = meanOver(p.edges[spot.index()][outcome], batter.tilt, worthOf)
			}
			step, worth := solver.bestFor(&value, slot, 0, leadSteps-1)
			change = max(change, math.Abs(worth-solved.value[slot]))
			solved.steps[slot] = uint8(step)
			solved.value[slot] = worth
		}
	}
	return solved
}
