package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const logSuffix = ".jsonl"

func logPath(dir, game string) string {
	return filepath.Join(dir, game+logSuffix)
}

// listedLog is a file whose name is that of a game's log.
type listedLog struct {
	game    string
	written time.Time
}

// list returns the folder's logs, newest first. With an error it returns those that it found.
func (d *disk) list() ([]listedLog, error) {
	files, listErr := os.ReadDir(d.dir)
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
	slices.SortFunc(logs, func(a, b listedLog) int { return b.written.Compare(a.written) })
	return logs, listErr
}

func (d *disk) Games(_ context.Context, most int) ([]Entry, error) {
	logs, failures := d.list()
	var games []Entry
	for _, log := range logs[:min(most, len(logs))] {
		last, err := readLast(logPath(d.dir, log.game))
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
	// The lock is held throughout, so that no game is claimed between its check and its removal.
	d.mu.Lock()
	defer d.mu.Unlock()

	logs, failures := d.list()
	removed := 0
	for _, log := range logs {
		path := logPath(d.dir, log.game)
		inUse := !log.written.Before(before) || d.leases[log.game] != nil
		if inUse || !holdsUpdates(path) {
			continue
		}
		failures = errors.Join(failures, os.Remove(path))
		removed++
	}
	return removed, failures
}

// holdsUpdates tells our logs from other people's .jsonl files, which the folder may hold too.
func holdsUpdates(path string) bool {
	last, err := readLast(path)
	return err == nil && last.Type == updateType
}
