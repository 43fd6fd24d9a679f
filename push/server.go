// Package push is the server: it serves the games' logs as websockets, JSON routes and pages.
//
// Within an epoch a client gets updates in order, with no gap and no repeat.
// A slow client costs no memory and delays nobody. It is dropped once a write
// has waited five seconds, and can resume by number.
//
// This package holds access, limits and routes. The handlers that the offline app shares are in
// internal/api, and the websockets run on internal/live.
package push

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"leadoff/internal/document"
	"leadoff/internal/roster"
	"leadoff/policy"
	"leadoff/push/internal/api"
	"leadoff/push/internal/broadcast"
	"leadoff/push/internal/freshness"
	"leadoff/push/internal/live"
	"leadoff/push/internal/teams"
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

// Config is what a Server needs. Store, Logger, and Model or ModelByID are required.
type Config struct {
	Store store.Store
	// Model gives the what-if curves.
	Model *policy.Model
	// ModelByID takes the place of Model on a server whose model changes. It
	// returns nil for one that the server does not have.
	ModelByID func(id string) *policy.Model
	// CurrentModel goes with ModelByID. It makes cards and plans, and values the attempts in reports.
	CurrentModel func() *policy.Model
	// Rosters returns a game with its rosters, which its log does not hold. Without it there are no cards, and no plans for a club.
	Rosters func(ctx context.Context, game string) (*state.Game, error)
	// Objective is what the coming hitters are advised for. Empty means policy.Auto.
	Objective state.Objective
	Logger    *slog.Logger
	// Scorer is nil on a server that takes no entries.
	Scorer Scorer
	// Registry gets the server's metrics and is served at /metrics; nil means one of its own.
	Registry *prometheus.Registry
	// WriteFailures, if set, counts the writes of rosters, strategies and outputs that fail.
	WriteFailures prometheus.Counter
	Access        Access

	// AppDir is a folder that holds the offline app, to be served at /app/. Empty means none.
	AppDir string
	// Temporary has the pages warn a scorer that the store is deleted when the server stops.
	Temporary bool
	// OperationsOnly serves health and metrics alone, for a node that only follows games.
	OperationsOnly bool
	// ReadyWithoutStore has /readyz succeed while the store is unreachable. A node that only serves
	// clients must stay in service then, or nothing would tell them that their advice is stale.
	ReadyWithoutStore bool
	// MaxClients bounds the open websockets. Zero means the default.
	MaxClients int
	// MaxClientsPerAddress bounds those from one address other than loopback. Zero means the default.
	MaxClientsPerAddress int
	// StaleAfter is how long an unfinished game may go without a good response from its
	// feed before clients are told. Zero means the default.
	StaleAfter time.Duration
	// Started, if set, makes an unfinished game stale until its writer has been heard from since then.
	Started time.Time
	// FeedIsUnreachable, if set, reports whether games may be missing from the store for that reason.
	FeedIsUnreachable func() bool
}

// Server is an http.Handler. Its Run must be running for clients to get updates promptly.
type Server struct {
	config  Config
	handler http.Handler

	hub      *live.Hub
	games    *live.Games
	teams    *teams.Teams
	graphics *broadcast.Graphics

	api     *api.Service
	outputs document.Collection[broadcast.Output]
	limits  limits

	// documentWriteFailed is when the store last failed to take a document. It is nil once it has taken one.
	documentWriteFailed atomic.Pointer[time.Time]
}

// New returns a server.
func New(config Config) *Server {
	if config.Registry == nil {
		config.Registry = prometheus.NewRegistry()
	}
	if config.FeedIsUnreachable == nil {
		config.FeedIsUnreachable = func() bool { return false }
	}
	s := &Server{config: config, outputs: broadcast.OutputsIn(config.Store), limits: newLimits()}
	s.hub = live.NewHub(live.Config{
		Logger:               config.Logger,
		Registry:             config.Registry,
		MaxClients:           cmp.Or(config.MaxClients, DefaultMaxClients),
		MaxClientsPerAddress: cmp.Or(config.MaxClientsPerAddress, DefaultMaxClientsPerAddress),
		WriteError:           writeError,
	})
	whenStale := freshness.Limits{StaleAfter: cmp.Or(config.StaleAfter, DefaultStaleAfter), Started: config.Started}
	s.games = live.NewGames(s.hub, config.Store, whenStale, s.holdIfScored)
	s.teams = teams.New(s.hub, s.games, config.Store, config.FeedIsUnreachable)
	s.graphics = broadcast.NewGraphics(s.hub, config.Store, s.games, s.teams, config.Logger)
	s.api = api.New(api.Config{
		Store:             config.Store,
		Current:           fromTopics{games: s.games, teams: s.teams},
		Freshness:         whenStale,
		Pages:             web.Pages{Temporary: config.Temporary, ServesApp: config.AppDir != ""},
		Logger:            config.Logger,
		Backups:           s.newBackups(),
		Scorer:            config.Scorer,
		ModelByID:         s.modelByID,
		CurrentModel:      s.currentModel,
		Rosters:           config.Rosters,
		Objective:         cmp.Or(config.Objective, policy.Auto),
		FeedIsUnreachable: config.FeedIsUnreachable,
	})
	s.handler = s.newHandler()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.handler.ServeHTTP(w, r)
}

// Run passes the store's changes to clients until ctx ends. It then sends
// each of them a close frame, and returns when all are gone.
func (s *Server) Run(ctx context.Context) {
	var watching sync.WaitGroup
	watching.Go(func() { s.config.Store.Watch(ctx, s.gameChanged) })
	watching.Go(func() { store.WatchDocuments(ctx, s.config.Store, s.documentChanged) })
	watching.Wait()
	s.hub.Stop()
}

func (s *Server) gameChanged(id string) {
	s.games.Changed(id)
	s.teams.GameChanged(id)
}

func (s *Server) documentChanged(kind, name string) {
	s.documentWriteFailed.Store(nil)
	s.graphics.DocumentChanged(kind, name)
	if kind == roster.DocumentKind {
		// A team with no game is known only by its roster.
		s.teams.AllChanged()
	}
}

// holder is a Scorer that can keep a copy of a game, in case the store loses it.
type holder interface {
	Hold(game string)
}

// holdIfScored lets every node that serves a hand-scored game restore it.
func (s *Server) holdIfScored(last *store.Entry) {
	h, canHold := s.config.Scorer.(holder)
	if canHold && last.Info.Source == state.FromScorer && !last.Status.Over() {
		h.Hold(last.Game)
	}
}

// currentModel is nil on a server that has not been told which of its models that is.
func (s *Server) currentModel() *policy.Model {
	if s.config.CurrentModel != nil {
		return s.config.CurrentModel()
	}
	return s.config.Model
}

// modelByID returns nil for a model that the server does not have.
func (s *Server) modelByID(id string) *policy.Model {
	switch {
	case s.config.ModelByID != nil:
		return s.config.ModelByID(id)
	case s.config.Model.ID() == id:
		return s.config.Model
	default:
		return nil
	}
}
