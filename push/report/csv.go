package report

import (
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"leadoff/internal/base/safecsv"
	"leadoff/state"
	"leadoff/state/store"
)

// table defines one kind of CSV. It has the same columns for one game as for many. Programs
// read it by position as well as by name, so a new column goes at the end.
type table struct {
	header []any
	rows   func(*Report) [][]any
}

// write writes the games' rows, with one game in memory at a time.
func (t table) write(w io.Writer, games iter.Seq2[*Report, error]) error {
	out := safecsv.NewWriter(w, t.header...)
	for game, err := range games {
		if err != nil {
			// Flush, so that the output ends with a complete row.
			_ = out.Flush()
			return err
		}
		for _, row := range t.rows(game) {
			if err := out.Write(row...); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// asOnlyGame yields the report as the only game.
func (r *Report) asOnlyGame(yield func(*Report, error) bool) {
	yield(r, nil)
}

var alertTable = table{
	header: slices.Concat(
		[]any{"game", "source", "seq", "time", "inning", "half"},
		countColumns,
		[]any{"alert", "play", "text", "runner", "pitcher"},
		adviceColumns,
		[]any{"next", "retracted", "borrowed_slopes"},
		worthColumns,
		[]any{"date"},
		signColumns,
	),
	rows: (*Report).alertRows,
}

func (r *Report) alertRows() [][]any {
	var rows [][]any
	for _, a := range r.alerts {
		rows = append(rows, slices.Concat(
			[]any{r.last.Game, r.last.Info.Source, a.Seq, a.Time.Format(time.RFC3339), a.Inning, a.Half},
			countCells(a.Situation),
			[]any{a.Kind, a.Play, a.Text, a.Runner.Name, a.Pitcher.Name},
			adviceCells(a.Advice, a.NoAdvice, a.StealCall),
			[]any{a.Next, a.Retracted, borrowedSlopesCell(a.Advice)},
			worthCells(a.StealCall),
			[]any{r.last.Info.Date},
			signCells(a.StealCall),
		))
	}
	return rows
}

var cueTable = table{
	header: slices.Concat(
		[]any{"game", "date", "source", "id", "seq", "time", "inning", "half"},
		[]any{"kind", "importance", "chance", "stakes", "text", "runner", "pitcher"},
		[]any{"next", "outcome", "retracted"},
	),
	rows: (*Report).cueRows,
}

func (r *Report) cueRows() [][]any {
	var rows [][]any
	for _, c := range r.cues {
		rows = append(rows, slices.Concat(
			[]any{r.last.Game, r.last.Info.Date, r.last.Info.Source, c.ID, c.Seq, c.Time.Format(time.RFC3339), c.Inning, c.Half},
			[]any{c.Kind, c.Importance, c.Chance, c.Stakes, c.Text, c.Runner.Name, c.Pitcher.Name},
			[]any{c.Next, c.Outcome, c.Retracted},
		))
	}
	return rows
}

var addedColumns = []any{"runs_added", "runs_expected", "wins_added", "wins_expected"}

func addedCells(w *worth) []any {
	if w == nil {
		return emptyCells(addedColumns)
	}
	return []any{w.RunsAdded, w.RunsExpected, w.WinsAdded, w.WinsExpected}
}

var totalsTable = table{
	header: slices.Concat(
		[]any{"role", "team", "player"},
		[]any{"pickoff_throws", "step_offs", "pickoffs", "steals", "caught_stealing", "balks"},
		[]any{"game", "date", "source", "player_id"},
		[]any{"attempts_on_go", "attempts_on_toss_up", "attempts_on_hold", "attempts_uncalled"},
		[]any{"green_lights_taken", "green_lights_passed_up"},
		addedColumns,
		[]any{"attempts_signed_go", "attempts_signed_run_and_hit", "attempts_signed_runners_choice"},
		[]any{"attempts_signed_hold", "attempts_unsigned"},
	),
	rows: (*Report).totalsRows,
}

func (r *Report) totalsRows() [][]any {
	var rows [][]any
	add := func(role string, group ...totals) {
		for _, t := range group {
			rows = append(rows, slices.Concat(
				[]any{role, t.Team, t.Player.Name},
				[]any{t.Throws, t.StepOffs, t.PickedOff, t.Steals, t.Caught, t.Balks},
				[]any{r.last.Game, r.last.Info.Date, r.last.Info.Source, idCell(t.Player)},
				[]any{t.OnGo, t.OnTossUp, t.OnHold, t.Uncalled},
				[]any{t.Taken, t.PassedUp},
				addedCells(&t.worth),
				[]any{t.SignedGo, t.SignedRunAndHit, t.SignedChoice},
				[]any{t.SignedHold, t.Unsigned},
			))
		}
	}
	add("runner", r.runners...)
	add("pitcher", r.pitchers...)
	if team := r.teamTotals(); team != nil {
		add("team", *team)
	}
	add("game", r.total)
	return rows
}

var attemptTable = table{
	header: slices.Concat(
		[]any{"game", "date", "source", "seq", "inning", "half"},
		[]any{"team", "runner", "runner_id", "pitcher", "pitcher_id"},
		[]any{"from", "result", "safe_on_error"},
		stealColumns,
		addedColumns,
		signColumns,
	),
	rows: (*Report).attemptRows,
}

// attemptRows returns a row for each runner who went, in the game's order.
func (r *Report) attemptRows() [][]any {
	var rows [][]any
	for _, a := range r.attempts {
		batting, _ := r.last.Info.Sides(a.Half)
		for i, event := range a.Events {
			own := a.forRunner(i)
			rows = append(rows, slices.Concat(
				[]any{r.last.Game, r.last.Info.Date, r.last.Info.Source, a.Seq, a.Inning, a.Half},
				[]any{batting.Abbreviation, event.Runner.Name, idCell(event.Runner), a.Pitcher.Name, idCell(a.Pitcher)},
				[]any{int(event.From), event.Kind, event.SafeOnError},
				stealCells(own.Call),
				addedCells(own.Worth),
				[]any{a.signs[i].Sign, a.signs[i].SignRule},
			))
		}
	}
	return rows
}

var comparisonColumns = []any{"advised_ft", "gap_ft", "cost", "objective"}

var leadTable = table{
	header: slices.Concat(
		[]any{"game", "date", "source", "seq", "play_id", "inning", "half"},
		[]any{"team", "runner", "runner_id", "pitcher", "pitcher_id"},
		[]any{"base", "result", "measured_ft", "lead_ft"},
		comparisonColumns,
	),
	rows: (*Report).leadRows,
}

func (r *Report) leadRows() [][]any {
	var rows [][]any
	for _, l := range r.leads {
		rows = append(rows, slices.Concat(
			[]any{l.Game, l.Date, r.last.Info.Source, l.Seq, l.PlayID, l.Inning, l.Half},
			[]any{l.Team, l.Runner.Name, idCell(l.Runner), l.Pitcher.Name, idCell(l.Pitcher)},
			[]any{int(l.Base), l.Result, l.Measured, l.Lead},
			comparisonCells(l.Against),
		))
	}
	return rows
}

func comparisonCells(c *comparison) []any {
	if c == nil {
		return emptyCells(comparisonColumns)
	}
	return []any{c.Advised, c.Gap, c.Cost, c.Objective}
}

// Each of these groups has a function below that gives its cells, empty where there is no value.
var (
	inningColumns = []any{"inning", "half"}
	// Balls and strikes have a column each, because a spreadsheet reads "1-2" as a date.
	countColumns  = []any{"outs", "balls", "strikes", "disengagements"}
	peopleColumns = []any{"first", "second", "third", "batter", "pitcher", "catcher"}
	leadColumns   = []any{"lead_ft", "range_low_ft", "range_high_ft", "equilibrium_lead_ft", "objective"}
	stealColumns  = []any{"steal_call", "steal_success", "steal_break_even"}
	worthColumns  = []any{"steal_worth", "steal_reason", "steal_objective"}
	signColumns   = []any{"sign", "sign_rule"}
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
		signColumns,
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
			signCells(u.StealCall),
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

// idCell returns an amateur's local id, or else a player's MLB id, or nil.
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

func signCells(call *state.StealCall) []any {
	if call == nil {
		return emptyCells(signColumns)
	}
	return []any{call.SignGiven(), call.SignRule}
}

// worthCells returns a call's worth, reason and objective. They are empty for an older log,
// which lacks them.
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
