package report

import (
	"slices"

	"leadoff/internal/base/words"
	"leadoff/push/internal/plan"
	"leadoff/state"
)

// planPage is what plan.html shows. The later pages are worked out only if the template asks for them.
type planPage struct {
	*plan.Plan
	Served    bool
	Opponents []state.Team
	// Asked is what the page's links must ask for again.
	Asked PlanOptions

	Defence   plan.Defence
	Points    []plan.Point
	Stopwatch []plan.StopwatchRow
	ModelAge  string
}

func (p *Plan) page() planPage {
	page := planPage{Plan: p.plan, Asked: p.options, Defence: p.plan.Defence(), Stopwatch: p.plan.Stopwatch()}
	page.Points = p.plan.Points(page.Defence)
	page.ModelAge = words.ModelAge(page.Model.Through(), page.Game.Date)
	return page
}

// Against returns the opponent's label if it is one that the page offers, or else "".
func (page planPage) Against() string {
	if slices.Contains(page.Opponents, page.Them) {
		return page.Them.Abbreviation
	}
	return ""
}

// HasRealCounts reports whether any of their runners' attempts are known count by count.
func (page planPage) HasRealCounts() bool {
	return slices.ContainsFunc(page.Defence.Threats, func(t plan.Threat) bool { return t.Attempts > 0 })
}

// How much fits, on both Letter and A4.
const (
	// The first page has room for a lead against this many besides the starter, or for only a sign against more.
	pitchersWithLeads = 14
	pitchersOnAPage   = 25

	runnersOnACard      = 26
	runnersOnAStaffCard = 18
	pitchersOnACard     = 14
	pitchersOnAnInsert  = 16
)

// signGrid is some runners against some pitchers.
type signGrid struct {
	Pitchers []plan.Player
	Rows     []signRow
}

type signRow struct {
	Runner plan.Player
	// Starter is against the starter, and Steals are against the grid's pitchers.
	Starter plan.Steal
	Steals  []plan.Steal
	// Stopwatch is nil for a team with a feed.
	Stopwatch *plan.StopwatchRow
}

// grids cuts the runners against some pitchers into pieces that fit. There is a piece even with no pitchers.
func (page planPage) grids(columns []plan.Column, maxRunners, maxPitchers int) []signGrid {
	groups := slices.Collect(slices.Chunk(columns, maxPitchers))
	if len(groups) == 0 {
		groups = [][]plan.Column{nil}
	}
	var grids []signGrid
	for _, group := range groups {
		whole := page.grid(group)
		for rows := range slices.Chunk(whole.Rows, maxRunners) {
			grids = append(grids, signGrid{Pitchers: whole.Pitchers, Rows: rows})
		}
	}
	return grids
}

func (page planPage) grid(columns []plan.Column) signGrid {
	var grid signGrid
	for _, column := range columns {
		grid.Pitchers = append(grid.Pitchers, column.Pitcher)
	}
	for i, runner := range page.Runners {
		row := signRow{Runner: runner, Starter: page.Starter().Steals[i]}
		if page.Stopwatch != nil {
			row.Stopwatch = &page.Stopwatch[i]
		}
		for _, column := range columns {
			row.Steals = append(row.Steals, column.Steals[i])
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}

// PageGrids returns the first page's grid, and then any more that a long staff needs.
func (page planPage) PageGrids() []signGrid {
	return page.grids(page.Grid[1:], len(page.Runners), pitchersOnAPage)
}

// RunnerCards returns the sides of a pocket card that list only the runners.
func (page planPage) RunnerCards() []signGrid { return page.grids(nil, runnersOnACard, 1) }

// StaffCards returns the sides of a pocket card for the pitchers behind the starter.
func (page planPage) StaffCards() []signGrid {
	if len(page.Grid) == 1 || page.Staff.IsUnseen {
		return nil
	}
	return page.grids(page.Grid[1:], runnersOnAStaffCard, pitchersOnACard)
}

// Wristbands returns a grid of one row for each insert.
func (page planPage) Wristbands() []signGrid { return page.grids(page.Grid, 1, pitchersOnAnInsert) }

// HasLeads reports whether a grid on the first page has room for them.
func (g signGrid) HasLeads() bool { return len(g.Pitchers) <= pitchersWithLeads }

// Bullpen counts the relievers, who come first.
func (g signGrid) Bullpen() int { return len(g.Pitchers) - g.Rotation() }

// Rotation counts the other starting pitchers, who come last.
func (g signGrid) Rotation() int {
	if first := slices.IndexFunc(g.Pitchers, plan.Player.IsInRotation); first >= 0 {
		return len(g.Pitchers) - first
	}
	return 0
}

// StartsGroup reports whether a pitcher is the first of the bullpen or of the rotation.
func (g signGrid) StartsGroup(pitcher int) bool { return pitcher == 0 || pitcher == g.Bullpen() }
