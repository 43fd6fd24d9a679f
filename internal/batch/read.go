package batch

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"leadoff/internal/base/spreadsheet"
	"leadoff/policy"
	"leadoff/state"
)

// columns are the input columns that are read. Any others are only copied to the output.
var columns = []string{
	"runner", "pitcher", "catcher", "batter", "on_deck", "throws", "bats",
	"bases", "outs", "balls", "strikes", "disengagements", "inning", "half", "score_diff",
}

// maxNumber is beyond any inning or score. Situation.Check has the narrower limits.
const maxNumber = 999

// reader turns a table's rows into situations.
type reader struct {
	*Job
	table *spreadsheet.Table
	// found caches look-ups, which would otherwise search every name for each row.
	found map[playerQuery]state.Player
}

type playerQuery struct {
	query string
	role  policy.Role
}

func (j *Job) newReader(name string, text []byte) (*reader, error) {
	table := spreadsheet.Find(name, text, columns...)
	if table == nil {
		return nil, fmt.Errorf("%s: line 1: no header; it must have some of the columns %s", name, strings.Join(columns, ", "))
	}
	return &reader{Job: j, table: table, found: map[playerQuery]state.Player{}}, table.CheckSingle(columns)
}

// each visits every row with its situation, and stops at the first that is bad.
func (r *reader) each(visit func(*spreadsheet.Row, state.Situation)) error {
	return r.table.Each(nil, func(row *spreadsheet.Row) {
		q := r.query(row)
		s, err := q.Situation(r.find, r.Rules)
		if err != nil {
			row.Fail("%w", err)
		}
		if !row.Failed() {
			visit(row, s)
		}
	})
}

func (r *reader) find(query string, role policy.Role) (state.Player, error) {
	key := playerQuery{query: query, role: role}
	if player, ok := r.found[key]; ok {
		return player, nil
	}
	player, err := r.Model.Find(query, role)
	if err == nil {
		r.found[key] = player
	}
	return player, err
}

// query returns the defaults, overridden by the row's cells.
func (r *reader) query(row *spreadsheet.Row) Query {
	q := r.Defaults
	q.Runner = cmp.Or(player(row, "runner"), q.Runner)
	q.Pitcher = cmp.Or(player(row, "pitcher"), q.Pitcher)
	q.Catcher = cmp.Or(player(row, "catcher"), q.Catcher)
	q.Batter = cmp.Or(player(row, "batter"), q.Batter)

	parse(row, "on_deck", parseHitters, &q.OnDeck)
	parse(row, "throws", state.ParseHand, &q.Throws)
	parse(row, "bats", state.ParseHand, &q.Bats)
	parse(row, "bases", ParseBases, &q.Bases)
	parse(row, "half", parseHalf, &q.Half)

	integer(row, "outs", 0, &q.Outs)
	integer(row, "balls", 0, &q.Balls)
	integer(row, "strikes", 0, &q.Strikes)
	integer(row, "disengagements", 0, &q.Disengagements)
	integer(row, "inning", 1, &q.Inning)
	integer(row, "score_diff", -maxNumber, &q.ScoreDiff)
	return q
}

// player returns a cell as a player's name or id, undoing a spreadsheet's formatting of an id.
func player(row *spreadsheet.Row, column string) string {
	text := row.Text(column)
	if id, isID := spreadsheet.ParseInteger(text); isID {
		return strconv.Itoa(id)
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		row.Fail("%s %q is not a whole number; an id in exponent form may have lost digits", column, text)
	}
	return row.Name(column)
}

// parse sets value from a cell, unless the cell is empty.
func parse[T any](row *spreadsheet.Row, column string, read func(string) (T, error), value *T) {
	text := row.Text(column)
	if text == "" {
		return
	}
	parsed, err := read(text)
	if err != nil {
		row.Fail("column %s: %w", column, err)
	}
	*value = parsed
}

// integer sets value from a whole-number cell, unless the cell is empty.
func integer(row *spreadsheet.Row, column string, lowest int, value *int) {
	if row.Text(column) != "" {
		*value = row.Integer(column, lowest, maxNumber)
	}
}

// parseHitters splits a list at commas or semicolons. Semicolons need no quotes in CSV.
func parseHitters(text string) ([]string, error) {
	return strings.Split(strings.ReplaceAll(text, ";", ","), ","), nil
}

func parseHalf(text string) (state.Half, error) {
	switch strings.ToLower(text) {
	case "top", "t":
		return state.Top, nil
	case "bottom", "bot", "b":
		return state.Bottom, nil
	default:
		return "", fmt.Errorf("it must be top or bottom; got %.20q", text)
	}
}
