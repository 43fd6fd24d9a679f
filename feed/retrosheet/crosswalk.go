package retrosheet

import (
	"errors"
	"hash/fnv"
	"strings"

	"leadoff/internal/base/spreadsheet"
	"leadoff/state"
)

// ErrNotCrosswalk means that the text has none of the crosswalk's columns.
var ErrNotCrosswalk = errors.New("not an id crosswalk")

// noID is what pybaseball writes where the register has an empty cell.
const noID = -1

// Crosswalk maps Retrosheet ids to players with their MLB ids.
type Crosswalk map[string]state.Player

// Read adds the rows of a CSV with the Chadwick register's column names.
func (c Crosswalk) Read(name string, text []byte) error {
	_, err := c.ReadWithSummary(name, text)
	return err
}

// ReadWithSummary is Read, and also says in words which columns it used and which it ignored.
func (c Crosswalk) ReadWithSummary(name string, text []byte) (summary string, err error) {
	table := spreadsheet.Find(name, text, "key_retro", "key_mlbam")
	if table == nil {
		return "", ErrNotCrosswalk
	}
	rows := 0
	err = table.Each([]string{"key_retro", "key_mlbam"}, func(row *spreadsheet.Row) {
		if id, _ := spreadsheet.ParseInteger(row.Text("key_mlbam")); id == noID {
			return
		}
		rows++
		c[strings.ToLower(row.Text("key_retro"))] = state.Player{
			ID:   row.PositiveInteger("key_mlbam"),
			Name: strings.TrimSpace(row.Name("name_first") + " " + row.Name("name_last")),
		}
	})
	if err == nil && rows == 0 {
		err = table.Errorf("no row has both key_retro and key_mlbam")
	}
	return table.Summary().String(), err
}

// player returns the player with a Retrosheet id. One who is not in the crosswalk gets a stable
// negative id, which cannot collide with an MLB id.
func (c Crosswalk) player(retroID, name string) state.Player {
	known, ok := c[retroID]
	if !ok {
		hash := fnv.New32a()
		hash.Write([]byte(retroID))
		known.ID = -1000 - int(hash.Sum32()>>2)
	}
	if known.Name == "" {
		known.Name = name
	}
	return known
}
