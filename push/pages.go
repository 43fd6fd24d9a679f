package push

import (
	"errors"
	"net/http"

	"leadoff/push/internal/web"
	"leadoff/push/report"
	"leadoff/state/store"
)

// gamePage serves a page even while the store is away, since it reconnects by itself.
func (s *Server) gamePage(page http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, err := s.config.Store.Latest(r.Context(), r.PathValue("id"))
		if errors.Is(err, store.ErrNotFound) {
			web.NotFound(w, r)
			return
		}
		page(w, r)
	}
}

// teamPage does the same for a team.
func (s *Server) teamPage(page http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, err := s.findTeam(r.Context(), r.PathValue("label"))
		if errors.Is(err, errNoTeam) {
			web.NotFound(w, r)
			return
		}
		page(w, r)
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
	game := report.New(log)

	// A write fails only if the client has left, and then there is nobody to tell.
	switch r.URL.Query().Get("format") {
	case "", "html":
		web.SetPageHeaders(w, r)
		_ = game.WriteHTML(w, true)
	case "csv":
		attach(w, csvType, id+"-report.csv")
		_ = game.WriteCSV(w)
	case "jsonl":
		attach(w, jsonLinesType, id+"-report.jsonl")
		_ = game.WriteJSONLines(w)
	default:
		s.fail(w, badRequest("The format must be html, csv or jsonl."))
	}
}
