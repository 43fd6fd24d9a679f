// Package store keeps each game's log, in Redis or on disk.
//
// A log is append-only. Its entries are numbered from 1 without gaps, and a
// position in it is an epoch and a number. The epoch changes only when the log
// is written afresh, because Redis may have lost some of it: positions from
// another epoch mean nothing.
//
// One holder at a time has a game's lease, and every write checks it, so a
// writer that was paused past its lease cannot disturb its successor.
package store

import (
	"context"
	"crypto/rand"
	"errors"
	"math"
	"regexp"
	"strings"
	"time"
)

// LeaseTTL is how long a lease outlives its last Claim.
const LeaseTTL = 3 * time.Second

var (
	// ErrNotFound means that the game has no log.
	ErrNotFound = errors.New("no such game")
	// ErrNotHolder means that the lease is someone else's, or has run out.
	ErrNotHolder = errors.New("another writer holds the game")
	// ErrConflict means that the log does not end where the writer thinks it does.
	ErrConflict = errors.New("the log has changed")
)

// Position is the place of an entry. The zero Position is an empty log's end.
type Position struct {
	Epoch string `json:"epoch"`
	Seq   int64  `json:"seq"`
}

// Head is the state of a log's end.
type Head struct {
	Position
	// Checked is when the game's writer last had a good answer from its source.
	// A new epoch clears it, since its log may end earlier than the one that was checked.
	Checked time.Time
	// Moved is set when Redis has restarted or failed over since the
	// epoch began, so that entries which clients have seen may be gone.
	Moved bool
	// Unwritable is set, by a read, when the log may be behind because writes to it fail.
	Unwritable bool
}

// Store holds the logs. It is safe for concurrent use.
type Store interface {
	// Claim takes a game's lease or renews it, and returns ErrNotHolder if it
	// is someone else's. A checked time that is not zero becomes Head.Checked.
	Claim(ctx context.Context, game, holder string, checked time.Time) (Head, error)
	// Release gives up the lease, and does nothing if it is not the holder's.
	Release(ctx context.Context, game, holder string) error

	// Append adds entries, at least one, to a log that ends at after. Entries
	// that start from 1 replace the log. Repeating a call that succeeded does
	// nothing and succeeds. Once the entries are in the log, nothing else that fails is an error.
	Append(ctx context.Context, game, holder string, after Position, entries []Entry) error

	// Read returns the head and the entries numbered above after, as of one
	// moment, or ErrNotFound.
	Read(ctx context.Context, game string, after int64) (Head, []Entry, error)
	// Latest returns the last entry, or ErrNotFound.
	Latest(ctx context.Context, game string) (Entry, error)
	// Games returns the last entries of the games written most recently, newest
	// first. If only some cannot be read, it returns the rest with the error.
	Games(ctx context.Context, most int) ([]Entry, error)

	// Watch calls changed soon after each Append, on any node, until ctx ends.
	// Calls can be lost while Redis is away, so readers also poll. changed must not block.
	Watch(ctx context.Context, changed func(game string))

	// Prune removes the logs last written before a time, except those under
	// lease, and returns how many.
	Prune(ctx context.Context, before time.Time) (int, error)

	// Ping reports whether the store can be used. It fails for a few seconds after a write has.
	Ping(ctx context.Context) error
	// Close gives back the store's connections, or its lock on a folder.
	Close() error
}

// follows reports whether entries continue a log that ends at after, or begin a new one.
func follows(after Position, entries []Entry) bool {
	want := Position{Epoch: after.Epoch, Seq: after.Seq + 1}
	if beginsLog(entries) && entries[0].Epoch != after.Epoch {
		want = entries[0].Position
	}
	for i := range entries {
		if entries[i].Position != want {
			return false
		}
		want.Seq++
	}
	return true
}

// beginsLog reports whether entries replace a log instead of adding to it.
func beginsLog(entries []Entry) bool {
	return entries[0].Seq == 1
}

// wholeLog is a page that any log fits.
const wholeLog = math.MaxInt32

// pager is a Store that can read a part of a log at the cost of that part.
type pager interface {
	ReadPage(ctx context.Context, game string, after int64, most int) (Head, []Entry, error)
}

// ReadPage is Read, but returns only the first few entries, up to most. A Store
// with a ReadPage method of its own, as this package's have, reads no more than those.
func ReadPage(ctx context.Context, s Store, game string, after int64, most int) (Head, []Entry, error) {
	if p, ok := s.(pager); ok {
		return p.ReadPage(ctx, game, after, most)
	}
	head, entries, err := s.Read(ctx, game, after)
	return head, entries[:min(most, len(entries))], err
}

// nameLength gives 50 random bits.
const nameLength = 10

// NewName returns a random name for an epoch, a holder or a game.
func NewName() string {
	return strings.ToLower(rand.Text()[:nameLength])
}

var validID = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,63}$`)

// checkID keeps ids safe as file names and Redis keys. No game can have an id
// that is not, so the error is ErrNotFound.
func checkID(game string) error {
	if !validID.MatchString(game) {
		return ErrNotFound
	}
	return nil
}
