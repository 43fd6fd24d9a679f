package store

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"leadoff/internal/base/textfile"
)

// openLog is what is remembered of a game's file: its last entry, and where
// the others lie. That makes a read or a write cost the same however long the log is.
// Its methods are called with mu held.
type openLog struct {
	path string

	mu sync.Mutex
	// file is the file as it was when the rest was learnt, and nil if there was none.
	file fs.FileInfo
	// last is the zero Entry for an empty log.
	last Entry
	// lines is nil until the whole file has been checked.
	lines *lineIndex

	checked time.Time
}

// look makes sure of the last entry, in case the file has been changed from outside.
func (l *openLog) look() error {
	file, err := os.Stat(l.path)
	if errors.Is(err, fs.ErrNotExist) {
		l.forget()
		return nil
	}
	if err != nil {
		return textfile.Named(l.path, err)
	}
	if l.file != nil && isUnchanged(l.file, file) {
		return nil
	}

	l.forget()
	last, err := ReadLast(l.path)
	if err != nil && !errors.Is(err, ErrNotFound) {
		return err
	}
	l.file = file
	l.last = last
	return nil
}

func isUnchanged(before, now fs.FileInfo) bool {
	return os.SameFile(before, now) && before.Size() == now.Size() && before.ModTime().Equal(now.ModTime())
}

func (l *openLog) forget() {
	l.file = nil
	l.last = Entry{}
	l.lines = nil
}

// index reads the whole file once, which also finds any damage in it.
func (l *openLog) index() error {
	if err := l.look(); err != nil {
		return err
	}
	if l.lines != nil {
		return nil
	}
	lines := &lineIndex{}
	var last Entry
	err := scanLog(l.path, func(entry Entry, end int64) {
		lines.add(end)
		last = entry
	})
	if err != nil {
		return err
	}
	l.lines = lines
	l.last = last
	return nil
}

func (l *openLog) head() Head {
	return Head{Position: l.last.Position, Checked: l.checked}
}

func (l *openLog) endsWith(entry Entry) bool {
	return bytes.Equal(l.last.JSON, entry.JSON)
}

// latest returns ErrNotFound for an empty log.
func (l *openLog) latest() (Entry, error) {
	if err := l.look(); err != nil {
		return Entry{}, err
	}
	if l.last.JSON == nil {
		return Entry{}, ErrNotFound
	}
	return l.last, nil
}

// page returns up to most of the entries numbered above after.
func (l *openLog) page(after int64, most int) ([]Entry, error) {
	last, err := l.latest()
	after = max(after, 0)
	switch {
	case err != nil:
		return nil, err
	case after >= last.Seq || most == 0:
		return nil, nil
	case after == last.Seq-1:
		return []Entry{last}, nil
	}

	if err := l.index(); err != nil {
		return nil, err
	}
	return l.lines.read(l.path, after, most)
}

// write adds entries to an indexed log. Readers wait for mu meanwhile, so that no
// client sees an entry that a crash could take back.
func (l *openLog) write(entries []Entry) error {
	lines := l.lines
	if beginsLog(entries) {
		lines = &lineIndex{}
		l.checked = time.Time{}
	}
	// After a failure, the next look sees what is really there.
	l.forget()
	if err := writeLog(l.path, lines.size, entries); err != nil {
		return err
	}

	for _, entry := range entries {
		lineLength := int64(len(entry.JSON) + len("\n"))
		lines.add(lines.size + lineLength)
	}
	l.lines = lines
	l.last = entries[len(entries)-1]
	// The write has landed whatever this says, and without an answer the file is only read again.
	l.file, _ = os.Stat(l.path)
	return nil
}

// markEvery trades a few entries read in vain for an index that is small beside a watched game's other memory.
const markEvery = 8

// lineIndex is where a log's entries lie in its file. The zero lineIndex is of an empty log.
type lineIndex struct {
	// marks has the offset of the first entry, and of every markEvery'th after it.
	marks []int64
	count int64
	// size is where the last entry ends. The file may go on with a line that was cut short.
	size int64
}

// add notes the next entry, which ends at an offset.
func (x *lineIndex) add(end int64) {
	if x.count%markEvery == 0 {
		x.marks = append(x.marks, x.size)
	}
	x.count++
	x.size = end
}

// read returns up to most of a file's entries numbered above after.
func (x *lineIndex) read(path string, after int64, most int) ([]Entry, error) {
	if after >= x.count {
		return nil, nil
	}
	last := after + min(int64(most), x.count-after)
	firstMark := after / markEvery
	to := x.size
	if nextMark := (last-1)/markEvery + 1; nextMark < int64(len(x.marks)) {
		to = x.marks[nextMark]
	}

	passed := firstMark * markEvery
	entries, err := readEntries(path, passed+1, x.marks[firstMark], to)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(entries, func(e Entry) bool { return e.Seq <= after || e.Seq > last }), nil
}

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
