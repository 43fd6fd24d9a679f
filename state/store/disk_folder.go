package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	logSuffix = ".jsonl"
	// fileTimeResolution is the granularity of modification times. Two changes within it may get the
	// same time.
	fileTimeResolution = 20 * time.Millisecond
)

func logPath(dir, game string) string {
	return filepath.Join(dir, game+logSuffix)
}

// folder tracks the order in which a directory's logs were written. It rereads the directory only
// when a file is added or removed, so listing stays cheap as the directory grows.
type folder struct {
	dir string

	mu sync.Mutex
	// games is ordered oldest first.
	games []string
	// changed is the directory's modification time when it was read, or zero if it must be read again.
	changed time.Time
}

// newest returns up to limit games, most recently written first. On an error it also returns those
// that it found.
func (f *folder) newest(limit int) ([]string, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	err := f.refresh()
	games := slices.Clone(f.games[max(len(f.games)-limit, 0):])
	slices.Reverse(games)
	return games, err
}

// refresh rereads the directory if it has changed.
func (f *folder) refresh() error {
	info, err := os.Stat(f.dir)
	if err == nil && info.ModTime().Equal(f.changed) {
		return nil
	}
	f.changed = time.Time{}
	// A second change in the same clock tick would leave the time unchanged, so a very recent time
	// cannot be relied on.
	settled := err == nil && time.Since(info.ModTime()).Abs() > fileTimeResolution

	logs, err := listLogs(f.dir)
	f.games = f.games[:0]
	for _, log := range logs {
		f.games = append(f.games, log.game)
	}
	if err == nil && settled {
		f.changed = info.ModTime()
	}
	return err
}

// markWritten makes a game the newest.
func (f *folder) markWritten(game string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	// Search from the end, where a game in progress already is.
	for i, listed := range slices.Backward(f.games) {
		if listed == game {
			f.games = slices.Delete(f.games, i, i+1)
			break
		}
	}
	f.games = append(f.games, game)
}

// listedLog is a file whose name is that of a game's log.
type listedLog struct {
	game    string
	written time.Time
}

// listLogs returns a folder's logs, oldest first. On an error it also returns those that it found.
func listLogs(dir string) ([]listedLog, error) {
	files, listErr := os.ReadDir(dir)
	var logs []listedLog
	for _, file := range files {
		game, isLog := strings.CutSuffix(file.Name(), logSuffix)
		if !isLog || checkID(game) != nil {
			continue
		}
		info, err := file.Info()
		if err != nil {
			// The file has been pruned since the folder was read.
			continue
		}
		logs = append(logs, listedLog{game: game, written: info.ModTime()})
	}
	slices.SortFunc(logs, func(a, b listedLog) int { return a.written.Compare(b.written) })
	return logs, listErr
}

func (d *disk) Games(ctx context.Context, limit int) ([]Entry, error) {
	ids, errs := d.folder.newest(limit)
	games := make([]Entry, 0, len(ids))
	for _, id := range ids {
		last, err := d.Latest(ctx, id)
		switch {
		case err == nil:
			games = append(games, last)
		case !errors.Is(err, ErrNotFound):
			errs = errors.Join(errs, err)
		}
	}
	return games, errs
}

func (d *disk) Prune(_ context.Context, before time.Time) (int, error) {
	logs, errs := listLogs(d.folder.dir)
	removed := 0
	for _, log := range logs {
		if !log.written.Before(before) {
			break
		}
		gone, err := d.removeIfUnused(log)
		errs = errors.Join(errs, err)
		if gone {
			removed++
		}
	}
	return removed, errs
}

// removeIfUnused removes a log unless it is under lease, was written since it was listed, or is
// not Leadoff's. It reports whether it did.
func (d *disk) removeIfUnused(log listedLog) (bool, error) {
	// The lock is held throughout, so that the game is not claimed between its check and its removal.
	d.mu.Lock()
	defer d.mu.Unlock()
	path := logPath(d.folder.dir, log.game)
	info, err := os.Stat(path)
	writtenSince := err == nil && !info.ModTime().Equal(log.written)
	if writtenSince || d.leases[log.game] != nil || !holdsUpdates(path) {
		return false, nil
	}
	err = os.Remove(path)
	return err == nil, err
}

// holdsUpdates reports whether a file is a Leadoff log. The folder may hold other .jsonl files too.
func holdsUpdates(path string) bool {
	_, err := ReadLast(path)
	return err == nil
}
