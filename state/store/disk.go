package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"leadoff/internal/textfile"
)

const logSuffix = ".jsonl"

// disk keeps a file per game. One process writes to a folder, so leases live in memory.
type disk struct {
	dir  string
	lock *flock.Flock

	mu       sync.Mutex
	leased   map[string]*leasedLog
	watchers map[*func(string)]bool
}

// leasedLog is a game's log while it has a writer. Only then is it in memory.
type leasedLog struct {
	holder  string // under disk.mu, as is expires
	expires time.Time

	mu      sync.Mutex
	loaded  bool
	entries []Entry
	size    int64
	checked time.Time
}

// OpenDisk returns a store in a folder, which it makes and locks.
func OpenDisk(dir string) (Store, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, textfile.Named(dir, err)
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	if locked, err := lock.TryLock(); err != nil {
		return nil, textfile.Named(dir, err)
	} else if !locked {
		return nil, fmt.Errorf("%s: another Leadoff is using this folder; give each its own --data-dir, or share --redis", dir)
	}
	return &disk{dir: dir, lock: lock, leased: map[string]*leasedLog{}, watchers: map[*func(string)]bool{}}, nil
}

// ReadDisk returns a game's log from a folder that a server may be using, or ErrNotFound.
func ReadDisk(dir, game string) ([]Entry, error) {
	if err := checkID(game); err != nil {
		return nil, err
	}
	return ReadFile(logPath(dir, game))
}

func logPath(dir, game string) string { return filepath.Join(dir, game+logSuffix) }

func (l *leasedLog) head() Head {
	if len(l.entries) == 0 {
		return Head{Checked: l.checked}
	}
	return Head{Position: l.entries[len(l.entries)-1].Position, Checked: l.checked}
}

func (d *disk) lease(game, holder string) *leasedLog {
	d.mu.Lock()
	defer d.mu.Unlock()
	l := d.leased[game]
	if l == nil {
		l = &leasedLog{}
		d.leased[game] = l
	} else if l.holder != holder && time.Now().Before(l.expires) {
		return nil
	}
	l.holder, l.expires = holder, time.Now().Add(LeaseTTL)
	return l
}

func (d *disk) Claim(_ context.Context, game, holder string, checked time.Time) (Head, error) {
	if err := checkID(game); err != nil {
		return Head{}, err
	}
	l := d.lease(game, holder)
	if l == nil {
		return Head{}, ErrNotHolder
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.loaded {
		var err error
		if l.entries, l.size, err = readLog(logPath(d.dir, game)); err != nil {
			return Head{}, err
		}
		l.loaded = true
	}
	if !checked.IsZero() {
		l.checked = checked
	}
	return l.head(), nil
}

func (d *disk) Release(_ context.Context, game, holder string) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if l := d.leased[game]; l != nil && l.holder == holder {
		delete(d.leased, game)
	}
	return nil
}

// inMemory returns a game's leased log, locked, or nil.
func (d *disk) inMemory(game string) *leasedLog {
	d.mu.Lock()
	l := d.leased[game]
	d.mu.Unlock()
	if l == nil {
		return nil
	}
	if l.mu.Lock(); !l.loaded {
		l.mu.Unlock()
		return nil
	}
	return l
}

func (d *disk) Append(_ context.Context, game, holder string, after Position, entries []Entry) error {
	l := d.inMemory(game)
	if l == nil {
		return ErrNotHolder
	}
	defer l.mu.Unlock()
	d.mu.Lock()
	held := l.holder == holder && time.Now().Before(l.expires)
	d.mu.Unlock()
	switch {
	case !held:
		return ErrNotHolder
	case len(l.entries) > 0 && bytes.Equal(l.entries[len(l.entries)-1].JSON, entries[len(entries)-1].JSON):
		return nil
	case l.head().Position != after || !follows(after, entries):
		return ErrConflict
	}
	kept, size := l.entries, l.size
	if entries[0].Seq == 1 {
		kept, size = nil, 0
	}
	size, err := writeLog(logPath(d.dir, game), size, entries)
	if err != nil {
		l.loaded = false // the next Claim sees what is really there
		return err
	}
	l.entries, l.size = kept, size
	l.entries = append(l.entries, entries...)

	d.mu.Lock()
	defer d.mu.Unlock()
	for changed := range d.watchers {
		(*changed)(game)
	}
	return nil
}

func (d *disk) Read(_ context.Context, game string, after int64) (Head, []Entry, error) {
	if err := checkID(game); err != nil {
		return Head{}, nil, err
	}
	l := d.inMemory(game)
	if l != nil {
		defer l.mu.Unlock()
	} else {
		if last, err := readLast(logPath(d.dir, game)); err != nil || last.Seq <= after {
			return Head{Position: last.Position}, nil, err
		}
		entries, err := ReadFile(logPath(d.dir, game))
		if err != nil {
			return Head{}, nil, err
		}
		l = &leasedLog{entries: entries}
	}
	if len(l.entries) == 0 {
		return Head{}, nil, ErrNotFound
	}
	return l.head(), slices.Clone(l.entries[min(max(after, 0), int64(len(l.entries))):]), nil
}

func (d *disk) Latest(_ context.Context, game string) (Entry, error) {
	if err := checkID(game); err != nil {
		return Entry{}, err
	}
	return readLast(logPath(d.dir, game))
}

// files returns the logs, newest first.
func (d *disk) files() ([]fs.FileInfo, error) {
	names, err := os.ReadDir(d.dir)
	var files []fs.FileInfo
	for _, name := range names {
		if game, isLog := strings.CutSuffix(name.Name(), logSuffix); isLog && checkID(game) == nil {
			if info, err := name.Info(); err == nil { // else it was pruned just now
				files = append(files, info)
			}
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files, err
}

func (d *disk) Games(_ context.Context, most int) ([]Entry, error) {
	files, failure := d.files()
	var games []Entry
	for _, file := range files[:min(most, len(files))] {
		if last, err := readLast(filepath.Join(d.dir, file.Name())); err == nil {
			games = append(games, last)
		} else if !errors.Is(err, ErrNotFound) {
			failure = errors.Join(failure, err)
		}
	}
	return games, failure
}

func (d *disk) Watch(ctx context.Context, changed func(game string)) {
	d.mu.Lock()
	d.watchers[&changed] = true
	d.mu.Unlock()
	<-ctx.Done()
	d.mu.Lock()
	delete(d.watchers, &changed)
	d.mu.Unlock()
}

func (d *disk) Prune(_ context.Context, before time.Time) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	files, err := d.files()
	removed := 0
	for _, file := range files {
		path := filepath.Join(d.dir, file.Name())
		if !file.ModTime().Before(before) || d.leased[strings.TrimSuffix(file.Name(), logSuffix)] != nil {
			continue
		}
		// The folder may hold other people's .jsonl files.
		if last, unreadable := readLast(path); unreadable == nil && last.Type == "update" {
			err, removed = errors.Join(err, os.Remove(path)), removed+1
		}
	}
	return removed, err
}

func (d *disk) Ping(context.Context) error {
	_, err := os.Stat(d.dir)
	return err
}

func (d *disk) Close() error { return d.lock.Close() }
