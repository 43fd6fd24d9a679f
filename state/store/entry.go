package store

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"leadoff/state"
)

// updateType tells an update from the other messages that clients get.
const updateType = "update"

// Entry is an update with its stored form, which goes to clients as it is.
type Entry struct {
	Update
	JSON []byte
}

// NewEntry encodes an update.
func NewEntry(u Update) (Entry, error) {
	u.Type = updateType
	u.Version = Version
	text, err := json.Marshal(u)
	return Entry{Update: u, JSON: text}, err
}

func decodeEntry(text []byte) (Entry, error) {
	entry := Entry{JSON: text}
	err := json.Unmarshal(text, &entry.Update)
	// A later format may have changed a field's type. That is no damage, so the version is judged first.
	if entry.Version > Version {
		return entry, fmt.Errorf("log format version %d, and this Leadoff reads version %d", entry.Version, Version)
	}
	if err != nil {
		return entry, fmt.Errorf("damaged entry: %w", err)
	}
	return entry, nil
}

// Retracted returns, for each retracted entry's number, that of its correction.
func Retracted(log []Entry) map[int64]int64 {
	correctedBy := map[int64]int64{}
	for i := range log {
		for _, seq := range log[i].Retracts {
			correctedBy[seq] = log[i].Seq
		}
	}
	return correctedBy
}

// Standing returns the updates that no later one has retracted.
func Standing(log []Entry) []*Update {
	retracted := Retracted(log)
	standing := make([]*Update, 0, len(log))
	for i := range log {
		if retracted[log[i].Seq] == 0 {
			standing = append(standing, &log[i].Update)
		}
	}
	return standing
}

// StandingPlays returns each play's last standing update, which holds all that its earlier ones did, in the game's order.
func StandingPlays(log []Entry) []*Update {
	byKey := map[state.Key]*Update{}
	for _, u := range Standing(log) {
		if u.Play != nil {
			byKey[u.Play.Key] = u
		}
	}
	return slices.SortedFunc(maps.Values(byKey), func(a, b *Update) int {
		return a.Play.Compare(b.Play.Key)
	})
}
