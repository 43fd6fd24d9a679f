package policy

import (
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy/glmm"
	"leadoff/state"
)

func breakEven(gain, loss float64) float64 {
	if gain <= 0 {
		return 1
	}
	loss = max(loss, 0)
	return scalar.Round(loss/(gain+loss), 3)
}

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

func (b *Book) stealCall(s state.Situation, spot Spot) *state.StealCall {
	component, ok := b.model.stealComponent(spot)
	if !ok {
		return nil
	}
	from := spot.Bases.Stealer()
	a := b.lookUp(s, s.Runner(from), spot.Bases)
	success, successRange := a.stealSuccess(component, spot)
	gain, loss := a.problem.stakes(spot, from, a.solved[Exploit])

	call := &state.StealCall{
		Call:         state.TossUp,
		Runner:       s.Runner(from),
		From:         from,
		To:           from + 1,
		StealOdds:    state.StealOdds{Success: success, BreakEven: breakEven(gain, loss)},
		SuccessRange: successRange,
		Gain:         scalar.Round(gain, 4),
		Loss:         scalar.Round(loss, 4),
		Objective:    a.problem.objective,
	}
	// Success is estimated from the attempts that runners chose to make, so it
	// flatters one who hardly ever goes.
	switch {
	case call.BreakEven > successRange[1]:
		call.Call = state.Hold
	case call.BreakEven < successRange[0] && a.matchup.players[Runner].proven[from]:
		call.Call = state.Go
	case call.BreakEven < successRange[0]:
		call.Unproven = true
	}
	return call
}

// stealSuccess is at the advised lead, where there is one. The range is a standard error each way.
func (a *answer) stealSuccess(c Component, spot Spot) (success float64, successRange [2]float64) {
	lead := CentreLead
	if a.problem.decides(spot) {
		lead = a.lead(spot, Exploit)
	}
	k := &a.problem.model.Components[c]
	limit := a.problem.limit
	logOdds := k.logOdds(limit, spot, lead) + a.matchup.effects[c] + k.rulesEffect(limit, Exploit)
	doubt := math.Sqrt(k.InterceptError*k.InterceptError + a.matchup.variance(c))

	chance := func(logOdds float64) float64 { return scalar.Round(glmm.Logistic(logOdds), 3) }
	return chance(logOdds), [2]float64{chance(logOdds - doubt), chance(logOdds + doubt)}
}
