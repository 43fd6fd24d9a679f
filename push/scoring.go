package push

import (
	"encoding/json"
	"errors"
	"net/http"

	"golang.org/x/time/rate"

	"leadoff/state"
	"leadoff/state/store"
)

const maxEntryBytes = 4 << 10

func (s *Server) create(w http.ResponseWriter, r *http.Request) {
	var setup state.Setup
	s.enter(w, r, s.creations, &setup, http.StatusCreated, func() (store.Entry, error) { return s.config.Scorer.Create(r.Context(), setup) })
}

func (s *Server) tap(w http.ResponseWriter, r *http.Request) {
	var tap state.Tap
	s.enter(w, r, s.taps, &tap, http.StatusOK, func() (store.Entry, error) { return s.config.Scorer.Score(r.Context(), r.PathValue("id"), tap) })
}

// enter decodes a scorer's entry into body, and answers with the update that apply makes of it.
func (s *Server) enter(w http.ResponseWriter, r *http.Request, limit *rate.Limiter, body any, status int, apply func() (store.Entry, error)) {
	if !limit.Allow() {
		w.Header().Set("Retry-After", "1")
		writeError(w, http.StatusTooManyRequests, "Too many entries. Wait a moment.")
		return
	}
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxEntryBytes))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(body); err != nil {
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			writeError(w, http.StatusRequestEntityTooLarge, "An entry may be at most 4 KiB.")
		} else {
			s.fail(w, badRequest("The entry is not the JSON expected: "+err.Error()))
		}
		return
	}
	entry, err := apply()
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, status, json.RawMessage(entry.JSON))
}
