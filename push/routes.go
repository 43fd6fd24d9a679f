package push

import (
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"leadoff/push/internal/web"
)

const (
	// apiRoot begins the routes that respond in JSON, even to refuse.
	apiRoot     = "/v1"
	staticRoot  = "/static/"
	metricsPath = "/metrics"
)

// methods are all that any route takes.
var methods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}

// route is one pattern of the server's.
type route struct {
	pattern string
	needs   role
	refuse  refuser
	handle  handler
}

func (s *Server) newHandler() http.Handler {
	access := s.config.Access
	mux := http.NewServeMux()
	add := func(pattern string, refuse refuser, h handler) {
		mux.Handle(pattern, access.guard(refuse, s.respond(refuse, h)))
	}

	// Probes come by whatever name the orchestrator uses, and learn nothing of the games.
	mux.Handle("GET /healthz", s.respond(refuseProgram, serveHealthy))
	mux.Handle("GET /readyz", s.respond(refuseProgram, s.serveReady))

	metrics := promhttp.HandlerFor(s.config.Registry, promhttp.HandlerOpts{})
	add("GET "+metricsPath, refuseProgram, access.require(reader, infallible(metrics.ServeHTTP)))
	// Scripts, styles and fonts hold nothing of the games, so they need no token.
	add("GET "+staticRoot, refusePerson, serveStatic)
	if !s.config.OperationsOnly {
		for _, r := range slices.Concat(s.pageRoutes(), s.apiRoutes()) {
			add(r.pattern, r.refuse, access.require(r.needs, r.handle))
		}
	}

	add(apiRoot, refuseProgram, unknown(mux, errNoRoute))
	add(apiRoot+"/", refuseProgram, unknown(mux, errNoRoute))
	add("/", refusePerson, unknown(mux, errNoPage))
	return withoutTrailingSlash(mux)
}

func (s *Server) pageRoutes() []route {
	pages := web.Pages{Temporary: s.config.Temporary}
	file := func(name string) handler { return infallible(pages.Page(name)) }
	page := func(path string, h handler) route { return route{"GET " + path, reader, refusePerson, h} }
	// Graphics systems load a graphic before its game or its output exists, so it is served for any.
	overlay := infallible(pages.Overlay())
	graphic := func(path string) route { return route{"GET " + path, reader, web.RefuseGraphic, overlay} }

	return []route{
		page("/{$}", file("games.html")),
		page("/rosters", file("rosters.html")),
		page("/teams/{label}", s.teamPage(file("tablet.html"))),
		page("/teams/{label}/strategy", s.teamPage(file("strategy.html"))),
		page("/teams/{label}/plan", s.teamPage(s.oneAtATime(s.makePlan))),
		page("/games/{id}", s.gamePage(file("tablet.html"))),
		page("/games/{id}/score", s.gamePage(file("score.html"))),
		page("/games/{id}/report", s.gamePage(s.serveReport)),
		page("/games/{id}/card", s.gamePage(s.oneAtATime(s.makeCard))),
		page("/report", s.oneAtATime(s.makeSeasonReport)),
		page("/players", s.oneAtATime(s.makePlayers)),
		page("/what-if", file("whatif.html")),

		graphic("/games/{id}/overlay"),
		page("/games/{id}/overlay/setup", s.gamePage(file("setup.html"))),
		page("/outputs", file("outputs.html")),
		graphic("/outputs/{name}"),
		page("/outputs/{name}/control", file("control.html")),
	}
}

func (s *Server) apiRoutes() []route {
	read := func(path string, h handler) route { return route{"GET " + path, reader, refuseProgram, h} }
	write := func(pattern string, h handler) route { return route{pattern, scorer, refuseProgram, h} }

	routes := []route{
		read("/v1/games", s.serveGames),
		read("/v1/games/{id}", s.serveLatest),
		read("/v1/games/{id}/ws", s.serveGameSocket),
		read("/v1/games/{id}/log", s.serveLog),
		read("/v1/games/{id}/curves", s.serveCurves),
		read("/v1/games/{id}/vmix", s.serveGameVMix),
		read("/v1/games/{id}/scouting", s.serveScouting),
		read("/v1/games/{id}/scorecard", s.serveScorecard),
		read("/v1/advice", s.serveAdvice),
		read("/v1/teams/{label}", s.serveTeam),
		read("/v1/teams/{label}/ws", s.serveTeamSocket),
		read("/v1/teams/{label}/runners", s.serveRunners),
		read("/v1/strategies/{label}", s.serveStrategy),
		write("PUT /v1/strategies/{label}", s.replaceStrategy),
		write("DELETE /v1/strategies/{label}", s.removeStrategy),
		read("/v1/rosters", s.serveRosters),
		read("/v1/rosters/{label}", s.serveRoster),

		read("/v1/graphic", s.serveGraphicSocket),
		read("/v1/outputs", s.serveOutputs),
		read("/v1/outputs/{name}", s.serveOutput),
		read("/v1/outputs/{name}/vmix", s.serveOutputVMix),
		read("/v1/outputs/{name}/ograf", s.serveOGraf),
		write("PUT /v1/outputs/{name}", s.changeOutput),
		write("PATCH /v1/outputs/{name}", s.changeOutput),
		write("DELETE /v1/outputs/{name}", s.removeOutput),
	}
	if s.config.Scorer == nil {
		return routes
	}
	return append(routes,
		write("POST /v1/games", s.createGame),
		write("POST /v1/games/{id}/taps", s.enterTap),
		write("POST /v1/rosters", s.addRosters),
		write("PUT /v1/rosters/{label}", s.replaceRoster),
		write("DELETE /v1/rosters/{label}", s.removeRoster),
	)
}

// hasRoute reports whether a route takes a method and a path, other than those that only refuse.
func hasRoute(mux *http.ServeMux, method, path string) bool {
	_, pattern := mux.Handler(&http.Request{Method: method, URL: &url.URL{Path: path}})
	// Only those have no method.
	return strings.Contains(pattern, " ")
}

// unknown handles a request that no other route of the mux takes.
func unknown(mux *http.ServeMux, noSuch error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		allowed := slices.DeleteFunc(slices.Clone(methods), func(method string) bool { return !hasRoute(mux, method, r.URL.Path) })
		if len(allowed) == 0 {
			return noSuch
		}
		list := strings.Join(allowed, ", ")
		w.Header().Set("Allow", list)
		return httpError{status: http.StatusMethodNotAllowed, message: "This route takes only " + list + "."}
	}
}

// withoutTrailingSlash redirects a page's address that was typed with one. It comes
// before any guard, so that a graphic is refused as a graphic.
func withoutTrailingSlash(mux *http.ServeMux) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		page, hasSlash := strings.CutSuffix(r.URL.Path, "/")
		isPage := page == path.Clean(page) && !strings.HasPrefix(page, apiRoot) && !strings.HasPrefix(r.URL.Path, staticRoot)
		if hasSlash && isPage && hasRoute(mux, r.Method, page) {
			target := url.URL{Path: page, RawQuery: r.URL.RawQuery}
			http.Redirect(w, r, target.String(), http.StatusFound)
			return
		}
		mux.ServeHTTP(w, r)
	}
}

func serveStatic(w http.ResponseWriter, r *http.Request) error {
	if !web.ServeStatic(w, r) {
		return errNoPage
	}
	return nil
}
