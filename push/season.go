package push

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"net/http"
	"slices"
	"strings"
	"time"

	"leadoff/internal/gamefilter"
	"leadoff/push/report"
	"leadoff/state/store"
)

const (
	// mostReportedGames holds a club's season, or a month of the league's.
	mostReportedGames = 500
	// usualReportDays is how far back the page goes when it is opened with no choice.
	usualReportDays = 30
)

func (s *Server) serveSeason(w http.ResponseWriter, r *http.Request) {
	filter, games, notice, err := s.chosenGames(r)
	if err != nil {
		s.fail(w, err)
		return
	}
	tooMany := len(games) > mostReportedGames
	if tooMany {
		notice = fmt.Sprintf("That is %d games, and the server reports on at most %d. Choose a team or fewer dates, or use leadoff report.", len(games), mostReportedGames)
		games = nil
	}

	reader := report.Reader{Model: s.currentModel(), Team: filter.Team}
	season := report.Season{Reader: reader, Games: s.reportsOn(r.Context(), games, reader), From: filter.From, To: filter.To}
	// The page shows the refusal above its form, so that another choice can be made.
	page := func(w io.Writer) error { return season.WriteServedHTML(w, notice) }
	others := func(w io.Writer, format report.Format) error {
		if tooMany {
			return badRequest(notice)
		}
		return season.Write(w, format)
	}
	s.serveDocument(w, r, printable{name: "report", page: page, others: others})
}

// reportsOn reads one game at a time, so that it takes only one processor from live advice.
func (s *Server) reportsOn(ctx context.Context, games []store.Entry, reader report.Reader) iter.Seq2[*report.Report, error] {
	return func(yield func(*report.Report, error) bool) {
		for i := range games {
			_, log, err := s.config.Store.Read(ctx, games[i].Game, 0)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				yield(nil, err)
				return
			}
			if !yield(reader.Read(log), nil) {
				return
			}
		}
	}
}

// chosenGames returns the last entries of the games that a request chooses, and a notice of any that cannot be read.
func (s *Server) chosenGames(r *http.Request) (filter gamefilter.Filter, games []store.Entry, notice string, err error) {
	query := r.URL.Query()
	filter = gamefilter.Filter{Team: strings.TrimSpace(query.Get("team")), From: query.Get("from"), To: query.Get("to")}
	if err := filter.Check(); err != nil {
		return filter, nil, "", badRequest("The dates are wrong: " + err.Error() + ".")
	}
	games, err = filter.Stored(r.Context(), s.config.Store)
	if err != nil && len(games) == 0 {
		return filter, nil, "", err
	}
	if err != nil {
		s.config.Logger.Warn("left unreadable logs out of a report", "error", err)
		notice = "Some logs cannot be read, and are left out. The server's log names them."
	}

	games = slices.DeleteFunc(games, func(last store.Entry) bool { return !gamefilter.Played(last.Status) })
	if isUnchosen := !query.Has("team") && !query.Has("from") && !query.Has("to"); isUnchosen && len(games) > 0 {
		filter.From = daysBefore(games[len(games)-1].Info.Date, usualReportDays-1)
		games = slices.DeleteFunc(games, func(last store.Entry) bool { return !filter.Matches(last.Info) })
	}
	return filter, games, notice, nil
}

// daysBefore returns "" for what is no date.
func daysBefore(date string, days int) string {
	parsed, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return ""
	}
	return parsed.AddDate(0, 0, -days).Format(time.DateOnly)
}
