package broadcast

import (
	"context"
	"errors"
	"slices"
	"time"

	"leadoff/internal/cue"
	"leadoff/push/internal/live"
	"leadoff/state/store"
)

// Item is a note or a cue, which an operator can take as a graphic by its id.
type Item struct {
	ID   string `json:"id"`
	Text string `json:"text"`
	// Kind and Importance are a cue's.
	Kind       store.CueKind `json:"kind,omitempty"`
	Importance float64       `json:"importance,omitempty"`
	Retracted  bool          `json:"retracted,omitempty"`
	// Current is whether it has a graphic now.
	Current bool `json:"current"`

	picture *Picture
}

// Rundown is a game's notes, the best first, and its cues in order, as far as a delay has reached.
type Rundown struct {
	Notes []Item `json:"notes"`
	Cues  []Item `json:"cues"`
}

// pictureOf returns nil for an item that is not current, or is of another game.
func (r *Rundown) pictureOf(id string) *Picture {
	for _, item := range slices.Concat(r.Notes, r.Cues) {
		if item.ID == id {
			return item.picture
		}
	}
	return nil
}

// rundownLog is the few entries of a game's log that its rundown is made from.
type rundownLog struct {
	// end is how far the log has been read.
	end     store.Position
	entries []store.Entry
}

// at returns the rundown at one moment of the game.
func (l *rundownLog) at(m moment) *Rundown {
	rundown := &Rundown{Notes: []Item{}, Cues: []Item{}}
	if l.end.Epoch != m.Epoch {
		return rundown
	}
	var cues cue.List
	var lastNotes *store.Update
	for i := range l.entries {
		if u := &l.entries[i].Update; u.Seq <= m.Seq {
			cues.Add(u)
			if len(u.Notes) > 0 {
				lastNotes = u
			}
		}
	}

	if lastNotes != nil {
		for _, note := range lastNotes.Notes {
			rundown.Notes = append(rundown.Notes, Item{ID: cue.NewID(m.Game, note.Text), Text: note.Text, Current: true, picture: notePicture(note)})
		}
	}
	for _, raised := range cues {
		picture := cuePicture(raised, m)
		rundown.Cues = append(rundown.Cues, Item{
			ID:         raised.ID,
			Text:       raised.Text,
			Kind:       raised.Kind,
			Importance: raised.Importance,
			Retracted:  raised.RetractedBy != nil,
			Current:    picture != nil,
			picture:    picture,
		})
	}
	return rundown
}

// loadRundownLog reads what a game's log has gained. A game's own topic keeps only its last few minutes.
func (g *Graphics) loadRundownLog(_ context.Context, inputs *live.Inputs, id string, old *rundownLog) live.Result[rundownLog] {
	if old == nil {
		old = &rundownLog{}
	}
	next, err := g.readRundownLog(inputs, id, old)
	if err != nil {
		// The game's own topic tells the operator of the failure.
		return live.Result[rundownLog]{Value: old, Next: time.Now().Add(live.PollEvery), Missing: errors.Is(err, store.ErrNotFound)}
	}
	changed := next.end.Epoch != old.end.Epoch || len(next.entries) != len(old.entries)
	return live.Result[rundownLog]{Value: next, Changed: changed}
}

func (g *Graphics) readRundownLog(inputs *live.Inputs, id string, old *rundownLog) (*rundownLog, error) {
	game, err := g.games.Input(inputs, id)
	if err != nil {
		return nil, err
	}
	log := game.Value()
	latest, err := log.Latest()
	if err != nil {
		return nil, err
	}
	if latest.Epoch != old.end.Epoch {
		old = &rundownLog{}
	}

	entries, err := log.EntriesAfter(old.end.Seq)
	if err != nil {
		return nil, err
	}
	next := &rundownLog{end: latest.Position, entries: slices.Clip(old.entries)}
	for _, entry := range entries {
		if len(entry.Cues)+len(entry.Notes)+len(entry.Retracts) > 0 {
			next.entries = append(next.entries, *entry)
		}
	}
	return next, nil
}
