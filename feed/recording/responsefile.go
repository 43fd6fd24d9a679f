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

// A response file is gzipped JSON Lines: a header, then a line for each response.
const (
	fileFormat  = "leadoff-recording"
	fileVersion = 1

	maxHeaderBytes = 512
	// maxLineBytes allows for a body in which every byte is escaped to six.
	maxLineBytes = 6 * remote.MaxBody
)

type header struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Game    string    `json:"game"`
	Began   time.Time `json:"began"`
}

type recordedResponse struct {
	Time     time.Time `json:"time"`
	Timecode string    `json:"timecode,omitempty"`
	// Body is a string, because a bad response need not be JSON.
	Body string `json:"body"`
}

// responseFile is a file made by one Writer.
type responseFile struct {
	header
	path string
}

// HasHeader reports whether decompressed text starts like a Writer's file.
func HasHeader(text []byte) bool {
	_, isOurs := parseHeader(text)
	return isOurs
}

func parseHeader(text []byte) (h header, isOurs bool) {
	line, _, _ := bytes.Cut(text, []byte("\n"))
	err := json.Unmarshal(line, &h)
	return h, err == nil && h.Format == fileFormat
}

// openResponseFile reads a response file's header. It returns nil and no error for any other kind of file.
func openResponseFile(path string) (*responseFile, error) {
	head, err := textfile.Head(path, maxHeaderBytes)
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
	return &responseFile{header: h, path: filepath.Clean(path)}, nil
}

// responses yields each response in turn, and stops after an error.
func (f *responseFile) responses(yield func(recordedResponse, error) bool) {
	if err := f.read(yield); err != nil {
		yield(recordedResponse{}, textfile.WithPath(f.path, err))
	}
}

// read yields each response. A file that was truncated by a crash is read up to its last complete line.
func (f *responseFile) read(yield func(recordedResponse, error) bool) error {
	file, err := os.Open(f.path)
	if err != nil {
		return err
	}
	defer file.Close()
	compressed, err := gzip.NewReader(file)
	if err != nil {
		return err
	}

	lines := bufio.NewScanner(compressed)
	lines.Buffer(nil, maxLineBytes)
	lines.Split(scanWholeLines)
	for number := 1; lines.Scan(); number++ {
		var response recordedResponse
		if err := json.Unmarshal(lines.Bytes(), &response); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
		isHeader := number == 1
		if !isHeader && !yield(response, nil) {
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

// Writer records one session of following a game. Each session has its own file, so that nothing
// is ever appended to one that a crash truncated.
type Writer struct {
	file       *os.File
	compressed *gzip.Writer
	last       []byte
}

// Create starts a recording in dir.
func Create(dir, game string) (*Writer, error) {
	began := time.Now().UTC()
	file, err := os.CreateTemp(dir, game+"-"+began.Format("20060102T150405")+"-*.recording.gz")
	if err != nil {
		return nil, textfile.WithPath(dir, err)
	}
	w := &Writer{file: file, compressed: gzip.NewWriter(file)}

	// CreateTemp makes a file that only its owner can read.
	modeErr := file.Chmod(0o644)
	headerErr := w.writeLine(header{Format: fileFormat, Version: fileVersion, Game: game, Began: began})
	if modeErr != nil || headerErr != nil {
		return nil, errors.Join(modeErr, headerErr, file.Close())
	}
	return w, nil
}

// Record adds a response, unless it repeats the previous one.
func (w *Writer) Record(body []byte, timecode string, arrived time.Time) error {
	if bytes.Equal(body, w.last) {
		return nil
	}
	w.last = body
	return w.writeLine(recordedResponse{Time: arrived.UTC(), Timecode: timecode, Body: string(body)})
}

// writeLine writes a JSON line and flushes it, so that a crash loses at most that line.
func (w *Writer) writeLine(line any) error {
	if err := json.NewEncoder(w.compressed).Encode(line); err != nil {
		return textfile.WithPath(w.file.Name(), err)
	}
	return textfile.WithPath(w.file.Name(), w.compressed.Flush())
}

// Close finishes the file.
func (w *Writer) Close() error {
	return errors.Join(w.compressed.Close(), w.file.Close())
}
