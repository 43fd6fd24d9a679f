package roster

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"leadoff/internal/base/safecsv"
	"leadoff/internal/base/spreadsheet"
	"leadoff/internal/base/textfile"
	"leadoff/internal/base/words"
	"leadoff/state"
)

// columns are those that an import reads. Package spreadsheet has their other names.
var columns = []string{
	"team", "label", "order", "number", "name", "first_name", "last_name", "position", "bats", "throws", "bats_throws",
	"steal_time", "delivery_time", "pop_time", "usual_lead_ft", "plays_like", "leadoff_id",
}

// listedTeam is one team as a table lists it.
type listedTeam struct {
	// name is empty if the rows name no team.
	name    string
	label   string
	players []Player
	// hasOrder is whether the table says who bats where.
	hasOrder bool
	// line is that of its first row.
	line int
}

// tableReader collects a table's rows by team.
type tableReader struct {
	table *spreadsheet.Table
	// defaultTeam is for rows that name none.
	defaultTeam string

	teams  []*listedTeam
	byName map[string]*listedTeam
	// skipped describes the rows that are not players.
	skipped []string
}

// readTable returns the teams in a file, with their players checked.
func readTable(file string, data []byte, defaultTeam string) ([]*listedTeam, spreadsheet.Summary, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, spreadsheet.Summary{}, textfile.WithPath(file, err)
	}
	table := spreadsheet.FindRoster(file, text, columns...)
	if table == nil || !slices.ContainsFunc([]string{"name", "last_name", "number"}, table.Has) {
		return nil, spreadsheet.Summary{}, fmt.Errorf("%s: line 1: no header; the file must be CSV with a column called name or number", file)
	}

	table.IgnoreIfCounting("bats")
	table.IgnoreIfCounting("throws")
	r := &tableReader{table: table, defaultTeam: strings.TrimSpace(defaultTeam), byName: map[string]*listedTeam{}}
	table.Skip = r.skipIfNoPlayer
	if err := table.Each(nil, r.readRow); err != nil {
		return nil, spreadsheet.Summary{}, err
	}
	if len(r.teams) == 0 {
		return nil, spreadsheet.Summary{}, fmt.Errorf("%s: it has no players", file)
	}

	summary := table.Summary()
	if len(r.skipped) > 0 {
		summary.Notes = append(summary.Notes, fmt.Sprintf("Left out, as not players: %s.", words.FirstFew(r.skipped, ", ", maxShown)))
	}
	return r.teams, summary, nil
}

// These match what stat sheets write in place of a player, on the rows below the players.
var (
	totalsRow = regexp.MustCompile(`(?i)^((team|season|grand|opponents?'?|opp) )?totals?:?$`)
	// otherRow could be someone's name, and is if he has a number.
	otherRow = regexp.MustCompile(`(?i)^(team|tm|opponents?|glossary|legend|averages?):?$`)
)

// skipIfNoPlayer reports whether a row is a stat sheet's totals or its glossary.
func (r *tableReader) skipIfNoPlayer(row *spreadsheet.Row) bool {
	name := r.nameIn(row)
	number := row.Name("number")
	heading := strings.TrimSpace(number + " " + name)
	if heading == "" && !r.table.Has("team") {
		// The word may be in a column that is not read, such as a rank.
		heading = spreadsheet.CleanName(row.Cells()[0])
	}
	// A spreadsheet's row of totals may have added up the shirt numbers too.
	isTotals := slices.ContainsFunc([]string{heading, name, number}, totalsRow.MatchString)
	isOther := otherRow.MatchString(heading) || otherRow.MatchString(number)
	if !isTotals && !isOther || row.Text("leadoff_id") != "" {
		return false
	}
	r.skipped = append(r.skipped, fmt.Sprintf("%.20s (line %d)", heading, row.Line()))
	return true
}

func (r *tableReader) readRow(row *spreadsheet.Row) {
	team := r.teamOf(row)
	p := r.readPlayer(row)
	if p == (Player{}) {
		// An export has such a row for a team with no players.
		return
	}
	if err := p.normalise(); err != nil {
		row.Fail("%w", err)
	}
	team.players = append(team.players, p)
	if len(team.players) > maxPlayers {
		row.Fail("a roster must have at most %d players", maxPlayers)
	}
}

