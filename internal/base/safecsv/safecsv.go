// Package safecsv writes CSV in which a spreadsheet will not run any cell as a formula.
package safecsv

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// Writer writes rows of any values.
type Writer struct {
	csv   *csv.Writer
	cells []string
}

// Copied is a cell copied from a user's own table. It is escaped like other text, unless it is
// a number such as "-3".
type Copied string

var number = regexp.MustCompile(`^[+-]?[\d.,]+(?:[eE][+-]?\d+)?$`)

// NewWriter returns a Writer that has written the header row.
func NewWriter(w io.Writer, header ...any) *Writer {
	out := &Writer{csv: csv.NewWriter(w)}
	_ = out.Write(header...) // Flush reports any error.
	return out
}

// Write adds a row. Text that would be read as a formula gets a leading
// apostrophe; numbers stay numbers, and nil is an empty cell.
func (w *Writer) Write(values ...any) error {
	w.cells = w.cells[:0]
	for _, value := range values {
		w.cells = append(w.cells, cell(value))
	}
	return w.csv.Write(w.cells)
}

func cell(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case Copied:
		if number.MatchString(string(v)) {
			return string(v)
		}
	case int:
		return strconv.Itoa(v)
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	text := fmt.Sprint(value)
	if looksLikeFormula(text) {
		return "'" + text
	}
	return text
}

func looksLikeFormula(text string) bool {
	start := strings.TrimLeft(text, " \n")
	return start != "" && strings.ContainsRune("=+-@\t\r", rune(start[0]))
}

// Original removes the apostrophe that Write puts before text that looks like a formula.
func Original(cell string) string {
	if text, marked := strings.CutPrefix(cell, "'"); marked && looksLikeFormula(text) {
		return text
	}
	return cell
}

// Flush writes what is buffered, and returns the first error of any write.
func (w *Writer) Flush() error {
	w.csv.Flush()
	return w.csv.Error()
}
