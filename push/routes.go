package push

import (
	"context"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"leadoff/push/internal/web"
)

// readyTimeout is about as long as an orchestrator waits for a probe.
const readyTimeout = time.Second

func (s *Server) routes() http.Handler {
	access := s.config.Access
	guarded := http.NewServeMux()

	metrics := promhttp.HandlerFor(s.config.Registry, promhttp.HandlerOpts{})
	guarded.Handle("GET /metrics", access.require(reader, metrics.ServeHTTP))
	if !s.config.OperationsOnly {
		s.addGameRoutes(guarded)
	}

	// Probes come by whatever name the orchestrator uses, and learn nothing of the games.
	all := http.NewServeMux()
	all.HandleFunc("GET /healthz", serveHealthy)
	all.HandleFunc("GET /readyz", s.serveReady)
	all.Handle("/", access.guard(guarded))
	return all
}

func (s *Server) addGameRoutes(mux *http.ServeMux) {
	handle := func(needed role, pattern string, handler http.HandlerFunc) {
		mux.Handle(pattern, s.config.Access.require(needed, handler))
	}

	// Scripts, styles and fonts hold nothing of the games, so they need no token.
	mux.Handle("GET /static/", web.Static())

	handle(reader, "GET /{$}", web.Page("games.html"))
	handle(reader, "GET /games/{id}", s.gamePage("tablet.html"))
	// Graphics systems load the overlay before the game exists, so it is served for any id.
	handle(reader, "GET /games/{id}/overlay", web.Page("overlay.html"))
	handle(reader, "GET /games/{id}/overlay/setup", s.gamePage("setup.html"))
	handle(reader, "GET /games/{id}/score", s.gamePage("score.html"))
	handle(reader, "GET /games/{id}/report", s.serveReport)

	handle(reader, "GET /v1/games", s.serveGames)
	handle(reader, "GET /v1/games/{id}", s.serveLatest)
	handle(reader, "GET /v1/games/{id}/ws", s.serveSocket)
	handle(reader, "GET /v1/games/{id}/log", s.serveLog)
	handle(reader, "GET /v1/games/{id}/curves", s.serveCurves)
	handle(reader, "GET /v1/games/{id}/vmix", s.serveVMix)

	if s.config.Scorer != nil {
		handle(scorer, "POST /v1/games", s.createGame)
		handle(scorer, "POST /v1/games/{id}/taps", s.enterTap)
	}
}

func serveHealthy(w http.ResponseWriter, _ *http.Request) {
	writeJSON(w, http.StatusOK, "ok")
}

func (s *Server) serveReady(w http.ResponseWriter, r *http.Request) {
	if s.hub.stopping() {
		writeError(w, http.StatusServiceUnavailable, "The server is stopping.")
		return
	}
	ctx, cancel := context.WithTimeout(r.Context(), readyTimeout)
	defer cancel()
	if err := s.config.Store.Ping(ctx); err != nil {
		writeError(w, http.StatusServiceUnavailable, "The store cannot be reached.")
		return
	}
	writeJSON(w, http.StatusOK, "ok")
}
