package spreadsheet

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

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
