package store

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"leadoff/internal/textfile"
)

// disk keeps a file per game. One process writes to a folder, so leases live in memory.
type disk struct {
	dir  string
	lock *flock.Flock

	// mu may be taken while an openLog is locked, and never the other way round.
	mu       sync.Mutex
	leases   map[string]*lease
	watchers map[*watcher]struct{}
}

type watcher struct {
	changed func(game string)
}

// OpenDisk returns a store in a folder, which it makes and locks.
func OpenDisk(dir string) (Store, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, textfile.Named(dir, err)
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, textfile.Named(dir, err)
	}
	if !locked {
		return nil, fmt.Errorf("%s: another Leadoff is using this folder; give each its own --data-dir, or share --redis", dir)
	}
	return &disk{
		dir:      dir,
		lock:     lock,
		leases:   map[string]*lease{},
		watchers: map[*watcher]struct{}{},
	}, nil
}

// ReadDisk returns a game's log from a folder that a server may be using, or ErrNotFound.
func ReadDisk(dir, game string) ([]Entry, error) {
	if err := checkID(game); err != nil {
		return nil, err
	}
	return ReadFile(logPath(dir, game))
}

func (d *disk) Claim(_ context.Context, game, holder string, checked time.Time) (Head, error) {
	if err := checkID(game); err != nil {
		return Head{}, err
	}
	granted := d.grant(game, holder)
	if granted == nil {
		return Head{}, ErrNotHolder
	}

	log := &granted.log
	log.mu.Lock()
	defer log.mu.Unlock()
	if err := log.load(); err != nil {
		return Head{}, err
	}
	if !checked.IsZero() {
		log.checked = checked
	}
	return log.head(), nil
}

func (d *disk) Append(_ context.Context, game, holder string, after Position, entries []Entry) error {
	current := d.leaseOf(game)
	if current == nil {
		return ErrNotHolder
	}
	log := &current.log
	log.mu.Lock()
	defer log.mu.Unlock()

	// The lease is checked with the log locked, so that no successor can read it between check and write.
	if !log.loaded || !d.isHeld(current, holder) {
		return ErrNotHolder
	}
	if log.endsWith(entries[len(entries)-1]) {
		// This repeats a call that succeeded.
		return nil
	}
	if log.head().Position != after || !follows(after, entries) {
		return ErrConflict
	}
	if err := log.write(entries); err != nil {
		return err
	}
	d.tellWatchers(game)
	return nil
}

func (d *disk) Read(_ context.Context, game string, after int64) (Head, []Entry, error) {
	if err := checkID(game); err != nil {
		return Head{}, nil, err
	}
	current := d.leaseOf(game)
	if current == nil {
		return readAfter(logPath(d.dir, game), after)
	}
	log := &current.log
	log.mu.Lock()
	if !log.loaded {
		log.mu.Unlock()
		return readAfter(log.path, after)
	}
	defer log.mu.Unlock()
	return log.read(after)
}

func (d *disk) Latest(_ context.Context, game string) (Entry, error) {
	if err := checkID(game); err != nil {
		return Entry{}, err
	}
	return readLast(logPath(d.dir, game))
}

func (d *disk) Watch(ctx context.Context, changed func(game string)) {
	w := &watcher{changed: changed}
	d.mu.Lock()
	d.watchers[w] = struct{}{}
	d.mu.Unlock()

	<-ctx.Done()

	d.mu.Lock()
	delete(d.watchers, w)
	d.mu.Unlock()
}

func (d *disk) tellWatchers(game string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for w := range d.watchers {
		w.changed(game)
	}
}

func (d *disk) Ping(context.Context) error {
	_, err := os.Stat(d.dir)
	return err
}

func (d *disk) Close() error {
	return d.lock.Close()
}
