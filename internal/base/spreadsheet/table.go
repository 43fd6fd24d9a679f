// Package spreadsheet reads CSV as spreadsheets save it: with any of the usual
// separators, decimal commas, a title above the header, and blank rows.
package spreadsheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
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
