package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/policy/internal/memory"
	"leadoff/state"
)

// ownLeadSkills are the keys under which a model file stores the usual leads that a club has
// measured, by role. They override Savant's.
var ownLeadSkills = map[policy.Role]state.Skill{
	policy.Runner:  "own lead taken",
	policy.Pitcher: "own lead allowed",
}

// measuredRows returns the rows that have a measured lead.
func (s sample) measuredRows() []*row {
	var rows []*row
	for _, r := range s.rows {
		if r.lead != noLead {
			rows = append(rows, r)
		}
	}
	return rows
}

// ownLeadBoards estimates each runner's and pitcher's usual lead relative to the league's. It
// alternates between the two roles, so that a runner's figure is adjusted for the pitchers whom he
// faced.
func ownLeadBoards(rows []*row, season int) map[state.Skill]*memory.Board {
	const rounds = 5
	var league [3]memory.Tally
	for _, r := range rows {
		league[r.disengagements].Sum += float64(r.lead)
		league[r.disengagements].Plays++
	}

	var tallies [policy.Roles]map[int]memory.Tally
	retally := func(role, opponent policy.Role) {
		tallies[role] = map[int]memory.Tally{}
		for _, r := range rows {
			mean := league[r.disengagements]
			other := tallies[opponent][int(r.players[opponent])]
			tally := tallies[role][int(r.players[role])]
			tally.Sum += float64(r.lead) - mean.Sum/mean.Plays - other.Sum/(other.Plays+priorChances)
			tally.Plays++
			tallies[role][int(r.players[role])] = tally
		}
	}
	for range rounds {
		retally(policy.Runner, policy.Pitcher)
		retally(policy.Pitcher, policy.Runner)
	}

	boards := map[state.Skill]*memory.Board{}
	for role, skill := range ownLeadSkills {
		boards[skill] = &memory.Board{Season: season, Tallies: map[int]memory.Tally{}}
		for id, tally := range tallies[role] {
			// For a player with fewer leads than this, Savant's figure is better.
			if tally.Plays >= priorChances {
				boards[skill].Tallies[id] = memory.Tally{Sum: scalar.Round(tally.Sum, 3), Plays: tally.Plays}
			}
		}
	}
	return boards
}

// The columns of a slopeFit. The first three are for 0, 1 and 2 throws made.
const (
	slopeColumn    = 3
	steeperColumn  = 4
	forecastColumn = 6
	slopeColumns   = 7
)

// How far a club's own leads may move the calibrated values, as standard deviations.
const (
	usualPrior   = 2
	slopePrior   = 0.3
	steeperPrior = 1
	// heldFixed is so narrow a prior that the forecast acts as an offset, not a fitted term.
	heldFixed = 1e-3
)

// slopeFit is a logistic regression of one component on the measured lead, by throws made.
type slopeFit struct {
	component policy.Component
	rows      int
	fit       *glmm.Fit
}

// fitSlopes fits the lead slopes to measured leads, starting from calibrated components. It skips a
// component whose measured plays all had the same result.
func fitSlopes(components []policy.Coefficients, plays []leadPlay) ([]slopeFit, error) {
	var fits []slopeFit
	for _, c := range leadComponents {
		design, informative := slopeDesign(c, &components[c], plays)
		if !informative {
			continue
		}
		fit, err := glmm.Estimate(design, nil)
		if err != nil {
			return nil, fmt.Errorf("fit the lead's slope in %s: %w", c, err)
		}
		fits = append(fits, slopeFit{component: c, rows: design.Rows(), fit: fit})
	}
	return fits, nil
}

func slopeDesign(c policy.Component, k *policy.Coefficients, plays []leadPlay) (design *glmm.Design, informative bool) {
	design = glmm.NewDesign(slopeColumns, 0)
	for throws, usual := range k.Usual {
		design.SetPrior(throws, -usual, usualPrior)
	}
	design.SetPrior(slopeColumn, k.Lead, slopePrior)
	for i, steeper := range k.Steeper[1:] {
		design.SetPrior(steeperColumn+i, steeper, steeperPrior)
	}
	design.SetPrior(forecastColumn, 1, heldFixed)

	seen := map[bool]bool{}
	for i := range plays {
		p := &plays[i]
		happened, described := formulas[c].response(p.row)
		if !described || p.lead == noLead {
			continue
		}
		seen[happened] = true

		var values [slopeColumns]float64
		lead := float64(p.lead) - policy.CentreLead
		values[p.throws] = 1
		// The forecast has the players' usual leads in it already.
		values[slopeColumn] = lead - float64(p.usualLead)
		if p.throws > 0 {
			values[steeperColumn+p.throws-1] = lead
		}
		values[forecastColumn] = p.advised(c, k) + p.rulesEffect(k)
		design.Add(happened, values[:], nil)
	}
	return design, len(seen) == 2
}

// setSlopes puts a slopeFit's estimates, or a draw of them, in place of the calibrated values.
func setSlopes(k *policy.Coefficients, estimates []float64) {
	for throws := range k.Usual {
		k.Usual[throws] = -estimates[throws]
	}
	k.Lead = estimates[slopeColumn]
	copy(k.Steeper[1:], estimates[steeperColumn:forecastColumn])
}

// slope returns the lead's slope and its standard error, after the given number of throws.
func (s slopeFit) slope(throws int) (slope, err float64) {
	columns := []int{slopeColumn}
	if throws > 0 {
		columns = append(columns, steeperColumn+throws-1)
	}
	variance := 0.0
	for _, i := range columns {
		slope += s.fit.Fixed[i]
		for _, j := range columns {
			variance += s.fit.Covariance.At(i, j)
		}
	}
	return slope, math.Sqrt(variance)
}

// slopeFitOf returns a component's fit, and reports false if its slope was not measured.
func slopeFitOf(fits []slopeFit, c policy.Component) (slopeFit, bool) {
	i := slices.IndexFunc(fits, func(s slopeFit) bool { return s.component == c })
	if i < 0 {
		return slopeFit{}, false
	}
	return fits[i], true
}
