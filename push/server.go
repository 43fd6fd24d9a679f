// Package push serves the games' logs: websockets, JSON routes and pages.
//
// Within an epoch a client gets updates in order, with no gap and no repeat.
// Each client is a cursor into its game's log, not a queue, so a slow one costs
// no memory and delays nobody; it is dropped once a write has waited five
// seconds, and can resume by number.
package push

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"golang.org/x/time/rate"

	"leadoff/policy"
	"leadoff/push/internal/web"
	"leadoff/state"
	"leadoff/state/store"
)

// Defaults for the Config fields of the same names.
const (
	DefaultMaxClients           = 20_000
	DefaultMaxClientsPerAddress = 200
	DefaultStaleAfter           = 35 * time.Second
)

// Scorer takes the entries of people who score games with no feed. A
// state.Refusal is shown to them; store.ErrConflict means their screen was behind.
type Scorer interface {
	Create(context.Context, state.Setup) (store.Entry, error)
	Score(ctx context.Context, game string, tap state.Tap) (store.Entry, error)
}

// Config is what a Server needs. Store, Model and Logger are required.
type Config struct {
	Store  store.Store
	Model  *policy.Model // for the what-if curves
	Logger *slog.Logger
	// Scorer is nil on a server that takes no entries.
	Scorer Scorer
	// Registry gets the server's metrics and is served at /metrics; nil means one of its own.
	Registry *prometheus.Registry
	Access   Access

	// OperationsOnly serves health and metrics alone, for a node that only follows games.
	OperationsOnly bool
	// MaxClients bounds the open websockets, and MaxClientsPerAddress those
	// from one address other than loopback. Zero means the default.
	MaxClients, MaxClientsPerAddress int
	// StaleAfter is how long a live game may go without a good answer from its
	// feed before clients are told. Zero means the default.
	StaleAfter time.Duration
}

// Server is an http.Handler. Its Run must be running for clients to get updates promptly.
type Server struct {
	config  Config
	hub     *hub
	handler http.Handler
	// taps and creations bound what scorers can write to this node.
	taps, creations *rate.Limiter
}

// New returns a server.
func New(config Config) *Server {
	config.MaxClients = cmp.Or(config.MaxClients, DefaultMaxClients)
	config.MaxClientsPerAddress = cmp.Or(config.MaxClientsPerAddress, DefaultMaxClientsPerAddress)
	config.StaleAfter = cmp.Or(config.StaleAfter, DefaultStaleAfter)
	if config.Registry == nil {
		config.Registry = prometheus.NewRegistry()
	}
	s := &Server{config: config, hub: newHub(config), taps: rate.NewLimiter(20, 100), creations: rate.NewLimiter(rate.Every(6*time.Second), 20)}
	s.handler = s.routes()
	return s
}

func (s *Server) routes() http.Handler {
	access, guarded := s.config.Access, http.NewServeMux()
	read := func(pattern string, handler http.HandlerFunc) {
		guarded.Handle(pattern, access.require(reader, handler))
	}
	read("GET /metrics", promhttp.HandlerFor(s.config.Registry, promhttp.HandlerOpts{}).ServeHTTP)
	if !s.config.OperationsOnly {
		guarded.Handle("GET /static/", web.Static())
		read("GET /{$}", web.Page("games.html"))
		read("GET /games/{id}", s.gamePage("tablet.html"))
		read("GET /games/{id}/overlay", web.Page("overlay.html")) // graphics systems load it before the game exists
		read("GET /games/{id}/overlay/setup", s.gamePage("setup.html"))
		read("GET /games/{id}/score", s.gamePage("score.html"))
		read("GET /games/{id}/report", s.report)
		read("GET /v1/games", s.games)
		read("GET /v1/games/{id}", s.latest)
		read("GET /v1/games/{id}/ws", s.socket)
		read("GET /v1/games/{id}/log", s.log)
		read("GET /v1/games/{id}/curves", s.curves)
		read("GET /v1/games/{id}/vmix", s.vmix)
	}
	if !s.config.OperationsOnly && s.config.Scorer != nil {
		guarded.Handle("POST /v1/games", access.require(scorer, s.create))
		guarded.Handle("POST /v1/games/{id}/taps", access.require(scorer, s.tap))
	}
	// Probes come by whatever name the orchestrator uses, and learn nothing of the games.
	all := http.NewServeMux()
	all.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { writeJSON(w, http.StatusOK, "ok") })
	all.HandleFunc("GET /readyz", s.ready)
	all.Handle("/", access.guard(guarded))
	return all
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.handler.ServeHTTP(w, r) }

// Run passes the store's changes to clients until ctx ends. It then says
// goodbye to each of them, and returns when all are gone.
func (s *Server) Run(ctx context.Context) {
	s.config.Store.Watch(ctx, s.hub.changed)
	s.hub.stop()
}

func (s *Server) ready(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), time.Second)
	defer cancel()
	switch {
	case s.hub.ctx.Err() != nil:
		writeError(w, http.StatusServiceUnavailable, "The server is stopping.")
	case s.config.Store.Ping(ctx) != nil:
		writeError(w, http.StatusServiceUnavailable, "The store cannot be reached.")
	default:
		writeJSON(w, http.StatusOK, "ok")
	}
}
