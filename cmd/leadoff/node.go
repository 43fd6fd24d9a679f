package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
	"time"

	"leadoff/internal/advisor"
	"leadoff/internal/node"
	"leadoff/state"
)

// nodeFlags are shared by the commands that serve games.
type nodeFlags struct {
	listenFlags
	storeFlags
	modelFlags
	appFlag
	webhookFlags
	Retention  time.Duration `placeholder:"DURATION" help:"Remove logs not written for this long, such as 720h. By default they are kept for ever."`
	StaleAfter time.Duration `default:"35s" help:"Tell clients that advice is stale after this long without a good response from the feed."`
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

// How long a server waits for its first game before it prints its address. A recorded or
// simulated game always arrives, but a feed may be down, or have no game today.
const (
	waitForLocalGame = 10 * time.Second
	waitForFeed      = time.Second
)

// gameSource is what differs between the commands that serve games.
type gameSource struct {
	// role, follow and rosters are as in node.Config.
	role    node.Role
	follow  func(context.Context, *advisor.Advisor)
	rosters func(ctx context.Context, id string) (*state.Game, error)
	// The address is printed once firstGame has a log, or after wait, so that it has something to show.
	firstGame string
	wait      time.Duration
	// temporaryByDefault keeps the logs in a temporary folder, unless a flag names a store.
	temporaryByDefault bool
}

// run serves until interrupted. Every start-up error comes before the first log line.
func (f *nodeFlags) run(ctx context.Context, to console, source gameSource) error {
	if f.Retention != 0 && f.Retention < time.Hour || f.StaleAfter <= 0 {
		return errors.New("--retention must be at least 1h, and --stale-after above zero")
	}
	appDir, err := f.findApp()
	if err != nil {
		return err
	}
	webhooks, err := f.webhooks()
	if err != nil {
		return err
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
	logs, closeStore, err := f.openStore(ctx, source.temporaryByDefault)
	if isUnreachable(err) && source.role.IsPartial() {
		// In a larger deployment, Redis may start after this node.
		logger.Error("cannot reach the store; will keep trying", "error", err)
		logs = node.OpenLazily(f.openRedis, logger)
		closeStore = func() { logs.Close() }
	} else if err != nil {
		return err
	}
	defer closeStore()

	f.warnIfOpen(logger)
	n := node.Start(ctx, node.Config{
		Store:                logs,
		SharedStore:          f.Redis != "",
		TemporaryStore:       f.isTemporary(source.temporaryByDefault),
		Retention:            f.Retention,
		Models:               models,
		Objective:            f.Objective,
		Logger:               logger,
		Role:                 source.role,
		Follow:               source.follow,
		Rosters:              source.rosters,
		Webhooks:             webhooks,
		AppDir:               appDir,
		Access:               f.access(),
		MaxClients:           f.MaxClients,
		MaxClientsPerAddress: f.MaxClientsPerAddress,
		StaleAfter:           f.StaleAfter,
	})
	n.AwaitGame(source.firstGame, source.wait)
	logger.Info("listening", "address", listener.Addr().String(), "model", models.Current().ID(), "version", buildVersion())
	f.announce(to, listener.Addr())
	return n.Serve(listener)
}
