package policy

import (
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy/glmm"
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
