// Package batch advises on situations that users write down: one in flags, or a table of them.
package batch

import (
	"cmp"
	"io"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"leadoff/internal/base/safecsv"
	"leadoff/internal/base/spreadsheet"
	"leadoff/policy"
	"leadoff/state"
)

// added are the columns that follow a table's own.
var added = []string{
	"lead_ft", "call", "success", "break_even",
	"usual_throw", "usual_pickoff", "usual_going", "usual_success",
	"steal_worth", "steal_reason", "steal_objective",
}

const (
	// rowsInABook bounds the solved matchups that are held at once. Rows that are
	// near each other tend to be of one game, and so to share them.
	rowsInABook = 1000
	// forecastDigits are significant ones, since a pickoff's chance can be a few in a million.
	forecastDigits = 4
)

// Job is how to advise on a table.
type Job struct {
	Model     *policy.Model
	Rules     state.Rules
	Objective state.Objective
	// Defaults stand in for a cell that is empty or a column that is missing.
	Defaults Question
}

// line is one row on its way through.
type line struct {
	situation state.Situation
	cells     []any
}

// Run writes a table of UTF-8 text out again as CSV, with advice and forecasts
// added to each row. It writes nothing if any row is bad. The name is for errors.
func (j *Job) Run(out io.Writer, name string, text []byte) error {
	rows, err := j.newReader(name, text)
	if err != nil {
		return err
	}
	if err := rows.each(func(*spreadsheet.Row, state.Situation) {}); err != nil {
		return err
	}

	table := safecsv.NewWriter(out, copied(slices.Concat(rows.table.Header(), added))...)
	var waiting []line
	var writeErr error
	flush := func() {
		if writeErr == nil {
			writeErr = j.answer(table, waiting)
		}
		waiting = waiting[:0]
	}
	err = rows.each(func(row *spreadsheet.Row, s state.Situation) {
		waiting = append(waiting, line{situation: s, cells: copied(row.Cells())})
		if len(waiting) >= rowsInABook*runtime.GOMAXPROCS(0) {
			flush()
		}
	})
	flush()
	return cmp.Or(err, writeErr, table.Flush())
}

func copied(cells []string) []any {
	values := make([]any, 0, len(cells)+len(added))
	for _, cell := range cells {
		values = append(values, safecsv.Copied(cell))
	}
	return values
}

// answer advises on some lines side by side, and writes them in their order.
func (j *Job) answer(table *safecsv.Writer, lines []line) error {
	var books sync.WaitGroup
	for own := range slices.Chunk(lines, rowsInABook) {
		books.Go(func() {
			book := j.Model.Book(j.Rules, j.Objective)
			for i := range own {
				l := &own[i]
				counsel := book.Advise(l.situation)
				l.cells = append(l.cells, adviceCells(counsel)...)
				l.cells = append(l.cells, j.forecastCells(l.situation)...)
				l.cells = append(l.cells, worthCells(counsel.StealCall)...)
			}
		})
	}
	books.Wait()

	for _, l := range lines {
		if err := table.Write(l.cells...); err != nil {
			return err
		}
	}
	return nil
}

// adviceCells are empty where there is no lead or no call.
func adviceCells(counsel state.Counsel) []any {
	var lead, verdict, success, breakEven any
	if advice := counsel.Advice; advice != nil {
		lead = advice.Lead
	}
	if call := counsel.StealCall; call != nil {
		verdict = call.Call
		success = call.Success
		breakEven = call.BreakEven
	}
	return []any{lead, verdict, success, breakEven}
}

func worthCells(call *state.StealCall) []any {
	if call == nil {
		return []any{nil, nil, nil}
	}
	return []any{call.Worth, call.Reason, call.Objective}
}

func (j *Job) forecastCells(s state.Situation) []any {
	var success any
	if steal, ok := policy.StealComponent(policy.SpotOf(s)); ok {
		success = j.forecast(s, steal)
	}
	return []any{
		j.forecast(s, policy.PickoffAttempt),
		j.forecast(s, policy.PickoffAttempt, policy.PickoffSuccess),
		j.forecast(s, policy.RunnerGoing),
		success,
	}
}

// forecast is the chance that each of some components' events happens, or nil where the model does not say.
func (j *Job) forecast(s state.Situation, components ...policy.Component) any {
	all := 1.0
	for _, c := range components {
		chance, described := j.Model.Forecast(j.Rules, s, c)
		if !described {
			return nil
		}
		all *= chance
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(all, 'g', forecastDigits, 64), 64)
	return rounded
}
