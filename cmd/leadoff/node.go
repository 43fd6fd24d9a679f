package main

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"leadoff/internal/advisor"
	"leadoff/internal/base/pause"
	"leadoff/internal/connlimit"
	"leadoff/internal/latestore"
	"leadoff/internal/scorebook"
	"leadoff/push"
	"leadoff/state"
	"leadoff/state/store"
)

// nodeFlags are those of the commands that serve games.
type nodeFlags struct {
	listenFlags
	storeFlags
	modelFlags
	Retention  time.Duration `placeholder:"DURATION" help:"Remove logs not written for this long, such as 720h. By default they are kept for ever."`
	StaleAfter time.Duration `default:"35s" help:"Tell clients that advice is stale after this long without a good answer from the feed."`
	LogFormat  string        `default:"text" enum:"text,json" help:"text or json."`
	LogLevel   slog.Level    `default:"info" help:"debug, info, warn or error."`
}

func (f *nodeFlags) logger(to console) *slog.Logger {
	options := &slog.HandlerOptions{Level: f.LogLevel}
	if f.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(to.err, options))
	}
	return slog.New(slog.NewTextHandler(to.err, options))
}

// node is what a serving command adds to the parts that they all share.
type node struct {
	// follow writes games' logs until ctx ends.
	follow func(context.Context, *advisor.Advisor)
	// rosters is for cards. It is nil for a command that has no source of them.
	rosters func(ctx context.Context, id string) (*state.Game, error)
	// first and patience are for awaitGame.
	first    string
	patience time.Duration
	// scratch is set when, given no store, the logs need not outlive the process.
	scratch bool
	// role is "" for a command that has no --role.
	role role
}

// role is a node's share of the work.
type role string

const (
	followerRole role = "follower"
	pusherRole   role = "pusher"
)

// isOneOfMany reports whether the node is part of a larger deployment, in which Redis may start after it.
func (r role) isOneOfMany() bool {
	return r == followerRole || r == pusherRole
}

// run serves until interrupted. Whatever can fail does so before anything is logged.
func (f *nodeFlags) run(ctx context.Context, to console, n node) error {
	if f.Retention != 0 && f.Retention < time.Hour || f.StaleAfter <= 0 {
		return errors.New("--retention must be at least 1h, and --stale-after above zero")
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	listener, err := f.open()
	if err != nil {
		return err
	}
	defer listener.Close()
	models, err := f.load(to)
	if err != nil {
		return err
	}
	logger := f.logger(to)
	logs, closeStore, err := f.openStore(ctx, n.scratch)
	if isAway(err) && n.role.isOneOfMany() {
		logger.Error("cannot reach the store; will keep trying", "error", err)
		logs = latestore.Open(f.openRedis, logger)
		closeStore = func() { logs.Close() }
	} else if err != nil {
		return err
	}
	defer closeStore()

	f.warnIfOpen(logger)
	registry := newRegistry()
	advice := &advisor.Advisor{
		Store:      logs,
		Models:     models,
		Objective:  f.Objective,
		Logger:     logger,
		Metrics:    advisor.NewMetrics(registry),
		StaleAfter: f.StaleAfter,
		HasPeers:   f.Redis != "",
	}
	handler := push.New(push.Config{
		Store:                logs,
		ModelByID:            models.ByID,
		CurrentModel:         models.Current,
		Rosters:              n.rosters,
		Objective:            f.Objective,
		Temporary:            f.isTemporary(n.scratch),
		Logger:               logger,
		Scorer:               &scorebook.Scorebook{Store: logs, Writer: advice, Models: models},
		Registry:             registry,
		Access:               f.access(),
		OperationsOnly:       n.role == followerRole,
		ReadyWithoutStore:    n.role == pusherRole,
		MaxClients:           f.MaxClients,
		MaxClientsPerAddress: f.MaxClientsPerAddress,
		StaleAfter:           f.StaleAfter,
	})

	var running sync.WaitGroup
	defer running.Wait()
	defer stop()
	running.Go(func() { handler.Run(ctx) })
	running.Go(func() { n.follow(ctx, advice) })
	running.Go(func() { advice.Guard(ctx) })
	running.Go(func() { f.prune(ctx, advice) })
	running.Go(func() { models.Watch(ctx, logger) })
	awaitGame(ctx, logs, n.first, n.patience)
	logger.Info("listening", "address", listener.Addr().String(), "model", models.Current().ID(), "version", buildVersion())
	f.announce(to, listener.Addr())
	return serveUntilDone(ctx, listener, handler, logger)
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

// A recorded or simulated game is sure to come. A feed may be down, or have no game today.
const (
	patienceForOwnGame = 10 * time.Second
	patienceForFeed    = time.Second
)

// awaitGame waits for a game's log, or with "" for any, so that the printed
// address has something to show at once.
func awaitGame(ctx context.Context, logs store.Store, id string, patience time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	logged := func() bool {
		if id == "" {
			games, _ := logs.Games(ctx, 1)
			return len(games) > 0
		}
		_, err := logs.Latest(ctx, id)
		return err == nil
	}
	for ctx.Err() == nil && !logged() {
		time.Sleep(10 * time.Millisecond)
	}
}

func serveUntilDone(ctx context.Context, listener net.Listener, handler http.Handler, logger *slog.Logger) error {
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(logger.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: 5 * time.Second, ReadTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second,
		IdleTimeout: time.Minute, MaxHeaderBytes: 16 << 10,
		ConnState: connlimit.New(spareConnections).Track,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	logger.Info("stopping")
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}

func (f *nodeFlags) prune(ctx context.Context, a *advisor.Advisor) {
	for wait := time.Duration(0); f.Retention > 0 && pause.For(ctx, wait) == nil; wait = time.Hour {
		if removed, err := a.Store.Prune(ctx, time.Now().Add(-f.Retention)); err != nil {
			a.Logger.Warn("cannot remove old logs", "error", err)
		} else if removed > 0 {
			a.Logger.Info("removed old logs", "games", removed, "retention", f.Retention)
		}
	}
}

// followNothing is a node's follow where other nodes, or scorers, write the logs.
func followNothing(context.Context, *advisor.Advisor) {}

// followAll is a node's follow for games that are known from the start.
func followAll(listings []advisor.Listing) func(context.Context, *advisor.Advisor) {
	slates := make(chan []advisor.Listing, 1)
	slates <- listings
	return func(ctx context.Context, a *advisor.Advisor) { a.Run(ctx, slates) }
}
