package policy

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// stakes set going against staying over one whole pitch. The runner goes before he
// knows what the batter does, so both are given the same mix of results.
type stakes struct {
	// contested is the chance that the pitch leaves a steal to be decided: that it
	// is not hit, and neither forces the runner on nor ends the inning.
	contested float64
	// gain and loss are what being safe then adds and what being out costs, against staying.
	gain float64
	loss float64
	// headStart is what being on the move adds on balls in play, times their chance.
	headStart float64
}

// worth is what going adds to staying, for a runner with some chance of being safe.
func (s stakes) worth(success float64) float64 {
	return s.contested*(success*s.gain-(1-success)*s.loss) + s.headStart
}

// breakEven is the chance of being safe at which going is worth nothing.
func (s stakes) breakEven() float64 {
	switch {
	case s.worth(1) <= 0:
		return 1
	case s.worth(0) >= 0:
		return 0
	default:
		return s.worth(0) / (s.worth(0) - s.worth(1))
	}
}

// inTheSameCount returns the stakes of a steal by itself, as if no pitch came with it.
func inTheSameCount(spot Spot, worthOf valuer) stakes {
	s := stakes{contested: 1}
	s.gain, s.loss = contest(spot, batting.None, worthOf)
	return s
}

// contest returns the gain and the loss on a pitch with some result. Any other runner holds.
func contest(spot Spot, result batting.Result, worthOf valuer) (gain, loss float64) {
	from := spot.Bases.Stealer()
	others := spot.Bases &^ from.Only()

	safe := spot
	safe.Bases = others | (from + 1).Only()
	safe.Disengagements = 0

	out := spot
	out.Bases = others
	out.Outs++

	stayed := worthOf(afterPitch(spot, result))
	return worthOf(afterPitch(safe, result)) - stayed, stayed - worthOf(afterPitch(out, result))
}

// afterPitch moves the count and the batter, for a pitch that is not put in play.
func afterPitch(to Spot, result batting.Result) edge {
	to.Balls, to.Strikes, _ = batting.CountAfter(to.Balls, to.Strikes, result.Call())
	runs := 0
	if result.Ends() {
		to.Disengagements = 0
	}
	switch result {
	case batting.Walk:
		to.Bases, runs = to.Bases.Walk()
	case batting.Strikeout:
		to.Outs++
	default:
	}
	return edge{to: to.index(), runs: runs, result: result}
}

// isContested reports whether a runner who goes on a pitch with some result can be thrown out.
func isContested(spot Spot, result batting.Result) bool {
	switch result {
	case batting.Ball, batting.Strike:
		return true
	case batting.Walk:
		forced := spot.Bases.Has(state.First)
		return !forced
	case batting.Strikeout:
		return spot.Outs < 2
	default:
		return false
	}
}

// stakes are those of the steal from a spot. A model without hitters does not
// know what pitches come to, and gives those of the same count.
func (t *turn) stakes(spot Spot) stakes {
	worthOf := t.valuer(Exploit)
	var s stakes
	for i, share := range t.pitchMix(spot) {
		switch result := batting.Result(i); {
		case share == 0:
		case result.InPlay():
			s.headStart += share * t.headStart(spot, result)
		case isContested(spot, result):
			gain, loss := contest(spot, result, worthOf)
			s.contested += share
			s.gain += share * gain
			s.loss += share * loss
		}
	}
	if s.contested == 0 {
		return inTheSameCount(spot, worthOf)
	}
	s.gain /= s.contested
	s.loss /= s.contested
	return s
}

// pitchMix is the chance of each result for this batter, over all pitches in a spot.
// Runners go on more balls than that, and crediting those to the steal would flatter it.
func (t *turn) pitchMix(spot Spot) (shares [batting.Results]float64) {
	total := 0.0
	for _, next := range t.problem.model.transitions(spot, Other) {
		if next.Result == batting.None {
			continue
		}
		p := next.P * t.advantage.tilt(edge{to: next.To.index(), result: next.Result})
		shares[next.Result] += p
		total += p
	}
	if total > 0 {
		floats.Scale(1/total, shares[:])
	}
	return shares
}

// headStart is what a moving runner gains on a ball in play with some result. It is 0 on
// second base, from which too few runners are on the move to measure it.
func (t *turn) headStart(spot Spot, result batting.Result) float64 {
	if !t.problem.decides(spot) {
		return 0
	}
	edges := &t.problem.edges[spot.index()]
	hasResult := func(e edge) bool { return e.result == result }
	if !slices.ContainsFunc(edges[Interrupted], hasResult) || !slices.ContainsFunc(edges[Stayed], hasResult) {
		return 0
	}
	only := func(e edge) float64 {
		if hasResult(e) {
			return 1
		}
		return 0
	}
	worthOf := t.valuer(Exploit)
	return meanOver(edges[Interrupted], only, worthOf) - meanOver(edges[Stayed], only, worthOf)
}
