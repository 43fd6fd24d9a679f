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

// columns are those that a row may have. Any others are only passed through.
var columns = []string{
	"runner", "pitcher", "catcher", "batter", "on_deck", "throws", "bats",
	"bases", "outs", "balls", "strikes", "disengagements", "inning", "half", "score_diff",
}

// largestNumber is beyond any inning or score. Situation.Check has the narrower limits.
const largestNumber = 999

// reader turns a table's rows into situations.
type reader struct {
	*Job
	table *spreadsheet.Table
	// found saves looking through every name again for each row.
	found map[search]state.Player
}

type search struct {
	query string
	role  policy.Role
}

func (j *Job) newReader(name string, text []byte) (*reader, error) {
	table := spreadsheet.Find(name, text, columns...)
	if table == nil {
		return nil, fmt.Errorf("%s: line 1: no header; want some of the columns %s", name, strings.Join(columns, ", "))
	}
	return &reader{Job: j, table: table, found: map[search]state.Player{}}, table.CheckSingle(columns)
}

// each visits every row with its situation, and stops at the first that is bad.
func (r *reader) each(visit func(*spreadsheet.Row, state.Situation)) error {
	return r.table.Each(nil, func(row *spreadsheet.Row) {
		q := r.question(row)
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
	key := search{query: query, role: role}
	if player, ok := r.found[key]; ok {
		return player, nil
	}
	player, err := r.Model.Find(query, role)
	if err == nil {
		r.found[key] = player
	}
	return player, err
}

// question starts from the defaults, and takes what the row has.
func (r *reader) question(row *spreadsheet.Row) Question {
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
	integer(row, "score_diff", -largestNumber, &q.ScoreDiff)
	return q
}

// player undoes what a spreadsheet may have done to an id.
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

// parse and integer leave the value as it is for an empty cell.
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

func integer(row *spreadsheet.Row, column string, lowest int, value *int) {
	if row.Text(column) != "" {
		*value = row.Integer(column, lowest, largestNumber)
	}
}

// parseHitters takes semicolons too, which spare a CSV its quotes.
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
		return "", fmt.Errorf("half %.20q: want top or bottom", text)
	}
}
