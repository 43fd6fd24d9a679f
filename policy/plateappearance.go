package policy

import "leadoff/policy/internal/batting"

// turn is the present plate appearance, solved pitch by pitch with its batter. Wherever play
// leaves its decisions, the worth is the matchup's with the lineup's advantage added.
type turn struct {
	*entry
	advantage *advantage
	solved    [modes]solution
}

// leagueTurn needs no solving, since the matchup's own solution is for the league's hitters.
func leagueTurn(e *entry) *turn {
	return &turn{entry: e, solved: e.matchupSolved}
}

func solveTurn(e *entry, l *lineup) *turn {
	t := &turn{entry: e, advantage: e.problem.advantageOf(l)}
	arrivals := t.arrivals()
	for mode := range modes {
		t.solved[mode] = t.solve(mode, arrivals)
	}
	return t
}

// slotWithin returns the decision of the same plate appearance that an edge leads to, or noSlot.
func (p *process) slotWithin(e edge) int {
	// A run that scores takes a problem of winning to another score, so it counts as leaving.
	if e.result.Ends() || e.runs > 0 {
		return noSlot
	}
	return p.slot[e.to]
}

// worthOf returns what it is worth to take an edge.
func (t *turn) worthOf(e edge, mode Mode) float64 {
	if slot := t.problem.slotWithin(e); slot != noSlot {
		return t.solved[mode].value[slot]
	}
	return t.problem.worthOf(e, t.matchupSolved[mode]) + t.advantage.after(e)
}

func (t *turn) valuer(mode Mode) valuer {
	return func(e edge) float64 { return t.worthOf(e, mode) }
}

// outcomeValues returns what each outcome of a decision is worth.
func (t *turn) outcomeValues(spot Spot, mode Mode) *byOutcome {
	var value byOutcome
	for outcome := range outcomes {
		value[outcome] = meanOver(t.problem.edges[spot.index()][outcome], t.advantage.tilt, t.valuer(mode))
	}
	return &value
}

// meanOver returns the mean worth of some edges, with each one's chance multiplied by its tilt.
func meanOver(edges []edge, tilt func(edge) float64, worthOf valuer) float64 {
	var sum, total float64
	for _, e := range edges {
		if p := e.p * tilt(e); p > 0 {
			sum += p * worthOf(e)
			total += p
		}
	}
	return sum / total
}

// turnLayout numbers the places that a process's decisions lead to, so that a turn values each only once.
type turnLayout struct {
	// ends start with the decisions themselves, by slot. Their chances are not used.
	ends []edge
	// branches are by slot and outcome, and each link's slot is an index in ends.
	branches [][outcomes][]link
}

func (p *process) layOutTurn() *turnLayout {
	layout := &turnLayout{branches: make([][outcomes][]link, len(p.decisions))}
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
		number(at(spot))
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

// arrival is one of a layout's ends, for one batter.
type arrival struct {
	tilt      float64
	advantage float64
	// worth is for the mode that is being solved.
	worth float64
}

func (t *turn) arrivals() []arrival {
	ends := t.problem.layout().ends
	arrivals := make([]arrival, len(ends))
	for i, e := range ends {
		arrivals[i].tilt = t.advantage.tilt(e)
		if i >= len(t.problem.decisions) {
			arrivals[i].advantage = t.advantage.after(e)
		}
	}
	return arrivals
}

// solve takes one pass, since a decision leads only to itself and to those before it in the order of slots.
func (t *turn) solve(mode Mode, arrivals []arrival) solution {
	p := t.problem
	layout := p.layout()
	for i := len(p.decisions); i < len(arrivals); i++ {
		arrivals[i].worth = p.worthOf(layout.ends[i], t.matchupSolved[mode]) + arrivals[i].advantage
	}

	ratios := p.oddsRatios(t.effects, mode)
	solved := t.matchupSolved[mode].clone()
	for slot := range p.decisions {
		c := p.newChoice(slot, mode, ratios)
		for outcome := range outcomes {
			c.value[outcome], c.returns[outcome] = weigh(layout.branches[slot][outcome], slot, arrivals)
		}
		step, worth := c.climb(int(solved.steps[slot]))
		solved.steps[slot] = uint8(step)
		solved.value[slot] = worth
		c.leap(solved)
		arrivals[slot].worth = solved.value[slot]
	}
	return solved
}

// weigh returns an outcome's value apart from the branches that return to its own slot, and their chance.
func weigh(branches []link, own int, arrivals []arrival) (value, returns float64) {
	total := 0.0
	for _, branch := range branches {
		to := &arrivals[branch.slot]
		p := branch.weight * to.tilt
		total += p
		if branch.slot == own {
			returns += p
		} else {
			value += p * to.worth
		}
	}
	return value / total, returns / total
}
