package report

import (
	"io"
	"slices"
	"strings"

	"leadoff/internal/base/safecsv"
	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/push/internal/plan"
	"leadoff/state"
)

// Card shows each of one side's runners against each opposing pitcher. Its methods return a
// state.Refusal for a bad team, catcher or format, and for a game with no rosters.
type Card struct {
	Model *policy.Model
	Game  *state.Game
	// Team is "away", "home" or an abbreviation. Empty means the home side.
	Team string
	// Catcher is a name, an MLB id or a percentile. Empty means the starter, or else the first on the roster.
	Catcher string
	// Strategy is what the signs follow. Nil means the default.
	Strategy *state.Strategy
}

// Side returns the team whose runners the card shows.
func (c Card) Side() (state.Team, error) {
	half, err := plan.HalfOf(c.Game, c.Team)
	batting, _ := c.Game.Sides(half)
	return batting, err
}

// WriteCard writes a page to print for the side that bats in the given half.
func WriteCard(w io.Writer, model *policy.Model, game *state.Game, half state.Half) error {
	card := Card{Model: model, Game: game}
	if half == state.Top {
		card.Team = "away"
	}
	return card.Write(w, HTML)
}

// Write writes the card as one page of HTML to print, or as CSV with a row for each runner and pitcher.
func (c Card) Write(w io.Writer, format Format) error {
	m, err := c.matchups()
	switch {
	case err != nil:
		return err
	case format == HTML:
		return m.writePage(w, false)
	case format == CSV:
		return m.writeCSV(w)
	default:
		return state.Refusal("a card's format must be html or csv")
	}
}

// WriteServedHTML writes the page with links, which are not printed, to choose the side and the catcher.
func (c Card) WriteServedHTML(w io.Writer) error {
	m, err := c.matchups()
	if err != nil {
		return err
	}
	return m.writePage(w, true)
}

// cardMatchups are a side's matchups against one catcher.
type cardMatchups struct {
	*plan.Matchups
	catcher state.Player
}

func (c Card) matchups() (*cardMatchups, error) {
	half, err := plan.HalfOf(c.Game, c.Team)
	if err != nil {
		return nil, err
	}
	m := &cardMatchups{Matchups: plan.NewMatchups(c.Model, c.Game, half, c.Strategy)}
	switch {
	case len(m.Batting.Runners) == 0 || len(m.Fielding.Pitchers) == 0:
		return nil, state.Refusal("the game has no rosters yet")
	case strings.TrimSpace(c.Catcher) != "":
		m.catcher, err = m.Find(c.Catcher, policy.Catcher)
	case len(m.Fielding.Catchers) > 0:
		m.catcher = m.Fielding.Catchers[0]
	}
	return m, err
}

func (m *cardMatchups) advise(runner, pitcher state.Player) state.Counsel {
	return m.Advise(m.Situation(runner, pitcher, m.catcher))
}

// This many fit on one landscape page: a September roster with room to spare.
const (
	cardRunners  = 15
	cardPitchers = 16
)

// cardPage is what card.html shows.
type cardPage struct {
	Served   bool
	Game     *state.Game
	Us       state.Team
	Them     state.Team
	Catcher  state.Player
	Catchers []state.Player
	Model    string
	ModelAge string
	Notes    []string

	Runners []state.Player
	// NoRecord marks the runners who have no record in the model.
	NoRecord map[state.Player]bool
	Rows     []cardRow
	// LeadsPerCell is how many leads each cell has, one for each number of disengagements.
	LeadsPerCell int
	// LeftOff is how many players did not fit.
	LeftOff int
	Late    []lateRow

	Strategy state.Strategy
	// Signs are for the key. A hold has no mark, so that the green lights stand out.
	Signs []state.Sign
}

// cardRow is one pitcher against each runner.
type cardRow struct {
	Pitcher  string
	Throws   state.Hand
	NoRecord bool
	Cells    []cardCell
}

type cardCell struct {
	Leads   []float64
	Sign    state.Sign
	Success float64
}

type lateRow struct {
	Situation string
	Change    float64
	BreakEven float64
	Later     bool
}

