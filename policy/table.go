package policy

import (
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
)

// Method is a way of solving. All three give the same leads.
type Method int

// The methods. The last two are the paper's, and far slower.
const (
	Tuned Method = iota
	ValueIteration
	PolicyIteration
)

// Row is the best lead in one spot.
type Row struct {
	Outs           int     `json:"outs"`
	Balls          int     `json:"balls"`
	Strikes        int     `json:"strikes"`
	Disengagements int     `json:"disengagements"`
	Lead           float64 `json:"lead_ft"`
	Error          float64 `json:"se_ft,omitempty"`
}

// Table is a matchup's whole policy.
type Table struct {
	Rows      []Row
	Objective state.Objective
	// Value is that of the start of the half-inning.
	Value float64
	Notes []string
}

// Table solves for the runner on first, battery, inning and score of s.
func (b *Book) Table(s state.Situation, mode Mode, method Method) Table {
	p := *b.lookUp(s, s.First)
	switch method {
	case ValueIteration:
		p.solved[mode] = p.stage.valueIteration(p.players, mode)
	case PolicyIteration:
		p.solved[mode] = p.stage.policyIteration(p.players, mode)
	case Tuned:
	}
	table := Table{Objective: p.stage.objective, Value: p.stage.valueOf(Spot{}, p.solved[mode]), Notes: p.notes(CentreLead)}
	for _, spot := range slices.Backward(p.stage.decisions) {
		table.Rows = append(table.Rows, Row{spot.Outs, spot.Balls, spot.Strikes, spot.Disengagements, p.lead(spot, mode), p.leadError(spot, mode)})
	}
	return table
}

// Evaluate returns what Table.Value would be if the runner kept to fixed leads.
func (b *Book) Evaluate(s state.Situation, mode Mode, lead func(Spot) float64) float64 {
	p := b.lookUp(s, s.First)
	return p.stage.valueOf(Spot{}, p.stage.evaluate(p.players, mode, p.stage.fixed(lead)))
}

// LeagueLeads are the means of 2023, by disengagements, as the paper reports them.
func LeagueLeads(s Spot) float64 { return [...]float64{9.5, 10.3, 11.0}[s.Disengagements] }

// TwoFootRule starts at the league's mean and adds two feet after each disengagement.
func TwoFootRule(s Spot) float64 { return LeagueLeads(Spot{}) + 2*float64(s.Disengagements) }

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
	if !spot.Decides() {
		return nil
	}
	p := b.lookUp(s, s.First)
	odds, curves := p.stage.odds(p.players, Exploit), make([]Curve, b.rules.Limit.Counted()+1)
	for spot.Disengagements = range curves {
		slot := p.stage.slot[spot.index()]
		curve, cost := Curve{Advice: p.advice(spot), StealCall: b.stealCall(s, spot)}, p.cost(odds, slot)
		for step := range leadSteps {
			chances := odds.at(slot, step)
			curve.Throw = append(curve.Throw, scalar.Round(chances[PickoffAttempt], 4))
			curve.Pickoff = append(curve.Pickoff, scalar.Round(chances[PickoffAttempt]*chances[PickoffSuccess], 5))
			curve.Success = append(curve.Success, scalar.Round(chances[StolenBase], 3))
			curve.Cost = append(curve.Cost, scalar.Round(cost(step), 7))
		}
		curves[spot.Disengagements] = curve
	}
	return curves
}
