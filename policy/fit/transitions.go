package fit

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// priorPlays is how many plays' weight the pooled estimate has in a cell.
const priorPlays = 200

// tally counts things under keys.
type tally[K, V comparable] map[K]map[V]int

func (t tally[K, V]) add(key K, value V, n int) {
	if t[key] == nil {
		t[key] = map[V]int{}
	}
	t[key][value] += n
}

func total[V comparable](counts map[V]int) int {
	sum := 0
	for _, n := range counts {
		sum += n
	}
	return sum
}

// A cell's pooled estimate is the product of two tables with more plays per entry: the pitch's
// result by count, and its effect on the runners by bases and outs.
type (
	cellKey struct {
		from    policy.Spot
		outcome policy.Outcome
	}
	callKey struct {
		bases          state.Bases
		balls, strikes int
		outcome        policy.Outcome
		// A third strike with two outs ends the inning, so it can be no steal.
		lastStrike bool
	}
	baseKey struct {
		bases     state.Bases
		outs      int
		outcome   policy.Outcome
		delivery  delivery
		newBatter bool
	}
	// baseChange is a change without its count.
	baseChange struct {
		bases      state.Bases
		outs, runs int // added
		cleared    bool
	}
)

func callKeyOf(from policy.Spot, outcome policy.Outcome) callKey {
	if outcome == policy.Caught {
		outcome = policy.Stole
	}
	return callKey{from.Bases, from.Balls, from.Strikes, outcome, from.Outs == 2 && from.Strikes == 2}
}

func baseKeyOf(from policy.Spot, outcome policy.Outcome, d delivery) baseKey {
	newBatter := d.change(from).NewBatter
	// Wild throws are equally likely with any number of outs, so pool them. The exception is first
	// and third with two outs: a third out hides where the runner on third would have ended up.
	hidesARunner := from.Outs == 2 && from.Bases == firstAndThird
	if isThrow(outcome) && !hidesARunner {
		from.Outs = 0
	}
	return baseKey{from.Bases, from.Outs, outcome, d, newBatter}
}

func isThrow(outcome policy.Outcome) bool {
	return outcome == policy.PickedOff || outcome == policy.BackSafely
}

type frequencies struct {
	cells       tally[cellKey, policy.Change]
	calls       tally[callKey, delivery]
	baseChanges tally[baseKey, baseChange]
	// paper leaves the pitches' results out.
	paper bool
}

func (d *Data) frequencies(games sample, paper bool) frequencies {
	counts := make([]int, len(d.moves))
	for _, game := range games {
		for _, id := range game.moves {
			counts[id]++
		}
	}
	f := frequencies{
		cells:       tally[cellKey, policy.Change]{},
		calls:       tally[callKey, delivery]{},
		baseChanges: tally[baseKey, baseChange]{},
		paper:       paper,
	}
	for id, n := range counts {
		m := d.moves[id]
		if n == 0 || !paper && m.goesBackward() {
			continue
		}
		f.add(m.under(policy.Other), n)
		if m.outcome != policy.Other {
			f.add(m.under(m.outcome), n)
		}
	}
	return f
}

func (f frequencies) add(m move, n int) {
	if f.paper {
		m.change.Result = batting.None
	}
	f.cells.add(cellKey{m.from, m.outcome}, m.change, n)
	onBases := baseChange{
		bases:   m.change.To.Bases,
		outs:    m.change.To.Outs - m.from.Outs,
		runs:    m.change.Runs,
		cleared: m.change.Cleared,
	}
	// Skip a play that its call cannot explain, such as a walk on ball three.
	d := m.delivery()
	if onBases.at(m.from, d) == m.change {
		f.calls.add(callKeyOf(m.from, m.outcome), d, n)
		f.baseChanges.add(baseKeyOf(m.from, m.outcome, d), onBases, n)
	}
}

func (f baseChange) at(from policy.Spot, d delivery) policy.Change {
	c := d.change(from)
	c.To.Bases = f.bases
	c.To.Outs += f.outs
	c.Runs = f.runs
	c.Cleared = f.cleared
	return normalise(c)
}

