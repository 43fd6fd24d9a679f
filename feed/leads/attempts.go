package leads

import (
	"errors"
	"strings"

	"leadoff/internal/base/spreadsheet"
	"leadoff/state"
)

// ErrNotAttempts means that the text is not a table of steal attempts with their leads.
var ErrNotAttempts = errors.New("not a table of steal attempts")

var attemptColumns = []string{"lead_ft", "date", "runner_id", "pitcher_id", "catcher_id", "base", "result"}

// IsAttempts reports whether text has the header that ReadAttempts needs, as Baseball Savant's
// lead data does.
func IsAttempts(text []byte) bool {
	return findAttempts("", text) != nil
}

// findAttempts returns the table of steal attempts in text, or nil if it is some other table.
func findAttempts(name string, text []byte) *spreadsheet.Table {
	table := spreadsheet.Find(name, text, attemptColumns...)
	// A club's own table of leads may well have some of these columns.
	if table == nil || len(table.Missing(attemptColumns)) > 0 {
		return nil
	}
	return table
}

// ReadAttempts returns the attempts to steal second in a CSV with the columns
// lead_ft, date, runner_id, pitcher_id, catcher_id, base (2B or 3B) and result (SB or CS).
func ReadAttempts(name string, text []byte) ([]state.MeasuredAttempt, error) {
	attempts, _, err := ReadAttemptsWithSummary(name, text)
	return attempts, err
}

// ReadAttemptsWithSummary is ReadAttempts, and also says in words which columns it used and which it ignored.
func ReadAttemptsWithSummary(name string, text []byte) (attempts []state.MeasuredAttempt, summary string, err error) {
	table := findAttempts(name, text)
	if table == nil {
		return nil, "", ErrNotAttempts
	}
	err = table.Each(attemptColumns, func(row *spreadsheet.Row) {
		if !strings.EqualFold(row.Text("base"), "2B") {
			row.LeaveOut("of steals of other bases than second")
			return
		}
		result := strings.ToUpper(row.Text("result"))
		if result != "SB" && result != "CS" {
			row.Fail("result %q is not SB or CS", row.Text("result"))
		}
		attempts = append(attempts, state.MeasuredAttempt{
			Season:  row.Year("date"),
			Lead:    row.Number("lead_ft", 0, maxLead),
			Safe:    result == "SB",
			Runner:  row.PositiveInteger("runner_id"),
			Pitcher: row.PositiveInteger("pitcher_id"),
			Catcher: row.PositiveInteger("catcher_id"),
		})
	})
	return attempts, table.Summary().String(), err
}
