package report

import (
	"errors"
	"io"

	"leadoff/internal/words"
	"leadoff/policy"
	"leadoff/state"
)

const (
	// So many fit on one landscape page: a September roster with room to spare.
	cardRunners  = 15
	cardPitchers = 16
	// cardOuts is the middle case, since the card has room for only one.
	cardOuts = 1
)

// cardPage is what card.html shows.
type cardPage struct {
	Game     *state.Game
	Us       state.Team
	Them     state.Team
	Catcher  string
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
	Unproven bool
	Cells    []cardCell
}

type cardCell struct {
	Leads []float64
	Call  state.Verdict
}

type lateRow struct {
	Situation string
	Change    float64
	BreakEven float64
	Later     bool
}

// WriteCard writes a page to print for the side that bats in the given half:
// each of its runners against each opposing pitcher.
func WriteCard(w io.Writer, model *policy.Model, game *state.Game, half state.Half) error {
	batting, fielding := game.Rosters(half)
	if len(batting.Runners) == 0 || len(fielding.Pitchers) == 0 {
		return errors.New("the game has no rosters yet")
	}
	runners := atMost(cardRunners, batting.Runners)
	pitchers := atMost(cardPitchers, fielding.Pitchers)
	var catcher state.Player
	if len(fielding.Catchers) > 0 {
		catcher = fielding.Catchers[0]
	}
	us, them := sides(game.Info, half)
	book := model.Book(game.Rules, state.Runs)

	page := cardPage{
		Game:     game,
		Us:       us,
		Them:     them,
		Catcher:  catcher.Name,
		Model:    model.ID(),
		ModelAge: words.ModelAge(model.Through(), game.Date),
		Notes:    book.Advise(policy.AverageMatchup()).Advice.Notes,
		Runners:  runners,
		Guessed:  map[state.Player]bool{},
		Rungs:    game.Rules.Limit.Counted() + 1,
		LeftOff:  len(batting.Runners) - len(runners) + len(fielding.Pitchers) - len(pitchers),
		Late:     lateRows(model, game.Rules, half),
		Go:       state.Go,
		Hold:     state.Hold,
	}
	for _, pitcher := range pitchers {
		page.addRow(book, pitcher, catcher)
	}
	return templates().ExecuteTemplate(w, "card.html", page)
}

func atMost(n int, players []state.Player) []state.Player {
	return players[:min(len(players), n)]
}

func (page *cardPage) addRow(book *policy.Book, pitcher, catcher state.Player) {
	row := cardRow{Pitcher: pitcher.Name}
	for _, runner := range page.Runners {
		s := state.Situation{Outs: cardOuts, First: runner, Pitcher: pitcher, Catcher: catcher}
		counsel := book.Advise(page.Game.WithHands(s))
		row.Cells = append(row.Cells, cardCell{
			Leads: counsel.Advice.Ladder[:page.Rungs],
			Call:  counsel.StealCall.Call,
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
