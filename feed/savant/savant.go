// Package savant reads Baseball Savant's sprint speed and catcher throwing exports.
package savant

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"leadoff/feed/internal/sheet"
	"leadoff/state"
)

var (
	// ErrNotExport means that the text is nothing that Savant exports.
	ErrNotExport = errors.New("not a Savant export")
	// ErrPopTime marks the export that is easily taken for catcher throwing.
	ErrPopTime = errors.New("this is Savant's pop time export, whose arm figure runs about 2.8 mph high; use the catcher throwing export")
)

// Path returns where on Savant's site a season's export of a skill is.
func Path(skill state.Skill, season int) string {
	if skill == state.SprintSpeed {
		return fmt.Sprintf("/leaderboard/sprint_speed?year=%d&min=0&csv=true", season)
	}
	return fmt.Sprintf("/leaderboard/catcher-throwing?game_type=Regular&n=1&season_start=%d&season_end=%[1]d&split=no&type=Cat&csv=true", season)
}

var yearInName = regexp.MustCompile(`(?:^|\D)(20[1-9]\d)(?:\D|$)`)

// Read returns the leaderboards in an export, which it recognises by its
// columns. The sprint speed export does not state its season, so a year in the
// file's name is used where there is one.
func Read(name string, text []byte) ([]state.Leaderboard, error) {
	table := sheet.Find(name, text, "player_id", "sprint_speed", "competitive_runs", "arm_strength", "sb_attempts", "maxeff_arm_2b_3b_sba")
	skill, column, low, high := state.SprintSpeed, "sprint_speed", 10.0, 35.0
	switch {
	case table == nil:
		return nil, ErrNotExport
	case table.Has("maxeff_arm_2b_3b_sba"):
		return nil, table.Errorf("%w", ErrPopTime)
	case table.Has("arm_strength"), table.Has("sb_attempts"):
		skill, column, low, high = state.ArmStrength, "arm_strength", 30, 110
	case !table.Has("sprint_speed") && !table.Has("competitive_runs"):
		return nil, table.Errorf("missing column sprint_speed or arm_strength; want Savant's sprint speed or catcher throwing export")
	}
	namedSeason := 0
	if year := yearInName.FindStringSubmatch(filepath.Base(name)); year != nil {
		namedSeason, _ = strconv.Atoi(year[1])
	}

	var boards []state.Leaderboard
	bySeason := map[int]int{}
	err := table.Each([]string{"player_id", column}, func(row *sheet.Row) {
		season := namedSeason
		for _, year := range []string{"year", "start_year", "end_year"} {
			if row.Text(year) != "" {
				season = row.Whole(year)
			}
		}
		if _, ok := bySeason[season]; !ok {
			bySeason[season] = len(boards)
			boards = append(boards, state.Leaderboard{File: name, Skill: skill, Season: season, Values: map[int]float64{}, Names: map[int]string{}})
		}
		board, id := boards[bySeason[season]], row.Whole("player_id")
		board.Values[id] = row.Number(column, low, high)
		board.Names[id] = firstNameFirst(cmp.Or(row.Name("last_name_first_name"), row.Name("player_name")))
	})
	if err == nil && len(boards) == 0 {
		err = table.Errorf("no row has both player_id and %s", column)
	}
	return boards, err
}

func firstNameFirst(name string) string {
	last, first, _ := strings.Cut(name, ",")
	return strings.Join(strings.Fields(first+" "+last), " ")
}
