package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"leadoff/internal/safecsv"
	"leadoff/state"
	"leadoff/state/store"
)

// WriteJSONLines writes a line for the game, then one for each alert, steal
// attempt, runner and pitcher. Each has a "type".
func (r *Report) WriteJSONLines(w io.Writer) error {
	type typed struct {
		Type string `json:"type"`
	}
	type withTotals struct {
		typed
		totals
	}
	lines := []any{struct {
		typed
		Version     int          `json:"version"`
		Game        string       `json:"game"`
		Status      state.Status `json:"status"`
		Info        state.Info   `json:"info"`
		Score       state.Score  `json:"score"`
		Model       string       `json:"model"`
		Corrections int          `json:"corrections"`
		Totals      totals       `json:"totals"`
	}{typed{"game"}, 1, r.last.Game, r.last.Status, r.last.Info, r.last.Score, r.last.Model, r.corrections, r.total}}
	for _, a := range r.alerts {
		lines = append(lines, struct {
			typed
			alert
		}{typed{"alert"}, a})
	}
	for _, a := range r.attempts {
		lines = append(lines, struct {
			typed
			attempt
		}{typed{"attempt"}, a})
	}
	for _, t := range r.runners {
		lines = append(lines, withTotals{typed{"runner"}, t})
	}
	for _, t := range r.pitchers {
		lines = append(lines, withTotals{typed{"pitcher"}, t})
	}
	out := json.NewEncoder(w)
	for _, line := range lines {
		if err := out.Encode(line); err != nil {
			return err
		}
	}
	return nil
}

// Balls and strikes have a column each, because a spreadsheet takes "1-2" for a date.
var (
	countColumns  = []any{"outs", "balls", "strikes", "disengagements"}
	adviceColumns = []any{"lead_ft", "range_low_ft", "range_high_ft", "equilibrium_lead_ft", "objective", "no_advice", "steal_call", "steal_success", "steal_break_even"}
)

func countCells(s *state.Situation) []any {
	if s == nil {
		return make([]any, len(countColumns))
	}
	return []any{s.Outs, s.Balls, s.Strikes, s.Disengagements}
}

func adviceCells(a *state.Advice, reason state.Reason, call *state.StealCall) []any {
	cells := make([]any, len(adviceColumns))
	if cells[5] = reason; a != nil {
		copy(cells, []any{a.Lead, a.Range[0], a.Range[1], a.EquilibriumLead, a.Objective})
	}
	if call != nil {
		copy(cells[6:], []any{call.Call, call.Success, call.BreakEven})
	}
	return cells
}

// WriteCSV writes a row for each alert.
func (r *Report) WriteCSV(w io.Writer) error {
	table := safecsv.NewWriter(w, slices.Concat(
		[]any{"game", "source", "seq", "time", "inning", "half"}, countColumns,
		[]any{"alert", "play", "text", "runner", "pitcher"}, adviceColumns, []any{"next", "retracted"})...)
	for _, a := range r.alerts {
		if err := table.Write(slices.Concat(
			[]any{r.last.Game, r.last.Info.Source, a.Seq, a.Time.Format(time.RFC3339), a.Inning, a.Half}, countCells(a.Situation),
			[]any{a.Kind, a.Play, a.Text, a.Runner.Name, a.Pitcher.Name}, adviceCells(a.Advice, a.NoAdvice, a.StealCall), []any{a.Next, a.Retracted})...); err != nil {
			return err
		}
	}
	return table.Flush()
}

// WriteTotalsCSV writes a row for each runner and pitcher, and one for the game.
func (r *Report) WriteTotalsCSV(w io.Writer) error {
	table := safecsv.NewWriter(w, "role", "team", "player", "pickoff_throws", "step_offs", "pickoffs", "steals", "caught_stealing", "balks")
	for i, list := range [][]totals{r.runners, r.pitchers, {r.total}} {
		for _, t := range list {
			if err := table.Write([]string{"runner", "pitcher", "game"}[i], t.Team, t.Player.Name, t.Throws, t.StepOffs, t.PickedOff, t.Steals, t.Caught, t.Balks); err != nil {
				return err
			}
		}
	}
	return table.Flush()
}

// WriteLogCSV writes a row for each update of a log.
func WriteLogCSV(w io.Writer, log []store.Entry) error {
	table := safecsv.NewWriter(w, slices.Concat(
		[]any{"game", "source", "epoch", "seq", "time", "feed_time", "status", "away_score", "home_score", "inning", "half"}, countColumns,
		[]any{"first", "second", "third", "batter", "pitcher", "catcher"}, adviceColumns,
		[]any{"play", "play_text", "caption", "retracts", "retracted", "model"})...)
	retracted := store.Retracted(log)
	for _, u := range log {
		inning, people, play := make([]any, 2), make([]any, 6), make([]any, 2)
		if s := u.Situation; s != nil {
			inning = []any{s.Inning, s.Half}
			people = []any{s.First.Name, s.Second.Name, s.Third.Name, s.Batter.Name, s.Pitcher.Name, s.Catcher.Name}
		}
		if u.Play != nil {
			play = []any{u.Play.Kind, u.Play.Text}
		}
		if err := table.Write(slices.Concat(
			[]any{u.Game, u.Info.Source, u.Epoch, u.Seq, u.Time.Format(time.RFC3339Nano), u.FeedTime.Format(time.RFC3339), u.Status, u.Score.Away, u.Score.Home},
			inning, countCells(u.Situation), people, adviceCells(u.Advice, u.NoAdvice, u.StealCall), play,
			[]any{u.Caption, strings.Trim(fmt.Sprint(u.Retracts), "[]"), retracted[u.Seq] != 0, u.Model})...); err != nil {
			return err
		}
	}
	return table.Flush()
}
