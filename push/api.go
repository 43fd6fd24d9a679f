package push

import (
	"cmp"
	"io"
	"net/http"
	"sort"
	"time"

	"leadoff/policy"
	"leadoff/push/report"
	"leadoff/state/store"
)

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
	now := time.Now()
	due := sort.Search(len(log), func(i int) bool { return !isDue(&log[i], delay, now) })
	return log[:due]
}

// serveCurves gives the tablet's what-if numbers for one update, by default the latest.
func (s *Server) serveCurves(w http.ResponseWriter, r *http.Request) {
	u, err := s.requestedUpdate(r)
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, s.curvesOf(u))
}

// serveScouting gives the pitcher and the coming hitters of one update, or null.
func (s *Server) serveScouting(w http.ResponseWriter, r *http.Request) {
	u, err := s.requestedUpdate(r)
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, s.scoutingOf(u))
}

func (s *Server) requestedUpdate(r *http.Request) (*store.Update, error) {
	seq, err := parseNumber(r, "seq")
	if err != nil {
		return nil, err
	}
	return s.updateAt(r.PathValue("id"), int64(seq))
}

// updateAt returns the latest update for notGiven, and an empty one for a number that the log lacks.
func (s *Server) updateAt(game string, seq int64) (*store.Update, error) {
	t, err := s.hub.open(game)
	if err != nil {
		return nil, err
	}
	defer s.hub.close(t)
	v := t.view.Load()
	switch {
	case !v.hasLog():
		return nil, v.failure
	case seq == notGiven:
		return &v.last().Update, nil
	case seq < 1 || seq > v.end():
		return &store.Update{}, nil
	}
	found, err := t.entry(v, seq)
	if err != nil {
		return nil, err
	}
	return &found.Update, nil
}

// curvesOf returns an empty list, which is not null in JSON, where it has no curves to give.
func (s *Server) curvesOf(u *store.Update) []policy.Curve {
	// Another model's curves would not pass through the lead that was logged.
	model := s.modelByID(u.Model)
	if u.Advice == nil || model == nil {
		return []policy.Curve{}
	}
	return model.Book(u.Info.Rules, u.Advice.Objective).Curves(*u.Situation)
}

// scoutingOf is nil where no pitch is known to be coming, or the node lacks the update's model.
func (s *Server) scoutingOf(u *store.Update) *policy.Scouting {
	model := s.modelByID(u.Model)
	if u.Situation == nil || u.Situation.Check(u.Info.Rules) != nil || model == nil {
		return nil
	}
	return new(model.Book(u.Info.Rules, cmp.Or(s.config.Objective, policy.Auto)).Scout(*u.Situation))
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
