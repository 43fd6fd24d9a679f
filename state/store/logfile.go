package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"leadoff/internal/textfile"
)

// A log file is the JSON Lines that /log serves: an update a line, each with
// its format version. A line without its newline is a write that was cut short,
// and is no part of the log.

// ReadFile returns the whole entries of a log file, or ErrNotFound if it has none.
func ReadFile(path string) ([]Entry, error) {
	entries, _, err := readLog(path)
	if err == nil && len(entries) == 0 {
		err = ErrNotFound
	}
	return entries, err
}

// readLog also returns how many bytes the whole entries take.
func readLog(path string) (entries []Entry, size int64, err error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, 0, nil
	} else if err != nil {
		return nil, 0, textfile.Named(path, err)
	}
	text = text[:bytes.LastIndexByte(text, '\n')+1]
	for line := range bytes.Lines(text) {
		entry, err := decodeEntry(bytes.TrimSpace(line))
		if err == nil && (entry.Seq != int64(len(entries)+1) || entry.Type != "update") {
			err = fmt.Errorf("damaged log: want update number %d", len(entries)+1)
		}
		if err != nil {
			return nil, 0, fmt.Errorf("%s: line %d: %w", path, len(entries)+1, err)
		}
		entries = append(entries, entry)
	}
	return entries, int64(len(text)), nil
}

// readLast returns a log's last entry without reading the rest.
func readLast(path string) (Entry, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Entry{}, ErrNotFound
	} else if err != nil {
		return Entry{}, textfile.Named(path, err)
	}
	defer file.Close()
	size, err := file.Seek(0, io.SeekEnd)
	tail := make([]byte, min(size, 32<<10))
	if err == nil {
		_, err = file.ReadAt(tail, size-int64(len(tail)))
	}
	if lines := bytes.Split(tail, []byte("\n")); err == nil && len(lines) > 2 && json.Valid(lines[len(lines)-2]) {
		entry, err := decodeEntry(bytes.Clone(lines[len(lines)-2]))
		return entry, textfile.Named(path, err)
	}
	entries, err := ReadFile(path)
	if err != nil {
		return Entry{}, err
	}
	return entries[len(entries)-1], nil
}

// writeLog puts entries after the first size bytes, over any cut line, and
// returns once they are on the disk. From size 0 it replaces the file whole.
func writeLog(path string, size int64, entries []Entry) (int64, error) {
	var text []byte
	for _, entry := range entries {
		text = append(append(text, entry.JSON...), '\n')
	}
	end := size + int64(len(text))
	if size == 0 {
		return end, textfile.Save(path, text)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return 0, textfile.Named(path, err)
	}
	defer file.Close()
	if err = file.Truncate(size); err == nil {
		if _, err = file.WriteAt(text, size); err == nil {
			err = file.Sync()
		}
	}
	return end, textfile.Named(path, err)
}
