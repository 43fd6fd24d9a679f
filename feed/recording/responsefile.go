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
	"leadoff/internal/base/textfile"
)

// A file of answers is gzipped JSON Lines: a header, then a line for each answer.
const (
	fileFormat  = "leadoff-recording"
	fileVersion = 1

	longestHeader = 512
	// longestLine allows for a body whose every byte takes six when it is escaped.
	longestLine = 6 * remote.MaxBody
)

type header struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Game    string    `json:"game"`
	Began   time.Time `json:"began"`
}

type recordedAnswer struct {
	Time     time.Time `json:"time"`
	Timecode string    `json:"timecode,omitempty"`
	// Body is a string, because a bad answer need not be JSON.
	Body string `json:"body"`
}

// answerFile is what one Writer made.
type answerFile struct {
	header
	path string
}

// HasHeader reports whether unpacked text starts as a Writer's file does.
func HasHeader(text []byte) bool {
	_, isOurs := parseHeader(text)
	return isOurs
}

func parseHeader(text []byte) (h header, isOurs bool) {
	line, _, _ := bytes.Cut(text, []byte("\n"))
	err := json.Unmarshal(line, &h)
	return h, err == nil && h.Format == fileFormat
}

// openAnswerFile reads a header. It returns nil for a file of any other kind.
func openAnswerFile(path string) (*answerFile, error) {
	head, err := textfile.Head(path, longestHeader)
	if err != nil {
		return nil, err
	}
	h, isOurs := parseHeader(head)
	if !isOurs {
		return nil, nil
	}
	if h.Version != fileVersion {
		return nil, fmt.Errorf("%s: recording format version %d, and this Leadoff reads version %d", path, h.Version, fileVersion)
	}
	return &answerFile{header: h, path: filepath.Clean(path)}, nil
}

// answers yields each answer in turn, or else an error and no more.
func (f *answerFile) answers(yield func(recordedAnswer, error) bool) {
	if err := f.read(yield); err != nil {
		yield(recordedAnswer{}, textfile.Named(f.path, err))
	}
}

// read takes a file that a crash cut short as far as its last whole line.
func (f *answerFile) read(yield func(recordedAnswer, error) bool) error {
	file, err := os.Open(f.path)
	if err != nil {
		return err
	}
	defer file.Close()
	packed, err := gzip.NewReader(file)
	if err != nil {
		return err
	}

	lines := bufio.NewScanner(packed)
	lines.Buffer(nil, longestLine)
	lines.Split(scanWholeLines)
	for number := 1; lines.Scan(); number++ {
		var answer recordedAnswer
		if err := json.Unmarshal(lines.Bytes(), &answer); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
		isHeader := number == 1
		if !isHeader && !yield(answer, nil) {
			return nil
		}
	}
	if errors.Is(lines.Err(), io.ErrUnexpectedEOF) {
		return nil
	}
	return lines.Err()
}

// scanWholeLines is bufio.ScanLines, except that it drops a last line with no newline.
func scanWholeLines(data []byte, _ bool) (advance int, line []byte, err error) {
	return bufio.ScanLines(data, false)
}

// Writer records one spell of following a game. Each spell has a file of its
// own, so that nothing is ever appended to one that a crash cut short.
type Writer struct {
	file   *os.File
	packed *gzip.Writer
	last   []byte
}

// Create starts a recording in dir.
func Create(dir, game string) (*Writer, error) {
	began := time.Now().UTC()
	file, err := os.CreateTemp(dir, game+"-"+began.Format("20060102T150405")+"-*.recording.gz")
	if err != nil {
		return nil, textfile.Named(dir, err)
	}
	w := &Writer{file: file, packed: gzip.NewWriter(file)}

	// CreateTemp makes a file that only its owner can read.
	modeErr := file.Chmod(0o644)
	headerErr := w.writeLine(header{Format: fileFormat, Version: fileVersion, Game: game, Began: began})
	if modeErr != nil || headerErr != nil {
		return nil, errors.Join(modeErr, headerErr, file.Close())
	}
	return w, nil
}

// Record adds an answer, unless it repeats the one before.
func (w *Writer) Record(body []byte, timecode string, arrived time.Time) error {
	if bytes.Equal(body, w.last) {
		return nil
	}
	w.last = body
	return w.writeLine(recordedAnswer{Time: arrived.UTC(), Timecode: timecode, Body: string(body)})
}

// writeLine flushes, so that a crash loses at most the line being written.
func (w *Writer) writeLine(line any) error {
	if err := json.NewEncoder(w.packed).Encode(line); err != nil {
		return textfile.Named(w.file.Name(), err)
	}
	return textfile.Named(w.file.Name(), w.packed.Flush())
}

// Close finishes the file.
func (w *Writer) Close() error {
	return errors.Join(w.packed.Close(), w.file.Close())
}