// pooled returns the estimate for a cell from the two tables.
func (f frequencies) pooled(from policy.Spot, outcome policy.Outcome) map[policy.Change]float64 {
	calls := maps.Clone(f.calls[callKeyOf(from, outcome)])
	if total(calls) < 10 { // so few plays might all be fouls, and the at-bat would never end
		calls = map[delivery]int{f.usualDelivery(from, outcome): 1}
	}
	shares := map[policy.Change]float64{}
	// The order is fixed so that the sums always round alike.
	for _, call := range slices.SortedFunc(maps.Keys(calls), compareDeliveries) {
		share := float64(calls[call]) / float64(total(calls))
		baseChanges := f.baseChanges[baseKeyOf(from, outcome, call)]
		if len(baseChanges) == 0 {
			shares[defaultChange(from, outcome, call)] += share
		}
		counts := map[policy.Change]int{}
		for onBases, n := range baseChanges {
			counts[onBases.at(from, call)] += n
		}
		plays := float64(total(counts))
		for change, n := range counts {
			shares[change] += share * float64(n) / plays
		}
	}
	return shares
}

func compareDeliveries(a, b delivery) int {
	return cmp.Or(cmp.Compare(a.call, b.call), cmp.Compare(a.result, b.result))
}

func (f frequencies) usualDelivery(from policy.Spot, outcome policy.Outcome) delivery {
	result := usualResult(from, outcome)
	if f.paper {
		return delivery{call: result.Call()}
	}
	return delivery{call: result.Call(), result: result}
}

func usualResult(from policy.Spot, outcome policy.Outcome) batting.Result {
	switch {
	case isThrow(outcome):
		return batting.None
	case outcome != policy.Stole && outcome != policy.Caught:
		return batting.Out
	case from.Balls < 3:
		return batting.Ball
	case from.Strikes < 2:
		return batting.Strike
	default:
		return batting.Strikeout
	}
}

// outcomesOf returns the outcomes that have a cell in a spot. The paper chooses a lead only with a
// runner alone on first. Other models also choose one with first and third, and solving either case
// needs the observed frequencies of the other.
func outcomesOf(from policy.Spot, paper bool) []policy.Outcome {
	alone := from
	alone.Bases &^= state.OnThird
	if paper || !alone.Decides() {
		return from.Outcomes()
	}
	return append(alone.Outcomes(), policy.Other)
}

// transitions returns every cell. The paper's are plain frequencies, and use
// the pooled estimate only where there are no plays at all.
func (d *Data) transitions(games sample, paper bool) []policy.Cell {
	f := d.frequencies(games, paper)
	var cells []policy.Cell
	for from := range policy.Spots(state.NoLimit) {
		for _, outcome := range outcomesOf(from, paper) {
			counts := f.cells[cellKey{from, outcome}]
			plays := total(counts)
			// own is the weight of the cell's own frequencies. Outside the paper's model, throws
			// use only the pooled estimate.
			own := float64(plays) / float64(plays+priorPlays)
			if paper && plays > 0 {
				own = 1
			} else if isThrow(outcome) {
				own = 0
			}
			shares := f.pooled(from, outcome)
			for change := range shares {
				shares[change] *= 1 - own
			}
			for change, n := range counts {
				shares[change] += own * float64(n) / float64(plays)
			}
			cells = append(cells, policy.Cell{From: from, Outcome: outcome, Plays: plays, Transitions: sortedTransitions(shares)})
		}
	}
	return cells
}

func sortedTransitions(shares map[policy.Change]float64) []policy.Transition {
	var list []policy.Transition
	for change, p := range shares {
		if p = scalar.Round(p, 7); p > 0 {
			list = append(list, policy.Transition{Change: change, P: p})
		}
	}
	order := func(c policy.Change) []int {
		flags := 0
		for i, set := range []bool{c.NewBatter, c.Throw, c.Cleared} {
			if set {
				flags |= 1 << i
			}
		}
		return []int{c.To.Outs, int(c.To.Bases), c.To.Balls, c.To.Strikes, c.Runs, flags, int(c.Result)}
	}
	slices.SortFunc(list, func(a, b policy.Transition) int {
		return cmp.Or(cmp.Compare(b.P, a.P), slices.Compare(order(a.Change), order(b.Change)))
	})
	return list
}

