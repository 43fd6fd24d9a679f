package roster

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"leadoff/internal/base/safecsv"
	"leadoff/internal/base/spreadsheet"
	"leadoff/state"
)

// column is one of a player's in CSV.
type column struct {
	// names has the one that is written, and then the others that people use.
	names []string
	// field returns a pointer to a string, a state.Hand, an int or a float64.
	field func(*Player) any
}

var (
	teamNames  = []string{"team", "team_name"}
	orderNames = []string{"order", "batting_order", "lineup"}
	// A column headed # has no letters, so the empty name stands for it.
	numberNames = []string{"number", "no", "num", "jersey", "jersey_number", "uniform", ""}
	playerNames = []string{"name", "player", "player_name", "full_name"}
	firstNames  = []string{"first_name", "first"}
	lastNames   = []string{"last_name", "last", "surname"}
)

var columns = []column{
	{orderNames, func(p *Player) any { return &p.Order }},
	{numberNames, func(p *Player) any { return &p.Number }},
	{playerNames, func(p *Player) any { return &p.Name }},
	{[]string{"position", "pos"}, func(p *Player) any { return &p.Position }},
	{[]string{"bats"}, func(p *Player) any { return &p.Bats }},
	{[]string{"throws", "hand"}, func(p *Player) any { return &p.Throws }},
	{[]string{"steal_time", "steal"}, func(p *Player) any { return &p.Steal }},
	{[]string{"delivery_time", "delivery", "time_to_plate", "time_to_the_plate"}, func(p *Player) any { return &p.Delivery }},
	{[]string{"pop_time", "pop"}, func(p *Player) any { return &p.Pop }},
	{[]string{"usual_lead_ft", "usual_lead"}, func(p *Player) any { return &p.UsualLead }},
	{[]string{"plays_like"}, func(p *Player) any { return &p.PlaysLike }},
	{[]string{"leadoff_id"}, func(p *Player) any { return &p.ID }},
}

// in returns the name under which a table has one of some columns.
func in(table *spreadsheet.Table, names []string) (name string, found bool) {
	i := slices.IndexFunc(names, func(name string) bool {
		if name == "" {
			return slices.ContainsFunc(table.Header(), func(cell string) bool { return strings.TrimSpace(cell) == "#" })
		}
		return table.Has(name)
	})
	if i < 0 {
		return "", false
	}
	return names[i], true
}

// text is a cell of any of some columns, without the apostrophe that kept it from being a formula.
func text(table *spreadsheet.Table, row *spreadsheet.Row, names []string) string {
	name, found := in(table, names)
	if !found {
		return ""
	}
	return safecsv.Original(row.Name(name))
}

// read sets the player's field, if the table has the column.
func (c column) read(table *spreadsheet.Table, row *spreadsheet.Row, p *Player) {
	name, found := in(table, c.names)
	if !found {
		return
	}
	cell := text(table, row, c.names)
	switch field := c.field(p).(type) {
	case *string:
		*field = withoutZeroFraction(cell)
	case *state.Hand:
		*field = state.Hand(cell)
	case *int:
		*field = 0
		if cell != "" {
			*field = row.Integer(name, 0, largestOrder)
		}
	case *float64:
		*field = 0
		if cell != "" {
			// The player's own check has the range, and says what is usual.
			*field = row.Number(name, -math.MaxFloat64, math.MaxFloat64)
		}
	}
}

// withoutZeroFraction undoes what a spreadsheet may have done to a shirt number or an id. 00 stays 00.
func withoutZeroFraction(cell string) string {
	if number, ok := spreadsheet.ParseInteger(cell); ok && strings.ContainsAny(cell, ".,") && !strings.HasPrefix(cell, ".") {
		return strconv.Itoa(number)
	}
	return cell
}

// cell is nil for a number that is not known.
func (c column) cell(p *Player) any {
	switch field := c.field(p).(type) {
	case *string:
		return *field
	case *state.Hand:
		return *field
	case *int:
		if *field != 0 {
			return *field
		}
	case *float64:
		if *field != 0 {
			return *field
		}
	}
	return nil
}

// WriteCSV writes rosters as Import reads them. A team with no players has a row to itself.
func WriteCSV(w io.Writer, rosters []*Roster) error {
	header := []any{teamNames[0], "label"}
	for _, c := range columns {
		header = append(header, c.names[0])
	}
	table := safecsv.NewWriter(w, header...)
	for _, r := range rosters {
		players := r.Players
		if len(players) == 0 {
			players = []Player{{}}
		}
		for _, p := range players {
			cells := []any{r.Name, r.Label}
			for _, c := range columns {
				cells = append(cells, c.cell(&p))
			}
			if err := table.Write(cells...); err != nil {
				return err
			}
		}
	}
	return table.Flush()
}
