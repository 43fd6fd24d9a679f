package store

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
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
