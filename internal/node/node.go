// Package node wires a server together: the advisor that writes games' logs,
// the scorebook, the webhooks and the HTTP server. The commands and the tests all start one this way.
package node

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"leadoff/internal/advisor"
	"leadoff/internal/advisor/metrics"
	"leadoff/internal/base/pause"
	"leadoff/internal/modelfile"
	"leadoff/internal/scorebook"
	"leadoff/internal/webhook"
	"leadoff/policy"
	"leadoff/push"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// SpareConnections is how many may be open besides the websockets, for pages and probes.
	SpareConnections = 1000
	// shutdownGrace is how long the requests in progress have to finish.
	shutdownGrace = 3 * time.Second
	pruneEvery    = time.Hour
)

// Role is a node's share of the work. Any other value, such as the zero one, does all of it.
type Role string

// The roles of nodes that share a Redis.
const (
	// Follower writes games' logs, and serves only health and metrics.
	Follower Role = "follower"
	// Pusher serves clients, and follows no feed.
	Pusher Role = "pusher"
)

// IsPartial reports whether the node needs others to do the rest of the work.
func (r Role) IsPartial() bool {
	return r == Follower || r == Pusher
}

// Config is what a node needs. Store, Models and Logger are required.
type Config struct {
	// Store stays the caller's to close, once the node has stopped.
	Store store.Store
	// SharedStore is whether other nodes may use the store, and so take over a game.
	SharedStore bool
	// TemporaryStore is whether the store is deleted when the process ends.
	TemporaryStore bool
	// Retention is how long a log is kept after its last write. Zero means for ever.
	Retention time.Duration

	Models *modelfile.Models
	// Objective is what the advice aims at. Empty means policy.Auto.
	Objective state.Objective
	Logger    *slog.Logger

	Role Role
	// Follow writes games' logs until its context ends. It is nil where only scorers or other nodes write them.
	Follow func(context.Context, *advisor.Advisor)
	// Rosters gives a game with its rosters, for cards. Without it there are none.
	Rosters func(ctx context.Context, game string) (*state.Game, error)
	// Webhooks are posted to by one of the nodes that have them, whatever its role.
	Webhooks []webhook.Webhook

	// These are as in push.Config, where zero means the default.
	AppDir               string
	Access               push.Access
	MaxClients           int
	MaxClientsPerAddress int
	StaleAfter           time.Duration
}

// Node is a running server.
type Node struct {
	config  Config
	handler http.Handler

	// ctx ends when the node begins to stop.
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup
}

// Start begins following games. The caller must then call Serve, which also stops the node when ctx ends.
func Start(ctx context.Context, config Config) *Node {
	config.StaleAfter = cmp.Or(config.StaleAfter, push.DefaultStaleAfter)
	config.Objective = cmp.Or(config.Objective, policy.Auto)
	registry := newRegistry()
	writerMetrics := metrics.New(registry)
	writer := &advisor.Advisor{
		Store:      config.Store,
		Models:     config.Models,
		Objective:  config.Objective,
		Logger:     config.Logger,
		Metrics:    writerMetrics,
		StaleAfter: config.StaleAfter,
		HasPeers:   config.SharedStore,
	}
	book := &scorebook.Scorebook{Store: config.Store, Writer: writer, Models: config.Models}
	writer.Scorebook = book
	server := push.New(push.Config{
		Store:                config.Store,
		ModelByID:            config.Models.ByID,
		CurrentModel:         config.Models.Current,
		Rosters:              config.Rosters,
		Objective:            config.Objective,
		Temporary:            config.TemporaryStore,
		Logger:               config.Logger,
		Scorer:               book,
		Registry:             registry,
		WriteFailures:        writerMetrics.StoreFailures,
		AppDir:               config.AppDir,
		Access:               config.Access,
		OperationsOnly:       config.Role == Follower,
		ReadyWithoutStore:    config.Role == Pusher,
		MaxClients:           config.MaxClients,
		MaxClientsPerAddress: config.MaxClientsPerAddress,
		StaleAfter:           config.StaleAfter,
		Started:              time.Now(),
		FeedIsUnreachable:    writer.Expected.AnyOverdue,
	})

	n := &Node{config: config, handler: server}
	n.ctx, n.cancel = context.WithCancel(ctx)
	n.running.Go(func() { server.Run(n.ctx) })
	n.running.Go(func() { writer.RestoreLostLogs(n.ctx) })
	n.running.Go(func() { config.Models.Watch(n.ctx, config.Logger) })
	n.running.Go(func() { webhook.Run(n.ctx, config.Webhooks, config.Store, registry, config.Logger) })
	if config.Follow != nil {
		n.running.Go(func() { config.Follow(n.ctx, writer) })
	}
	if config.Retention > 0 {
		n.running.Go(n.pruneLogs)
	}
	return n
}

// newRegistry starts with the metrics of the Go runtime and of the process.
func newRegistry() *prometheus.Registry {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
	)
	return registry
}

// AwaitGame waits until a game has a log, or until the timeout. With "" any game will do.
func (n *Node) AwaitGame(id string, timeout time.Duration) {
	ctx, cancel := context.WithTimeout(n.ctx, timeout)
	defer cancel()
	for !n.hasLog(ctx, id) {
		if pause.For(ctx, 10*time.Millisecond) != nil {
			return
		}
	}
}

func (n *Node) hasLog(ctx context.Context, id string) bool {
	if id == "" {
		games, _ := n.config.Store.Games(ctx, 1)
		return len(games) > 0
	}
	_, err := n.config.Store.Latest(ctx, id)
	return err == nil
}

// Serve answers requests until the node's context ends or the listener fails.
// It returns once all of the node's work has stopped.
func (n *Node) Serve(listener net.Listener) error {
	defer n.running.Wait()
	defer n.cancel()

	server := &http.Server{
		Handler:           n.handler,
		ErrorLog:          slog.NewLogLogger(n.config.Logger.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       10 * time.Second,
		WriteTimeout:      30 * time.Second,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    16 << 10,
		ConnState:         newConnLimit(SpareConnections).track,
	}
	failed := make(chan error, 1)
	n.running.Go(func() { failed <- server.Serve(listener) })
	select {
	case err := <-failed:
		return fmt.Errorf("serve on %s: %w", listener.Addr(), err)
	case <-n.ctx.Done():
	}

	n.config.Logger.Info("stopping")
	grace, cancel := context.WithTimeout(context.WithoutCancel(n.ctx), shutdownGrace)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}

func (n *Node) pruneLogs() {
	retention := n.config.Retention
	for {
		removed, err := n.config.Store.Prune(n.ctx, time.Now().Add(-retention))
		if err != nil {
			n.config.Logger.Warn("cannot remove old logs", "error", err)
		} else if removed > 0 {
			n.config.Logger.Info("removed old logs", "games", removed, "retention", retention)
		}
		if pause.For(n.ctx, pruneEvery) != nil {
			return
		}
	}
}

// FollowAll returns a Config.Follow for games that are known from the start.
func FollowAll(listings []advisor.Listing) func(context.Context, *advisor.Advisor) {
	lists := make(chan []advisor.Listing, 1)
	lists <- listings
	return func(ctx context.Context, a *advisor.Advisor) { a.Run(ctx, lists) }
}
