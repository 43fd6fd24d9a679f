package recording

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"leadoff/feed/internal/remote"
	"leadoff/feed/statsapi"
	"leadoff/internal/textfile"
	"leadoff/state"
)

// A tape is gzipped JSON Lines: a header, then a line for each answer.
const (
	tapeFormat  = "leadoff-recording"
	tapeVersion = 1
)

type tape struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Game    string    `json:"game"`
	Began   time.Time `json:"began"`

	path string
}

type tapedAnswer struct {
	Time     time.Time `json:"time"`
	Timecode string    `json:"timecode,omitempty"`
	Body     string    `json:"body"` // a string, because a bad answer need not be JSON
}

// Writer records one spell of following a game. Each spell has a file of its
// own, so that nothing is ever appended to one that a crash cut short.
type Writer struct {
	file   *os.File
	packed *gzip.Writer
	last   []byte
}

// Create starts a tape in dir.
func Create(dir, game string) (*Writer, error) {
	began := time.Now().UTC()
	file, err := os.CreateTemp(dir, game+"-"+began.Format("20060102T150405")+"-*.recording.gz")
	if err != nil {
		return nil, textfile.Named(dir, err)
	}
	w := &Writer{file: file, packed: gzip.NewWriter(file)}
	if err := errors.Join(file.Chmod(0o644), w.write(tape{Format: tapeFormat, Version: tapeVersion, Game: game, Began: began})); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return w, nil
}

// Record adds an answer, unless it repeats the one before.
func (w *Writer) Record(body []byte, timecode string, arrived time.Time) error {
	if bytes.Equal(body, w.last) {
		return nil
	}
	w.last = body
	return w.write(tapedAnswer{arrived.UTC(), timecode, string(body)})
}

func (w *Writer) write(line any) error {
	return textfile.Named(w.file.Name(), errors.Join(json.NewEncoder(w.packed).Encode(line), w.packed.Flush()))
}

// Close finishes the tape.
func (w *Writer) Close() error { return errors.Join(w.packed.Close(), w.file.Close()) }

func openTape(path string) (t tape, isTape bool, err error) {
	head, err := textfile.Head(path, 512)
	if err != nil {
		return t, false, err
	}
	line, _, _ := bytes.Cut(head, []byte("\n"))
	if isTape = json.Unmarshal(line, &t) == nil && t.Format == tapeFormat; isTape && t.Version != tapeVersion {
		err = fmt.Errorf("%s: recording format version %d, and this Leadoff reads version %d", path, t.Version, tapeVersion)
	}
	t.path = filepath.Clean(path)
	return t, isTape, err
}

// tapeFrames passes over the answers that were refused when they were live.
func (r *Recording) tapeFrames(yield func(*state.Game, error) bool) {
	mirror, frames, stopped := statsapi.Mirror{GamePk: r.ID, Limit: r.limit}, 0, false
	for _, t := range r.tapes {
		err := t.each(func(answer tapedAnswer) bool {
			if game, _ := mirror.Take([]byte(answer.Body), answer.Timecode); game != nil {
				game.Source, frames = state.FromReplay, frames+1
				stopped = !yield(game, nil)
			}
			return !stopped
		})
		if err != nil {
			yield(nil, textfile.Named(t.path, err))
		}
		if err != nil || stopped {
			return
		}
	}
	if frames == 0 {
		yield(nil, fmt.Errorf("%s: the recording holds no good answer", r.tapes[0].path))
	}
}

// each reads a tape that a crash cut short as far as its last whole line.
func (t tape) each(visit func(tapedAnswer) bool) error {
	file, err := os.Open(t.path)
	if err != nil {
		return err
	}
	defer file.Close()
	packed, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	lines := bufio.NewScanner(packed)
	lines.Buffer(nil, 6*remote.MaxBody) // a byte can take six when escaped
	lines.Split(func(data []byte, _ bool) (int, []byte, error) { return bufio.ScanLines(data, false) })
	for number := 1; lines.Scan(); number++ {
		var answer tapedAnswer
		if err := json.Unmarshal(lines.Bytes(), &answer); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
		if number > 1 && !visit(answer) {
			return nil
		}
	}
	if err := lines.Err(); !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	return nil
}
