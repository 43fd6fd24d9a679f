package plan

import (
	"fmt"
	"slices"

	"leadoff/internal/base/levels"
	"leadoff/state"
)

// maxPerRole is more than a spring-training roster has. The work grows with runners times pitchers.
const maxPerRole = 60

// Plan is one team's plan against another. New works out its first page, and methods work out the rest.
type Plan struct {
	*Matchups
	Runners []Player
	Staff   *Staff
	// Grid has a column for each of the staff's pitchers.
	Grid []Column
	// Seasons are those that records are printed for, the latest first.
	Seasons []int
	// Notices say what the plan had to assume.
	Notices []string

	directory *directory
}

// Column is every runner against one battery.
type Column struct {
	Battery
	Steals []Steal
}

// Steal is the advice for one runner on first against one battery.
type Steal struct {
	Runner Player
	// Ladder is by the number of disengagements. Rung and Call are before any.
	Ladder []Rung
	Rung
	Call *state.StealCall

	situation state.Situation
}

// Rung is a lead, with the sign that goes with it.
type Rung struct {
	Lead float64
	Sign state.Sign
}

// New returns a plan. The starter and the catcher are as for Matchups.Find, or empty to go by the
// roster. Its errors are state.Refusals.
func New(m *Matchups, starter, catcher string) (*Plan, error) {
	if err := checkRosters(m); err != nil {
		return nil, err
	}
	d := newDirectory(m.Model)
	staff, err := newStaff(m, d, starter, catcher)
	if err != nil {
		return nil, err
	}

	p := &Plan{Matchups: m, Runners: d.runners(m), Staff: staff, Seasons: d.seasons, Notices: staff.Notices, directory: d}
	for _, pitcher := range staff.Pitchers {
		p.Grid = append(p.Grid, p.column(staff.battery(pitcher)))
	}
	if m.isFromRosters() {
		// A roster's totals have no year.
		p.Seasons = []int{0}
	}
	if m.isFromRosters() && levels.IsMajorLeague(m.Game.Rules) {
		p.Notices = append(p.Notices, "These are major-league values. For a college or a school, set the team's level.")
	}
	if len(p.Seasons) == 0 {
		p.Notices = append(p.Notices, "This model has no season records, so the plan has only its estimates.")
	}
	return p, nil
}

func checkRosters(m *Matchups) error {
	switch {
	case len(m.Batting.Runners) == 0 && m.isFromRosters():
		return state.Refusal(fmt.Sprintf("the %s roster has only pitchers; add its hitters", m.Us.Name))
	case len(m.Batting.Runners) == 0:
		return state.Refusal("the game has no rosters yet")
	}
	for team, roster := range []state.Roster{m.Batting, m.Fielding} {
		if most := max(len(roster.Runners), len(roster.Pitchers), len(roster.Catchers)); most > maxPerRole {
			name := [...]string{m.Us.Name, m.Them.Name}[team]
			return state.Refusal(fmt.Sprintf("a plan takes at most %d runners, pitchers or catchers a side; the %s roster has %d", maxPerRole, name, most))
		}
	}
	return nil
}

func (p *Plan) column(battery Battery) Column {
	column := Column{Battery: battery}
	for _, runner := range p.Runners {
		column.Steals = append(column.Steals, p.steal(runner, p.against(runner, battery)))
	}
	return column
}

func (m *Matchups) steal(runner Player, s state.Situation) Steal {
	counsel := m.Advise(s)
	steal := Steal{Runner: runner, Call: counsel.StealCall, situation: s}
	steal.Rung = Rung{Lead: counsel.Advice.Lead, Sign: counsel.StealCall.Sign}
	steal.Ladder = []Rung{steal.Rung}
	for s.Disengagements = 1; s.Disengagements < m.Rungs(); s.Disengagements++ {
		steal.Ladder = append(steal.Ladder, Rung{Lead: counsel.Advice.Ladder[s.Disengagements], Sign: m.book.StealCall(s).Sign})
	}
	return steal
}

// Starter returns the column of the starting battery.
func (p *Plan) Starter() Column { return p.Grid[0] }

// Level returns the level of play that the plan is for.
func (p *Plan) Level() levels.Level { return levels.Of(p.Game.Rules) }

// withSign returns the runners who have a sign after some disengagements, the safest first.
func (c Column) withSign(sign state.Sign, disengagements int) []Steal {
	steals := filter(c.Steals, func(s Steal) bool { return s.Ladder[disengagements].Sign == sign })
	slices.SortStableFunc(steals, safestFirst)
	return steals
}

// greenLights returns the runners who go before any throw, the safest first.
func (c Column) greenLights() []Steal { return c.withSign(state.SignGo, 0) }

func safestFirst(a, b Steal) int { return descending(a.Call.Success, b.Call.Success) }
