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
	// fileClockTick is how coarse a file's time is. Two changes within it may get the same one.
	fileClockTick = 20 * time.Millisecond
)

func logPath(dir, game string) string {
	return filepath.Join(dir, game+logSuffix)
}

// folder knows the order in which its logs were written. It is read again
// only when a file has come or gone, so a listing does not cost more as it fills.
type folder struct {
	dir string

	mu sync.Mutex
	// games has the newest last.
	games []string
	// changed is the folder's own time when it was read. It is zero if it must be read again.
	changed time.Time
}

// newest returns the games written most recently, newest first. With an error it returns those that it found.
func (f *folder) newest(most int) ([]string, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	err := f.refresh()
	games := slices.Clone(f.games[max(len(f.games)-most, 0):])
	slices.Reverse(games)
	return games, err
}

func (f *folder) refresh() error {
	info, err := os.Stat(f.dir)
	if err == nil && info.ModTime().Equal(f.changed) {
		return nil
	}
	f.changed = time.Time{}
	settled := err == nil && time.Since(info.ModTime()).Abs() > fileClockTick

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

// wrote makes a game the newest.
func (f *folder) wrote(game string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	// A game that is being played is near the end already.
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

// listLogs returns a folder's logs, oldest first. With an error it returns those that it found.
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

func (d *disk) Games(ctx context.Context, most int) ([]Entry, error) {
	ids, failures := d.folder.newest(most)
	games := make([]Entry, 0, len(ids))
	for _, id := range ids {
		last, err := d.Latest(ctx, id)
		switch {
		case err == nil:
			games = append(games, last)
		case !errors.Is(err, ErrNotFound):
			failures = errors.Join(failures, err)
		}
	}
	return games, failures
}

func (d *disk) Prune(_ context.Context, before time.Time) (int, error) {
	logs, failures := listLogs(d.folder.dir)
	removed := 0
	for _, log := range logs {
		if !log.written.Before(before) {
			break
		}
		gone, err := d.removeIfUnused(log)
		failures = errors.Join(failures, err)
		if gone {
			removed++
		}
	}
	return removed, failures
}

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

// holdsUpdates tells our logs from other people's .jsonl files, which the folder may hold too.
func holdsUpdates(path string) bool {
	_, err := ReadLast(path)
	return err == nil
}
