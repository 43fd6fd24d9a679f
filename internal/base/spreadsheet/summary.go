package spreadsheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"leadoff/internal/base/words"
)

// Summary says how much of a table was understood.
type Summary struct {
	// Used and Ignored are the columns, as the header names them.
	Used    []string `json:"used"`
	Ignored []string `json:"ignored"`
	// Notes are sentences on anything else that was left out or assumed.
	Notes []string `json:"notes"`
}

// Summary describes the reading so far. A column counts as used once a cell has been asked of it.
func (t *Table) Summary() Summary {
	s := Summary{Used: []string{}, Ignored: []string{}, Notes: []string{}}
	for i, cell := range t.header {
		name := fmt.Sprintf("%.40s", CleanName(cell))
		switch {
		case t.used[i]:
			s.Used = appendNew(s.Used, name)
		case name != "":
			s.Ignored = appendNew(s.Ignored, name)
		case t.filled[i]:
			s.Ignored = append(s.Ignored, fmt.Sprintf("unnamed column %d", i+1))
		}
	}

	rows := map[string]int{}
	for _, reason := range t.leftOut {
		rows[reason]++
	}
	for _, reason := range slices.Sorted(maps.Keys(rows)) {
		s.Notes = append(s.Notes, fmt.Sprintf("Left out %s %s.", words.Count(rows[reason], "row"), reason))
	}
	return s
}

// appendNew lists a name once, though a table with several sections may repeat it.
func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

// String returns the summary as sentences on one line.
func (s Summary) String() string {
	ignored := "none"
	if len(s.Ignored) > 0 {
		ignored = strings.Join(s.Ignored, ", ")
	}
	columns := fmt.Sprintf("Columns used: %s. Ignored: %s.", strings.Join(s.Used, ", "), ignored)
	return strings.Join(slices.Concat([]string{columns}, s.Notes), " ")
}
