package push

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"leadoff/policy"
	"leadoff/push/internal/web"
	"leadoff/push/report"
	"leadoff/state/store"
)

// listedGames is several days of full slates.
const listedGames = 200

func (s *Server) games(w http.ResponseWriter, r *http.Request) {
	most, err := parseNumber(r, "limit")
	if err != nil {
		s.fail(w, err)
		return
	}
	if most < 1 || most > listedGames {
		most = listedGames
	}
	entries, err := s.config.Store.Games(r.Context(), most)
	if err != nil && entries == nil {
		s.fail(w, err)
		return
	} else if err != nil {
		s.config.Logger.Warn("left unreadable logs out of the game list", "error", err)
	}
	updates := make([]json.RawMessage, len(entries))
	for i, entry := range entries {
		updates[i] = entry.JSON
	}
	writeJSON(w, http.StatusOK, updates)
}

// delayed returns a game's view and how much of its log the request may see.
func (s *Server) delayed(r *http.Request) (*view, int, error) {
	delay, err := parseDelay(r)
	if err != nil {
		return nil, 0, err
	}
	t, err := s.hub.open(r.PathValue("id"))
	if err != nil {
		return nil, 0, err
	}
	defer s.hub.close(t)
	v := t.view.Load()
	return v, v.due(delay, time.Now()), nil
}

func (s *Server) latest(w http.ResponseWriter, r *http.Request) {
	if !r.URL.Query().Has("delay") {
		if entry, err := s.config.Store.Latest(r.Context(), r.PathValue("id")); err != nil {
			s.fail(w, err)
		} else {
			writeJSON(w, http.StatusOK, json.RawMessage(entry.JSON))
		}
		return
	}
	switch v, due, err := s.delayed(r); {
	case err != nil:
		s.fail(w, err)
	case due == 0:
		w.WriteHeader(http.StatusNoContent)
	default:
		writeJSON(w, http.StatusOK, json.RawMessage(v.log[due-1].JSON))
	}
}

func (s *Server) log(w http.ResponseWriter, r *http.Request) {
	delay, delayErr := parseDelay(r)
	after, afterErr := parseNumber(r, "after")
	_, log, err := s.config.Store.Read(r.Context(), r.PathValue("id"), int64(after))
	if err := cmp.Or(delayErr, afterErr, err); err != nil {
		s.fail(w, err)
		return
	}
	for delay > 0 && len(log) > 0 && time.Since(log[len(log)-1].Time) < delay {
		log = log[:len(log)-1]
	}
	switch r.URL.Query().Get("format") {
	case "", "jsonl":
		w.Header().Set("Content-Type", "application/x-ndjson")
		for _, entry := range log {
			_, _ = w.Write(append(entry.JSON[:len(entry.JSON):len(entry.JSON)], '\n')) // as in writeJSON
		}
	case "csv":
		attach(w, "text/csv; charset=utf-8", r.PathValue("id")+"-log.csv")
		_ = report.WriteLogCSV(w, log)
	default:
		s.fail(w, badRequest("The format must be jsonl or csv."))
	}
}

func attach(w http.ResponseWriter, contentType, name string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Disposition", `attachment; filename="`+name+`"`)
}

func (s *Server) report(w http.ResponseWriter, r *http.Request) {
	id := r.PathValue("id")
	_, log, err := s.config.Store.Read(r.Context(), id, 0)
	if err != nil {
		s.failPage(w, r, err)
		return
	}
	switch game := report.New(log); r.URL.Query().Get("format") {
	case "", "html":
		web.SetPageHeaders(w, r)
		_ = game.WriteHTML(w, true)
	case "csv":
		attach(w, "text/csv; charset=utf-8", id+"-report.csv")
		_ = game.WriteCSV(w)
	case "jsonl":
		attach(w, "application/x-ndjson", id+"-report.jsonl")
		_ = game.WriteJSONLines(w)
	default:
		s.fail(w, badRequest("The format must be html, csv or jsonl."))
	}
}

// gamePage serves a page even while the store is away, since it reconnects by itself.
func (s *Server) gamePage(name string) http.HandlerFunc {
	page := web.Page(name)
	return func(w http.ResponseWriter, r *http.Request) {
		if _, err := s.config.Store.Latest(r.Context(), r.PathValue("id")); errors.Is(err, store.ErrNotFound) {
			s.failPage(w, r, err)
			return
		}
		page(w, r)
	}
}

func (s *Server) failPage(w http.ResponseWriter, r *http.Request, err error) {
	if errors.Is(err, store.ErrNotFound) {
		web.NotFound(w, r)
		return
	}
	s.fail(w, err)
}

// curves gives the tablet's what-if numbers for one update.
func (s *Server) curves(w http.ResponseWriter, r *http.Request) {
	seq, seqErr := parseNumber(r, "seq")
	v, _, err := s.delayed(r)
	if err := cmp.Or(seqErr, err); err != nil {
		s.fail(w, err)
		return
	}
	if seq < 0 {
		seq = len(v.log)
	}
	curves := []policy.Curve{}
	// Another model's curves would not pass through the lead that was logged.
	if seq >= 1 && seq <= len(v.log) && v.log[seq-1].Advice != nil && v.log[seq-1].Model == s.config.Model.ID() {
		u := v.log[seq-1]
		curves = s.config.Model.Book(u.Info.Rules, u.Advice.Objective).Curves(*u.Situation)
	}
	writeJSON(w, http.StatusOK, curves)
}
