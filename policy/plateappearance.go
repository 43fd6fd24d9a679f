package policy

import "leadoff/policy/internal/batting"

// plateAppearance is the current plate appearance, solved pitch by pitch for its batter. Once play
// leaves its decisions, the value is the matchup's plus the lineup's advantage.
type plateAppearance struct {
	*entry
	advantage *advantage
	solved    [modes]solution
}

// leaguePlateAppearance returns the plate appearance for league-average hitters, which is just the
// matchup's own solution.
func leaguePlateAppearance(e *entry) *plateAppearance {
	return &plateAppearance{entry: e, solved: e.matchupSolved}
}

func solvePlateAppearance(e *entry, l *lineup) *plateAppearance {
	pa := &plateAppearance{entry: e, advantage: e.problem.advantageOf(l)}
	arrivals := pa.arrivals()
	for mode := range modes {
		pa.solved[mode] = pa.solve(mode, arrivals)
	}
	return pa
}

// slotWithin returns the decision of the same plate appearance that an edge leads to, or noSlot.
func (p *process) slotWithin(e edge) int {
	// When playing to win, a run changes the score and so the problem. Treat it as leaving.
	if e.result.Ends() || e.runs > 0 {
		return noSlot
	}
	return p.slot[e.to]
}

// valueOf returns the value of taking an edge.
func (pa *plateAppearance) valueOf(e edge, mode Mode) float64 {
	if slot := pa.problem.slotWithin(e); slot != noSlot {
		return pa.solved[mode].value[slot]
	}
	return pa.problem.valueOf(e, pa.matchupSolved[mode]) + pa.advantage.after(e)
}

func (pa *plateAppearance) valuer(mode Mode) valuer {
	return func(e edge) float64 { return pa.valueOf(e, mode) }
}

// outcomeValues returns what each outcome of a decision is worth.
func (pa *plateAppearance) outcomeValues(spot Spot, mode Mode) *byOutcome {
	var value byOutcome
	for outcome := range outcomes {
		value[outcome] = meanOver(pa.problem.edges[spot.index()][outcome], pa.advantage.multiplier, pa.valuer(mode))
	}
	return &value
}

// meanOver returns the mean value of some edges, with each one's probability scaled by its
// multiplier.
func meanOver(edges []edge, multiplier func(edge) float64, valueOf valuer) float64 {
	var sum, total float64
	for _, e := range edges {
		if p := e.p * multiplier(e); p > 0 {
			sum += p * valueOf(e)
			total += p
		}
	}
	return sum / total
}

// branchLayout numbers the destinations of a process's decisions, so that solving a plate
// appearance values each only once.
type branchLayout struct {
	// ends lists the distinct destinations, beginning with the decisions themselves in slot order.
	// Their probabilities are unused.
	ends []edge
	// branches are by slot and outcome, and each link's slot is an index in ends.
	branches [][outcomes][]link
}

func (p *process) newBranchLayout() *branchLayout {
	layout := &branchLayout{branches: make([][outcomes][]link, len(p.decisions))}
	numbers := map[edge]int{}
	number := func(e edge) int {
		e.p = 0
		if !e.result.Ends() {
			e.result = batting.None
		}
		if _, seen := numbers[e]; !seen {
			numbers[e] = len(layout.ends)
			layout.ends = append(layout.ends, e)
		}
		return numbers[e]
	}

	for _, spot := range p.decisions {
		number(edgeTo(spot))
	}
	for slot, spot := range p.decisions {
		for outcome := range outcomes {
			for _, e := range p.edges[spot.index()][outcome] {
				layout.branches[slot][outcome] = append(layout.branches[slot][outcome], link{slot: number(e), weight: e.p})
			}
		}
	}
	return layout
}

// arrival holds the numbers for one of a branchLayout's ends, for one batter.
type arrival struct {
	multiplier float64
	advantage  float64
	// worth is for the mode that is being solved.
	worth float64
}

func (pa *plateAppearance) arrivals() []arrival {
	ends := pa.problem.layout().ends
	arrivals := make([]arrival, len(ends))
	for i, e := range ends {
		arrivals[i].multiplier = pa.advantage.multiplier(e)
		if i >= len(pa.problem.decisions) {
			arrivals[i].advantage = pa.advantage.after(e)
		}
	}
	return arrivals
}

// solve returns the best leads in one mode. One pass is enough, since within a plate appearance a
// decision leads only to itself and to earlier slots.
func (pa *plateAppearance) solve(mode Mode, arrivals []arrival) solution {
	p := pa.problem
	layout := p.layout()
	for i := len(p.decisions); i < len(arrivals); i++ {
		arrivals[i].worth = p.valueOf(layout.ends[i], pa.matchupSolved[mode]) + arrivals[i].advantage
	}

	ratios := p.oddsRatios(pa.effects, mode)
	solved := pa.matchupSolved[mode].clone()
	for slot := range p.decisions {
		c := p.newChoice(slot, mode, ratios)
		for outcome := range outcomes {
			c.value[outcome], c.returns[outcome] = weigh(layout.branches[slot][outcome], slot, arrivals)
		}
		step, worth := c.climb(int(solved.steps[slot]))
		solved.steps[slot] = uint8(step)
		solved.value[slot] = worth
		c.searchOtherPeaks(solved)
		arrivals[slot].worth = solved.value[slot]
	}
	return solved
}

// weigh returns an outcome's value, excluding the branches that return to its own slot, and the
// probability of those branches.
func weigh(branches []link, own int, arrivals []arrival) (value, returns float64) {
	total := 0.0
	for _, branch := range branches {
		to := &arrivals[branch.slot]
		p := branch.weight * to.multiplier
		total += p
		if branch.slot == own {
			returns += p
		} else {
			value += p * to.worth
		}
	}
	return value / total, returns / total
}
