package push

import (
	"errors"
	"net/http"

	"leadoff/push/internal/web"
	"leadoff/state/store"
)

// gamePage serves a page even while the store is away, since it reconnects by itself.
func (s *Server) gamePage(page http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, err := s.config.Store.Latest(r.Context(), r.PathValue("id"))
		if errors.Is(err, store.ErrNotFound) {
			web.NotFound(w, r)
			return
		}
		page(w, r)
	}
}

// teamPage does the same for a team.
func (s *Server) teamPage(page http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, err := s.findTeam(r.Context(), r.PathValue("label"))
		if errors.Is(err, errNoTeam) {
			web.NotFound(w, r)
			return
		}
		page(w, r)
	}
}
