package report

import (
	"errors"
	"io"
	"slices"

	"leadoff/policy"
	"leadoff/state"
)

// So many fit on one landscape page: a September roster with room to spare.
const (
	cardRunners  = 15
	cardPitchers = 16
)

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
	runners, pitchers := batting.Runners[:min(len(batting.Runners), cardRunners)], fielding.Pitchers[:min(len(fielding.Pitchers), cardPitchers)]
	s := state.Situation{Outs: 1, Catcher: append(slices.Clone(fielding.Catchers), state.Player{})[0]}

	book, rungs := model.Book(game.Rules, state.Runs), game.Rules.Limit.Counted()+1
	var rows []cardRow
	guessed := map[state.Player]bool{}
	for _, s.Pitcher = range pitchers {
		row := cardRow{Pitcher: s.Pitcher.Name}
		for _, s.First = range runners {
			counsel := book.Advise(s)
			row.Cells = append(row.Cells, cardCell{counsel.Advice.Ladder[:rungs], counsel.StealCall.Call})
			row.Unproven, guessed[s.First] = counsel.Advice.Basis.Pitcher != state.OwnRecord, counsel.Advice.Basis.Runner != state.OwnRecord
		}
		rows = append(rows, row)
	}
	us, them := game.Away, game.Home
	if half == state.Bottom {
		us, them = them, us
	}
	return templates().ExecuteTemplate(w, "card.html", map[string]any{
		"Game": game, "Us": us, "Them": them, "Catcher": s.Catcher.Name, "Model": model.ID(),
		"Runners": runners, "Guessed": guessed, "Rows": rows, "Rungs": rungs, "Late": lateRows(model, game.Rules, half),
		"LeftOff": len(batting.Runners) - len(runners) + len(fielding.Pitchers) - len(pitchers),
		"Go":      state.Go, "Hold": state.Hold,
		"Notes": book.Advise(policy.AverageMatchup()).Advice.Notes,
	})
}

// lateRows says how playing to win in the last inning moves an average matchup.
func lateRows(model *policy.Model, rules state.Rules, half state.Half) []lateRow {
	if model.Paper {
		return nil
	}
	book, s := model.Book(rules, policy.Auto), policy.AverageMatchup()
	s.Outs, s.Half = 1, half
	early := book.Advise(s).Advice
	rows := []lateRow{{Situation: "Early", BreakEven: early.Steal.BreakEven}}
	for behind, name := range []string{"tied", "down 1", "down 2", "down 3"} {
		s.Inning, s.Score = rules.Innings, state.Score{Home: behind}
		if half == state.Bottom {
			s.Score = state.Score{Away: behind}
		}
		late := book.Advise(s).Advice
		rows = append(rows, lateRow{Situation: name, Change: late.Lead - early.Lead, BreakEven: late.Steal.BreakEven, Later: true})
	}
	return rows
}
