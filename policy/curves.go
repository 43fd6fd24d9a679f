package policy

import (
	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
)

// Curve is the advice at one number of disengagements, with what any other
// lead would bring. Each list runs from 0 to 20 feet in tenths.
type Curve struct {
	Advice    *state.Advice    `json:"advice"`
	StealCall *state.StealCall `json:"steal_call"`
	Throw     []float64        `json:"throw_chance"`
	Pickoff   []float64        `json:"pickoff_chance"`
	Success   []float64        `json:"steal_success"`
	Cost      []float64        `json:"cost"` // of one play at that lead, in the objective's unit
}

// Curves returns a curve for each number of disengagements in the situation's
// count, or nil if it has no lead to choose.
func (b *Book) Curves(s state.Situation) []Curve {
	spot := spotUnder(b.rules, s)
	if b.model.whyNoLead(spot) != "" {
		return nil
	}
	a := b.live().lookUp(s, s.First, spot.Bases)
	curves := make([]Curve, b.rules.Limit.Counted()+1)
	for spot.Disengagements = range curves {
		steal := a.steal(a.problem.component(StolenBase), spot)
		call := steal.call()
		curve := Curve{Advice: a.advice(spot, call.StealOdds), StealCall: call}
		odds := a.odds(spot, Exploit)
		cost := a.cost(spot)
		for step := range leadSteps {
			chances := odds.at(step)
			curve.Throw = append(curve.Throw, scalar.Round(chances[PickoffAttempt], 4))
			curve.Pickoff = append(curve.Pickoff, scalar.Round(chances.pickoff(), 5))
			curve.Success = append(curve.Success, scalar.Round(steal.light.chance(feet(step)), chanceDecimals))
			curve.Cost = append(curve.Cost, scalar.Round(cost(step), 7))
		}
		curves[spot.Disengagements] = curve
	}
	return curves
}
