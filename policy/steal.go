package policy

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy/glmm"
	"leadoff/policy/internal/average"
	"leadoff/policy/internal/batting"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// closestCall is the least gap between success and break-even that makes a call. Without
// it, the small changes of each pitch would have the call flicker between go and hold.
const closestCall = 0.03

// chanceDecimals is a tenth of a point.
const chanceDecimals = 3

// StealComponent returns the component that gives a steal's chance from these
// bases, and reports false where Leadoff calls no steal.
func StealComponent(spot Spot) (Component, bool) {
	switch from := spot.Bases.Stealer(); {
	case from == state.Plate, spot.runnersGo():
		return 0, false
	case from == state.Second:
		return StealOfThird, true
	case spot.Bases.Has(state.Third):
		return StealWithThird, true
	default:
		return StolenBase, true
	}
}

// stealComponent also reports false for a steal that the model has no component for.
func (m *Model) stealComponent(spot Spot) (Component, bool) {
	c, ok := StealComponent(spot)
	return c, ok && int(c) < len(m.Components)
}

// StealCall returns the call that Advise would, or nil where there is none.
func (b *Book) StealCall(s state.Situation) *state.StealCall {
	if steal := b.steal(s, spotUnder(b.rules, s)); steal != nil {
		return steal.call()
	}
	return nil
}

// steal is nil where the model calls none.
func (b *Book) steal(s state.Situation, spot Spot) *steal {
	component, ok := b.model.stealComponent(spot)
	if !ok {
		return nil
	}
	runner := s.Runner(spot.Bases.Stealer())
	return b.live().lookUp(s, runner, spot.Bases).steal(component, spot)
}

// steal is what one call rests on.
type steal struct {
	*answer
	component Component
	spot      Spot
	// lead is the advised one, where there is one.
	lead   float64
	light  greenLight
	stakes stakes
}

func (a *answer) steal(c Component, spot Spot) *steal {
	s := &steal{answer: a, component: c, spot: spot, lead: CentreLead, light: a.greenLight(c, spot), stakes: a.stakes(spot)}
	if a.problem.decides(spot) {
		s.lead = a.lead(spot, Exploit)
	}
	return s
}

func (s *steal) call() *state.StealCall {
	logOdds := s.light.logOdds(s.lead)
	chance := func(logOdds float64) float64 { return scalar.Round(glmm.Logistic(logOdds), chanceDecimals) }
	odds := state.StealOdds{Success: chance(logOdds), BreakEven: scalar.Round(s.stakes.breakEven(), chanceDecimals)}
	from := s.spot.Bases.Stealer()
	return &state.StealCall{
		Call:         verdictOf(odds),
		Runner:       s.situation.Runner(from),
		From:         from,
		To:           from + 1,
		StealOdds:    odds,
		SuccessRange: [2]float64{chance(logOdds - s.light.doubt), chance(logOdds + s.light.doubt)},
		Gain:         scalar.Round(s.stakes.gain, 4),
		Loss:         scalar.Round(s.stakes.loss, 4),
		Objective:    s.problem.objective,
		Worth:        scalar.Round(s.stakes.worth(glmm.Logistic(logOdds)), 5),
		Reason:       s.reason(),
		Discount:     scalar.Round(chance(logOdds+s.light.discount)-odds.Success, chanceDecimals),
		Contested:    scalar.Round(s.stakes.contested, chanceDecimals),
		HeadStart:    scalar.Round(s.stakes.headStart, 4),
		Batter:       s.problem.model.batterEvidence(s.situation.Batter),
		FromTimes:    s.matchup.isTimed(),
	}
}

// verdictOf goes by the numbers as they are shown, so that a call never disagrees with them.
func verdictOf(odds state.StealOdds) state.Verdict {
	gap := scalar.Round(odds.Success-odds.BreakEven, chanceDecimals)
	switch {
	case math.Abs(gap) < closestCall:
		return state.TossUp
	case gap > 0:
		return state.Go
	default:
		return state.Hold
	}
}

// Success is measured on the attempts that runners chose to make, which flatters one who is
// told to go. After throws over, runners go more often and do worse at the same lead.
const (
	// discountSlope is how much worse, in log-odds of being safe for one of going. It is loosely known.
	discountSlope = 0.14
	// greenLightRate is the share of pitches that a runner with the green light goes on: about one to a batter.
	greenLightRate = 0.25
	// thirdForSecond is how many tries at third there are for one at second, on as many pitches.
	thirdForSecond = 0.25
)

// greenLight is the chance of being safe for a runner who is told to go, in log-odds.
type greenLight struct {
	// atCentre is that of the attempts that he would choose, at CentreLead.
	atCentre float64
	slope    float64
	discount float64
	// shortfall is the part of atCentre that he is taken to lack on a steal other than the paper's.
	shortfall float64
	// doubt is the standard error of atCentre.
	doubt float64
}

func (a *answer) greenLight(c Component, spot Spot) greenLight {
	m := a.problem.model
	k := &m.Components[c]
	limit := a.problem.limit
	runner := a.matchup.players[Runner]

	g := greenLight{
		atCentre: k.logOdds(limit, spot, CentreLead) + a.matchup.effects[c] + k.rulesEffect(limit, Exploit),
		slope:    k.slope(term.ThrowsMade(limit, spot.Disengagements)),
		discount: a.problem.discount(c, spot, a.matchup.effects[RunnerGoing]),
		doubt:    math.Sqrt(k.InterceptError*k.InterceptError + a.matchup.variance(c)),
	}
	if c != StolenBase && runner.evidence != state.Timed {
		// The other steals are too few to tell runners apart, and poor runners try them only
		// when they are given away. So one who is poor at stealing second is as poor at these.
		g.shortfall = min(runner.effect[StolenBase], 0)
		g.atCentre += g.shortfall
	}
	return g
}

// discount grows with how much more often the green light would send a runner than he goes
// by himself, given his matchup's effect on going. The paper has none.
func (p *process) discount(c Component, spot Spot, effect float64) float64 {
	if p.model.Paper {
		return 0
	}
	// Runners go more in some counts. That is set aside unless the chance of success has a term for the count.
	if hasOwnTerm := c == StolenBase && spot.fullCount(); !hasOwnTerm {
		spot.Balls = 0
		spot.Strikes = 0
	}
	k := &p.model.Components[RunnerGoing]
	going := k.logOdds(p.limit, spot, CentreLead) + effect + k.rulesEffect(p.limit, Exploit)
	if spot.Bases.Stealer() == state.Second {
		going += math.Log(thirdForSecond)
	}
	return discountSlope * max(average.Logit(greenLightRate)-going, 0)
}

func (g greenLight) logOdds(lead float64) float64 {
	return g.atCentre + g.slope*(lead-CentreLead) - g.discount
}

func (g greenLight) chance(lead float64) float64 {
	return glmm.Logistic(g.logOdds(lead))
}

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
