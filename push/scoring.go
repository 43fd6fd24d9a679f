package push

import (
	"net/http"
	"time"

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

func (s *Server) createGame(w http.ResponseWriter, r *http.Request) error {
	var setup state.Setup
	if err := readJSON(w, r, s.newGameLimit, maxEntryBytes, &setup); err != nil {
		return err
	}
	first, err := s.config.Scorer.Create(r.Context(), setup)
	if err != nil {
		return err
	}
	writeEncoded(w, http.StatusCreated, first.JSON)
	return nil
}

func (s *Server) enterTap(w http.ResponseWriter, r *http.Request) error {
	var tap state.Tap
	if err := readJSON(w, r, s.tapLimit, maxEntryBytes, &tap); err != nil {
		return err
	}
	latest, err := s.config.Scorer.Score(r.Context(), r.PathValue("id"), tap)
	if err != nil {
		return err
	}
	writeEncoded(w, http.StatusOK, latest.JSON)
	return nil
}
