package report

import (
	"io"
	"slices"

	"leadoff/internal/base/safecsv"
	"leadoff/policy"
	"leadoff/push/internal/plan"
	"leadoff/state"
)

// PlanOptions say what a game plan is for. Model and Game are required.
type PlanOptions struct {
	Model *policy.Model
	Game  *state.Game
	// Team is "away", "home" or an abbreviation. Empty means the home side.
	Team string
	// Starter and Catcher are the other side's, each by a part of his name, his number or his id.
	// Empty means the one on the roster.
	Starter string
	Catcher string
	// Strategy is what the signs follow. Nil means the default.
	Strategy *state.Strategy
}

// Plan says who may run on whom, before the first pitch.
type Plan struct {
	options PlanOptions
	plan    *plan.Plan
}

// NewPlan returns a state.Refusal for a bad team, starter or catcher, and for a side with no runners.
func NewPlan(options PlanOptions) (*Plan, error) {
	half, err := plan.HalfOf(options.Game, options.Team)
	if err != nil {
		return nil, err
	}
	p, err := plan.New(plan.NewMatchups(options.Model, options.Game, half, options.Strategy), options.Starter, options.Catcher)
	if err != nil {
		return nil, err
	}
	return &Plan{options: options, plan: p}, nil
}

// Notices returns a sentence for each thing that the plan had to assume. Its first page has them too.
func (p *Plan) Notices() []string { return p.plan.Notices }

// Write writes the plan as one self-contained HTML file to print, or as CSV with a row for each runner and pitcher.
func (p *Plan) Write(w io.Writer, format Format) error {
	switch format {
	case HTML:
		return templates().ExecuteTemplate(w, "plan.html", p.page())
	case CSV:
		return p.writeCSV(w)
	default:
		return state.Refusal("a plan's format must be html or csv")
	}
}

// WriteServedHTML adds controls, which are not printed, to choose the starters and among some opponents.
func (p *Plan) WriteServedHTML(w io.Writer, opponents []state.Team) error {
	page := p.page()
	page.Served = true
	page.Opponents = opponents
	return templates().ExecuteTemplate(w, "plan.html", page)
}

// WriteFirstPage writes only the first page, as an element for a screen that has the plan's style sheet.
func (p *Plan) WriteFirstPage(w io.Writer) error {
	return templates().ExecuteTemplate(w, "plan-first-page", p.page())
}

func (p *Plan) writeCSV(w io.Writer) error {
	out := safecsv.NewWriter(w, slices.Concat(
		[]any{"game", "date", "source", "team", "opponent", "level"},
		[]any{"runner_id", "runner_name", "runner_number", "pitcher_id", "pitcher_name", "throws", "catcher_id", "catcher_name", "outs", "lead_ft"},
		signColumns,
		stealColumns,
		ladderColumns,
		[]any{"third_sign", "third_success", "model"},
	)...)
	game := p.plan.Game
	for _, panel := range p.plan.PitcherPanels() {
		for _, row := range panel.Rows {
			runner := row.Runner
			err := out.Write(slices.Concat(
				[]any{game.ID, game.Date, game.Source, p.plan.Us.Abbreviation, p.plan.Them.Abbreviation, p.plan.Level().Level},
				[]any{planIDCell(runner), runner.Name, runner.Number, planIDCell(panel.Player), panel.Name, panel.Throws},
				[]any{planIDCell(panel.With), panel.With.Name, plan.Outs, row.Lead},
				signCells(row.Call),
				stealCells(row.Call),
				ladderCells(row.Ladder),
				thirdCells(row.Third),
				[]any{p.plan.Model.ID()},
			)...)
			if err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

func planIDCell(p plan.Player) any {
	if p.IsStandIn {
		return nil
	}
	return idCell(p.Player)
}

func ladderCells(ladder []plan.Rung) []any {
	cells := emptyCells(ladderColumns)
	for i, rung := range ladder {
		cells[i] = rung.Lead
	}
	return cells
}

func thirdCells(call *state.StealCall) []any {
	if call == nil {
		return []any{nil, nil}
	}
	return []any{call.Sign, call.Success}
}
