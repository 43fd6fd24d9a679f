package api

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"net/url"
	"slices"
	"strings"
	"time"

	"leadoff/internal/gamefilter"
	"leadoff/push/report"
	"leadoff/state"
	"leadoff/state/store"
)

// downloads say how a format other than HTML is served.
var downloads = map[report.Format]struct{ contentType, ending string }{
	report.CSV:         {csvType, ".csv"},
	report.TotalsCSV:   {csvType, "-totals.csv"},
	report.AttemptsCSV: {csvType, "-attempts.csv"},
	report.CuesCSV:     {csvType, "-cues.csv"},
	report.JSONLines:   {jsonLinesType, ".jsonl"},
}

// printable is a report, a card, a plan or a ranking.
type printable struct {
	// name is the start of its file's name.
	name   string
	page   func(io.Writer) error
	others func(io.Writer, report.Format) error
	// status is that of the page. Zero means 200.
	status int
}

// render returns the whole printable in the format that a request asks for, so that a failure is never taken for its end.
func (p printable) render(r *Request) (*Response, error) {
	var text bytes.Buffer
	format := report.Format(cmp.Or(r.Query.Get("format"), string(report.HTML)))
	if format == report.HTML {
		err := p.page(&text)
		return Page(cmp.Or(p.status, StatusOK), text.Bytes()), err
	}
	download, isDownload := downloads[format]
	if !isDownload {
		return nil, badRequest("The format must be html, csv, totals, attempts, cues or jsonl.")
	}
	err := p.others(&text, format)
	return Download(download.contentType, p.name+download.ending, text.Bytes()), err
}

// WantsData reports whether a request to a page's route asks for data, and not for a page.
func WantsData(accept string, query url.Values) bool {
	if strings.Contains(accept, "text/html") {
		return false
	}
	_, isDownload := downloads[report.Format(query.Get("format"))]
	return isDownload || strings.Contains(accept, "application/json")
}

func (s *Service) serveReport(ctx context.Context, r *Request) (*Response, error) {
	id := r.PathValue("id")
	_, log, err := s.config.Store.Read(ctx, id, 0)
	if err != nil {
		return nil, err
	}
	game := report.Reader{Model: s.config.CurrentModel()}.Read(log)
	page := func(w io.Writer) error { return game.WriteHTML(w, true) }
	return printable{name: id + "-report", page: page, others: game.Write}.render(r)
}

func (s *Service) makeCard(ctx context.Context, r *Request) (*Response, error) {
	last, err := s.config.Store.Latest(ctx, r.PathValue("id"))
	if err != nil {
		return nil, err
	}
	model := s.config.CurrentModel()
	if model == nil || last.Info.Source == state.FromScorer {
		return nil, errNoRosters
	}
	game, isKnown := s.withRosters(ctx, last.Game)
	if !isKnown {
		return nil, errNoRosters
	}
	card := report.Card{Model: model, Game: game, Team: r.Query.Get("team"), Catcher: r.Query.Get("catcher")}
	team, err := card.Side()
	if err != nil {
		return nil, err
	}
	stored, err := s.strategies.Get(ctx, team.Abbreviation)
	if err != nil {
		return nil, err
	}
	card.Strategy = &stored.Strategy
	return printable{name: last.Game + "-card", page: card.WriteServedHTML, others: card.Write}.render(r)
}

// withRosters returns a game from the feed with its rosters, or false if they cannot be had.
func (s *Service) withRosters(ctx context.Context, id string) (*state.Game, bool) {
	if s.config.Rosters == nil {
		return nil, false
	}
	game, err := s.config.Rosters(ctx, id)
	if err != nil {
		s.config.Logger.Warn("cannot get a game's rosters", "game", id, "error", err)
	}
	return game, err == nil
}

const (
	// maxReportedGames holds a club's season, or a month of the league's.
	maxReportedGames = 500
	// defaultReportDays is how far back the page goes when it is opened with no choice.
	defaultReportDays = 30
)

// chosenGames are those of a report on many.
type chosenGames struct {
	filter gamefilter.Filter
	// games has each one's last entry.
	games []store.Entry
	// notice says what is left out, and why.
	notice string
	// isRefused is set if that is every game. The page still shows its form, so that another choice can be made.
	isRefused bool
	// status is as in printable.
	status int
}

func (s *Service) makeSeasonReport(ctx context.Context, r *Request) (*Response, error) {
	chosen, err := s.chooseGames(ctx, r)
	if err != nil {
		return nil, err
	}
	filter := chosen.filter
	reader := report.Reader{Model: s.config.CurrentModel(), Team: filter.Team}
	season := report.Season{Reader: reader, Games: s.reportsOn(ctx, chosen.games, reader), From: filter.From, To: filter.To}
	page := func(w io.Writer) error { return season.WriteServedHTML(w, chosen.notice) }
	others := func(w io.Writer, format report.Format) error {
		if chosen.isRefused {
			return badRequest(chosen.notice)
		}
		return season.Write(w, format)
	}
	return printable{name: seasonFileName(filter), page: page, others: others, status: chosen.status}.render(r)
}

// seasonFileName returns a name such as "NYY-from-2025-04-01-to-2025-04-30-report".
func seasonFileName(filter gamefilter.Filter) string {
	name := url.QueryEscape(cmp.Or(strings.ToUpper(filter.Team), "all-teams"))
	if filter.From != "" {
		name += "-from-" + filter.From
	}
	if filter.To != "" {
		name += "-to-" + filter.To
	}
	return name + "-report"
}

// reportsOn reads one game at a time, so that it takes only one processor from live advice.
func (s *Service) reportsOn(ctx context.Context, games []store.Entry, reader report.Reader) iter.Seq2[*report.Report, error] {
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

func (s *Service) chooseGames(ctx context.Context, r *Request) (chosenGames, error) {
	filter := gamefilter.Filter{Team: strings.TrimSpace(r.Query.Get("team")), From: r.Query.Get("from"), To: r.Query.Get("to")}
	if err := filter.Check(); err != nil {
		notice := "The dates are wrong: " + err.Error() + "."
		return chosenGames{filter: filter, notice: notice, isRefused: true, status: StatusBadRequest}, nil //nolint:nilerr // The page shows it.
	}

	notice := ""
	games, err := filter.Stored(ctx, s.config.Store)
	if err != nil && len(games) == 0 {
		return chosenGames{}, err
	}
	if err != nil {
		s.config.Logger.Warn("left unreadable logs out of a report", "error", err)
		notice = "Some logs cannot be read, and are left out. The server's log names them."
	}

	games = slices.DeleteFunc(games, func(last store.Entry) bool { return !gamefilter.Played(last.Status) })
	if noFilter := !r.Query.Has("team") && !r.Query.Has("from") && !r.Query.Has("to"); noFilter && len(games) > 0 {
		filter.From = daysBefore(games[len(games)-1].Info.Date, defaultReportDays-1)
		games = slices.DeleteFunc(games, func(last store.Entry) bool { return !filter.Matches(last.Info) })
	}
	if len(games) > maxReportedGames {
		notice = fmt.Sprintf("That is %d games, and the server reports on at most %d. Choose a team or fewer dates, or use leadoff report.", len(games), maxReportedGames)
		return chosenGames{filter: filter, notice: notice, isRefused: true}, nil
	}
	return chosenGames{filter: filter, games: games, notice: notice}, nil
}

// daysBefore returns "" for what is no date.
func daysBefore(date string, days int) string {
	parsed, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return ""
	}
	return parsed.AddDate(0, 0, -days).Format(time.DateOnly)
}
