package push

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"time"

	"leadoff/policy"
	"leadoff/push/internal/web"
	"leadoff/push/report"
	"leadoff/state"
	"leadoff/state/store"
)

// documentTimeout is how long a card or a report on many games may wait and be worked on.
const documentTimeout = 2 * time.Minute

var (
	errBusy      = errors.New("other reports are being made")
	errNoRosters = errors.New("the game's rosters are not to be had")
)

// downloads say how a format other than HTML is served.
var downloads = map[report.Format]struct{ contentType, ending string }{
	report.CSV:         {csvType, ".csv"},
	report.TotalsCSV:   {csvType, "-totals.csv"},
	report.AttemptsCSV: {csvType, "-attempts.csv"},
	report.JSONLines:   {jsonLinesType, ".jsonl"},
}

// printable is a report or a card.
type printable struct {
	// name begins that of its file.
	name   string
	page   func(io.Writer) error
	others func(io.Writer, report.Format) error
}

// serveDocument makes it whole first, so that a failure is never taken for its end.
func (s *Server) serveDocument(w http.ResponseWriter, r *http.Request, d printable) {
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
		s.fail(w, err)
		return
	case isDownload:
		attach(w, download.contentType, d.name+download.ending)
	default:
		web.SetPageHeaders(w, r)
	}
	// A write fails only if the client has left, and then there is nobody to tell.
	_, _ = text.WriteTo(w)
}

// oneAtATime keeps long work from taking the processors that live advice needs.
func (s *Server) oneAtATime(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), documentTimeout)
		defer cancel()
		// A server that has no deadlines to move needs none moved.
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(documentTimeout + writeWait))
		if s.longWork.Acquire(ctx, 1) != nil {
			s.fail(w, errBusy)
			return
		}
		defer s.longWork.Release(1)
		next(w, r.WithContext(ctx))
	}
}

func (s *Server) serveReport(w http.ResponseWriter, r *http.Request) {
	id := r.PathValue("id")
	_, log, err := s.config.Store.Read(r.Context(), id, 0)
	if errors.Is(err, store.ErrNotFound) {
		web.NotFound(w, r)
		return
	}
	if err != nil {
		s.fail(w, err)
		return
	}
	game := report.Reader{Model: s.currentModel()}.Read(log)
	page := func(w io.Writer) error { return game.WriteHTML(w, true) }
	s.serveDocument(w, r, printable{name: id + "-report", page: page, others: game.Write})
}

func (s *Server) serveCard(w http.ResponseWriter, r *http.Request) {
	last, err := s.config.Store.Latest(r.Context(), r.PathValue("id"))
	if err != nil {
		s.fail(w, err)
		return
	}
	model := s.currentModel()
	if s.config.Rosters == nil || model == nil || last.Info.Source == state.FromScorer {
		s.fail(w, errNoRosters)
		return
	}
	game, err := s.config.Rosters(r.Context(), last.Game)
	if err != nil {
		s.config.Logger.Warn("cannot get a game's rosters", "game", last.Game, "error", err)
		s.fail(w, errNoRosters)
		return
	}
	query := r.URL.Query()
	card := report.Card{Model: model, Game: game, Team: query.Get("team"), Catcher: query.Get("catcher")}
	s.serveDocument(w, r, printable{name: last.Game + "-card", page: card.WriteServedHTML, others: card.Write})
}

// currentModel is nil on a server that has not been told which of its models that is.
func (s *Server) currentModel() *policy.Model {
	if s.config.CurrentModel != nil {
		return s.config.CurrentModel()
	}
	return s.config.Model
}
