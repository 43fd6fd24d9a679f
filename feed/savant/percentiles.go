package savant

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"leadoff/internal/base/spreadsheet"
)

// Savant's percentile rankings use the same column names as the measurements that they rank.
var (
	// rankedSkills are the columns that Leadoff reads from other exports, none of which has both.
	rankedSkills = []string{"sprint_speed", "arm_strength"}
	// rankedOthers are seldom whole numbers when they are real measurements.
	rankedOthers = []string{"xwoba", "xba", "xslg", "xiso", "xobp", "xera", "exit_velocity", "k_percent", "bb_percent", "fb_velocity"}
)

// holdsPercentiles reports whether a table is Savant's percentile rankings. It checks the values
// as well as the header, since a custom leaderboard may have real measurements in the same
// columns.
func holdsPercentiles(file string, table *spreadsheet.Table) bool {
	if !slices.ContainsFunc(rankedSkills, table.Has) {
		return false
	}
	looksRanked := len(table.Missing(rankedSkills)) == 0 ||
		slices.ContainsFunc(rankedOthers, table.Has) ||
		strings.Contains(strings.ToLower(filepath.Base(file)), "percentile")
	if !looksRanked {
		return false
	}

	columns := slices.Concat(rankedSkills, rankedOthers)
	allRanks := true
	// A damaged row ends the search, and the rows before it decide.
	_ = table.Each(nil, func(row *spreadsheet.Row) {
		for _, column := range columns {
			if cell := row.Text(column); cell != "" && !isRank(cell) {
				allRanks = false
			}
		}
	})
	for _, column := range rankedOthers {
		// These were only looked at, and no value is taken from them.
		table.Ignore(column)
	}
	return allRanks
}

func isRank(cell string) bool {
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil && value >= 0 && value <= 100 && value == math.Trunc(value)
}
