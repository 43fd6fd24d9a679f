package push

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"leadoff/push/internal/web"
)

const (
	// readyTimeout ends before an orchestrator has stopped waiting for its probe.
	readyTimeout = 800 * time.Millisecond
	// apiRoot begins the routes that respond in JSON, even to refuse.
	apiRoot     = "/v1"
	metricsPath = "/metrics"
)

// methods are all that any route takes.
var methods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete}

func (s *Server) routes() http.Handler {
	access := s.config.Access
	guarded := http.NewServeMux()

	metrics := promhttp.HandlerFor(s.config.Registry, promhttp.HandlerOpts{})
	guarded.Handle("GET "+metricsPath, access.require(reader, metrics.ServeHTTP))
	guarded.HandleFunc(apiRoot, refuseUnknown(guarded))
	guarded.HandleFunc(apiRoot+"/", refuseUnknown(guarded))
	if !s.config.OperationsOnly {
		s.addGameRoutes(guarded)
	}

	// Probes come by whatever name the orchestrator uses, and learn nothing of the games.
	all := http.NewServeMux()
	all.HandleFunc("GET /healthz", s.respond(serveHealthy))
	all.HandleFunc("GET /readyz", s.respond(s.serveReady))
	all.Handle("/", access.guard(guarded))
	return all
}

func (s *Server) addGameRoutes(mux *http.ServeMux) {
	handle := func(needed role, pattern string, h handler) {
		mux.Handle(pattern, s.config.Access.require(needed, s.respond(h)))
	}
	page := func(pattern string, h http.HandlerFunc) {
		mux.Handle(pattern, s.config.Access.require(reader, h))
	}

	// Scripts, styles and fonts hold nothing of the games, so they need no token.
	mux.Handle("GET /static/", web.Static())

	pages := web.Pages{Temporary: s.config.Temporary}
	tablet := pages.Page("tablet.html")
	// Graphics systems load the overlay before its game or its output exists, so it is served for any.
	overlay := pages.Overlay()
	page("GET /{$}", pages.Page("games.html"))
	page("GET /rosters", pages.Page("rosters.html"))
	page("GET /teams/{label}", s.teamPage(tablet))
	page("GET /games/{id}", s.gamePage(tablet))
	page("GET /games/{id}/overlay", overlay)
	page("GET /games/{id}/overlay/setup", s.gamePage(pages.Page("setup.html")))
	page("GET /games/{id}/score", s.gamePage(pages.Page("score.html")))
	handle(reader, "GET /games/{id}/report", s.serveReport)
	page("GET /games/{id}/card", s.gamePage(s.respond(s.oneAtATime(s.serveCard))))
	handle(reader, "GET /report", s.oneAtATime(s.serveSeason))

	handle(reader, "GET /v1/games", s.serveGames)
	handle(reader, "GET /v1/games/{id}", s.serveLatest)
	handle(reader, "GET /v1/games/{id}/ws", s.serveGameSocket)
	handle(reader, "GET /v1/games/{id}/log", s.serveLog)
	handle(reader, "GET /v1/games/{id}/curves", s.serveCurves)
	handle(reader, "GET /v1/games/{id}/vmix", s.serveGameVMix)
	handle(reader, "GET /v1/games/{id}/scouting", s.serveScouting)
	handle(reader, "GET /v1/games/{id}/scorecard", s.serveScorecard)
	handle(reader, "GET /v1/teams/{label}", s.serveTeam)
	handle(reader, "GET /v1/teams/{label}/ws", s.serveTeamSocket)
	handle(reader, "GET /v1/rosters", s.serveRosters)
	handle(reader, "GET /v1/rosters/{label}", s.serveRoster)

	page("GET /outputs", pages.Page("outputs.html"))
	page("GET /outputs/{name}", overlay)
	page("GET /outputs/{name}/control", pages.Page("control.html"))
	handle(reader, "GET /v1/graphic", s.serveGraphicSocket)
	handle(reader, "GET /v1/outputs", s.serveOutputs)
	handle(reader, "GET /v1/outputs/{name}", s.serveOutput)
	handle(reader, "GET /v1/outputs/{name}/vmix", s.serveOutputVMix)
	handle(reader, "GET /v1/outputs/{name}/ograf", s.serveOGraf)
	handle(scorer, "PUT /v1/outputs/{name}", s.putOutput)
	handle(scorer, "DELETE /v1/outputs/{name}", s.removeOutput)

	if s.config.Scorer != nil {
		handle(scorer, "POST /v1/games", s.createGame)
		handle(scorer, "POST /v1/games/{id}/taps", s.enterTap)
		handle(scorer, "POST /v1/rosters", s.addRosters)
		handle(scorer, "PUT /v1/rosters/{label}", s.replaceRoster)
		handle(scorer, "DELETE /v1/rosters/{label}", s.removeRoster)
	}
}

// refuseUnknown handles a request under apiRoot that no other route of the mux takes.
func refuseUnknown(mux *http.ServeMux) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var allowed []string
		for _, method := range methods {
			other := r.Clone(r.Context())
			other.Method = method
			if _, pattern := mux.Handler(other); strings.TrimSuffix(pattern, "/") != apiRoot {
				allowed = append(allowed, method)
			}
		}
		if len(allowed) == 0 {
			writeError(w, http.StatusNotFound, "No such route.")
			return
		}
		list := strings.Join(allowed, ", ")
		w.Header().Set("Allow", list)
		writeError(w, http.StatusMethodNotAllowed, "This route takes only "+list+".")
	}
}

func serveHealthy(w http.ResponseWriter, _ *http.Request) error {
	return writeJSON(w, http.StatusOK, "ok")
}

func (s *Server) serveReady(w http.ResponseWriter, r *http.Request) error {
	if s.hub.Stopping() {
		return errStopping
	}
	ctx, cancel := context.WithTimeout(r.Context(), readyTimeout)
	defer cancel()
	switch err := s.config.Store.Ping(ctx); {
	case err == nil:
		return writeJSON(w, http.StatusOK, "ok")
	case s.config.ReadyWithoutStore:
		return writeJSON(w, http.StatusOK, "stale")
	default:
		return httpError{status: http.StatusServiceUnavailable, message: "The store cannot be reached, or takes no writes."}
	}
}
