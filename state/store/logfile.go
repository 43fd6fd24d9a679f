package store

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"leadoff/internal/base/textfile"
)

// A log file is the JSON Lines that /log serves: an update a line, each with
// its format version. A line without its newline is a write that was cut short,
// and is no part of the log.

const (
	// shortTailSize holds an ordinary entry, and tailSize many times that.
	shortTailSize = 4 << 10
	tailSize      = 32 << 10
)

// ReadFile returns the whole entries of a log file, or ErrNotFound if it has none.
func ReadFile(path string) ([]Entry, error) {
	var entries []Entry
	err := scanLog(path, func(entry Entry, _ int64) { entries = append(entries, entry) })
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, ErrNotFound
	}
	return entries, nil
}

// scanLog calls found with each whole entry, and the offset of its end. A missing file is an empty log.
func scanLog(path string, found func(entry Entry, end int64)) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return textfile.Named(path, err)
	}
	defer file.Close()
	return textfile.Named(path, scanLines(file, 1, found))
}

// readEntries returns those between two offsets, given the number of the first.
func readEntries(path string, first, from, to int64) ([]Entry, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, textfile.Named(path, err)
	}
	defer file.Close()
	var entries []Entry
	lines := io.NewSectionReader(file, from, to-from)
	err = scanLines(lines, first, func(entry Entry, _ int64) { entries = append(entries, entry) })
	return entries, textfile.Named(path, err)
}

// scanLines holds one line at a time, and each entry has memory of its own, so that keeping one keeps no more.
func scanLines(text io.Reader, first int64, found func(entry Entry, end int64)) error {
	lines := bufio.NewReaderSize(text, tailSize)
	var end int64
	for number := first; ; number++ {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		entry, err := decodeLine(line, number)
		if err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
		end += int64(len(line))
		found(entry, end)
	}
}

func decodeLine(line []byte, number int64) (Entry, error) {
	entry, err := decodeEntry(bytes.TrimSpace(line))
	if err != nil {
		return Entry{}, err
	}
	if entry.Type != updateType || entry.Seq != number {
		return Entry{}, fmt.Errorf("damaged log: want update number %d", number)
	}
	return entry, nil
}

// ReadLast returns a log file's last entry, as a rule without reading the rest, or ErrNotFound if it has none.
func ReadLast(path string) (Entry, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Entry{}, ErrNotFound
	}
	if err != nil {
		return Entry{}, textfile.Named(path, err)
	}
	defer file.Close()

	for _, size := range []int64{shortTailSize, tailSize} {
		if entry, err := decodeEntry(lastLine(file, size)); err == nil && entry.Type == updateType {
			return entry, nil
		}
	}

	// The log has one entry, or a very long last one, or a fault. Reading it whole names a fault's line.
	entries, err := ReadFile(path)
	if err != nil {
		return Entry{}, err
	}
	return entries[len(entries)-1], nil
}

// lastLine returns a file's last whole line, or nil if its last bytes, up to most, do not show one for sure.
func lastLine(file *os.File, most int64) []byte {
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	tail := make([]byte, min(size, most))
	if _, err := file.ReadAt(tail, size-int64(len(tail))); err != nil {
		return nil
	}

	// The first piece may be the end of a longer line, and the last has no newline.
	pieces := bytes.Split(tail, []byte("\n"))
	if len(pieces) < 3 {
		return nil
	}
	// A copy lets the rest of the tail go.
	return bytes.Clone(pieces[len(pieces)-2])
}

// writeLog puts entries after the first keptSize bytes, and returns once they
// are on the disk. If nothing is kept, it replaces the file whole.
func writeLog(path string, keptSize int64, entries []Entry) error {
	var text []byte
	for _, entry := range entries {
		text = append(text, entry.JSON...)
		text = append(text, '\n')
	}
	if keptSize == 0 {
		return textfile.Save(path, text)
	}
	return textfile.Named(path, overwriteFrom(path, keptSize, text))
}

// overwriteFrom drops what a file has from offset on, which can only be a line that was cut short.
func overwriteFrom(path string, offset int64, text []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := file.Truncate(offset); err != nil {
		return err
	}
	if _, err = file.WriteAt(text, offset); err == nil {
		err = file.Sync()
	}
	if err != nil {
		// A write that is reported to have failed should not count. If this fails too, it will.
		_ = file.Truncate(offset)
	}
	return err
}
