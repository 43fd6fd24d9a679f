package roster

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"leadoff/internal/base/spreadsheet"
	"leadoff/internal/base/textfile"
	"leadoff/internal/base/words"
)

// Files holds rosters that have been read from tables, with no store.
type Files struct {
	teams Teams
	// rows counts the players that have been read.
	rows int
}

// NewFiles returns an empty set of rosters.
func NewFiles() *Files {
	return &Files{teams: Teams{byKey: map[string]*Roster{}}}
}

// Read takes in a table as Import does. Rows that name no team belong to the suggested one,
// or else to one named after the file.
func (f *Files) Read(path, suggested string) (spreadsheet.Summary, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return spreadsheet.Summary{}, err
	}
	listed, summary, err := readTable(path, data, "")
	if err != nil {
		return summary, err
	}

	stem, _, _ := strings.Cut(filepath.Base(path), ".")
	var sizes []string
	for _, team := range listed {
		f.giveIDs(team)
		d, err := f.teams.draftFor(team, Upload{Suggested: cmp.Or(suggested, stem)})
		if err != nil {
			return summary, fmt.Errorf("%s: line %d: %w", path, team.line, err)
		}
		if d.stored != nil {
			*d.stored = *d.result
		}
		sizes = append(sizes, fmt.Sprintf("%s (%s)", d.result.Name, words.Count(len(team.players), "player")))
	}
	// A row whose team is mistyped makes a team of its own, and nobody sees these rosters on a page.
	summary.Notes = append(summary.Notes, fmt.Sprintf("Teams: %s.", words.FirstFew(sizes, ", ", maxShown)))
	return summary, nil
}

// giveIDs numbers the players who have no id. A store would draw ids at random, but the same files
// should always give the same.
func (f *Files) giveIDs(team *listedTeam) {
	for i := range team.players {
		f.rows++
		if p := &team.players[i]; p.ID == "" {
			p.ID = fmt.Sprint("player", f.rows)
		}
	}
}

// Find returns the roster with a name or a label, in any case. Empty means the only one.
func (f *Files) Find(team string) (*Roster, error) {
	rosters := f.teams.rosters
	if team == "" && len(rosters) == 1 {
		return rosters[0], nil
	}
	if found := f.teams.FindIgnoringCase(team); found != nil {
		return found, nil
	}

	names := make([]string, len(rosters))
	for i, r := range rosters {
		names[i] = fmt.Sprintf("%s (%s)", r.Name, r.Label)
	}
	known := words.FirstFew(names, ", ", maxShown)
	if team == "" {
		return nil, fmt.Errorf("name one of the teams in the rosters: %s", known)
	}
	return nil, fmt.Errorf("the team %.60q is not in the rosters, which have %s", team, known)
}
