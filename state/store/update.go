package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"leadoff/state"
)

// Version is the format of updates, and of the logs that hold them.
const Version = 1

// Update is an entry of a game's log, and the message that clients get.
type Update struct {
	// Type is always "update".
	Type    string `json:"type"`
	Version int    `json:"version"`
	Game    string `json:"game"`
	Position
	Status state.Status `json:"status"`
	// Time is when Leadoff received the change. Broadcast delays count from it.
	Time time.Time `json:"time"`
	// FeedTime is the source's own time stamp.
	FeedTime time.Time `json:"feed_time"`
	// SilentSince is set on the first update after an outage. It is when the previous update was last
	// confirmed.
	SilentSince time.Time `json:"silent_since,omitzero"`

	// Situation is what the next pitch or throw starts from; nil if there is none.
	Situation *state.Situation `json:"situation"`
	state.Counsel
	// Strategy is the batting side's, which the signs follow. It is nil for the default.
	Strategy *state.Strategy `json:"strategy,omitempty"`
	// NewStrategy is set on an update that only gives the last one's situation again, under a changed strategy.
	NewStrategy bool    `json:"new_strategy,omitempty"`
	Caption     string  `json:"caption"`
	Alerts      []Alert `json:"alerts,omitempty"`
	Cues        []Cue   `json:"cues,omitempty"`
	// Notes are in the updates before a game, and in that of its first situation. The best is first.
	Notes []Note `json:"notes,omitempty"`

	// Play is what led here; nil when only the status changed, or a correction
	// restates the situation. A later update with the same key adds to it.
	Play *PlayRecord `json:"play"`
	// Retracts numbers the earlier entries that this one corrects.
	Retracts []int64 `json:"retracts,omitempty"`
	// TapID is the ID of the scorer's tap that led to the update, if it had one.
	TapID string `json:"tap_id,omitempty"`
	// Scorekeeping is set in a game scored by hand. Older logs lack it.
	Scorekeeping *state.Scorekeeping `json:"scorekeeping,omitempty"`

	Score state.Score `json:"score"`
	Info  state.Info  `json:"info"`
	Model string      `json:"model"`
	// ModelThrough is the date of the model's last game as YYYY-MM-DD, or only its season.
	ModelThrough string `json:"model_through,omitempty"`
}

// BattingStrategy returns the strategy that the update's signs follow.
func (u *Update) BattingStrategy() state.Strategy {
	if u.Strategy == nil {
		return state.DefaultStrategy()
	}
	return *u.Strategy
}

// AlertKind is the kind of situation that an Alert is about.
type AlertKind string

// The kinds of alert.
const (
	RunnerOnFirst AlertKind = "runner_on_first"
	Disengagement AlertKind = "disengagement"
	LastFreeThrow AlertKind = "last_free_throw"
	StealChance   AlertKind = "steal_chance"
)

// Alert draws attention to a notable situation for one runner.
type Alert struct {
	Kind   AlertKind    `json:"kind"`
	Text   string       `json:"text"`
	Runner state.Player `json:"runner"`
}

// PlayRecord is what the log keeps of a play.
type PlayRecord struct {
	state.Key
	// ID is the source's id for the play, if it has one. Older logs lack it.
	ID   string     `json:"id,omitempty"`
	Kind state.Kind `json:"kind"`
	Text string     `json:"text"`
	Time time.Time  `json:"time,omitzero"`
	// Inning, Half and Outs are those that the play began in. A scorer's tap that moves the game to
	// another half-inning has the new one's, and one that is set aside keeps its own.
	Inning  int          `json:"inning"`
	Half    state.Half   `json:"half"`
	Outs    int          `json:"outs"`
	Batter  state.Player `json:"batter"`
	Pitcher state.Player `json:"pitcher"`
	// Runner is the one that a throw or step-off was meant to hold.
	Runner              state.Player  `json:"runner,omitzero"`
	Events              []state.Event `json:"events,omitempty"`
	EndsPlateAppearance bool          `json:"ends_plate_appearance,omitempty"`
	// Going is whether a runner broke with the pitch, whatever came of it. Older logs lack it.
	Going bool `json:"going,omitempty"`
	// WinAdded is how much the play's steal attempts changed the batting side's win chance.
	WinAdded *float64 `json:"win_added,omitempty"`
	// PickoffWinAdded is the same for a pickoff or a forced balk, on a play with no attempt. Older logs lack it.
	PickoffWinAdded *float64 `json:"pickoff_win_added,omitempty"`
	// Tap is what a scorer entered. Older logs lack it.
	Tap *state.Scoring `json:"tap,omitempty"`
}

// WinChange returns what a play's steal attempts, pickoffs or forced balk did to the batting side's
// win chance. It reports false if the log does not say, or if an error saved a runner. WinAdded values
// that as his out, which nobody watching saw.
func (p *PlayRecord) WinChange() (float64, bool) {
	change := cmp.Or(p.WinAdded, p.PickoffWinAdded)
	if change == nil || slices.ContainsFunc(p.Events, func(event state.Event) bool { return event.SafeOnError }) {
		return 0, false
	}
	return *change, true
}

// updateType distinguishes an update from the other messages that clients get.
const updateType = "update"

// Entry is an update together with its stored JSON, which is sent to clients unchanged.
type Entry struct {
	Update
	JSON []byte
}

// NewEntry encodes an update.
func NewEntry(u Update) (Entry, error) {
	u.Type = updateType
	u.Version = Version
	text, err := json.Marshal(u)
	if err != nil {
		return Entry{Update: u}, fmt.Errorf("encode update: %w", err)
	}
	return Entry{Update: u, JSON: text}, nil
}

// DecodeEntry reads an entry's JSON, and keeps that text. It refuses a newer format.
func DecodeEntry(text []byte) (Entry, error) {
	entry := Entry{JSON: text}
	err := json.Unmarshal(text, &entry.Update)
	// Check the version before the error: a newer format may have changed a field's type, and that is
	// not damage.
	if entry.Version > Version {
		return entry, fmt.Errorf("log format version %d, and this Leadoff reads version %d", entry.Version, Version)
	}
	if err != nil {
		return entry, fmt.Errorf("damaged entry: %w", err)
	}
	return entry, nil
}

// Retracted maps the number of each retracted entry to the number of its correction.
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

// StandingPlays returns the last unretracted update of each play, in game order. That update
// includes everything in the play's earlier ones.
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