func (m *cardMatchups) writePage(w io.Writer, served bool) error {
	runners := atMost(cardRunners, m.Batting.Runners)
	pitchers := atMost(cardPitchers, m.Fielding.Pitchers)

	page := cardPage{
		Served:       served,
		Game:         m.Game,
		Us:           m.Us,
		Them:         m.Them,
		Catcher:      m.catcher,
		Catchers:     m.Fielding.Catchers,
		Model:        m.Model.ID(),
		ModelAge:     words.ModelAge(m.Model.Through(), m.Game.Date),
		Notes:        m.Notes(),
		Runners:      runners,
		NoRecord:     map[state.Player]bool{},
		LeadsPerCell: m.Rungs(),
		LeftOff:      len(m.Batting.Runners) - len(runners) + len(m.Fielding.Pitchers) - len(pitchers),
		Late:         lateRows(m.Model, m.Game.Rules, m.Half),
		Strategy:     m.Strategy,
		Signs:        []state.Sign{state.SignGo, state.SignRunnersChoice},
	}
	for _, pitcher := range pitchers {
		page.addRow(m, pitcher)
	}
	return templates().ExecuteTemplate(w, "card.html", page)
}

func atMost(n int, players []state.Player) []state.Player {
	return players[:min(len(players), n)]
}

func (page *cardPage) addRow(m *cardMatchups, pitcher state.Player) {
	row := cardRow{Pitcher: pitcher.Name, Throws: m.Throws(pitcher)}
	for _, runner := range page.Runners {
		result := m.advise(runner, pitcher)
		row.Cells = append(row.Cells, cardCell{
			Leads:   result.Advice.Ladder[:page.LeadsPerCell],
			Sign:    result.StealCall.Sign,
			Success: result.StealCall.Success,
		})
		row.NoRecord = result.Advice.Basis.Pitcher != state.OwnRecord
		page.NoRecord[runner] = result.Advice.Basis.Runner != state.OwnRecord
	}
	page.Rows = append(page.Rows, row)
}

// lateRows returns the table of how playing to win in the last inning changes an average matchup.
func lateRows(model *policy.Model, rules state.Rules, half state.Half) []lateRow {
	if model.Paper {
		// The paper's model plays for runs only.
		return nil
	}
	book := model.Book(rules, policy.Auto)
	s := policy.AverageMatchup()
	s.Outs = plan.Outs
	s.Half = half
	early := book.Advise(s).Advice
	rows := []lateRow{{Situation: "Early", BreakEven: early.Steal.BreakEven}}

	s.Inning = rules.Innings
	for behind, name := range []string{"tied", "down 1", "down 2", "down 3"} {
		s.Score = state.Score{Home: behind}
		if half == state.Bottom {
			s.Score = state.Score{Away: behind}
		}
		late := book.Advise(s).Advice
		rows = append(rows, lateRow{
			Situation: name,
			Change:    late.Lead - early.Lead,
			BreakEven: late.Steal.BreakEven,
			Later:     true,
		})
	}
	return rows
}

var ladderColumns = []any{"lead_0_ft", "lead_1_ft", "lead_2_ft"}

// writeCSV writes a row for every runner and pitcher, including those that do not fit on the page.
func (m *cardMatchups) writeCSV(w io.Writer) error {
	out := safecsv.NewWriter(w, slices.Concat(
		[]any{"game", "date", "source", "team"},
		[]any{"runner", "runner_id", "pitcher", "pitcher_id", "throws", "catcher"},
		ladderColumns,
		stealColumns,
		[]any{"runner_basis", "pitcher_basis", "model"},
		signColumns,
	)...)
	for _, pitcher := range m.Fielding.Pitchers {
		for _, runner := range m.Batting.Runners {
			result := m.advise(runner, pitcher)
			ladder := emptyCells(ladderColumns)
			for i, lead := range result.Advice.Ladder {
				ladder[i] = lead
			}
			err := out.Write(slices.Concat(
				[]any{m.Game.ID, m.Game.Date, m.Game.Source, m.Us.Abbreviation},
				[]any{runner.Name, idCell(runner), pitcher.Name, idCell(pitcher), m.Throws(pitcher), m.catcher.Name},
				ladder,
				stealCells(result.StealCall),
				[]any{result.Advice.Basis.Runner, result.Advice.Basis.Pitcher, m.Model.ID()},
				signCells(result.StealCall),
			)...)
			if err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
