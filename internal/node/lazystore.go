package node

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/state/store"
)

const retryEvery = time.Second

var errNotReached = errors.New("the store has not been reached yet")

// lazyStore fails every call until its store has opened, and forwards them after that.
type lazyStore struct {
	// opened is closed once logs is set.
	opened chan struct{}
	logs   store.Store

	cancel context.CancelFunc
	// stopped is closed when open will not be called again.
	stopped chan struct{}
}

// OpenLazily returns at once, and calls open until it succeeds or the store is closed.
// A node can then start while Redis is unreachable, and tell its clients so.
func OpenLazily(open func(context.Context) (store.Store, error), logger *slog.Logger) store.Store {
	ctx, cancel := context.WithCancel(context.Background())
	l := &lazyStore{opened: make(chan struct{}), cancel: cancel, stopped: make(chan struct{})}
	go l.keepTrying(ctx, open, logger)
	return l
}

func (l *lazyStore) keepTrying(ctx context.Context, open func(context.Context) (store.Store, error), logger *slog.Logger) {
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

func (l *lazyStore) isOpen() bool {
	select {
	case <-l.opened:
		return true
	default:
		return false
	}
}

func (l *lazyStore) Claim(ctx context.Context, game, holder string, checked time.Time) (store.Head, error) {
	if !l.isOpen() {
		return store.Head{}, errNotReached
	}
	return l.logs.Claim(ctx, game, holder, checked)
}

func (l *lazyStore) Release(ctx context.Context, game, holder string) error {
	if !l.isOpen() {
		return errNotReached
	}
	return l.logs.Release(ctx, game, holder)
}

func (l *lazyStore) Append(ctx context.Context, game, holder string, after store.Position, entries []store.Entry) error {
	if !l.isOpen() {
		return errNotReached
	}
	return l.logs.Append(ctx, game, holder, after, entries)
}

func (l *lazyStore) Read(ctx context.Context, game string, after int64) (store.Head, []store.Entry, error) {
	if !l.isOpen() {
		return store.Head{}, nil, errNotReached
	}
	return l.logs.Read(ctx, game, after)
}

func (l *lazyStore) ReadPage(ctx context.Context, game string, after int64, most int) (store.Head, []store.Entry, error) {
	if !l.isOpen() {
		return store.Head{}, nil, errNotReached
	}
	return store.ReadPage(ctx, l.logs, game, after, most)
}

func (l *lazyStore) Latest(ctx context.Context, game string) (store.Entry, error) {
	if !l.isOpen() {
		return store.Entry{}, errNotReached
	}
	return l.logs.Latest(ctx, game)
}

func (l *lazyStore) Games(ctx context.Context, most int) ([]store.Entry, error) {
	if !l.isOpen() {
		return nil, errNotReached
	}
	return l.logs.Games(ctx, most)
}

func (l *lazyStore) Watch(ctx context.Context, changed func(game string)) {
	select {
	case <-l.opened:
		l.logs.Watch(ctx, changed)
	case <-ctx.Done():
	}
}

func (l *lazyStore) Prune(ctx context.Context, before time.Time) (int, error) {
	if !l.isOpen() {
		return 0, errNotReached
	}
	return l.logs.Prune(ctx, before)
}

func (l *lazyStore) Document(ctx context.Context, kind, name string) ([]byte, error) {
	if !l.isOpen() {
		return nil, errNotReached
	}
	return store.DocumentsOf(l.logs).Document(ctx, kind, name)
}

func (l *lazyStore) AllDocuments(ctx context.Context, kind string) (map[string][]byte, error) {
	if !l.isOpen() {
		return nil, errNotReached
	}
	return store.DocumentsOf(l.logs).AllDocuments(ctx, kind)
}

func (l *lazyStore) SwapDocument(ctx context.Context, kind, name string, was, text []byte) error {
	if !l.isOpen() {
		return errNotReached
	}
	return store.DocumentsOf(l.logs).SwapDocument(ctx, kind, name, was, text)
}

func (l *lazyStore) WatchDocuments(ctx context.Context, changed func(kind, name string)) {
	select {
	case <-l.opened:
		store.WatchDocuments(ctx, l.logs, changed)
	case <-ctx.Done():
	}
}

func (l *lazyStore) Ping(ctx context.Context) error {
	if !l.isOpen() {
		return errNotReached
	}
	return l.logs.Ping(ctx)
}

func (l *lazyStore) Close() error {
	l.cancel()
	<-l.stopped
	if !l.isOpen() {
		return nil
	}
	return l.logs.Close()
}
