package fit

import (
	"fmt"
	"slices"

	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/state"
)

// StealSlope tests what a foot of lead does to a steal's log-odds, on attempts whose leads were measured.
type StealSlope struct {
	Attempts int
	Measured float64
	Error    float64
	// Model is the slope that the model uses.
	Model float64
}

// stealSlope is nil without attempts. Its regression has each player's own effect,
// since runners take longer leads against the pitchers who are easy to steal on.
func (d *Data) stealSlope(model *policy.Model) (*StealSlope, error) {
	if len(d.attempts) == 0 {
		return nil, nil
	}
	var seasons []int
	for _, a := range d.attempts {
		seasons = append(seasons, a.Season)
	}
	slices.Sort(seasons)
	seasons = slices.Compact(seasons)

	boards, _ := d.datedBoards(slices.Max(seasons))
	rosters := newRoster().meet(d, boards).bySeason(seasons)

	const leadColumn = 1
	playerColumns := slices.Concat(speed, arm)
	design := glmm.NewDesign(leadColumn+1+len(playerColumns), len(everyone))
	levels := []map[int32]int{{}, {}, {}}
	for _, a := range d.attempts {
		r := row{players: [policy.Roles]int32{int32(a.Runner), int32(a.Pitcher), int32(a.Catcher)}}
		f := rosters[a.Season].factsOf(&gameRecord{rules: state.CurrentRules()}, &r)
		values := []float64{1, a.Lead - policy.CentreLead}
		for _, c := range playerColumns {
			values = append(values, c.value(&f))
		}
		var own []int
		for role, id := range r.players {
			own = append(own, levelOf(levels[role], id))
		}
		design.Add(a.Safe, values, own)
	}

	fit, err := glmm.Estimate(design, nil)
	if err != nil {
		return nil, fmt.Errorf("fit the steal's slope: %w", err)
	}
	return &StealSlope{
		Attempts: design.Rows(),
		Measured: fit.Fixed[leadColumn],
		Error:    fit.FixedError(leadColumn),
		Model:    model.Components[policy.StolenBase].Lead,
	}, nil
}
