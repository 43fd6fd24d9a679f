// Package savant reads Baseball Savant's exports: sprint speed, catcher
// throwing, pop time, and the running game by runner and by pitcher.
package savant

import (
	"cmp"
	"errors"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"leadoff/internal/base/spreadsheet"
	"leadoff/internal/base/textfile"
	"leadoff/state"
)

var (
	// ErrNotExport means that the text is not a Savant export.
	ErrNotExport = errors.New("not a Savant export")
	// ErrPopTime marks a pop time export without its pop time column, which is easily mistaken for the
	// catcher throwing export.
	ErrPopTime = errors.New("this is Savant's pop time export, whose arm figure runs about 2.8 mph high; use the catcher throwing export")
	// ErrEmpty marks an export that has its header and no players, as before a season's first game.
	ErrEmpty = errors.New("the export is empty")
)

// popTimeArm is the pop time export's arm strength, which is never read.
const popTimeArm = "maxeff_arm_2b_3b_sba"

// maxPlays is far more than any career has.
const maxPlays = 1_000_000

// Read returns the leaderboards in an export, which it recognises by its
// columns. The sprint speed and pop time exports do not state their season, so
// a year in the file's name is used where there is one.
func Read(name string, text []byte) ([]state.Leaderboard, error) {
	boards, _, err := ReadWithSummary(name, text)
	return boards, err
}

// ReadWithSummary is Read, and also says in words which columns it used and which it ignored.
func ReadWithSummary(name string, text []byte) (boards []state.Leaderboard, summary string, err error) {
	table := spreadsheet.Find(name, text, headerColumns()...)
	if table == nil {
		return nil, "", ErrNotExport
	}
	boards, err = readBoards(name, table)
	return boards, table.Summary().String(), err
}

func readBoards(name string, table *spreadsheet.Table) ([]state.Leaderboard, error) {
	if holdsPercentiles(name, table) {
		return nil, textfile.Unusable(table.Errorf("these are Savant's percentile rankings, which are ranks and not measurements; " +
			"use the sprint speed and catcher throwing exports"))
	}
	kind, known := kindOf(table)
	if !known && table.Has(popTimeArm) {
		return nil, table.Errorf("%w", ErrPopTime)
	}
	if !known {
		return nil, missingColumn(table, "sprint_speed, arm_strength or pop_2b_sba")
	}
	if missing := table.Missing([]string{kind.id, kind.measures[0].column}); len(missing) > 0 {
		return nil, missingColumn(table, strings.Join(missing, ", "))
	}

	var boards []state.Leaderboard
	for i, m := range kind.measures {
		required := i == 0
		if !required && !table.Has(m.column) {
			continue
		}
		found, err := m.read(name, table, kind.id)
		if err != nil {
			return nil, err
		}
		if required && len(found) == 0 {
			return nil, textfile.Unusable(table.Errorf("no row has both %s and %s, so %w", kind.id, m.column, ErrEmpty))
		}
		boards = append(boards, found...)
	}
	return boards, nil
}

// missingColumn returns the error for Savant's many other exports, which share a column or two
// with those that Leadoff reads.
func missingColumn(table *spreadsheet.Table, columns string) error {
	const wanted = "Savant's sprint speed, catcher throwing, pop time or running-game export, by player and with all of its columns"
	return textfile.Unusable(table.Errorf("missing column %s; the file must be %s", columns, wanted))
}

// read returns a board for each season that the table has.
func (m measure) read(file string, table *spreadsheet.Table, idColumn string) ([]state.Leaderboard, error) {
	var boards []state.Leaderboard
	bySeason := map[int]state.Leaderboard{}
	namedSeason := seasonInName(file)
	err := table.Each([]string{idColumn, m.column}, func(row *spreadsheet.Row) {
		if row.Text("key_target_base") == "3B" {
			row.LeaveOut("of leads off second")
			return
		}
		season := cmp.Or(statedSeason(row), namedSeason)
		board, exists := bySeason[season]
		if !exists {
			board = newBoard(file, m.skill, season)
			bySeason[season] = board
			boards = append(boards, board)
		}
		m.add(board, row.PositiveInteger(idColumn), row)
	})
	return boards, err
}

func newBoard(file string, skill state.Skill, season int) state.Leaderboard {
	return state.Leaderboard{
		File:   file,
		Skill:  skill,
		Season: season,
		Values: map[int]float64{},
		Names:  map[int]string{},
		Counts: map[int]float64{},
	}
}

func (m measure) add(board state.Leaderboard, id int, row *spreadsheet.Row) {
	name := cmp.Or(row.Name("last_name_first_name"), row.Name("player_name"), row.Name("entity_name"))
	board.Names[id] = firstNameFirst(name)
	board.Values[id] = row.Number(m.column, m.low, m.high)

	plays := 0.0
	for _, column := range m.counts {
		if row.Text(column) != "" {
			plays += float64(row.Integer(column, 0, maxPlays))
			board.Counts[id] = plays
		}
	}
}

// statedSeason returns a row's season, or 0 if it has none. A row that spans seasons counts as its last.
func statedSeason(row *spreadsheet.Row) int {
	for _, column := range []string{"end_year", "start_year", "year"} {
		if row.Text(column) != "" {
			return row.PositiveInteger(column)
		}
	}
	return 0
}

var yearInName = regexp.MustCompile(`(?:^|\D)(20[1-9]\d)(?:\D|$)`)

// seasonInName returns the year in a file's name, or 0.
func seasonInName(file string) int {
	year := yearInName.FindStringSubmatch(filepath.Base(file))
	if year == nil {
		return 0
	}
	season, _ := strconv.Atoi(year[1])
	return season
}

func firstNameFirst(name string) string {
	last, first, _ := strings.Cut(name, ",")
	return strings.Join(strings.Fields(first+" "+last), " ")
}
