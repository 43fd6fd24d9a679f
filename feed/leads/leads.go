// Package leads reads a club's own measurements of runners' leads.
package leads

import (
	"fmt"
	"strings"

	"leadoff/internal/base/spreadsheet"
)

// maxLead is half way to second, in feet.
const maxLead = 45

// Read returns the lead in feet for each play id, from a CSV with the columns
// play_id and lead_ft (or lead). Ids are in lower case.
func Read(name string, text []byte) (map[string]float64, error) {
	table := spreadsheet.Find(name, text, "play_id", "playid", "lead_ft", "lead")
	if table == nil {
		return nil, fmt.Errorf("%s: line 1: missing column play_id, lead_ft", name)
	}
	either := func(usual, other string) string {
		if !table.Has(usual) && table.Has(other) {
			return other
		}
		return usual
	}
	idColumn := either("play_id", "playid")
	leadColumn := either("lead_ft", "lead")
	leads := map[string]float64{}
	err := table.Each([]string{idColumn, leadColumn}, func(row *spreadsheet.Row) {
		id := strings.ToLower(row.Text(idColumn))
		lead := row.Number(leadColumn, 0, maxLead)
		if earlier, ok := leads[id]; ok && earlier != lead {
			row.Fail("play %s already has the lead %g", id, earlier)
		}
		leads[id] = lead
	})
	if err == nil && len(leads) == 0 {
		err = table.Errorf("no row has both %s and %s", idColumn, leadColumn)
	}
	return leads, err
}
