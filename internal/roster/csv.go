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

// column is one CSV column of a player.
type column struct {
	// names are the column's headers: first the one that is written, then the others that people use.
	names []string
	// field returns a pointer to a string, a state.Hand, an int or a float64.
	field func(*Player) any
}

var (
	teamHeaders  = []string{"team", "team_name"}
	orderHeaders = []string{"order", "batting_order", "lineup"}
	// A column headed # has no letters, so the empty name stands for it.
	numberHeaders    = []string{"number", "no", "num", "jersey", "jersey_number", "uniform", ""}
	nameHeaders      = []string{"name", "player", "player_name", "full_name"}
	firstNameHeaders = []string{"first_name", "first"}
	lastNameHeaders  = []string{"last_name", "last", "surname"}
)

var columns = []column{
	{orderHeaders, func(p *Player) any { return &p.Order }},
	{numberHeaders, func(p *Player) any { return &p.Number }},
	{nameHeaders, func(p *Player) any { return &p.Name }},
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

// findColumn returns the first of these names that the table has a column for.
func findColumn(table *spreadsheet.Table, names []string) (name string, found bool) {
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

// cellText returns the row's cell in the first of these columns that the table has, or "". It
// removes the apostrophe that an export puts before text that looks like a formula.
func cellText(table *spreadsheet.Table, row *spreadsheet.Row, names []string) string {
	name, found := findColumn(table, names)
	if !found {
		return ""
	}
	return safecsv.Original(row.Name(name))
}

// read sets the player's field, if the table has the column.
func (c column) read(table *spreadsheet.Table, row *spreadsheet.Row, p *Player) {
	name, found := findColumn(table, c.names)
	if !found {
		return
	}
	cell := cellText(table, row, c.names)
	switch field := c.field(p).(type) {
	case *string:
		*field = withoutZeroFraction(cell)
	case *state.Hand:
		*field = state.Hand(cell)
	case *int:
		*field = 0
		if cell != "" {
			*field = row.Integer(name, 0, maxOrder)
		}
	case *float64:
		*field = 0
		if cell != "" {
			// Player.normalise checks the range, with a better message.
			*field = row.Number(name, -math.MaxFloat64, math.MaxFloat64)
		}
	}
}

// withoutZeroFraction turns "7.0" back into "7", in case a spreadsheet reformatted a shirt
// number or an id. "00" stays "00".
func withoutZeroFraction(cell string) string {
	if number, ok := spreadsheet.ParseInteger(cell); ok && strings.ContainsAny(cell, ".,") && !strings.HasPrefix(cell, ".") {
		return strconv.Itoa(number)
	}
	return cell
}

// cell returns the player's value for the column, or nil for a number that is not known.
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

// WriteCSV writes rosters in the form that Import reads. A team with no players gets one row
// with only its name and label.
func WriteCSV(w io.Writer, rosters []*Roster) error {
	header := []any{teamHeaders[0], "label"}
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

// Import reads a table of players into the rosters, and returns the rosters that it changed.
// file is used in errors, and team for rows that name none. A bad row stops it before anything
// is stored.
//
// Nothing is lost: an existing player keeps his id and any field that the table has no column
// for, and one who is not in the table goes to the bench.
func (s Stored) Import(ctx context.Context, file string, data []byte, team string) ([]*Roster, error) {
	table, err := findTable(file, data)
	if err != nil {
		return nil, refuse("%v.", err)
	}
	teams, err := s.Teams(ctx)
	if err != nil {
		return nil, err
	}
	reader := importer{table: table, teams: teams, defaultTeam: team}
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

// findTable decodes a file and finds its header, which must have a column for a name or a number.
func findTable(file string, data []byte) (*spreadsheet.Table, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, textfile.WithPath(file, err)
	}
	known := slices.Concat(nameHeaders, lastNameHeaders, firstNameHeaders, teamHeaders)
	for _, c := range columns {
		known = append(known, c.names...)
	}
	known = slices.DeleteFunc(known, func(name string) bool { return name == "" })

	if table := spreadsheet.Find(file, text, known...); table != nil {
		if _, found := findColumn(table, slices.Concat(nameHeaders, lastNameHeaders, numberHeaders)); found {
			return table, table.CheckSingle(known)
		}
	}
	return nil, refuse("%s: line 1: no header; the file must be CSV with a column called name or number", file)
}

// draft is a roster that is being imported.
type draft struct {
	roster *Roster
	isNew  bool
	// unlisted are the stored players that no row has matched yet.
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

// importer collects a table's rows into a draft for each team.
type importer struct {
	table       *spreadsheet.Table
	teams       *Teams
	defaultTeam string
	drafts      []*draft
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

	// Find the stored player and read the row again over him, so that he keeps the fields that have no column.
	known := d.removeMatch(listed)
	p := m.readPlayer(row, known)
	p.ID = cmp.Or(known.ID, p.ID)
	if _, hasOrder := findColumn(m.table, orderHeaders); !hasOrder {
		p.Order = d.orderWithoutColumn(known)
	}
	if err := p.normalise(); err != nil {
		row.Fail("%w", err)
	}
	d.roster.Players = append(d.roster.Players, p)
	if len(d.roster.Players)+len(d.unlisted) > maxPlayers {
		row.Fail("a roster must have at most %d players", maxPlayers)
	}
}

// orderWithoutColumn returns a player's place in the order when the table has no order column.
// A new team bats as listed, and a stored team keeps its order.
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
	joinedName := strings.TrimSpace(cellText(m.table, row, firstNameHeaders) + " " + cellText(m.table, row, lastNameHeaders))
	p.Name = cmp.Or(cellText(m.table, row, nameHeaders), joinedName, p.Name)
	return p
}

// draftFor returns the draft for a row's team, starting one if need be.
func (m *importer) draftFor(row *spreadsheet.Row) (*draft, error) {
	name := cmp.Or(cellText(m.table, row, teamHeaders), strings.TrimSpace(m.defaultTeam))
	if name == "" {
		return nil, refuse("it names no team; give the table a team column, or the import a team")
	}
	// This finds a new team too after its first row, because it is added to m.teams below.
	stored := m.teams.byName(name)
	for _, d := range m.drafts {
		if stored != nil && d.roster.Label == stored.Label {
			return d, nil
		}
	}

	d := &draft{roster: &Roster{Name: name, Label: row.Name("label")}, isNew: stored == nil}
	if stored != nil {
		d.roster = &Roster{Name: stored.Name, Label: stored.Label, Revision: stored.Revision}
		d.unlisted = slices.Clone(stored.Players)
	} else if err := m.teams.add(d.roster); err != nil {
		return nil, err
	}
	m.drafts = append(m.drafts, d)
	return d, nil
}

// removeMatch removes from unlisted the player that a row describes, and returns him or the
// zero Player. It matches by id, then by name and number, then by one of those if the other is
// missing.
func (d *draft) removeMatch(listed Player) Player {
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
