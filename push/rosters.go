package push

import (
	"cmp"
	"errors"
	"mime"
	"net/http"
	"net/url"

	"leadoff/internal/roster"
	"leadoff/state"
)

// maxRosterBytes holds a league's teams as CSV.
const maxRosterBytes = 512 << 10

func (s *Server) serveRosters(w http.ResponseWriter, r *http.Request) error {
	rosters, err := s.rosters.All(r.Context())
	// One unreadable roster must not hide the others from a page. An export has to be complete.
	if _, onlySome := errors.AsType[state.Refusal](err); onlySome && r.URL.Query().Get("format") != "csv" {
		s.config.Logger.Warn("left unreadable rosters out of the list", "error", err)
		err = nil
	}
	if err != nil {
		return err
	}
	return writeRosters(w, r, "rosters", rosters, rosters)
}

func (s *Server) serveRoster(w http.ResponseWriter, r *http.Request) error {
	found, err := s.rosters.Get(r.Context(), r.PathValue("label"))
	if err != nil {
		return err
	}
	return writeRosters(w, r, url.PathEscape(found.Label), found, []*roster.Roster{found})
}

func writeRosters(w http.ResponseWriter, r *http.Request, fileName string, asJSON any, asCSV []*roster.Roster) error {
	switch r.URL.Query().Get("format") {
	case "", "json":
		return writeJSON(w, http.StatusOK, asJSON)
	case "csv":
		attach(w, csvType, fileName+".csv")
		// A write fails only if the client has left, and then there is nobody to tell.
		_ = roster.WriteCSV(w, asCSV)
		return nil
	default:
		return badRequest("The format must be json or csv.")
	}
}

// addRosters takes one roster as JSON, or any number as a table.
func (s *Server) addRosters(w http.ResponseWriter, r *http.Request) error {
	if mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType == "text/csv" {
		return s.importRosters(w, r)
	}
	var created roster.Roster
	if err := readJSON(w, r, s.tapLimit, maxRosterBytes, &created); err != nil {
		return err
	}
	if err := s.rosters.Create(r.Context(), &created); err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, created)
}

func (s *Server) importRosters(w http.ResponseWriter, r *http.Request) error {
	table, err := readBody(w, r, s.tapLimit, maxRosterBytes)
	if err != nil {
		return err
	}
	query := r.URL.Query()
	rosters, err := s.rosters.Import(r.Context(), cmp.Or(query.Get("file"), "The table"), table, query.Get("team"))
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, rosters)
}

func (s *Server) replaceRoster(w http.ResponseWriter, r *http.Request) error {
	var given roster.Roster
	if err := readJSON(w, r, s.tapLimit, maxRosterBytes, &given); err != nil {
		return err
	}
	given.Label = r.PathValue("label")
	stored, err := s.rosters.Replace(r.Context(), &given)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, stored)
}

func (s *Server) removeRoster(w http.ResponseWriter, r *http.Request) error {
	if err := s.rosters.Remove(r.Context(), r.PathValue("label")); err != nil {
		return err
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}
