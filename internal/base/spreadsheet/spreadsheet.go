// Package spreadsheet reads CSV as spreadsheets save it: with any of the usual
// separators, decimal commas, a title above the header, and blank rows.
package spreadsheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The header is looked for in this many lines and bytes from the top.
const (
	headerLines = 20
	headerBytes = 64 << 10
)

// Table is a table whose header has been found.
type Table struct {
	name string
	// header is the header's cells as written, and columns the same cells normalised.
	header  []string
	columns []string
	// known is one of the columns that Find was looking for. It identifies a repeated header.
	known string

	headerLine int
	comma      rune
	body       []byte
}

// Find looks in UTF-8 text for the header row that names the most of the given
// columns. It returns nil if no row names any. The name is for error messages.
func Find(name string, text []byte, columns ...string) *Table {
	var best *Table
	bestCount := 0
	rest := text
	for line := 1; line <= headerLines && len(rest) > 0; line++ {
		var row []byte
		if row, rest, _ = bytes.Cut(rest, []byte("\n")); len(row) > headerBytes {
			break
		}
		for _, comma := range ",;\t|" {
			cells, _ := newReader(row, comma).Read() // A row that does not parse is not the header.
			table := &Table{name: name, header: cells, headerLine: line, comma: comma, body: rest}
			for _, cell := range cells {
				table.columns = append(table.columns, normalise(cell))
			}
			if found := len(columns) - len(table.Missing(columns)); found > bestCount {
				table.known = columns[slices.IndexFunc(columns, table.Has)]
				best = table
				bestCount = found
			}
		}
	}
	return best
}

func newReader(text []byte, comma rune) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma = comma
	r.FieldsPerRecord = -1
	r.ReuseRecord = true
	// With tabs as separators, trimming would swallow empty cells.
	r.TrimLeadingSpace = comma != '\t'
	r.LazyQuotes = true
	return r
}

// normalise returns a header in lower case with underscores, so that "Sprint Speed" matches
// "sprint_speed".
func normalise(header string) string {
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(words, "_")
}

// Missing returns those of the given columns that the table lacks.
func (t *Table) Missing(columns []string) []string {
	return slices.DeleteFunc(slices.Clone(columns), t.Has)
}

// Has reports whether the table has a column.
func (t *Table) Has(column string) bool { return slices.Contains(t.columns, column) }

// Errorf returns an error that starts with the file's name and the header's line.
func (t *Table) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", t.name, t.headerLine, fmt.Errorf(format, args...))
}

// Header returns the columns' names as they were written.
func (t *Table) Header() []string { return t.header }

// CheckSingle returns an error if any of the given columns appears twice.
func (t *Table) CheckSingle(columns []string) error {
	for _, column := range columns {
		if i := slices.Index(t.columns, column); i >= 0 && slices.Contains(t.columns[i+1:], column) {
			return t.Errorf("column %s is there twice", column)
		}
	}
	return nil
}

// Each calls visit for every row that has a value in each required column, and
// stops at the first error. The row is valid only until visit returns.
func (t *Table) Each(required []string, visit func(*Row)) error {
	if missing := t.Missing(required); len(missing) > 0 {
		return t.Errorf("missing column %s", strings.Join(missing, ", "))
	}
	if err := t.CheckSingle(required); err != nil {
		return err
	}

	reader := newReader(t.body, t.comma)
	row := Row{table: t}
	needed := t.cellsNeeded(required)
	isEmpty := func(column string) bool { return row.Text(column) == "" }
	for row.err == nil {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		line, _ := reader.FieldPos(0)
		row.cells = cells
		row.line = t.headerLine + line

		filled := len(slices.DeleteFunc(slices.Clone(cells), blank))
		endsMidLine := reader.InputOffset() == int64(len(t.body)) && !bytes.HasSuffix(t.body, []byte("\n"))
		switch {
		case filled == 0, t.isHeader(cells):
			// Blank rows and repeated headers are ignored.
		case slices.ContainsFunc(cells, func(cell string) bool { return strings.Count(cell, "\n") > 1 }):
			// With LazyQuotes, an unclosed quote swallows the following lines and is not an error.
			row.Fail("a quotation mark is not closed")
		case len(cells) > len(t.columns) && !blank(cells[len(t.columns)]):
			row.Fail("%d cells under %d columns; is a separator or decimal comma unquoted?", len(cells), len(t.columns))
		case len(cells) < needed && filled > 1 && endsMidLine:
			row.Fail("the file is cut short")
		case !slices.ContainsFunc(required, isEmpty):
			visit(&row)
		}
	}
	return row.err
}

