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

// tossUpMargin is the smallest gap between success and break-even that gives a call of go or hold.
// Without it, the small changes from pitch to pitch would flip the call back and forth.
const tossUpMargin = 0.03

// chanceDecimals rounds a probability to a tenth of a percentage point.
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

// stealComponent is like StealComponent, but also reports false if this model lacks the component.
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

// steal returns the steal available in a spot, or nil if the model calls none there.
func (b *Book) steal(s state.Situation, spot Spot) *steal {
	component, ok := b.model.stealComponent(spot)
	if !ok {
		return nil
	}
	runner := s.Runner(spot.Bases.Stealer())
	return b.live().lookUp(s, runner, spot.Bases).steal(component, spot)
}

// steal holds the inputs to one steal call.
type steal struct {
	*lookup
	component Component
	spot      Spot
	// lead is the advised one, where there is one.
	lead   float64
	light  greenLight
	stakes stakes
}

func (l *lookup) steal(c Component, spot Spot) *steal {
	s := &steal{lookup: l, component: c, spot: spot, lead: CentreLead, light: l.greenLight(c, spot), stakes: l.stakes(spot)}
	if l.problem.decides(spot) {
		s.lead = l.lead(spot, Exploit)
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
		SuccessRange: [2]float64{chance(logOdds - s.light.stdErr), chance(logOdds + s.light.stdErr)},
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

// verdictOf returns go, hold or toss-up. It uses the rounded numbers that users see, so that the
// call never contradicts them.
func verdictOf(odds state.StealOdds) state.Verdict {
	gap := scalar.Round(odds.Success-odds.BreakEven, chanceDecimals)
	switch {
	case math.Abs(gap) < tossUpMargin:
		return state.TossUp
	case gap > 0:
		return state.Go
	default:
		return state.Hold
	}
}

// Success is measured on attempts that runners chose to make, so it overstates the chance of a
// runner who is told to go. The discount corrects for that. It is estimated from plays after a
// throw over, when runners go more often and do worse at the same lead.
const (
	// discountSlope is the drop in the log-odds of being safe per unit rise in the log-odds of
	// going. It is poorly known.
	discountSlope = 0.14
	// greenLightRate is the share of pitches on which a runner with the green light goes: about one
	// per batter.
	greenLightRate = 0.25
	// thirdAttemptRatio is the rate of attempts at third relative to attempts at second.
	thirdAttemptRatio = 0.25
)

// greenLight holds the log-odds of being safe for a runner who is told to go.
type greenLight struct {
	// atCentre is the log-odds at CentreLead for attempts that he chooses himself.
	atCentre float64
	slope    float64
	discount float64
	// shortfall is the part of atCentre that is carried over from his weakness at stealing second.
	// It is 0 for StolenBase itself.
	shortfall float64
	// stdErr is the standard error of atCentre.
	stdErr float64
}

func (l *lookup) greenLight(c Component, spot Spot) greenLight {
	m := l.problem.model
	k := &m.Components[c]
	limit := l.problem.limit
	runner := l.matchup.players[Runner]

	g := greenLight{
		atCentre: k.logOdds(limit, spot, CentreLead) + l.matchup.effects[c] + k.rulesEffect(limit, Exploit),
		slope:    k.slope(term.ThrowsMade(limit, spot.Disengagements)),
		discount: l.problem.discount(c, spot, l.matchup.effects[RunnerGoing]),
		stdErr:   math.Sqrt(k.InterceptError*k.InterceptError + l.matchup.variance(c)),
	}
	if c != StolenBase && runner.evidence != state.Timed {
		// The other steals are too rare to tell runners apart, and poor runners try them only when
		// the base is conceded. So assume that a runner who is poor at stealing second is equally
		// poor at these.
		g.shortfall = min(runner.effect[StolenBase], 0)
		g.atCentre += g.shortfall
	}
	return g
}

// discount returns the drop in the log-odds of being safe for a runner who is told to go. It grows
// with how much more often the green light sends him than he would go unprompted, given his
// matchup's effect on going. It is 0 in the paper's model.
func (p *process) discount(c Component, spot Spot, effect float64) float64 {
	if p.model.Paper {
		return 0
	}
	// Runners go more often in some counts. Ignore that unless the success model also has a term
	// for the count.
	if hasOwnTerm := c == StolenBase && spot.fullCount(); !hasOwnTerm {
		spot.Balls = 0
		spot.Strikes = 0
	}
	k := &p.model.Components[RunnerGoing]
	going := k.logOdds(p.limit, spot, CentreLead) + effect + k.rulesEffect(p.limit, Exploit)
	if spot.Bases.Stealer() == state.Second {
		going += math.Log(thirdAttemptRatio)
	}
	return discountSlope * max(average.Logit(greenLightRate)-going, 0)
}

func (g greenLight) logOdds(lead float64) float64 {
	return g.atCentre + g.slope*(lead-CentreLead) - g.discount
}

func (g greenLight) chance(lead float64) float64 {
	return glmm.Logistic(g.logOdds(lead))
}

// stakes compare going with staying over one whole pitch. The runner goes before he knows what the
// batter does, so both choices get the same mix of pitch results.
type stakes struct {
	// contested is the probability that the runner can be thrown out on the pitch: it is not hit,
	// does not force him to advance, and does not end the inning.
	contested float64
	// gain and loss are the value of being safe and the cost of being out on a contested pitch,
	// compared with staying.
	gain float64
	loss float64
	// headStart is the gain from already running when the ball is put in play, times the
	// probability of that.
	headStart float64
}

// worth returns the value of going minus that of staying, for a given probability of being safe.
func (s stakes) worth(success float64) float64 {
	return s.contested*(success*s.gain-(1-success)*s.loss) + s.headStart
}

// breakEven returns the probability of being safe at which going and staying are equal.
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

// stakesWithoutPitch returns the stakes of a steal by itself, as if no pitch came with it.
func stakesWithoutPitch(spot Spot, valueOf valuer) stakes {
	s := stakes{contested: 1}
	s.gain, s.loss = gainAndLoss(spot, batting.None, valueOf)
	return s
}

// gainAndLoss returns the gain if safe and the loss if out, on a pitch with the given result. Any
// other runner holds.
func gainAndLoss(spot Spot, result batting.Result, valueOf valuer) (gain, loss float64) {
	from := spot.Bases.Stealer()
	others := spot.Bases &^ from.Only()

	safe := spot
	safe.Bases = others | (from + 1).Only()
	safe.Disengagements = 0

	out := spot
	out.Bases = others
	out.Outs++

	stayed := valueOf(afterPitch(spot, result))
	return valueOf(afterPitch(safe, result)) - stayed, stayed - valueOf(afterPitch(out, result))
}

// afterPitch returns the edge for a pitch that is not put in play: it advances the count and the
// batter.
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

// stakes returns the stakes of stealing from a spot. A model without hitters has no pitch results,
// so it falls back to stakesWithoutPitch.
func (pa *plateAppearance) stakes(spot Spot) stakes {
	valueOf := pa.valuer(Exploit)
	var s stakes
	for i, share := range pa.pitchMix(spot) {
		switch result := batting.Result(i); {
		case share == 0:
		case result.InPlay():
			s.headStart += share * pa.headStart(spot, result)
		case isContested(spot, result):
			gain, loss := gainAndLoss(spot, result, valueOf)
			s.contested += share
			s.gain += share * gain
			s.loss += share * loss
		}
	}
	if s.contested == 0 {
		return stakesWithoutPitch(spot, valueOf)
	}
	s.gain /= s.contested
	s.loss /= s.contested
	return s
}

// pitchMix returns the probability of each result for this batter, over all pitches in a spot.
// Pitches on which runners go are more often balls, and crediting those to the steal would
// overstate it.
func (pa *plateAppearance) pitchMix(spot Spot) (shares [batting.Results]float64) {
	total := 0.0
	for _, next := range pa.problem.model.transitions(spot, Other) {
		if next.Result == batting.None {
			continue
		}
		p := next.P * pa.advantage.multiplier(edge{to: next.To.index(), result: next.Result})
		shares[next.Result] += p
		total += p
	}
	if total > 0 {
		floats.Scale(1/total, shares[:])
	}
	return shares
}

// headStart returns what a moving runner gains on a ball in play with the given result. It is 0
// from second base, where too few runners go with the pitch to measure it.
func (pa *plateAppearance) headStart(spot Spot, result batting.Result) float64 {
	if !pa.problem.decides(spot) {
		return 0
	}
	edges := &pa.problem.edges[spot.index()]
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
	valueOf := pa.valuer(Exploit)
	return meanOver(edges[Interrupted], only, valueOf) - meanOver(edges[Stayed], only, valueOf)
}
