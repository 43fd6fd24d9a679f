package store

import (
	"bytes"
	"slices"
	"sync"
	"time"
)

// openLog is a game's log while it has a lease. Only then is it in memory.
// Its methods are called with mu held.
type openLog struct {
	path string

	mu sync.Mutex
	// loaded is whether entries and size are known to be those of the file.
	loaded  bool
	entries []Entry
	// size is how many bytes the entries take. The file may go on with a line that was cut short.
	size    int64
	checked time.Time
}

// load reads the file, unless the log is loaded already.
func (l *openLog) load() error {
	if l.loaded {
		return nil
	}
	entries, size, err := readLog(l.path)
	if err != nil {
		return err
	}
	l.entries = entries
	l.size = size
	l.loaded = true
	return nil
}

func (l *openLog) head() Head {
	head := Head{Checked: l.checked}
	if len(l.entries) > 0 {
		head.Position = l.entries[len(l.entries)-1].Position
	}
	return head
}

func (l *openLog) endsWith(entry Entry) bool {
	return len(l.entries) > 0 && bytes.Equal(l.entries[len(l.entries)-1].JSON, entry.JSON)
}

// read is Store.Read from memory.
func (l *openLog) read(after int64) (Head, []Entry, error) {
	if len(l.entries) == 0 {
		return Head{}, nil, ErrNotFound
	}
	// The caller gets a copy, since it may append to it.
	return l.head(), slices.Clone(entriesAfter(l.entries, after)), nil
}

// write adds entries to the file, and only then to memory, so that no client
// sees an entry that a crash could take back.
func (l *openLog) write(entries []Entry) error {
	if beginsLog(entries) {
		l.entries = nil
		l.size = 0
	}
	size, err := writeLog(l.path, l.size, entries)
	if err != nil {
		// Some of it may have reached the file. The next Claim sees what is really there.
		l.loaded = false
		return err
	}
	l.entries = append(l.entries, entries...)
	l.size = size
	return nil
}
