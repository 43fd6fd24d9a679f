// Package latestore stands in for a store that cannot be reached yet, so that a
// node can start without it, and tell its clients so.
package latestore

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/state/store"
)

const retryEvery = time.Second

var errNotYet = errors.New("the store has not been reached yet")

// late fails every call until its store has opened, and passes each on from then.
type late struct {
	// opened is closed once logs is set.
	opened chan struct{}
	logs   store.Store

	cancel context.CancelFunc
	// stopped is closed when open will not be called again.
	stopped chan struct{}
}

// Open returns at once, and calls open until it succeeds or the store is closed.
func Open(open func(context.Context) (store.Store, error), logger *slog.Logger) store.Store {
	ctx, cancel := context.WithCancel(context.Background())
	l := &late{opened: make(chan struct{}), cancel: cancel, stopped: make(chan struct{})}
	go l.keepTrying(ctx, open, logger)
	return l
}

func (l *late) keepTrying(ctx context.Context, open func(context.Context) (store.Store, error), logger *slog.Logger) {
	defer close(l.stopped)
	loggedCause := ""
	for pause.For(ctx, retryEvery) == nil {
		logs, err := open(ctx)
		if err == nil {
			l.logs = logs
			close(l.opened)
			logger.Info("reached the store")
			return
		}
		if ctx.Err() == nil && err.Error() != loggedCause {
			loggedCause = err.Error()
			logger.Error("still cannot reach the store", "error", err)
		}
	}
}

func (l *late) isOpen() bool {
	select {
	case <-l.opened:
		return true
	default:
		return false
	}
}

func (l *late) Claim(ctx context.Context, game, holder string, checked time.Time) (store.Head, error) {
	if !l.isOpen() {
		return store.Head{}, errNotYet
	}
	return l.logs.Claim(ctx, game, holder, checked)
}

func (l *late) Release(ctx context.Context, game, holder string) error {
	if !l.isOpen() {
		return errNotYet
	}
	return l.logs.Release(ctx, game, holder)
}

func (l *late) Append(ctx context.Context, game, holder string, after store.Position, entries []store.Entry) error {
	if !l.isOpen() {
		return errNotYet
	}
	return l.logs.Append(ctx, game, holder, after, entries)
}

func (l *late) Read(ctx context.Context, game string, after int64) (store.Head, []store.Entry, error) {
	if !l.isOpen() {
		return store.Head{}, nil, errNotYet
	}
	return l.logs.Read(ctx, game, after)
}

func (l *late) ReadPage(ctx context.Context, game string, after int64, most int) (store.Head, []store.Entry, error) {
	if !l.isOpen() {
		return store.Head{}, nil, errNotYet
	}
	return store.ReadPage(ctx, l.logs, game, after, most)
}

func (l *late) Latest(ctx context.Context, game string) (store.Entry, error) {
	if !l.isOpen() {
		return store.Entry{}, errNotYet
	}
	return l.logs.Latest(ctx, game)
}

func (l *late) Games(ctx context.Context, most int) ([]store.Entry, error) {
	if !l.isOpen() {
		return nil, errNotYet
	}
	return l.logs.Games(ctx, most)
}

func (l *late) Watch(ctx context.Context, changed func(game string)) {
	select {
	case <-l.opened:
		l.logs.Watch(ctx, changed)
	case <-ctx.Done():
	}
}

func (l *late) Prune(ctx context.Context, before time.Time) (int, error) {
	if !l.isOpen() {
		return 0, errNotYet
	}
	return l.logs.Prune(ctx, before)
}

func (l *late) Document(ctx context.Context, kind, name string) ([]byte, error) {
	if !l.isOpen() {
		return nil, errNotYet
	}
	return store.DocumentsOf(l.logs).Document(ctx, kind, name)
}

func (l *late) AllDocuments(ctx context.Context, kind string) (map[string][]byte, error) {
	if !l.isOpen() {
		return nil, errNotYet
	}
	return store.DocumentsOf(l.logs).AllDocuments(ctx, kind)
}

func (l *late) SwapDocument(ctx context.Context, kind, name string, was, text []byte) error {
	if !l.isOpen() {
		return errNotYet
	}
	return store.DocumentsOf(l.logs).SwapDocument(ctx, kind, name, was, text)
}

func (l *late) Ping(ctx context.Context) error {
	if !l.isOpen() {
		return errNotYet
	}
	return l.logs.Ping(ctx)
}

func (l *late) Close() error {
	l.cancel()
	<-l.stopped
	if !l.isOpen() {
		return nil
	}
	return l.logs.Close()
}
