package archive

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"leadoff/feed/recording"
	"leadoff/internal/base/textfile"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// logStart begins every line of a log.
	logStart  = `{"type":"update"`
	logEnding = ".jsonl"
)

// Files finds games in logs and recordings.
type Files struct {
	// Limit is on disengagements, for recordings. Zero means each game's own.
	Limit state.Limit
	// Replay makes the log of a recorded game. It may be called from several goroutines.
	Replay func(frames iter.Seq2[*state.Game, error]) ([]store.Entry, error)
}

// Find returns the games in files, and in the files of folders.
func (f Files) Find(paths []string) ([]Game, error) {
	logs, recordings, err := sortFiles(paths)
	if err != nil {
		return nil, err
	}
	games, err := f.recorded(recordings)
	if err != nil {
		return nil, err
	}
	for _, path := range logs {
		game, err := inLog(path)
		if err != nil {
			return nil, err
		}
		games = append(games, game)
	}
	return games, nil
}

// InDataDir returns the games of a disk store, without disturbing a server that
// is using it. If only some cannot be read, it returns the rest with the error.
func InDataDir(dir string) ([]Game, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, textfile.Named(dir, err)
	}
	var games []Game
	var failures error
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if !isLogInFolder(path) {
			continue
		}
		game, err := inLog(path)
		if err == nil {
			games = append(games, game)
		}
		failures = errors.Join(failures, err)
	}
	return games, failures
}

// OnDisk returns one game of a disk store, or store.ErrNotFound.
func OnDisk(dir, id string) (Game, error) {
	path := filepath.Join(dir, id+logEnding)
	if _, err := os.Stat(path); err != nil {
		return Game{}, store.ErrNotFound
	}
	return inLog(path)
}

// sortFiles tells logs from recordings, and puts a folder's own in its place.
func sortFiles(paths []string) (logs, recordings []string, err error) {
	for _, path := range paths {
		entries, notFolder := os.ReadDir(path)
		switch {
		case notFolder != nil && isLog(path):
			logs = append(logs, path)
			continue
		case notFolder != nil:
			// A file that is no game, or is not there, has a fault that reading it will name.
			recordings = append(recordings, path)
			continue
		}

		before := len(logs) + len(recordings)
		for _, entry := range entries {
			switch file := filepath.Join(path, entry.Name()); {
			case isLogInFolder(file):
				logs = append(logs, file)
			case recording.MayBeGame(file):
				recordings = append(recordings, file)
			}
		}
		if len(logs)+len(recordings) == before {
			return nil, nil, fmt.Errorf("%s: the folder holds no recorded games or logs", path)
		}
	}
	return logs, recordings, nil
}

func isLog(path string) bool {
	head, _ := textfile.Head(path, len(logStart))
	return bytes.HasPrefix(head, []byte(logStart))
}

// isLogInFolder passes over other JSON Lines, such as a report that was written there.
func isLogInFolder(path string) bool {
	return strings.HasSuffix(path, logEnding) && isLog(path)
}

func inLog(path string) (Game, error) {
	last, err := store.ReadLast(path)
	if errors.Is(err, store.ErrNotFound) {
		err = fmt.Errorf("%s: the log is cut short in its first line", path)
	}
	return logged(&last, func() ([]store.Entry, error) { return store.ReadFile(path) }), err
}

func (f Files) recorded(paths []string) ([]Game, error) {
	recordings, err := recording.Open(paths, f.Limit)
	if err != nil {
		return nil, err
	}
	var games []Game
	for _, r := range recordings {
		last, err := r.Last()
		if err != nil {
			return nil, err
		}
		log := func() ([]store.Entry, error) { return f.Replay(r.Frames) }
		games = append(games, Game{ID: r.ID, Info: last.Info, Status: last.Status, Log: log})
	}
	return games, nil
}
