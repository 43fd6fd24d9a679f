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

// blank reports whether a cell is empty, or has one of the usual marks for a missing value.
func blank(cell string) bool {
	cell = strings.TrimSpace(cell)
	switch strings.ToUpper(cell) {
	case "", "N/A", "#N/A", "NULL", "-", "--", "–", "—":
		return true
	case "NA", "NAN":
		// These two are people's names.
		return cell != "Na" && cell != "Nan"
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

// LeaveOut notes that the row is not used, for the Summary. The reason follows the word "rows".
func (r *Row) LeaveOut(reason string) { r.table.leftOut[r.line] = reason }

// FailIn is Fail for an error about one cell.
func (r *Row) FailIn(column string, err error) {
	r.Fail("column %s: %w", r.table.headerOf(column), err)
}

// Line returns the number of the row's line in the file.
func (r *Row) Line() int { return r.line }

// Failed reports whether the row has an error.
func (r *Row) Failed() bool { return r.err != nil }

// Cells returns a copy of the row as it was written, with one cell for each column.
func (r *Row) Cells() []string {
	cells := make([]string, len(r.table.header))
	copy(cells, r.cells)
	return cells
}

// Text returns a cell, or "" if it is blank or the column is absent.
func (r *Row) Text(column string) string {
	places := r.table.places[column]
	if len(places) == 0 {
		return ""
	}
	r.table.used[places[0]] = true
	text := r.textAt(places[0])
	for _, i := range places[1:] {
		r.table.used[i] = true
		// Some exports repeat a column, which does no harm while the copies agree.
		if other := r.textAt(i); other != text {
			r.Fail("column %s is there twice, with %.20q and %.20q", r.table.headerOf(column), text, other)
		}
	}
	return text
}

func (r *Row) textAt(i int) string {
	if i >= len(r.cells) || blank(r.cells[i]) {
		return ""
	}
	return strings.TrimSpace(r.cells[i])
}

// Name is Text after CleanName.
func (r *Row) Name(column string) string {
	return CleanName(r.Text(column))
}

// CleanName returns text with composed accents, straight apostrophes and single spaces.
func CleanName(text string) string {
	words := strings.FieldsFunc(norm.NFC.String(text), func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) })
	return strings.ReplaceAll(strings.Join(words, " "), "’", "'")
}

// Number returns a cell as a number, and fails the row unless it is from low to high.
func (r *Row) Number(column string, low, high float64) float64 {
	text := r.Text(column)
	// No measurement here reaches a thousand, so a comma can only be a decimal comma.
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		r.Fail("%s %q is not a number", r.table.headerOf(column), text)
	} else if value < low || value > high {
		r.Fail("%s %s is outside %g to %g", r.table.headerOf(column), text, low, high)
	}
	return value
}

// PositiveInteger returns a cell as an integer, and fails the row unless it is positive.
func (r *Row) PositiveInteger(column string) int {
	text := r.Text(column)
	value, ok := ParseInteger(text)
	if !ok || value <= 0 {
		r.Fail("%s %q is not a positive whole number", r.table.headerOf(column), text)
	}
	return value
}

// Integer returns a cell as an integer, and fails the row unless it is from low to high.
func (r *Row) Integer(column string, low, high int) int {
	text := r.Text(column)
	value, ok := ParseInteger(text)
	if !ok {
		r.Fail("%s %q is not a whole number", r.table.headerOf(column), text)
	} else if value < low || value > high {
		r.Fail("%s %s is outside %d to %d", r.table.headerOf(column), text, low, high)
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
		r.Fail("%s %q has no year of four digits", r.table.headerOf(column), text)
	}
	return year
}
