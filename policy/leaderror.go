package policy

import (
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
)

// leadSensitivity is how many feet one decision's best lead moves, by mode, for
// one unit of log-odds in each component.
type leadSensitivity [modes][PaperComponents]float64

// measureSensitivity solves half a unit either side of the average matchup. The result is by slot.
func (p *process) measureSensitivity() []leadSensitivity {
	sensitivity := make([]leadSensitivity, len(p.decisions))
	for c := range PaperComponents {
		below := p.averageEffects()
		above := below
		below[c] -= 0.5
		above[c] += 0.5
		for mode := range modes {
			low := p.forRuns().solve(below, mode).steps
			high := p.forRuns().solve(above, mode).steps
			for slot := range sensitivity {
				sensitivity[slot][mode][c] = feet(int(high[slot])) - feet(int(low[slot]))
			}
		}
	}
	return sensitivity
}

// leadError joins the bootstrap's error for average players to the doubt about
// these three. The bootstrap covers only runs under the major-league limit.
func (a *answer) leadError(spot Spot, mode Mode) float64 {
	bootstrapped, ok := a.problem.model.leadErrors[spot]
	if !ok || a.problem.objective != state.Runs || a.problem.limit != state.TwoFree {
		return 0
	}
	shared := bootstrapped.Exploit
	if mode == Equilibrium {
		shared = bootstrapped.Equilibrium
	}

	variance := shared * shared
	for c, feetPerUnit := range a.problem.sensitivity()[a.slot(spot)][mode] {
		variance += feetPerUnit * feetPerUnit * a.matchup.variance(a.problem.component(Component(c)))
	}
	return max(scalar.Round(math.Sqrt(variance), 1), 0.1)
}