func (r *tableReader) teamOf(row *spreadsheet.Row) *listedTeam {
	name := cmp.Or(textIn(row, "team"), r.defaultTeam)
	key := teamKey(name)
	if r.byName[key] == nil {
		r.byName[key] = &listedTeam{name: name, label: row.Name("label"), hasOrder: r.table.Has("order"), line: row.Line()}
		r.teams = append(r.teams, r.byName[key])
	}
	if len(r.teams) > maxRosters {
		row.Fail("a store holds at most %d rosters", maxRosters)
	}
	return r.byName[key]
}

func (r *tableReader) readPlayer(row *spreadsheet.Row) Player {
	p := Player{
		ID:       row.Text("leadoff_id"),
		Number:   withoutZeroFraction(textIn(row, "number")),
		Name:     r.nameIn(row),
		Order:    orderIn(row),
		Position: textIn(row, "position"),
		Hands:    handsIn(row),
		Times: state.Times{
			Steal:    numberIn(row, "steal_time"),
			Delivery: numberIn(row, "delivery_time"),
			Pop:      numberIn(row, "pop_time"),
		},
		UsualLead: numberIn(row, "usual_lead_ft"),
		PlaysLike: withoutZeroFraction(row.Text("plays_like")),
	}
	// A row with an id is from an export, which has each player just as he was stored.
	if p.ID == "" {
		p.Name = firstNameFirst(p.Name)
		p.Throws = cmp.Or(p.Throws, p.handOfPosition())
	}
	return p
}

// textIn returns a cell without the apostrophe that an export puts before text that looks like a formula.
func textIn(row *spreadsheet.Row, column string) string {
	return safecsv.Original(row.Name(column))
}

func (r *tableReader) nameIn(row *spreadsheet.Row) string {
	name := textIn(row, "name")
	if name == "" {
		return strings.TrimSpace(textIn(row, "first_name") + " " + textIn(row, "last_name"))
	}
	// Beside a surname and no first name, "name" may mean the first name.
	if !r.table.Has("first_name") && !strings.Contains(name, textIn(row, "last_name")) {
		return name + " " + textIn(row, "last_name")
	}
	return name
}

var onTheBench = regexp.MustCompile(`(?i)^(|bench|bn|sub)$`)

func orderIn(row *spreadsheet.Row) int {
	if onTheBench.MatchString(row.Text("order")) {
		return 0
	}
	return row.Integer("order", 0, maxOrder)
}

// numberIn returns 0 for an empty cell. Player.normalise checks the range, with a better message.
func numberIn(row *spreadsheet.Row, column string) float64 {
	if row.Text(column) == "" {
		return 0
	}
	return row.Number(column, -math.MaxFloat64, math.MaxFloat64)
}

var (
	// bothHands matches "R/L", "R-L" and "RL". Either side of a separator may be missing.
	bothHands = regexp.MustCompile(`^(\pL*)-? ?[/\\|-] ?-?(\pL*)$|^(\pL) ?(\pL)$`)
	// handAndRole matches "LHP" and "RHB".
	handAndRole = regexp.MustCompile(`(?i)^([LRS])H[PBH]?$`)
)

func handsIn(row *spreadsheet.Row) state.Hands {
	var bats, throws string
	if both := row.Text("bats_throws"); both != "" {
		match := bothHands.FindStringSubmatch(both)
		if match == nil {
			row.Fail("B/T must be how he bats and then how he throws, such as R/L; got %.20q", both)
			return state.Hands{}
		}
		bats = match[1] + match[3]
		throws = match[2] + match[4]
	}
	return state.Hands{
		Bats:   state.Hand(handAndRole.ReplaceAllString(cmp.Or(row.Text("bats"), bats), "$1")),
		Throws: state.Hand(handAndRole.ReplaceAllString(cmp.Or(row.Text("throws"), throws), "$1")),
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
