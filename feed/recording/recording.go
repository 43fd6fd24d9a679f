// Package recording saves the feed's responses, and plays recorded games back. It reads two kinds
// of file: a single Stats API game document, and the file of responses that a Writer makes.
package recording

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"leadoff/feed/statsapi"
	"leadoff/internal/base/textfile"
	"leadoff/state"
)

// Recording is one game's files.
type Recording struct {
	ID string

	limit state.Limit
	// A recording has either the path of one document, or response files, oldest first.
	document      string
	responseFiles []*responseFile
}

// Open checks files and folders of files, and groups them by game. A zero limit means the
// disengagement limit of each game's league and season.
func Open(paths []string, limit state.Limit) ([]*Recording, error) {
	files, err := expand(paths)
	if err != nil {
		return nil, err
	}
	var recordings []*Recording
	for _, path := range files {
		found, err := openFile(path, limit)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(recordings, func(r *Recording) bool { return r.ID == found.ID })
		if i < 0 {
			recordings = append(recordings, found)
			continue
		}
		if err := recordings[i].join(found); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return recordings, nil
}

func openFile(path string, limit state.Limit) (*Recording, error) {
	file, err := openResponseFile(path)
	if err != nil {
		return nil, err
	}
	if file != nil {
		return &Recording{ID: file.Game, limit: limit, responseFiles: []*responseFile{file}}, nil
	}
	game, err := readDocument(path, limit)
	if err != nil {
		return nil, err
	}
	return &Recording{ID: game.ID, limit: limit, document: path}, nil
}

// join adds another recording of the same game. A document is a whole game, so it cannot be joined
// with anything.
func (r *Recording) join(other *Recording) error {
	if r.document != "" || other.document != "" {
		return fmt.Errorf("game %s is in an earlier file too", r.ID)
	}
	r.responseFiles = append(r.responseFiles, other.responseFiles...)
	slices.SortFunc(r.responseFiles, func(a, b *responseFile) int { return a.Began.Compare(b.Began) })
	return nil
}

// expand replaces each folder with the files in it that may be recorded games.
func expand(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		entries, err := os.ReadDir(path)
		if err != nil {
			// This is a file, or else reading it later will report the error.
			files = append(files, path)
			continue
		}
		before := len(files)
		for _, entry := range entries {
			if name := entry.Name(); MayBeGame(name) {
				files = append(files, filepath.Join(path, name))
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s: the folder holds no recorded games", path)
		}
	}
	return files, nil
}

// MayBeGame reports whether a file's name suggests a recorded game. Open ignores a folder's other files.
func MayBeGame(name string) bool {
	return strings.HasSuffix(name, ".json") || strings.HasSuffix(name, ".gz")
}

func readDocument(path string, limit state.Limit) (*state.Game, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	game, err := statsapi.Parse(text, limit)
	return game, textfile.WithPath(path, err)
}

// One opens a file or folder that must hold a single game.
func One(path string, limit state.Limit) (*Recording, error) {
	recordings, err := Open([]string{path}, limit)
	if err != nil {
		return nil, err
	}
	if len(recordings) > 1 {
		return nil, fmt.Errorf("%s: it holds %d games; name one game's file", path, len(recordings))
	}
	return recordings[0], nil
}

// Game returns the one game at a path, as it stood when the recording ended.
func Game(path string, limit state.Limit) (*state.Game, error) {
	r, err := One(path, limit)
	if err != nil {
		return nil, err
	}
	return r.Last()
}

// Last returns the game as it stood when the recording ended.
func (r *Recording) Last() (*state.Game, error) {
	var last *state.Game
	for game, err := range r.Frames {
		if err != nil {
			return nil, err
		}
		last = game
	}
	return last, nil
}
