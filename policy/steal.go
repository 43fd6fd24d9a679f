package policy

import (
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy/glmm"
	"leadoff/state"
)

// stakes returns what a steal from a base gains if the runner is safe and loses
// if he is out, in the same count and with any other runner holding.
func (p *page) stakes(spot Spot, from state.Base) (gain, loss float64) {
	safe, out := spot, spot
	safe.Bases, safe.Disengagements = spot.Bases&^from.Only()|(from+1).Only(), 0
	out.Bases, out.Outs = spot.Bases&^from.Only(), spot.Outs+1
	value := func(s Spot) float64 { return p.stage.valueOf(s, p.solved[Exploit]) }
	return value(safe) - value(spot), value(spot) - value(out)
}

func breakEven(gain, loss float64) float64 {
	if gain <= 0 {
		return 1
	}
	return scalar.Round(max(loss, 0)/(gain+max(loss, 0)), 3)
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

func (b *Book) stealCall(s state.Situation, spot Spot) *state.StealCall {
	component, ok := StealComponent(spot)
	if !ok || int(component) >= len(b.model.Components) {
		return nil
	}
	from := spot.Bases.Stealer()
	p, lead := b.lookUp(s, s.Runner(from)), CentreLead
	if spot.Decides() {
		lead = p.lead(spot, Exploit)
	}
	logOdds, shared := p.stage.logOdds(p.players, Exploit, component, spot, lead), b.model.Components[component].InterceptError
	doubt := math.Sqrt(shared*shared + p.players.variance(component))
	chance := func(errors float64) float64 { return scalar.Round(glmm.Logistic(logOdds+errors*doubt), 3) }
	gain, loss := p.stakes(spot, from)

	call := &state.StealCall{
		Call: state.TossUp, Runner: s.Runner(from), From: from, To: from + 1,
		StealOdds:    state.StealOdds{Success: chance(0), BreakEven: breakEven(gain, loss)},
		SuccessRange: [2]float64{chance(-1), chance(1)},
		Gain:         scalar.Round(gain, 4), Loss: scalar.Round(loss, 4), Objective: p.stage.objective,
	}
	// Success is estimated from the attempts that runners chose to make, so it
	// flatters one who hardly ever goes.
	switch {
	case call.BreakEven > call.SuccessRange[1]:
		call.Call = state.Hold
	case call.BreakEven < call.SuccessRange[0] && p.players[Runner].proven[from]:
		call.Call = state.Go
	case call.BreakEven < call.SuccessRange[0]:
		call.Unproven = true
	}
	return call
}
