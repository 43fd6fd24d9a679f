package cue

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"leadoff/state/store"
)

// idBytes makes a clash within one game too unlikely to matter.
const idBytes = 6

// Raised is a cue in a game's log.
type Raised struct {
	store.Cue
	// ID is the same on every node, and in every epoch of the log.
	ID string
	// Update is the latest that raised it.
	Update *store.Update
	// RetractedBy is the correction that took it back, or nil.
	RetractedBy *store.Update
}

// IsRewordedBy reports whether another cue is about the same play as this one, and came with its retraction.
func (r Raised) IsRewordedBy(other Raised) bool {
	if r.RetractedBy == nil || other.Update.Seq < r.RetractedBy.Seq || !other.Update.Time.Equal(r.RetractedBy.Time) {
		return false
	}
	sameEvent := other.Kind == r.Kind && other.Runner.Is(r.Runner) && other.Inning == r.Inning && other.Half == r.Half
	// A runner may steal twice in an inning. An edit can renumber plays, but they keep their times.
	return sameEvent && r.Update.Play != nil && other.Update.Play != nil && other.Update.Play.Time.Equal(r.Update.Play.Time)
}

// List is a game's cues, in the order that they were raised. The zero List is empty.
type List []Raised

// ListOf returns the cues of a log.
func ListOf(log []store.Entry) List {
	var list List
	for i := range log {
		list.Add(&log[i].Update)
	}
	return list
}

// Add takes in a log's next update. One that has no cues and retracts nothing may be left out.
func (l *List) Add(u *store.Update) {
	for i := range *l {
		if raised := &(*l)[i]; slices.Contains(u.Retracts, raised.Update.Seq) {
			raised.RetractedBy = u
		}
	}
	for _, c := range u.Cues {
		l.raise(c, u)
	}
}

func (l *List) raise(c store.Cue, u *store.Update) {
	repeats := 0
	for i := range *l {
		earlier := &(*l)[i]
		if earlier.Text != c.Text {
			continue
		}
		// A correction logs the plays after it again, all at one time. A cue that comes back
		// unchanged with them was never wrong.
		if earlier.RetractedBy != nil && earlier.RetractedBy.Time.Equal(u.Time) {
			earlier.Update = u
			earlier.RetractedBy = nil
			return
		}
		repeats++
	}
	// The start tells the demo's games apart, since they share one id.
	id := NewID(u.Game, u.Info.Start.Unix(), c.Text, repeats)
	*l = append(*l, Raised{Cue: c, ID: id, Update: u})
}

// NewID returns an id for something that is said about a game. It is made from what is said, and not
// from a position, which may change if the store loses the log.
func NewID(game string, content ...any) string {
	digest := sha256.Sum256(fmt.Appendln(nil, content...))
	return game + "-" + hex.EncodeToString(digest[:idBytes])
}
