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
	// columns are the header's cells in one spelling, and known is one of them that Find was looking for.
	header  []string
	columns []string
	known   string

	headerLine int
	comma      rune
	body       []byte
}

// Find looks in UTF-8 text for the header row that names the most of the given
// columns. It returns nil if no row names any. The name is for error messages.
func Find(name string, text []byte, columns ...string) *Table {
	var best *Table
	most := 0
	rest := text
	for line := 1; line <= headerLines && len(rest) > 0; line++ {
		var row []byte
		if row, rest, _ = bytes.Cut(rest, []byte("\n")); len(row) > headerBytes {
			break
		}
		for _, comma := range ",;\t|" {
			cells, _ := newReader(row, comma).Read() // a row that is no CSV is no header
			sheet := &Table{name: name, header: cells, headerLine: line, comma: comma, body: rest}
			for _, cell := range cells {
				sheet.columns = append(sheet.columns, normalise(cell))
			}
			if found := len(columns) - len(sheet.Missing(columns)); found > most {
				sheet.known = columns[slices.IndexFunc(columns, sheet.Has)]
				best = sheet
				most = found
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
	r.TrimLeadingSpace = comma != '\t'
	r.LazyQuotes = true
	return r
}

// normalise makes "Sprint Speed" and "sprint_speed" one name.
func normalise(header string) string {
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(words, "_")
}

// Missing returns those of some columns that the sheet lacks.
func (s *Table) Missing(columns []string) []string {
	return slices.DeleteFunc(slices.Clone(columns), s.Has)
}

// Has reports whether the sheet has a column.
func (s *Table) Has(column string) bool { return slices.Contains(s.columns, column) }

// Errorf returns an error that points at the header.
func (s *Table) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", s.name, s.headerLine, fmt.Errorf(format, args...))
}

// Header returns the columns' names as they were written.
func (s *Table) Header() []string { return s.header }

// CheckSingle returns an error if any of some columns is there twice.
func (s *Table) CheckSingle(columns []string) error {
	for _, column := range columns {
		if i := slices.Index(s.columns, column); i >= 0 && slices.Contains(s.columns[i+1:], column) {
			return s.Errorf("column %s is there twice", column)
		}
	}
	return nil
}

// Each calls visit for every row that has a value in each required column, and
// stops at the first error. The row is good only until visit returns.
func (s *Table) Each(required []string, visit func(*Row)) error {
	if missing := s.Missing(required); len(missing) > 0 {
		return s.Errorf("missing column %s", strings.Join(missing, ", "))
	}
	if err := s.CheckSingle(required); err != nil {
		return err
	}

	reader := newReader(s.body, s.comma)
	row := Row{sheet: s}
	needed := s.cellsNeeded(required)
	lacks := func(column string) bool { return row.Text(column) == "" }
	for row.err == nil {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		line, _ := reader.FieldPos(0)
		row.cells = cells
		row.line = s.headerLine + line

		filled := len(slices.DeleteFunc(slices.Clone(cells), blank))
		endsMidLine := reader.InputOffset() == int64(len(s.body)) && !bytes.HasSuffix(s.body, []byte("\n"))
		switch {
		case filled == 0, s.isHeader(cells):
		case slices.ContainsFunc(cells, func(cell string) bool { return strings.Count(cell, "\n") > 1 }):
			row.Fail("a quotation mark is not closed")
		case len(cells) > len(s.columns) && !blank(cells[len(s.columns)]):
			row.Fail("%d cells under %d columns; is a separator or decimal comma unquoted?", len(cells), len(s.columns))
		case len(cells) < needed && filled > 1 && endsMidLine:
			row.Fail("the file is cut short")
		case !slices.ContainsFunc(required, lacks):
			visit(&row)
		}
	}
	return row.err
}

// cellsNeeded is how many a whole row has: up to the last required column, or all where none is required.
func (s *Table) cellsNeeded(required []string) int {
	if len(required) == 0 {
		return len(s.columns)
	}
	needed := 0
	for _, column := range required {
		needed = max(needed, slices.Index(s.columns, column)+1)
	}
	return needed
}

// isHeader recognises the header again, as in two exports that were joined.
func (s *Table) isHeader(cells []string) bool {
	i := slices.Index(s.columns, s.known)
	return i < len(cells) && normalise(cells[i]) == s.known
}

func blank(cell string) bool {
	switch strings.ToUpper(strings.TrimSpace(cell)) {
	case "", "NA", "N/A", "#N/A", "NULL", "NAN", "-", "--":
		return true
	default:
		return false
	}
}

// Row is one line of a sheet. Its methods keep the first error for Each to return.
type Row struct {
	sheet *Table
	cells []string
	line  int
	err   error
}

// Fail records an error that points at the row.
func (r *Row) Fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: line %d: %w", r.sheet.name, r.line, fmt.Errorf(format, args...))
	}
}

// Failed reports whether the row has an error.
func (r *Row) Failed() bool { return r.err != nil }

// Cells returns a copy of the row as it was written, with one cell for each column.
func (r *Row) Cells() []string {
	cells := make([]string, len(r.sheet.columns))
	copy(cells, r.cells)
	return cells
}

// Text returns a cell, or "" if it is blank or the column is absent.
func (r *Row) Text(column string) string {
	i := slices.Index(r.sheet.columns, column)
	if i < 0 || i >= len(r.cells) || blank(r.cells[i]) {
		return ""
	}
	return strings.TrimSpace(r.cells[i])
}

// Name is Text in one spelling: composed accents, straight apostrophes, single spaces.
func (r *Row) Name(column string) string {
	words := strings.FieldsFunc(norm.NFC.String(r.Text(column)), func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) })
	return strings.ReplaceAll(strings.Join(words, " "), "’", "'")
}

// Number returns a cell that must lie between low and high. No measure here
// reaches a thousand, so a comma can only be a decimal one.
func (r *Row) Number(column string, low, high float64) float64 {
	text := r.Text(column)
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(value) {
		r.Fail("%s %q is not a number", column, text)
	} else if value < low || value > high {
		r.Fail("%s %s is outside %g to %g", column, text, low, high)
	}
	return value
}

// Whole returns a positive whole number.
func (r *Row) Whole(column string) int {
	text := r.Text(column)
	value, ok := ParseInteger(text)
	if !ok || value <= 0 {
		r.Fail("%s %q is not a positive whole number", column, text)
	}
	return value
}

// Integer returns a whole number that must lie between low and high.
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

// ParseInteger allows for the zero fraction, the thousands separators and the
// typographic minus that a spreadsheet may have given a number.
func ParseInteger(text string) (int, bool) {
	isSeparator := func(c rune) bool { return strings.ContainsRune(",.'’", c) || unicode.IsSpace(c) }
	groups := strings.FieldsFunc(strings.Replace(text, "−", "-", 1), isSeparator)
	if len(groups) == 0 {
		return 0, false
	}
	last := len(groups) - 1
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
