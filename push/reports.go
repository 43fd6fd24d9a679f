package push

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"slices"
	"strings"
	"time"

	"leadoff/internal/gamefilter"
	"leadoff/push/internal/live"
	"leadoff/push/internal/web"
	"leadoff/push/report"
	"leadoff/state"
	"leadoff/state/store"
)

// reportTimeout is how long a card or a report on many games may wait and be worked on.
const reportTimeout = 2 * time.Minute

// downloads say how a format other than HTML is served.
var downloads = map[report.Format]struct{ contentType, ending string }{
	report.CSV:         {csvType, ".csv"},
	report.TotalsCSV:   {csvType, "-totals.csv"},
	report.AttemptsCSV: {csvType, "-attempts.csv"},
	report.JSONLines:   {jsonLinesType, ".jsonl"},
}

// printable is a report or a card.
type printable struct {
	// name is the start of its file's name.
	name   string
	page   func(io.Writer) error
	others func(io.Writer, report.Format) error
}

// writePrintable renders it all first, so that a failure is never taken for its end.
func writePrintable(w http.ResponseWriter, r *http.Request, d printable) error {
	format := report.Format(cmp.Or(r.URL.Query().Get("format"), string(report.HTML)))
	download, isDownload := downloads[format]
	var text bytes.Buffer
	var err error
	switch {
	case isDownload:
		err = d.others(&text, format)
	case format == report.HTML:
		err = d.page(&text)
	default:
		err = badRequest("The format must be html, csv, totals, attempts or jsonl.")
	}

	switch {
	case err != nil:
		return err
	case isDownload:
		attach(w, download.contentType, d.name+download.ending)
	default:
		web.SetPageHeaders(w, r)
	}
	// A write fails only if the client has left, and then there is nobody to tell.
	_, _ = text.WriteTo(w)
	return nil
}

// oneAtATime keeps long work from taking the processors that live advice needs.
func (s *Server) oneAtATime(next handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		ctx, cancel := context.WithTimeout(r.Context(), reportTimeout)
		defer cancel()
		// This fails only on a server that sets no deadlines, and so has none to extend.
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(reportTimeout + live.WriteTimeout))
		if s.reportSlot.Acquire(ctx, 1) != nil {
			return errBusy
		}
		defer s.reportSlot.Release(1)
		return next(w, r.WithContext(ctx))
	}
}

func (s *Server) serveReport(w http.ResponseWriter, r *http.Request) error {
	id := r.PathValue("id")
	_, log, err := s.config.Store.Read(r.Context(), id, 0)
	if errors.Is(err, store.ErrNotFound) {
		web.NotFound(w, r)
		return nil
	}
	if err != nil {
		return err
	}
	game := report.Reader{Model: s.currentModel()}.Read(log)
	page := func(w io.Writer) error { return game.WriteHTML(w, true) }
	return writePrintable(w, r, printable{name: id + "-report", page: page, others: game.Write})
}

func (s *Server) serveCard(w http.ResponseWriter, r *http.Request) error {
	last, err := s.config.Store.Latest(r.Context(), r.PathValue("id"))
	if err != nil {
		return err
	}
	model := s.currentModel()
	if s.config.Rosters == nil || model == nil || last.Info.Source == state.FromScorer {
		return errNoRosters
	}
	game, err := s.config.Rosters(r.Context(), last.Game)
	if err != nil {
		s.config.Logger.Warn("cannot get a game's rosters", "game", last.Game, "error", err)
		return errNoRosters
	}
	query := r.URL.Query()
	card := report.Card{Model: model, Game: game, Team: query.Get("team"), Catcher: query.Get("catcher")}
	return writePrintable(w, r, printable{name: last.Game + "-card", page: card.WriteServedHTML, others: card.Write})
}

const (
	// maxReportedGames holds a club's season, or a month of the league's.
	maxReportedGames = 500
	// defaultReportDays is how far back the page goes when it is opened with no choice.
	defaultReportDays = 30
)

func (s *Server) serveSeason(w http.ResponseWriter, r *http.Request) error {
	filter, games, notice, err := s.chosenGames(r)
	if err != nil {
		return err
	}
	tooMany := len(games) > maxReportedGames
	if tooMany {
		notice = fmt.Sprintf("That is %d games, and the server reports on at most %d. Choose a team or fewer dates, or use leadoff report.", len(games), maxReportedGames)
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
	return writePrintable(w, r, printable{name: "report", page: page, others: others})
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
	if noFilter := !query.Has("team") && !query.Has("from") && !query.Has("to"); noFilter && len(games) > 0 {
		filter.From = daysBefore(games[len(games)-1].Info.Date, defaultReportDays-1)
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
