package report

import (
	"fmt"
	"io"
)

// Format is a way to write a report.
type Format string

// The formats of a report.
const (
	HTML      Format = "html"
	JSONLines Format = "jsonl"
	// CSV has a row for each alert, or for each measured lead if the Reader has those.
	CSV Format = "csv"
	// TotalsCSV has a row for each runner and pitcher of a game, and one for the game.
	TotalsCSV Format = "totals"
	// AttemptsCSV has a row for each steal and each time caught.
	AttemptsCSV Format = "attempts"
)

func (reader Reader) tableFor(format Format) (table, error) {
	switch {
	case format == CSV && reader.Leads != nil:
		return leadTable, nil
	case format == CSV:
		return alertTable, nil
	case format == TotalsCSV:
		return totalsTable, nil
	case format == AttemptsCSV:
		return attemptTable, nil
	default:
		return table{}, fmt.Errorf("no report has the format %q", format)
	}
}

// Write writes the report in any format. As HTML it is one file that needs no other.
func (r *Report) Write(w io.Writer, format Format) error {
	switch format {
	case HTML:
		return r.WriteHTML(w, false)
	case JSONLines:
		return r.WriteJSONLines(w)
	default:
		return Season{Reader: r.reader, Games: r.alone}.Write(w, format)
	}
}

// WriteCSV writes a row for each alert.
func (r *Report) WriteCSV(w io.Writer) error {
	return alertTable.write(w, r.alone)
}

// WriteTotalsCSV writes a row for each runner and pitcher, and one for the game.
func (r *Report) WriteTotalsCSV(w io.Writer) error {
	return totalsTable.write(w, r.alone)
}
