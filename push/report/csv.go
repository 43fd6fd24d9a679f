package report

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"leadoff/internal/base/safecsv"
	"leadoff/state"
	"leadoff/state/store"
)

// Each of these groups has a function below that gives its cells, which are empty where there is nothing to say.
var (
	inningColumns = []any{"inning", "half"}
	// Balls and strikes have a column each, because a spreadsheet takes "1-2" for a date.
	countColumns  = []any{"outs", "balls", "strikes", "disengagements"}
	peopleColumns = []any{"first", "second", "third", "batter", "pitcher", "catcher"}
	leadColumns   = []any{"lead_ft", "range_low_ft", "range_high_ft", "equilibrium_lead_ft", "objective"}
	stealColumns  = []any{"steal_call", "steal_success", "steal_break_even"}
	worthColumns  = []any{"steal_worth", "steal_reason", "steal_objective"}
	adviceColumns = slices.Concat(leadColumns, []any{"no_advice"}, stealColumns)
	playColumns   = []any{"play", "play_text"}
)

// WriteLogCSV writes a row for each update of a log. As in a table, a new column goes at the end.
func WriteLogCSV(w io.Writer, log []store.Entry) error {
	header := slices.Concat(
		[]any{"game", "source", "epoch", "seq"},
		[]any{"time", "feed_time"},
		[]any{"status", "away_score", "home_score"},
		inningColumns,
		countColumns,
		peopleColumns,
		adviceColumns,
		playColumns,
		[]any{"caption", "retracts", "retracted", "model", "borrowed_slopes"},
		worthColumns,
		[]any{"date"},
	)
	table := safecsv.NewWriter(w, header...)
	retractedBy := store.Retracted(log)
	for _, u := range log {
		_, retracted := retractedBy[u.Seq]
		row := slices.Concat(
			[]any{u.Game, u.Info.Source, u.Epoch, u.Seq},
			[]any{u.Time.Format(time.RFC3339Nano), u.FeedTime.Format(time.RFC3339)},
			[]any{u.Status, u.Score.Away, u.Score.Home},
			inningCells(u.Situation),
			countCells(u.Situation),
			peopleCells(u.Situation),
			adviceCells(u.Advice, u.NoAdvice, u.StealCall),
			playCells(u.Play),
			[]any{u.Caption, joinNumbers(u.Retracts), retracted, u.Model, borrowedSlopesCell(u.Advice)},
			worthCells(u.StealCall),
			[]any{u.Info.Date},
		)
		if err := table.Write(row...); err != nil {
			return err
		}
	}
	return table.Flush()
}

func emptyCells(columns []any) []any {
	return make([]any, len(columns))
}

func inningCells(s *state.Situation) []any {
	if s == nil {
		return emptyCells(inningColumns)
	}
	return []any{s.Inning, s.Half}
}

func countCells(s *state.Situation) []any {
	if s == nil {
		return emptyCells(countColumns)
	}
	return []any{s.Outs, s.Balls, s.Strikes, s.Disengagements}
}

func peopleCells(s *state.Situation) []any {
	if s == nil {
		return emptyCells(peopleColumns)
	}
	return []any{s.First.Name, s.Second.Name, s.Third.Name, s.Batter.Name, s.Pitcher.Name, s.Catcher.Name}
}

func adviceCells(advice *state.Advice, reason state.Reason, call *state.StealCall) []any {
	return slices.Concat(leadCells(advice), []any{reason}, stealCells(call))
}

func leadCells(advice *state.Advice) []any {
	if advice == nil {
		return emptyCells(leadColumns)
	}
	return []any{advice.Lead, advice.Range[0], advice.Range[1], advice.EquilibriumLead, advice.Objective}
}

// idCell is a player's MLB id, or an amateur's own.
func idCell(p state.Player) any {
	switch {
	case p.LocalID != "":
		return p.LocalID
	case p.ID != 0:
		return p.ID
	default:
		return nil
	}
}

func borrowedSlopesCell(advice *state.Advice) any {
	if advice == nil {
		return nil
	}
	return advice.BorrowedSlopes
}

func stealCells(call *state.StealCall) []any {
	if call == nil {
		return emptyCells(stealColumns)
	}
	return []any{call.Call, call.Success, call.BreakEven}
}

// worthCells are empty too for a call from a log that is too old to have them.
func worthCells(call *state.StealCall) []any {
	if call == nil || call.Reason == "" {
		return emptyCells(worthColumns)
	}
	return []any{call.Worth, call.Reason, call.Objective}
}

func playCells(play *store.PlayRecord) []any {
	if play == nil {
		return emptyCells(playColumns)
	}
	return []any{play.Kind, play.Text}
}

func joinNumbers(numbers []int64) string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = strconv.FormatInt(number, 10)
	}
	return strings.Join(texts, " ")
}
