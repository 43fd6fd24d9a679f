package store

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"github.com/hashicorp/golang-lru/v2/simplelru"

	"leadoff/internal/base/textfile"
)

// rememberedLogs is how many files' ends are kept in memory, at some 10 KiB each.
const rememberedLogs = 1024

// disk keeps a file per game. One process writes to a folder, so leases live in memory.
type disk struct {
	folder   folder
	lock     *flock.Flock
	failures failures
	watchers watchers
	// swapping makes the reading and the writing of a document one step.
	swapping sync.Mutex

	// mu may be taken while an openLog is locked, and never the other way round.
	mu     sync.Mutex
	leases map[string]*lease
	// recent has the logs that have been used lately. A lease keeps hold of its own.
	recent *simplelru.LRU[string, *openLog]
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
	// Only a size below one is an error.
	recent, _ := simplelru.NewLRU[string, *openLog](rememberedLogs, nil)
	return &disk{
		folder: folder{dir: dir},
		lock:   lock,
		leases: map[string]*lease{},
		recent: recent,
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

	log := granted.log
	log.mu.Lock()
	defer log.mu.Unlock()
	err := log.index()
	d.failures.noteClaim(game, err)
	if err != nil {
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
	log := current.log
	log.mu.Lock()
	defer log.mu.Unlock()

	// The lease is checked with the log locked, so that no successor can read it between check and write.
	if !d.isHeld(current, holder) {
		return ErrNotHolder
	}
	if err := log.index(); err != nil {
		d.failures.noteAppend(game, after, err)
		return err
	}
	if log.endsWith(entries[len(entries)-1]) {
		// This repeats a call that succeeded.
		return nil
	}
	if log.head().Position != after || !follows(after, entries) {
		return ErrConflict
	}

	err := log.write(entries)
	d.failures.noteAppend(game, after, err)
	if err != nil {
		return err
	}
	d.folder.wrote(game)
	d.watchers.tell(game)
	return nil
}

func (d *disk) Read(ctx context.Context, game string, after int64) (Head, []Entry, error) {
	return d.ReadPage(ctx, game, after, wholeLog)
}

func (d *disk) ReadPage(_ context.Context, game string, after int64, most int) (Head, []Entry, error) {
	if err := checkID(game); err != nil {
		return Head{}, nil, err
	}
	log := d.logOf(game)
	log.mu.Lock()
	defer log.mu.Unlock()
	entries, err := log.page(after, most)
	if err != nil {
		return Head{}, nil, err
	}
	head := log.head()
	head.Unwritable = d.failures.holdsBack(game, head.Position)
	return head, entries, nil
}

func (d *disk) Latest(_ context.Context, game string) (Entry, error) {
	if err := checkID(game); err != nil {
		return Entry{}, err
	}
	log := d.logOf(game)
	log.mu.Lock()
	defer log.mu.Unlock()
	return log.latest()
}

// logOf returns what is remembered of a game's file, which may be nothing yet.
func (d *disk) logOf(game string) *openLog {
	d.mu.Lock()
	defer d.mu.Unlock()
	if l := d.leases[game]; l != nil {
		return l.log
	}
	return d.recall(game)
}

// recall is called with mu held.
func (d *disk) recall(game string) *openLog {
	log, known := d.recent.Get(game)
	if !known {
		log = &openLog{path: logPath(d.folder.dir, game)}
		d.recent.Add(game, log)
	}
	return log
}

func (d *disk) Watch(ctx context.Context, changed func(game string)) {
	d.watchers.watch(ctx, gameNotices(changed))
}

func (d *disk) Ping(context.Context) error {
	if _, err := os.Stat(d.folder.dir); err != nil {
		return err
	}
	return d.failures.recent()
}

func (d *disk) Close() error {
	return d.lock.Close()
}
