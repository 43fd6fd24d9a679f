package push

import (
	"encoding/json"
	"io"
	"net/http"
	"time"

	"leadoff/policy"
	"leadoff/push/report"
	"leadoff/state/store"
)

// listedGames is several days of full slates.
const listedGames = 200

func (s *Server) serveGames(w http.ResponseWriter, r *http.Request) {
	most, err := parseNumber(r, "limit")
	if err != nil {
		s.fail(w, err)
		return
	}
	if most < 1 || most > listedGames {
		most = listedGames
	}

	entries, err := s.config.Store.Games(r.Context(), most)
	if err != nil && len(entries) == 0 {
		s.fail(w, err)
		return
	}
	if err != nil {
		// One damaged log must not hide the other games.
		s.config.Logger.Warn("left unreadable logs out of the game list", "error", err)
	}

	updates := make([]json.RawMessage, len(entries))
	for i, entry := range entries {
		updates[i] = entry.JSON
	}
	writeJSON(w, http.StatusOK, updates)
}

func (s *Server) serveLatest(w http.ResponseWriter, r *http.Request) {
	if r.URL.Query().Has("delay") {
		s.serveLatestDelayed(w, r)
		return
	}
	// Without a delay the last entry is enough, and the log need not be loaded.
	entry, err := s.config.Store.Latest(r.Context(), r.PathValue("id"))
	if err != nil {
		s.fail(w, err)
		return
	}
	writeEntry(w, http.StatusOK, entry)
}

func (s *Server) serveLatestDelayed(w http.ResponseWriter, r *http.Request) {
	v, delay, err := s.viewFor(r)
	if err != nil {
		s.fail(w, err)
		return
	}
	latest := v.latestDue(delay, time.Now())
	if latest == nil {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	writeEntry(w, http.StatusOK, latest.Entry)
}

// viewFor returns the game that a request names as it is now, and the delay that it asks for.
func (s *Server) viewFor(r *http.Request) (*view, time.Duration, error) {
	delay, err := parseDelay(r)
	if err != nil {
		return nil, 0, err
	}
	t, err := s.hub.open(r.PathValue("id"))
	if err != nil {
		return nil, 0, err
	}
	defer s.hub.close(t)
	return t.view.Load(), delay, nil
}

func (s *Server) serveLog(w http.ResponseWriter, r *http.Request) {
	wanted, err := parseLogRange(r)
	if err != nil {
		s.fail(w, err)
		return
	}
	id := r.PathValue("id")
	_, log, err := s.config.Store.Read(r.Context(), id, int64(wanted.after))
	if err != nil {
		s.fail(w, err)
		return
	}
	log = withoutRecent(log, wanted.delay)

	// A write fails only if the client has left, and then there is nobody to tell.
	switch r.URL.Query().Get("format") {
	case "", "jsonl":
		w.Header().Set("Content-Type", jsonLinesType)
		for _, entry := range log {
			_, _ = w.Write(entry.JSON)
			_, _ = io.WriteString(w, "\n")
		}
	case "csv":
		attach(w, csvType, id+"-log.csv")
		_ = report.WriteLogCSV(w, log)
	default:
		s.fail(w, badRequest("The format must be jsonl or csv."))
	}
}

// withoutRecent drops the entries that a delay still holds back.
func withoutRecent(log []store.Entry, delay time.Duration) []store.Entry {
	timeOf := func(i int) time.Time { return log[i].Time }
	due := countDue(len(log), timeOf, delay, time.Now())
	return log[:due]
}

// serveCurves gives the tablet's what-if numbers for one update, by default the latest.
func (s *Server) serveCurves(w http.ResponseWriter, r *http.Request) {
	seq, err := parseNumber(r, "seq")
	if err != nil {
		s.fail(w, err)
		return
	}
	v, _, err := s.viewFor(r)
	if err != nil {
		s.fail(w, err)
		return
	}
	if seq == notGiven {
		seq = len(v.log)
	}
	writeJSON(w, http.StatusOK, s.curvesAt(v, seq))
}

// curvesAt returns an empty list, which is not null in JSON, where it has no curves to give.
func (s *Server) curvesAt(v *view, seq int) []policy.Curve {
	if seq < 1 || seq > len(v.log) {
		return []policy.Curve{}
	}
	u := v.log[seq-1]
	// Another model's curves would not pass through the lead that was logged.
	model := s.modelByID(u.Model)
	if u.Advice == nil || model == nil {
		return []policy.Curve{}
	}
	return model.Book(u.Info.Rules, u.Advice.Objective).Curves(*u.Situation)
}

// modelByID returns nil for a model that the server does not have.
func (s *Server) modelByID(id string) *policy.Model {
	switch {
	case s.config.ModelByID != nil:
		return s.config.ModelByID(id)
	case s.config.Model.ID() == id:
		return s.config.Model
	default:
		return nil
	}
}
