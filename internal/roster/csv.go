package roster

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"leadoff/internal/base/safecsv"
	"leadoff/internal/base/spreadsheet"
	"leadoff/internal/base/textfile"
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

// Import takes a table of players into the rosters, and returns those that it touched. The file's name is for
// errors, and team is for rows that name none. A bad row stops it before anything is stored.
//
// Nothing is lost: a player who is there already keeps his identity and what
// the table has no column for, and one whom it leaves out goes to the bench.
func (s Stored) Import(ctx context.Context, file string, data []byte, team string) ([]*Roster, error) {
	table, err := findTable(file, data)
	if err != nil {
		return nil, refuse("%v.", err)
	}
	teams, err := s.Teams(ctx)
	if err != nil {
		return nil, err
	}
	reader := importer{table: table, teams: teams, usualTeam: team}
	if err := table.Each(nil, reader.readRow); err != nil {
		return nil, refuse("%s.", strings.TrimSuffix(err.Error(), "."))
	}
	if len(reader.drafts) == 0 {
		return nil, refuse("%s: it has no players.", file)
	}

	var rosters []*Roster
	for _, d := range reader.drafts {
		r, err := s.storeDraft(ctx, d)
		if err != nil {
			return nil, err
		}
		rosters = append(rosters, r)
	}
	return rosters, nil
}

func findTable(file string, data []byte) (*spreadsheet.Table, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, textfile.Named(file, err)
	}
	known := slices.Concat(playerNames, lastNames, firstNames, teamNames)
	for _, c := range columns {
		known = append(known, c.names...)
	}
	known = slices.DeleteFunc(known, func(name string) bool { return name == "" })

	if table := spreadsheet.Find(file, text, known...); table != nil {
		if _, found := in(table, slices.Concat(playerNames, lastNames, numberNames)); found {
			return table, table.CheckSingle(known)
		}
	}
	return nil, refuse("%s: line 1: no header; want CSV with a column called name or number", file)
}

// draft is a roster on its way from a table.
type draft struct {
	roster *Roster
	isNew  bool
	// unlisted are the players whom it had, and no row has yet been about.
	unlisted []Player
}

func (s Stored) storeDraft(ctx context.Context, d *draft) (*Roster, error) {
	for _, p := range d.unlisted {
		p.Order = 0
		d.roster.Players = append(d.roster.Players, p)
	}
	if d.isNew {
		return d.roster, s.insert(ctx, d.roster)
	}
	return s.Replace(ctx, d.roster)
}

type importer struct {
	table     *spreadsheet.Table
	teams     *Teams
	usualTeam string
	drafts    []*draft
}

func (m *importer) readRow(row *spreadsheet.Row) {
	d, err := m.draftFor(row)
	if err != nil {
		row.Fail("%w", err)
		return
	}
	listed := m.readPlayer(row, Player{})
	if listed == (Player{}) {
		return
	}

	known := d.takeMatch(listed)
	p := m.readPlayer(row, known)
	p.ID = cmp.Or(known.ID, p.ID)
	if _, hasOrder := in(m.table, orderNames); !hasOrder {
		p.Order = d.orderWithoutColumn(known)
	}
	if err := p.tidy(); err != nil {
		row.Fail("%w", err)
	}
	d.roster.Players = append(d.roster.Players, p)
	if len(d.roster.Players)+len(d.unlisted) > mostPlayers {
		row.Fail("a roster has at most %d players", mostPlayers)
	}
}

// orderWithoutColumn has a new team bat as it is listed, and leaves a stored team's order alone.
func (d *draft) orderWithoutColumn(known Player) int {
	if d.isNew {
		return len(d.roster.Players) + 1
	}
	return known.Order
}

func (m *importer) readPlayer(row *spreadsheet.Row, p Player) Player {
	for _, c := range columns {
		c.read(m.table, row, &p)
	}
	inParts := strings.TrimSpace(text(m.table, row, firstNames) + " " + text(m.table, row, lastNames))
	p.Name = cmp.Or(text(m.table, row, playerNames), inParts, p.Name)
	return p
}

func (m *importer) draftFor(row *spreadsheet.Row) (*draft, error) {
	name := cmp.Or(text(m.table, row, teamNames), strings.TrimSpace(m.usualTeam))
	if name == "" {
		return nil, refuse("it names no team; give the table a team column, or the import a team")
	}
	stored := m.teams.named(name)
	for _, d := range m.drafts {
		if stored != nil && d.roster.Label == stored.Label {
			return d, nil
		}
	}

	d := &draft{roster: &Roster{Name: name, Label: row.Name("label")}, isNew: stored == nil}
	if stored != nil {
		d.roster = &Roster{Name: stored.Name, Label: stored.Label, Revision: stored.Revision}
		d.unlisted = slices.Clone(stored.Players)
	} else if err := m.teams.admit(d.roster); err != nil {
		return nil, err
	}
	m.drafts = append(m.drafts, d)
	return d, nil
}

// takeMatch returns the stored player whom a row is about, or the zero Player. It goes
// by id, then by name and number, and then by one of those where the other is not given.
func (d *draft) takeMatch(listed Player) Player {
	sameName := func(p Player) bool { return strings.EqualFold(p.Name, listed.Name) }
	sameNumber := func(p Player) bool { return p.Number == strings.TrimPrefix(listed.Number, "#") }
	for _, matches := range []func(Player) bool{
		func(p Player) bool { return p.ID == listed.ID },
		func(p Player) bool { return sameName(p) && sameNumber(p) },
		func(p Player) bool { return sameName(p) && p.Name != "" && (p.Number == "" || listed.Number == "") },
		func(p Player) bool { return sameNumber(p) && p.Number != "" && (p.Name == "" || listed.Name == "") },
	} {
		if i := slices.IndexFunc(d.unlisted, matches); i >= 0 {
			p := d.unlisted[i]
			d.unlisted = slices.Delete(d.unlisted, i, i+1)
			return p
		}
	}
	return Player{}
}
