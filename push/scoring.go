package push

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"

	"golang.org/x/time/rate"

	"leadoff/state"
)

// These bound what scorers can write to one node.
const (
	maxEntryBytes = 4 << 10

	tapsPerSecond = 20
	tapBurst      = 100

	newGameEvery = 6 * time.Second
	newGameBurst = 20
)

func (s *Server) createGame(w http.ResponseWriter, r *http.Request) {
	var setup state.Setup
	if !readInput(w, r, s.newGames, maxEntryBytes, &setup) {
		return
	}
	first, err := s.config.Scorer.Create(r.Context(), setup)
	if err != nil {
		s.fail(w, err)
		return
	}
	writeEncoded(w, http.StatusCreated, first.JSON)
}

func (s *Server) enterTap(w http.ResponseWriter, r *http.Request) {
	var tap state.Tap
	if !readInput(w, r, s.taps, maxEntryBytes, &tap) {
		return
	}
	latest, err := s.config.Scorer.Score(r.Context(), r.PathValue("id"), tap)
	if err != nil {
		s.fail(w, err)
		return
	}
	writeEncoded(w, http.StatusOK, latest.JSON)
}

// readInput decodes what a scorer sent. If it cannot, it answers the request and returns false.
func readInput(w http.ResponseWriter, r *http.Request, limit *rate.Limiter, maxBytes int64, into any) bool {
	if !isAllowed(w, limit) {
		return false
	}
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBytes))
	// A misspelt field would otherwise score the wrong play without a word.
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		refuseInput(w, err)
		return false
	}
	return true
}

// isAllowed answers the request if it is not.
func isAllowed(w http.ResponseWriter, limit *rate.Limiter) bool {
	if limit.Allow() {
		return true
	}
	w.Header().Set("Retry-After", "1")
	writeError(w, http.StatusTooManyRequests, "Too many entries. Wait a moment.")
	return false
}

func refuseInput(w http.ResponseWriter, err error) {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		writeError(w, http.StatusRequestEntityTooLarge, fmt.Sprintf("An entry may be at most %d KiB.", tooLarge.Limit>>10))
		return
	}
	writeError(w, http.StatusBadRequest, "The entry is not the JSON expected: "+err.Error())
}
