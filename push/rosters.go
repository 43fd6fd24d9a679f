package push

import (
	"cmp"
	"errors"
	"io"
	"mime"
	"net/http"
	"net/url"

	"leadoff/internal/roster"
	"leadoff/state"
)

// maxRosterBytes holds a league's teams as CSV.
const maxRosterBytes = 512 << 10

func (s *Server) rosters() roster.Stored {
	return roster.StoredIn(s.config.Store)
}

func (s *Server) serveRosters(w http.ResponseWriter, r *http.Request) {
	rosters, err := s.rosters().All(r.Context())
	// One unreadable roster must not hide the others from a page. An export has to be whole.
	if _, onlySome := errors.AsType[state.Refusal](err); onlySome && r.URL.Query().Get("format") != "csv" {
		s.config.Logger.Warn("left unreadable rosters out of the list", "error", err)
		err = nil
	}
	if err != nil {
		s.fail(w, err)
		return
	}
	s.writeRosters(w, r, "rosters", rosters, rosters)
}

func (s *Server) serveRoster(w http.ResponseWriter, r *http.Request) {
	found, err := s.rosters().Get(r.Context(), r.PathValue("label"))
	if err != nil {
		s.fail(w, err)
		return
	}
	s.writeRosters(w, r, url.PathEscape(found.Label), found, []*roster.Roster{found})
}

func (s *Server) writeRosters(w http.ResponseWriter, r *http.Request, fileName string, asJSON any, asCSV []*roster.Roster) {
	switch r.URL.Query().Get("format") {
	case "", "json":
		writeJSON(w, http.StatusOK, asJSON)
	case "csv":
		attach(w, csvType, fileName+".csv")
		// A write fails only if the client has left, and then there is nobody to tell.
		_ = roster.WriteCSV(w, asCSV)
	default:
		s.fail(w, badRequest("The format must be json or csv."))
	}
}

// addRosters takes one roster as JSON, or any number as a table.
func (s *Server) addRosters(w http.ResponseWriter, r *http.Request) {
	if mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType == "text/csv" {
		s.importRosters(w, r)
		return
	}
	var created roster.Roster
	if !readInput(w, r, s.taps, maxRosterBytes, &created) {
		return
	}
	if err := s.rosters().Create(r.Context(), &created); err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusCreated, created)
}

func (s *Server) importRosters(w http.ResponseWriter, r *http.Request) {
	if !isAllowed(w, s.taps) {
		return
	}
	table, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRosterBytes))
	if err != nil {
		refuseInput(w, err)
		return
	}
	query := r.URL.Query()
	rosters, err := s.rosters().Import(r.Context(), cmp.Or(query.Get("file"), "The table"), table, query.Get("team"))
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, rosters)
}

func (s *Server) replaceRoster(w http.ResponseWriter, r *http.Request) {
	var given roster.Roster
	if !readInput(w, r, s.taps, maxRosterBytes, &given) {
		return
	}
	given.Label = r.PathValue("label")
	stored, err := s.rosters().Replace(r.Context(), &given)
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, stored)
}

func (s *Server) removeRoster(w http.ResponseWriter, r *http.Request) {
	if err := s.rosters().Remove(r.Context(), r.PathValue("label")); err != nil {
		s.fail(w, err)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}
