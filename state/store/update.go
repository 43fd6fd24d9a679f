package store

import (
	"encoding/json"
	"fmt"
	"time"

	"leadoff/state"
)

// Version is the format of updates, and of the logs that hold them.
const Version = 1

// Update is an entry of a game's log, and the message that clients get.
type Update struct {
	Type    string `json:"type"` // always "update"
	Version int    `json:"version"`
	Game    string `json:"game"`
	Position
	Status state.Status `json:"status"`
	// Time is when Leadoff learnt of it, and what delays count from.
	Time time.Time `json:"time"`
	// FeedTime is the source's own stamp.
	FeedTime time.Time `json:"feed_time"`

	// Situation is what the next pitch or throw starts from; nil if there is none.
	Situation *state.Situation `json:"situation"`
	state.Counsel
	Caption string  `json:"caption"`
	Alerts  []Alert `json:"alerts,omitempty"`

	// Play is what led here; nil when only the status changed, or a correction
	// restates the situation. A later update with the same key adds to it.
	Play *PlayRecord `json:"play"`
	// Retracts numbers the earlier entries that this one corrects.
	Retracts []int64 `json:"retracts,omitempty"`

	Score state.Score `json:"score"`
	Info  state.Info  `json:"info"`
	Model string      `json:"model"`
}

// AlertKind names a moment that matters.
type AlertKind string

// The kinds of alert.
const (
	RunnerOnFirst AlertKind = "runner_on_first"
	Disengagement AlertKind = "disengagement"
	LastFreeThrow AlertKind = "last_free_throw"
	StealChance   AlertKind = "steal_chance"
)

// Alert marks a moment that matters, about one runner.
type Alert struct {
	Kind   AlertKind    `json:"kind"`
	Text   string       `json:"text"`
	Runner state.Player `json:"runner"`
}

// PlayRecord is what the log keeps of a play.
type PlayRecord struct {
	state.Key
	Kind state.Kind `json:"kind"`
	Text string     `json:"text"`
	Time time.Time  `json:"time,omitzero"`
	// Inning, Half and Outs are those that the play began in.
	Inning  int          `json:"inning"`
	Half    state.Half   `json:"half"`
	Outs    int          `json:"outs"`
	Batter  state.Player `json:"batter"`
	Pitcher state.Player `json:"pitcher"`
	// Runner is the one that a throw or step-off was meant to hold.
	Runner              state.Player  `json:"runner,omitzero"`
	Events              []state.Event `json:"events,omitempty"`
	EndsPlateAppearance bool          `json:"ends_plate_appearance,omitempty"`
	// WinAdded is what its steal attempts did to the batting side's chance of winning.
	WinAdded *float64 `json:"win_added,omitempty"`
}

// Entry is an update with its stored form, which goes to clients as it is.
type Entry struct {
	Update
	JSON []byte
}

// NewEntry encodes an update.
func NewEntry(u Update) (Entry, error) {
	u.Type, u.Version = "update", Version
	text, err := json.Marshal(u)
	return Entry{u, text}, err
}

func decodeEntry(text []byte) (Entry, error) {
	entry := Entry{JSON: text}
	err := json.Unmarshal(text, &entry.Update)
	if entry.Version > Version {
		return entry, versionError(entry.Version)
	} else if err != nil {
		return entry, fmt.Errorf("damaged entry: %w", err)
	}
	return entry, nil
}

func versionError(version any) error {
	return fmt.Errorf("log format version %v, and this Leadoff reads version %d", version, Version)
}

// Retracted returns, for each retracted entry's number, that of its correction.
func Retracted(log []Entry) map[int64]int64 {
	by := map[int64]int64{}
	for i := range log {
		for _, seq := range log[i].Retracts {
			by[seq] = log[i].Seq
		}
	}
	return by
}

// Standing returns the updates that no later one has retracted.
func Standing(log []Entry) []*Update {
	retracted, standing := Retracted(log), make([]*Update, 0, len(log))
	for i := range log {
		if retracted[log[i].Seq] == 0 {
			standing = append(standing, &log[i].Update)
		}
	}
	return standing
}
