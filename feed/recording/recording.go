// Package recording keeps what the feed sent, and plays recorded games back.
// It reads two kinds of file: one Stats API game document, and the tape of
// answers that Writer makes.
package recording

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"leadoff/feed/statsapi"
	"leadoff/internal/textfile"
	"leadoff/state"
)

// Recording is one game's files.
type Recording struct {
	ID string

	limit    state.Limit
	document string
	tapes    []tape
}

// Open checks files and folders of files, and groups them by game. A zero
// limit means each game's own.
func Open(paths []string, limit state.Limit) ([]*Recording, error) {
	files, err := expand(paths)
	if err != nil {
		return nil, err
	}
	var recordings []*Recording
	for _, path := range files {
		found := &Recording{limit: limit}
		if t, isTape, err := openTape(path); err != nil {
			return nil, err
		} else if isTape {
			found.ID, found.tapes = t.Game, []tape{t}
		} else {
			game, err := readDocument(path, limit)
			if err != nil {
				return nil, err
			}
			found.ID, found.document = game.ID, path
		}
		i := slices.IndexFunc(recordings, func(r *Recording) bool { return r.ID == found.ID })
		switch {
		case i < 0:
			recordings = append(recordings, found)
		case recordings[i].tapes == nil || found.tapes == nil:
			return nil, fmt.Errorf("%s: game %s is in an earlier file too", path, found.ID)
		default:
			recordings[i].tapes = append(recordings[i].tapes, found.tapes...)
			slices.SortFunc(recordings[i].tapes, func(a, b tape) int { return a.Began.Compare(b.Began) })
		}
	}
	return recordings, nil
}

func expand(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		entries, err := os.ReadDir(path)
		if err != nil {
			files = append(files, path) // a file, or an error that reading it will name
			continue
		}
		before := len(files)
		for _, entry := range entries {
			if name := entry.Name(); strings.HasSuffix(name, ".json") || strings.HasSuffix(name, ".gz") {
				files = append(files, filepath.Join(path, name))
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s: the folder holds no recorded games", path)
		}
	}
	return files, nil
}

func readDocument(path string, limit state.Limit) (*state.Game, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	game, err := statsapi.Parse(text, limit)
	return game, textfile.Named(path, err)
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
	var last *state.Game
	for last, err = range r.Frames {
		if err != nil {
			return nil, err
		}
	}
	return last, nil
}

// Frames yields the game as it stood at each moment, or else an error and no more.
func (r *Recording) Frames(yield func(*state.Game, error) bool) {
	if r.tapes != nil {
		r.tapeFrames(yield)
		return
	}
	game, err := readDocument(r.document, r.limit)
	if err != nil {
		yield(nil, err)
		return
	}
	game.Source = state.FromReplay
	PlayByPlay(game)(yield)
}

// usualGap is the time given to a play that has none of its own.
const usualGap = 15 * time.Second

// PlayByPlay yields a game after each of its plays, and then as it is. The
// frames' times rise strictly, so that a log's last time says where to resume.
func PlayByPlay(game *state.Game) iter.Seq2[*state.Game, error] {
	return func(yield func(*state.Game, error) bool) {
		var clock time.Time
		show := func(frame *state.Game) bool {
			if frame.AsOf.IsZero() {
				frame.AsOf = clock.Add(usualGap)
			} else if !frame.AsOf.After(clock) {
				frame.AsOf = clock.Add(time.Millisecond)
			}
			clock = frame.AsOf
			return yield(frame, nil)
		}
		for n := 1; n <= len(game.Plays); n++ {
			if !show(game.Through(n)) {
				return
			}
		}
		whole := *game
		show(&whole)
	}
}
