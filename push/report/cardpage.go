package report

import (
	"io"

	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/state"
)

// So many fit on one landscape page: a September roster with room to spare.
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
	// Guessed marks the runners who have no record in the model.
	Guessed map[state.Player]bool
	Rows    []cardRow
	// Rungs is how many leads each cell has, one for each number of disengagements.
	Rungs int
	// LeftOff is how many players did not fit.
	LeftOff int
	Late    []lateRow

	// Go and Hold are for the key.
	Go   state.Verdict
	Hold state.Verdict
}

// cardRow is one pitcher against each runner.
type cardRow struct {
	Pitcher  string
	Throws   state.Hand
	Unproven bool
	Cells    []cardCell
}

type cardCell struct {
	Leads   []float64
	Call    state.Verdict
	Success float64
}

type lateRow struct {
	Situation string
	Change    float64
	BreakEven float64
	Later     bool
}

func (m *matchups) writePage(w io.Writer, served bool) error {
	runners := atMost(cardRunners, m.batting.Runners)
	pitchers := atMost(cardPitchers, m.fielding.Pitchers)
	us, them := m.game.Sides(m.half)

	page := cardPage{
		Served:   served,
		Game:     m.game,
		Us:       us,
		Them:     them,
		Catcher:  m.catcher,
		Catchers: m.fielding.Catchers,
		Model:    m.model.ID(),
		ModelAge: words.ModelAge(m.model.Through(), m.game.Date),
		Notes:    m.book.Advise(policy.AverageMatchup()).Advice.Notes,
		Runners:  runners,
		Guessed:  map[state.Player]bool{},
		Rungs:    m.rungs(),
		LeftOff:  len(m.batting.Runners) - len(runners) + len(m.fielding.Pitchers) - len(pitchers),
		Late:     lateRows(m.model, m.game.Rules, m.half),
		Go:       state.Go,
		Hold:     state.Hold,
	}
	for _, pitcher := range pitchers {
		page.addRow(m, pitcher)
	}
	return templates().ExecuteTemplate(w, "card.html", page)
}

func atMost(n int, players []state.Player) []state.Player {
	return players[:min(len(players), n)]
}

func (page *cardPage) addRow(m *matchups, pitcher state.Player) {
	row := cardRow{Pitcher: pitcher.Name, Throws: m.hand(pitcher)}
	for _, runner := range page.Runners {
		counsel := m.advise(runner, pitcher)
		row.Cells = append(row.Cells, cardCell{
			Leads:   counsel.Advice.Ladder[:page.Rungs],
			Call:    counsel.StealCall.Call,
			Success: counsel.StealCall.Success,
		})
		row.Unproven = counsel.Advice.Basis.Pitcher != state.OwnRecord
		page.Guessed[runner] = counsel.Advice.Basis.Runner != state.OwnRecord
	}
	page.Rows = append(page.Rows, row)
}

// lateRows says how playing to win in the last inning moves an average matchup.
func lateRows(model *policy.Model, rules state.Rules, half state.Half) []lateRow {
	if model.Paper {
		// The paper's model plays for runs only.
		return nil
	}
	book := model.Book(rules, policy.Auto)
	s := policy.AverageMatchup()
	s.Outs = cardOuts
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