// move is one observed transition.
type move struct {
	// from has no disengagements, over which transitions are pooled.
	from    policy.Spot
	outcome policy.Outcome
	// call is "" for a pickoff throw.
	call   state.Call
	change policy.Change
	// forcedBalk is set if the throw exceeded the limit.
	forcedBalk bool
}

func moveOf(play *state.Play) move {
	m := move{
		from:       policy.SpotOf(play.Before),
		outcome:    leadOutcome(play),
		call:       play.Call,
		forcedBalk: play.Has(state.ForcedBalk, state.First),
	}
	m.from.Disengagements = 0

	change := policy.Change{
		To:        policy.SpotOf(play.After),
		Runs:      max(play.Runs(), 0),
		NewBatter: play.EndsPlateAppearance,
		Throw:     play.Kind == state.Pickoff,
		Result:    batting.ResultOf(play),
	}
	advanced := change.To.Bases != m.from.Bases || change.Runs > 0
	change.Cleared = advanced && play.After.Outs == play.Before.Outs
	m.change = normalise(change)
	return m
}

// goesBackward reports whether the move is a source's error, such as a runner or a ball being taken
// back.
func (m move) goesBackward() bool {
	c := m.change
	if c.NewBatter || c.To.Outs >= 3 {
		return false
	}
	progress := func(s policy.Spot) int { return batting.Progress(s.Bases, s.Outs, s.Balls, s.Strikes) }
	return !batting.GoesForward(progress(m.from), progress(c.To), c.Runs)
}

// delivery is the batter's side of a play. The paper's model uses only the call.
type delivery struct {
	call   state.Call
	result batting.Result
}

func (m move) delivery() delivery {
	return delivery{call: m.call, result: m.change.Result}
}

// under returns the move as it is counted in one outcome's cell: its own outcome's, or Other.
func (m move) under(outcome policy.Outcome) move {
	m.outcome = outcome
	if outcome == policy.BackSafely && m.forcedBalk {
		// The cell pools all failed throws, so count this as an ordinary one. The solver adds the
		// balk.
		m.change = policy.Change{To: m.from, Throw: true}
	}
	return m
}

// normalise gives equivalent changes the same representation.
func normalise(c policy.Change) policy.Change {
	c.To.Disengagements = 0
	if c.To.Outs >= 3 {
		c.To = policy.Spot{Outs: 3}
	}
	if c.NewBatter {
		c.To.Balls = 0
		c.To.Strikes = 0
	}
	c.Cleared = c.Cleared || c.NewBatter || c.To.Bases == 0
	return c
}

// defaultChange returns the simplest change for an outcome and a delivery. It is used where the
// data has no such play.
func defaultChange(from policy.Spot, outcome policy.Outcome, d delivery) policy.Change {
	c := d.change(from)
	others := from.Bases &^ state.OnFirst
	switch outcome {
	case policy.Stole:
		c.To.Bases = others | state.OnSecond
		c.Cleared = true
	case policy.PickedOff, policy.Caught:
		c.To.Bases = others
		c.To.Outs++
	default:
	}

	reached, isHit := basesOfHits[d.result]
	switch {
	case !c.NewBatter:
	case isHit:
		c.To.Bases, c.Runs = afterHit(c.To.Bases, reached)
	case d.call == state.Ball:
		c.To.Bases, c.Runs = c.To.Bases.Walk()
	default:
		c.To.Outs++
	}
	return normalise(c)
}

var basesOfHits = map[batting.Result]state.Base{
	batting.Single:  state.First,
	batting.Double:  state.Second,
	batting.HomeRun: state.Home,
}

// afterHit moves every runner as far as the batter goes.
func afterHit(bases state.Bases, reached state.Base) (after state.Bases, runs int) {
	for range reached {
		var scored int
		bases, scored = bases.Balk()
		runs += scored
	}
	if reached == state.Home {
		runs++
	}
	return bases | reached.Only(), runs
}

// change moves the count, and leaves the runners where they are.
func (d delivery) change(from policy.Spot) policy.Change {
	c := policy.Change{To: from, Throw: d.call == "", Result: d.result}
	c.To.Balls, c.To.Strikes, c.NewBatter = batting.CountAfter(from.Balls, from.Strikes, d.call)
	return c
}
