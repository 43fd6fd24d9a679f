// Package push serves the games' logs: websockets, JSON routes and pages.
//
// Within an epoch a client gets updates in order, with no gap and no repeat.
// Each client is a cursor into its game's log, not a queue, so a slow one costs
// no memory and delays nobody; it is dropped once a write has waited five
// seconds, and can resume by number.
//
// The hub has a topic for each game that is being watched. A topic reads the
// store into a view, which never changes, and wakes its clients to send from it.
// A view keeps only the log's end, and a client that needs more reads the store.
package push

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"leadoff/policy"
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

// Config is what a Server needs. Store, Logger, and Model or ModelByID are required.
type Config struct {
	Store store.Store
	// Model gives the what-if curves.
	Model *policy.Model
	// ModelByID takes the place of Model on a server whose model changes. It
	// returns nil for one that is not held.
	ModelByID func(id string) *policy.Model
	// CurrentModel goes with ModelByID. It makes cards, and values the attempts in reports.
	CurrentModel func() *policy.Model
	// Rosters returns a game with its rosters, which its log does not hold. Without it there are no cards.
	Rosters func(ctx context.Context, game string) (*state.Game, error)
	// Objective is what the coming hitters are advised for. Empty means policy.Auto.
	Objective state.Objective
	Logger    *slog.Logger
	// Scorer is nil on a server that takes no entries.
	Scorer Scorer
	// Registry gets the server's metrics and is served at /metrics; nil means one of its own.
	Registry *prometheus.Registry
	Access   Access

	// Temporary has the pages warn a scorer that the store goes when the server stops.
	Temporary bool
	// OperationsOnly serves health and metrics alone, for a node that only follows games.
	OperationsOnly bool
	// ReadyWithoutStore has /readyz succeed while the store is away. A node that only serves
	// clients must stay in service then, or nothing would tell them that their advice is stale.
	ReadyWithoutStore bool
	// MaxClients bounds the open websockets. Zero means the default.
	MaxClients int
	// MaxClientsPerAddress bounds those from one address other than loopback. Zero means the default.
	MaxClientsPerAddress int
	// StaleAfter is how long a live game may go without a good answer from its
	// feed before clients are told. Zero means the default.
	StaleAfter time.Duration
}

// Server is an http.Handler. Its Run must be running for clients to get updates promptly.
type Server struct {
	config  Config
	hub     *hub
	handler http.Handler

	taps     *rate.Limiter
	newGames *rate.Limiter
	// takes is apart from taps, so that no scorer can keep an operator from taking a graphic out.
	takes    *rate.Limiter
	longWork *semaphore.Weighted

	recentGames recentGames
}

// New returns a server.
func New(config Config) *Server {
	config.MaxClients = cmp.Or(config.MaxClients, DefaultMaxClients)
	config.MaxClientsPerAddress = cmp.Or(config.MaxClientsPerAddress, DefaultMaxClientsPerAddress)
	config.StaleAfter = cmp.Or(config.StaleAfter, DefaultStaleAfter)
	if config.Registry == nil {
		config.Registry = prometheus.NewRegistry()
	}
	s := &Server{
		config:   config,
		hub:      newHub(config),
		taps:     rate.NewLimiter(tapsPerSecond, tapBurst),
		newGames: rate.NewLimiter(rate.Every(newGameEvery), newGameBurst),
		takes:    rate.NewLimiter(tapsPerSecond, tapBurst),
		longWork: semaphore.NewWeighted(1),
	}
	s.handler = s.routes()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.handler.ServeHTTP(w, r)
}

// Run passes the store's changes to clients until ctx ends. It then says
// goodbye to each of them, and returns when all are gone.
func (s *Server) Run(ctx context.Context) {
	s.config.Store.Watch(ctx, s.hub.changed)
	s.hub.stop()
}
