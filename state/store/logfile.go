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

// tailSize is many times an ordinary entry's.
const tailSize = 32 << 10

// ReadFile returns the whole entries of a log file, or ErrNotFound if it has none.
func ReadFile(path string) ([]Entry, error) {
	entries, _, err := readLog(path)
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, ErrNotFound
	}
	return entries, nil
}

// readLog also returns how many bytes the whole entries take. A missing file is an empty log.
func readLog(path string) (entries []Entry, size int64, err error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, 0, nil
	}
	if err != nil {
		return nil, 0, textfile.Named(path, err)
	}

	whole := text[:bytes.LastIndexByte(text, '\n')+1]
	for line := range bytes.Lines(whole) {
		number := int64(len(entries) + 1)
		entry, err := decodeLine(line, number)
		if err != nil {
			return nil, 0, fmt.Errorf("%s: line %d: %w", path, number, err)
		}
		entries = append(entries, entry)
	}
	return entries, int64(len(whole)), nil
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

// readAfter is Store.Read from a file.
func readAfter(path string, after int64) (Head, []Entry, error) {
	// Most reads are polls that find nothing new, and the file's end is enough for those.
	last, err := readLast(path)
	if err != nil {
		return Head{}, nil, err
	}
	if last.Seq <= after {
		return Head{Position: last.Position}, nil, nil
	}

	entries, err := ReadFile(path)
	if err != nil {
		return Head{}, nil, err
	}
	head := Head{Position: entries[len(entries)-1].Position}
	return head, entriesAfter(entries, after), nil
}

// entriesAfter returns those of a whole log that are numbered above after.
func entriesAfter(log []Entry, after int64) []Entry {
	skipped := min(max(after, 0), int64(len(log)))
	return log[skipped:]
}

// readLast returns a log's last entry, as a rule without reading the rest.
func readLast(path string) (Entry, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Entry{}, ErrNotFound
	}
	if err != nil {
		return Entry{}, textfile.Named(path, err)
	}
	defer file.Close()

	if line := lastLine(file); json.Valid(line) {
		entry, err := decodeEntry(line)
		return entry, textfile.Named(path, err)
	}

	// The log has one entry, or a very long last one, or a fault. Reading it whole names a fault's line.
	entries, err := ReadFile(path)
	if err != nil {
		return Entry{}, err
	}
	return entries[len(entries)-1], nil
}

// lastLine returns a file's last whole line, or nil if its tail does not show one for sure.
func lastLine(file *os.File) []byte {
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	tail := make([]byte, min(size, tailSize))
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

// writeLog puts entries after the first keptSize bytes, and returns the new size
// once they are on the disk. If nothing is kept, it replaces the file whole.
func writeLog(path string, keptSize int64, entries []Entry) (int64, error) {
	var text []byte
	for _, entry := range entries {
		text = append(text, entry.JSON...)
		text = append(text, '\n')
	}
	size := keptSize + int64(len(text))
	if keptSize == 0 {
		return size, textfile.Save(path, text)
	}
	return size, textfile.Named(path, overwriteFrom(path, keptSize, text))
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
	if _, err := file.WriteAt(text, offset); err != nil {
		return err
	}
	return file.Sync()
}
