package push

import (
	"bytes"
	"errors"
	"net/http"

	"leadoff/internal/document"
	"leadoff/push/internal/ograf"
	"leadoff/push/internal/output"
	"leadoff/state"
)

func (s *Server) outputs() document.Collection[output.Output] {
	return output.StoredIn(s.config.Store)
}

func (s *Server) serveOutputs(w http.ResponseWriter, r *http.Request) {
	outputs, err := s.outputs().All(r.Context())
	if _, onlySome := errors.AsType[state.Refusal](err); onlySome {
		// One unreadable output must not hide the others.
		s.config.Logger.Warn("left unreadable outputs out of the list", "error", err)
	} else if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, outputs)
}

func (s *Server) serveOutput(w http.ResponseWriter, r *http.Request) {
	found, err := s.outputs().Get(r.Context(), r.PathValue("name"))
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, found)
}

func (s *Server) putOutput(w http.ResponseWriter, r *http.Request) {
	var change output.Change
	if !readInput(w, r, s.takes, maxEntryBytes, &change) {
		return
	}
	stored, err := s.outputs().Put(r.Context(), r.PathValue("name"), func(o *output.Output) error { return o.Apply(change) })
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, stored)
}

func (s *Server) removeOutput(w http.ResponseWriter, r *http.Request) {
	if err := s.outputs().Remove(r.Context(), r.PathValue("name")); err != nil {
		s.fail(w, err)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

// serveOGraf gives a package that is set to this server, as the request names it, and to this output.
func (s *Server) serveOGraf(w http.ResponseWriter, r *http.Request) {
	found, err := s.outputs().Get(r.Context(), r.PathValue("name"))
	if err != nil {
		s.fail(w, err)
		return
	}
	server := "http://" + r.Host
	if s.config.Access.isSecure(r) {
		server = "https://" + r.Host
	}
	var archive bytes.Buffer
	if err := ograf.Write(&archive, server, found.Name); err != nil {
		s.fail(w, err)
		return
	}
	attach(w, "application/zip", "leadoff-"+found.Name+".zip")
	// A write fails only if the client has left, and then there is nobody to tell.
	_, _ = archive.WriteTo(w)
}