// cellsNeeded returns how many cells a complete row has: up to the last required column, or
// all of them if none is required.
func (t *Table) cellsNeeded(required []string) int {
	if len(required) == 0 {
		return len(t.columns)
	}
	needed := 0
	for _, column := range required {
		needed = max(needed, slices.Index(t.columns, column)+1)
	}
	return needed
}

// isHeader reports whether a row repeats the header, as when two exports are joined.
func (t *Table) isHeader(cells []string) bool {
	i := slices.Index(t.columns, t.known)
	return i < len(cells) && normalise(cells[i]) == t.known
}

// blank reports whether a cell is empty, or has one of the usual marks for a missing value.
func blank(cell string) bool {
	switch strings.ToUpper(strings.TrimSpace(cell)) {
	case "", "NA", "N/A", "#N/A", "NULL", "NAN", "-", "--":
		return true
	default:
		return false
	}
}

// Row is one row of a Table. Its methods record the first error for Each to return.
type Row struct {
	table *Table
	cells []string
	line  int
	err   error
}

// Fail records an error that starts with the file's name and the row's line. Only the first is kept.
func (r *Row) Fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: line %d: %w", r.table.name, r.line, fmt.Errorf(format, args...))
	}
}

// Failed reports whether the row has an error.
func (r *Row) Failed() bool { return r.err != nil }

// Cells returns a copy of the row as it was written, with one cell for each column.
func (r *Row) Cells() []string {
	cells := make([]string, len(r.table.columns))
	copy(cells, r.cells)
	return cells
}

// Text returns a cell, or "" if it is blank or the column is absent.
func (r *Row) Text(column string) string {
	i := slices.Index(r.table.columns, column)
	if i < 0 || i >= len(r.cells) || blank(r.cells[i]) {
		return ""
	}
	return strings.TrimSpace(r.cells[i])
}

// Name is Text normalised to composed accents, straight apostrophes and single spaces.
func (r *Row) Name(column string) string {
	words := strings.FieldsFunc(norm.NFC.String(r.Text(column)), func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) })
	return strings.ReplaceAll(strings.Join(words, " "), "’", "'")
}

// Number returns a cell as a number, and fails the row unless it is from low to high.
func (r *Row) Number(column string, low, high float64) float64 {
	text := r.Text(column)
	// No measurement here reaches a thousand, so a comma can only be a decimal comma.
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(value) {
		r.Fail("%s %q is not a number", column, text)
	} else if value < low || value > high {
		r.Fail("%s %s is outside %g to %g", column, text, low, high)
	}
	return value
}

// PositiveInteger returns a cell as an integer, and fails the row unless it is positive.
func (r *Row) PositiveInteger(column string) int {
	text := r.Text(column)
	value, ok := ParseInteger(text)
	if !ok || value <= 0 {
		r.Fail("%s %q is not a positive whole number", column, text)
	}
	return value
}

// Integer returns a cell as an integer, and fails the row unless it is from low to high.
func (r *Row) Integer(column string, low, high int) int {
	text := r.Text(column)
	value, ok := ParseInteger(text)
	if !ok {
		r.Fail("%s %q is not a whole number", column, text)
	} else if value < low || value > high {
		r.Fail("%s %s is outside %d to %d", column, text, low, high)
	}
	return value
}

// ParseInteger parses an integer. It accepts the zero fraction, thousands separators and
// typographic minus that a spreadsheet may have added.
func ParseInteger(text string) (int, bool) {
	isSeparator := func(c rune) bool { return strings.ContainsRune(",.'’", c) || unicode.IsSpace(c) }
	groups := strings.FieldsFunc(strings.Replace(text, "−", "-", 1), isSeparator)
	if len(groups) == 0 {
		return 0, false
	}
	last := len(groups) - 1
	// A last group of three zeros is read as thousands, as in "5,000".
	hasZeroFraction := last > 0 && len(groups[last]) != 3 && strings.Trim(groups[last], "0") == ""
	if hasZeroFraction {
		groups = groups[:last]
	}
	if slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 }) {
		return 0, false
	}
	value, err := strconv.Atoi(strings.Join(groups, ""))
	return value, err == nil
}

var fourDigits = regexp.MustCompile(`\b\d{4}\b`)

// Year returns the year of a date, whichever way round a spreadsheet has written it.
func (r *Row) Year(column string) int {
	text := r.Text(column)
	year, err := strconv.Atoi(fourDigits.FindString(text))
	if err != nil {
		r.Fail("%s %q has no year of four digits", column, text)
	}
	return year
}
