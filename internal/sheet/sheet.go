// Package sheet reads CSV as spreadsheets save it: with any of the usual
// separators, decimal commas, a title above the header, and blank rows.
package sheet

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

// Sheet is a table whose header has been found.
type Sheet struct {
	name       string
	columns    []string
	headerLine int
	comma      rune
	body       []byte
}

// Find looks in UTF-8 text for the header row that names the most of the given
// columns. It returns nil if no row names any. The name is for error messages.
func Find(name string, text []byte, columns ...string) *Sheet {
	var best *Sheet
	most, rest := 0, text
	for line := 1; line <= headerLines && len(rest) > 0; line++ {
		var row []byte
		if row, rest, _ = bytes.Cut(rest, []byte("\n")); len(row) > headerBytes {
			break
		}
		for _, comma := range ",;\t|" {
			cells, _ := newReader(row, comma).Read() // a row that is no CSV is no header
			sheet := &Sheet{name: name, headerLine: line, comma: comma, body: rest}
			for _, cell := range cells {
				sheet.columns = append(sheet.columns, normalise(cell))
			}
			if found := len(columns) - len(sheet.missing(columns)); found > most {
				best, most = sheet, found
			}
		}
	}
	return best
}

func newReader(text []byte, comma rune) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = comma, -1, true
	r.TrimLeadingSpace = comma != '\t'
	r.LazyQuotes = true
	return r
}

// normalise makes "Sprint Speed" and "sprint_speed" one name.
func normalise(header string) string {
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(words, "_")
}

func (s *Sheet) missing(columns []string) []string {
	return slices.DeleteFunc(slices.Clone(columns), s.Has)
}

// Has reports whether the sheet has a column.
func (s *Sheet) Has(column string) bool { return slices.Contains(s.columns, column) }

// Errorf returns an error that points at the header.
func (s *Sheet) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", s.name, s.headerLine, fmt.Errorf(format, args...))
}

// Each calls visit for every row that has a value in each required column,
// and stops at the first error.
func (s *Sheet) Each(required []string, visit func(*Row)) error {
	if missing := s.missing(required); len(missing) > 0 {
		return s.Errorf("missing column %s", strings.Join(missing, ", "))
	}
	width := 0
	for _, column := range required {
		i := slices.Index(s.columns, column)
		if slices.Contains(s.columns[i+1:], column) {
			return s.Errorf("column %s is there twice", column)
		}
		width = max(width, i+1)
	}
	reader, row := newReader(s.body, s.comma), Row{sheet: s}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		line, _ := reader.FieldPos(0)
		row.cells, row.line = cells, s.headerLine+line
		switch filled := len(slices.DeleteFunc(slices.Clone(cells), blank)); {
		case filled == 0, normalise(row.Text(required[0])) == required[0]: // blank, or the header again
		case slices.ContainsFunc(cells, func(cell string) bool { return strings.Count(cell, "\n") > 1 }):
			row.Fail("a quotation mark is not closed")
		case len(cells) > len(s.columns) && !blank(cells[len(s.columns)]):
			row.Fail("%d cells under %d columns; is a separator or decimal comma unquoted?", len(cells), len(s.columns))
		case len(cells) < width && filled > 1 && reader.InputOffset() == int64(len(s.body)) && !bytes.HasSuffix(s.body, []byte("\n")):
			row.Fail("the file is cut short")
		case !slices.ContainsFunc(required, func(column string) bool { return row.Text(column) == "" }):
			visit(&row)
		}
		if row.err != nil {
			return row.err
		}
	}
}

func blank(cell string) bool {
	switch strings.ToUpper(strings.TrimSpace(cell)) {
	case "", "NA", "N/A", "#N/A", "NULL", "NAN", "-", "--":
		return true
	default:
		return false
	}
}
