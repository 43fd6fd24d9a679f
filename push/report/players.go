package report

import (
	"io"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/internal/base/safecsv"
	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/push/internal/plan"
	"leadoff/state"
)

// Players ranks a model's players, each with his real record beside the model's estimate.
type Players struct {
	model    *policy.Model
	rankings []plan.Ranking
}

// RankPlayers ranks those in each of some roles.
func RankPlayers(model *policy.Model, roles ...policy.Role) *Players {
	p := &Players{model: model}
	for _, role := range roles {
		p.rankings = append(p.rankings, plan.Rank(model, role))
	}
	return p
}

// Write writes one self-contained page whose tables can be sorted, or CSV with a row for each player and role.
func (p *Players) Write(w io.Writer, format Format) error {
	switch format {
	case HTML:
		return p.writePage(w, false)
	case CSV:
		return p.writeCSV(w)
	default:
		return state.Refusal("the players' format must be html or csv")
	}
}

// WriteServedHTML writes the page with links to the other roles, and from each player to the what-if page.
func (p *Players) WriteServedHTML(w io.Writer) error { return p.writePage(w, true) }

// playersPage is what players.html shows.
type playersPage struct {
	Served   bool
	Roles    []policy.Role
	Rankings []plan.Ranking
	Model    string
	ModelAge string
}

func (p *Players) writePage(w io.Writer, served bool) error {
	return templates().ExecuteTemplate(w, "players.html", playersPage{
		Served:   served,
		Roles:    []policy.Role{policy.Runner, policy.Pitcher, policy.Catcher},
		Rankings: p.rankings,
		Model:    p.model.ID(),
		ModelAge: words.ModelAge(p.model.Through(), ""),
	})
}

var recordColumns = []any{"season", "sb", "cs", "picked_off", "previous_season", "previous_sb", "previous_cs", "previous_picked_off"}

func (p *Players) writeCSV(w io.Writer) error {
	out := safecsv.NewWriter(w, slices.Concat(
		[]any{"rank", "id", "name", "role", "throws"},
		recordColumns,
		[]any{"success", "success_low", "success_high", "lead_ft", "sign", "usual_going", "usual_throw"},
		[]any{"move_percentile", "hold_percentile", "plays", "basis", "model"},
	)...)
	for _, ranking := range p.rankings {
		for _, r := range ranking.Players {
			call := r.Call
			err := out.Write(slices.Concat(
				[]any{r.Rank, r.ID, r.Name, r.Role, r.Throws},
				recordCells(r.Player, ranking.Seasons),
				[]any{call.Success, call.SuccessRange[0], call.SuccessRange[1], r.Lead, call.Sign, scalar.Round(r.Going, 4), scalar.Round(r.Throwing, 4)},
				[]any{percentileCell(r.Scouted.Move), percentileCell(r.Scouted.Hold), r.Plays, r.Evidence, p.model.ID()},
			)...)
			if err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// recordCells leaves a season's cells empty if he did not play in it.
func recordCells(p plan.Player, seasons []int) []any {
	var cells []any
	for _, season := range seasons {
		if record := p.In(season); record != nil {
			cells = append(cells, season, record.Stolen, record.Caught, record.PickedOff)
		} else {
			cells = append(cells, nil, nil, nil, nil)
		}
	}
	return append(cells, emptyCells(recordColumns)...)[:len(recordColumns)]
}

func percentileCell(percentile int) any {
	if percentile == 0 {
		return nil
	}
	return percentile
}
