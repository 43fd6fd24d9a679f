// Package leads reads a club's own measurements of runners' leads.
package leads

import (
	"fmt"
	"strings"

	"leadoff/internal/base/spreadsheet"
)

// maxLead is half way to second, in feet.
const maxLead = 45

var leadColumns = []string{"play_id", "lead_ft"}

// Read returns the lead in feet for each play id, from a CSV with the columns
// play_id and lead_ft (or lead). Ids are in lower case.
func Read(name string, text []byte) (map[string]float64, error) {
	leads, _, err := ReadWithSummary(name, text)
	return leads, err
}

// ReadWithSummary is Read, and also says in words which columns it used and which it ignored.
func ReadWithSummary(name string, text []byte) (leads map[string]float64, summary string, err error) {
	table := spreadsheet.Find(name, text, leadColumns...)
	if table == nil {
		return nil, "", fmt.Errorf("%s: line 1: missing column play_id, lead_ft", name)
	}
	leads = map[string]float64{}
	err = table.Each(leadColumns, func(row *spreadsheet.Row) {
		id := strings.ToLower(row.Text("play_id"))
		lead := row.Number("lead_ft", 0, maxLead)
		if earlier, ok := leads[id]; ok && earlier != lead {
			row.Fail("play %s already has the lead %g", id, earlier)
		}
		leads[id] = lead
	})
	if err == nil && len(leads) == 0 {
		err = table.Errorf("no row has both play_id and lead_ft")
	}
	return leads, table.Summary().String(), err
}
