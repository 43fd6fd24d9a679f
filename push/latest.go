package push

import (
	"context"
	"net/http"
	"time"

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

	ctx, cancel := context.WithTimeout(r.Context(), readTimeout)
	defer cancel()
	updates := make([][]byte, len(entries))
	for i := range entries {
		updates[i] = markedJSON(entries[i].JSON, s.listedHealth(ctx, &entries[i]))
	}
	writeEncodedArray(w, updates)
}

// listedHealth asks the store only about a game that could have advice to trust.
func (s *Server) listedHealth(ctx context.Context, last *store.Entry) health {
	now := time.Now()
	atBest := judge(&last.Update, store.Head{Checked: now}, s.config.StaleAfter, now)
	if atBest.isStale() || !isInPlay(&last.Update) {
		return atBest
	}
	return s.healthOf(ctx, last)
}

// healthOf judges a game by its last entry, without a topic.
func (s *Server) healthOf(ctx context.Context, last *store.Entry) health {
	head, _, err := store.ReadPage(ctx, s.config.Store, last.Game, last.Seq, 0)
	if err != nil {
		return health{reason: storeIsAway}
	}
	return judge(&last.Update, head, s.config.StaleAfter, time.Now())
}

func (s *Server) serveLatest(w http.ResponseWriter, r *http.Request) {
	if r.URL.Query().Has("delay") {
		s.serveLatestDelayed(w, r)
		return
	}
	// Without a delay the store is asked afresh, so that a scorer reads what he has just written.
	entry, err := s.config.Store.Latest(r.Context(), r.PathValue("id"))
	if err != nil {
		s.fail(w, err)
		return
	}
	writeEncoded(w, http.StatusOK, markedJSON(entry.JSON, s.healthOf(r.Context(), &entry)))
}

func (s *Server) serveLatestDelayed(w http.ResponseWriter, r *http.Request) {
	shown, err := s.requestedOnAir(r)
	switch {
	case err != nil:
		s.fail(w, err)
	case shown.latest == nil:
		w.WriteHeader(http.StatusNoContent)
	default:
		writeEncoded(w, http.StatusOK, markedJSON(shown.latest.JSON, shown.health))
	}
}

func (s *Server) requestedOnAir(r *http.Request) (onAir, error) {
	delay, err := parseDelay(r)
	if err != nil {
		return onAir{}, err
	}
	return s.readOnAir(r.PathValue("id"), delay)
}
