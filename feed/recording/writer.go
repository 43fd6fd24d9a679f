package recording

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"os"
	"time"

	"leadoff/internal/base/textfile"
)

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
