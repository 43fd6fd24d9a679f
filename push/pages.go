package push

import (
	"context"
	"errors"
	"net/http"

	"leadoff/push/internal/live"
	"leadoff/push/internal/teams"
	"leadoff/push/internal/web"
	"leadoff/state/store"
)

// gamePage serves a page unless its game is known to be missing. It does so even
// while the store is unreachable, since the page reconnects by itself.
func (s *Server) gamePage(page http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), live.ReadTimeout)
		defer cancel()
		if _, err := s.config.Store.Latest(ctx, r.PathValue("id")); errors.Is(err, store.ErrNotFound) {
			web.NotFound(w, r)
			return
		}
		page(w, r)
	}
}

// teamPage does the same for a team.
func (s *Server) teamPage(page http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if _, err := s.findTeam(r); errors.Is(err, teams.ErrNotFound) {
			web.NotFound(w, r)
			return
		}
		page(w, r)
	}
}
