// Package report writes stand-alone documents: the report on one game or many, the dugout
// card, and a model's validation.
package report

import (
	"fmt"
	"io"

	"leadoff/internal/gamefilter"
	"leadoff/policy"
	"leadoff/push/internal/attempts"
	"leadoff/state"
	"leadoff/state/store"
)

// Report is an account of the running game in one game's log.
type Report struct {
	reader Reader
	last   *store.Update
	// plays holds each play's last standing entry, in the game's order.
	plays []*store.Update
	// pitches is plays, with each hand-scored attempt joined to its pitch, and the sign that stood for the next.
	pitches []*store.Update
	// These are in the game's order too. The alerts and the cues include the retracted ones.
	alerts      []alert
	cues        []cueRow
	attempts    []attempt
	runnerPlays []runnerPlay
	leads       []measuredLead

	runners     []totals
	pitchers    []totals
	total       totals
	corrections int
}

// Reader makes reports. It is safe for concurrent use.
type Reader struct {
	// Model is used to value the attempts and the leads. Without one, attempts are only counted.
	Model *policy.Model
	// Team, if set, limits the report to that team's runners and pitchers.
	Team string
	// Leads are measured leads in feet, by play id in lower case. They need a Model.
	Leads map[string]float64
	// LeadOffset is how much longer their source measures a lead than the model does. It is
	// subtracted from each.
	LeadOffset float64
}

// New returns the zero Reader's report on a log, which must not be empty.
func New(log []store.Entry) *Report {
	return Reader{}.Read(log)
}

// Read returns the report on a log, which must not be empty.
func (reader Reader) Read(log []store.Entry) *Report {
	r := &Report{
		reader:      reader,
		last:        &log[len(log)-1].Update,
		plays:       store.StandingPlays(log),
		corrections: countCorrections(log),
	}
	r.pitches = attempts.WithPitches(attempts.WithLatestSigns(r.plays, store.Standing(log)))
	r.listAlerts(log)
	r.listCues(log)
	r.countPlays()
	r.listAttempts()
	r.listRunnerPlays()
	r.countGreenLights()
	r.listLeads()
	r.sortPlayers()
	return r
}

// eachPlay yields each play's entry together with the previous play's. It skips the first play.
func (r *Report) eachPlay(yield func(before, after *store.Update) bool) {
	for i := 1; i < len(r.pitches); i++ {
		if !yield(r.pitches[i-1], r.pitches[i]) {
			return
		}
	}
}

// hasValidSituation reports whether an entry has a situation that a model can value. A saved
// log may have been edited by hand.
func hasValidSituation(u *store.Update) bool {
	return u.Situation != nil && u.Situation.Check(u.Info.Rules) == nil
}

// covers reports whether a team's players belong in the report.
func (r *Report) covers(team state.Team) bool {
	return gamefilter.Filter{Team: r.reader.Team}.MatchesTeam(team.Abbreviation)
}

// coversRunnersOf reports whether the side that bats in a half belongs in the report.
func (r *Report) coversRunnersOf(half state.Half) bool {
	batting, _ := r.last.Info.Sides(half)
	return r.covers(batting)
}

func countCorrections(log []store.Entry) int {
	corrections := 0
	for i := range log {
		if len(log[i].Retracts) > 0 {
			corrections++
		}
	}
	return corrections
}

// Format is a report's file format.
type Format string

// The formats of a report.
const (
	HTML      Format = "html"
	JSONLines Format = "jsonl"
	// CSV has a row for each alert, or for each measured lead if the Reader has those.
	CSV Format = "csv"
	// TotalsCSV has a row for each runner and pitcher of a game, one for the Reader's team if it has one, and one for the game.
	TotalsCSV Format = "totals"
	// AttemptsCSV has a row for each steal and each time caught.
	AttemptsCSV Format = "attempts"
	// CuesCSV has a row for each cue.
	CuesCSV Format = "cues"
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
	case format == CuesCSV:
		return cueTable, nil
	default:
		return table{}, fmt.Errorf("no report has the format %q", format)
	}
}

// Write writes the report in any format. As HTML it is one self-contained file.
func (r *Report) Write(w io.Writer, format Format) error {
	switch format {
	case HTML:
		return r.WriteHTML(w, false)
	case JSONLines:
		return r.WriteJSONLines(w)
	default:
		return Season{Reader: r.reader, Games: r.asOnlyGame}.Write(w, format)
	}
}

// WriteCSV writes a row for each alert.
func (r *Report) WriteCSV(w io.Writer) error {
	return alertTable.write(w, r.asOnlyGame)
}

// WriteTotalsCSV writes a row for each runner and pitcher, and one for the game.
func (r *Report) WriteTotalsCSV(w io.Writer) error {
	return totalsTable.write(w, r.asOnlyGame)
}
