package webhook

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"leadoff/internal/cue"
	"leadoff/state"
	"leadoff/state/store"
)

// messageVersion is the format of the JSON that an endpoint gets.
const messageVersion = 1

// MaxWait is how long a correction or a summary is worth posting. Unlike a cue, each is still true later.
const MaxWait = time.Hour

type messageType string

const (
	cueMessage        messageType = "cue"
	correctionMessage messageType = "correction"
	summaryMessage    messageType = "summary"
)

// message is one post. Its fields are those that a JSON endpoint gets.
type message struct {
	Version int         `json:"version"`
	ID      string      `json:"id"`
	Type    messageType `json:"type"`
	Game    string      `json:"game"`
	Text    string      `json:"text"`
	// Time is when its event happened, as near as is known, by this server's clock.
	Time   time.Time    `json:"time"`
	Source state.Source `json:"source"`
	Away   string       `json:"away"`
	Home   string       `json:"home"`
	// Kind and Importance are a cue's.
	Kind       store.CueKind `json:"kind,omitempty"`
	Importance *float64      `json:"importance,omitempty"`
	// Corrects is the id of a correction's cue.
	Corrects string `json:"corrects,omitempty"`

	// seq is the number of the entry that it comes from.
	seq     int64
	expires time.Time
}

func newMessage(kind messageType, id string, u *store.Update, text string) message {
	return message{
		Version: messageVersion,
		ID:      id,
		Type:    kind,
		Game:    u.Game,
		Text:    text,
		Time:    u.Time,
		Source:  u.Info.Source,
		Away:    u.Info.Away.Abbreviation,
		Home:    u.Info.Home.Abbreviation,
		seq:     u.Seq,
		expires: u.Time.Add(MaxWait),
	}
}

// messages returns all that a game calls for, in order. A retracted cue has only its correction.
func (g *game) messages(w Webhook) []message {
	var corrections, others []message
	for _, raised := range g.cues {
		switch {
		case raised.RetractedBy != nil:
			corrections = append(corrections, correctionOf(raised, g.cues))
		case raised.Importance >= w.MinImportance:
			others = append(others, messageOf(raised, g.happened[raised.Update.Seq], w.MaxAge))
		}
	}
	if g.summary != nil {
		others = append(others, *g.summary)
	}
	// The entry that takes a cue back may also raise the one that replaces it, which then comes second.
	all := slices.Concat(corrections, others)
	slices.SortStableFunc(all, func(a, b message) int { return cmp.Compare(a.seq, b.seq) })
	return all
}

func messageOf(raised cue.Raised, happened time.Time, maxAge time.Duration) message {
	m := newMessage(cueMessage, raised.ID, raised.Update, raised.Text)
	m.Time = happened
	m.expires = happened.Add(maxAge)
	m.Kind = raised.Kind
	m.Importance = &raised.Importance
	return m
}

// correctionOf gives the new words of a cue whose play still stands. Changing an early run changes the
// score in every later cue, and those are too old to be posted again.
func correctionOf(raised cue.Raised, cues cue.List) message {
	text := fmt.Sprintf("Correction: the play has been changed, so disregard this. “%s”", raised.Text)
	if i := slices.IndexFunc(cues, raised.IsRewordedBy); i >= 0 {
		text = fmt.Sprintf("Correction: “%s” That replaces this: “%s”", cues[i].Text, raised.Text)
	}
	m := newMessage(correctionMessage, raised.ID+"-correction", raised.RetractedBy, text)
	m.Corrects = raised.ID
	return m
}
