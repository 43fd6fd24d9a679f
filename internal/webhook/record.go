package webhook

import (
	"cmp"
	"errors"
	"maps"
	"time"

	"leadoff/internal/base/times"
	"leadoff/internal/document"
)

// recordVersion is the format of a stored record.
const recordVersion = 1

const (
	// horizon is the age past which a message is ignored, and not even counted as dropped.
	horizon = 12 * time.Hour
	// keepFor outlasts the horizon, so that no message is forgotten while it could still be posted.
	keepFor = 2 * horizon
)

var errNoRecord = errors.New("no such record of deliveries")

var recordKind = document.Kind[record]{
	Singular:    "record of deliveries",
	Plural:      "deliveries",
	Version:     recordVersion,
	Limit:       1000,
	ErrNotFound: errNoRecord,
	StoredName:  func(name string) (string, error) { return name, nil },
	New:         func(string) record { return newRecord() },
}

// record is what has become of one endpoint's recent messages.
type record struct {
	Version int `json:"version"`
	// NotBefore is when the endpoint has asked to be left alone until.
	NotBefore time.Time `json:"not_before,omitzero"`
	// Messages is keyed by id.
	Messages map[string]delivery `json:"messages"`
}

// delivery is what has become of one message.
type delivery struct {
	// Time is when this last changed.
	Time time.Time `json:"time"`
	// Tried is stored before the first post. A post that fails may still have been seen, so such a cue
	// needs its correction too.
	Tried bool `json:"tried,omitempty"`
	// Result is empty until the message is done with.
	Result result `json:"result,omitempty"`
}

type result string

const (
	sent    result = "sent"
	tooOld  result = "too_old"
	refused result = "refused"
)

func newRecord() record {
	return record{Version: recordVersion, Messages: map[string]delivery{}}
}

// merge adds what another copy knows. A delivery only ever gains a try or a result, so the order of
// two merges does not matter, and a node that has lost its lease can undo nothing.
func (r *record) merge(other record) {
	r.NotBefore = times.Later(r.NotBefore, other.NotBefore)
	for id, d := range other.Messages {
		r.add(id, d)
	}
}

func (r *record) add(id string, d delivery) {
	if r.Messages == nil {
		r.Messages = map[string]delivery{}
	}
	known := r.Messages[id]
	r.Messages[id] = delivery{
		Time:   times.Later(known.Time, d.Time).UTC(),
		Tried:  known.Tried || d.Tried,
		Result: cmp.Or(known.Result, d.Result),
	}
}

func (r *record) forgetOld(now time.Time) {
	maps.DeleteFunc(r.Messages, func(_ string, d delivery) bool { return now.Sub(d.Time) > keepFor })
}

// owes reports whether a message has yet to be posted.
func (r *record) owes(m message) bool {
	if corrected := r.Messages[m.Corrects]; m.Type == correctionMessage && (!corrected.Tried || corrected.Result == refused) {
		return false
	}
	return r.Messages[m.ID].Result == ""
}
