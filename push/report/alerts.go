package report

import (
	"cmp"
	"slices"
	"time"

	"leadoff/state"
	"leadoff/state/store"
)

// alert is one alert, with its advice and what happened next.
type alert struct {
	Seq     int64           `json:"seq"`
	Time    time.Time       `json:"time"`
	Inning  int             `json:"inning"`
	Half    state.Half      `json:"half"`
	Kind    store.AlertKind `json:"kind"`
	Play    state.Kind      `json:"play"`
	Text    string          `json:"text"`
	Runner  state.Player    `json:"runner"`
	Pitcher state.Player    `json:"pitcher"`
	// Situation, Advice and StealCall are those that the play led to.
	Situation *state.Situation `json:"situation"`
	Advice    *state.Advice    `json:"advice"`
	NoAdvice  state.Reason     `json:"no_advice"`
	StealCall *state.StealCall `json:"steal_call"`
	// Next is "pickoff", "steal", "caught_stealing", "balk" or "nothing". It is
	// empty if the alert is retracted, or the runner is still there.
	Next        string `json:"next"`
	Retracted   bool   `json:"retracted"`
	RetractedBy int64  `json:"retracted_by,omitempty"`

	key state.Key
}

const (
	nothingFollowed = "nothing"
	stillOnBase     = ""
)

var nextEventNames = map[state.EventKind]string{
	state.Steal:          "steal",
	state.CaughtStealing: "caught_stealing",
	state.PickedOff:      "pickoff",
	state.Balk:           "balk",
	state.ForcedBalk:     "balk",
}

func (r *Report) listAlerts(log []store.Entry) {
	retractedBy := store.Retracted(log)
	for i := range log {
		u := &log[i].Update
		for _, raised := range u.Alerts {
			row := newAlert(u, raised)
			if !r.coversRunnersOf(row.Half) {
				continue
			}
			row.RetractedBy, row.Retracted = retractedBy[u.Seq]
			if !row.Retracted {
				row.Next = r.nextEvent(u, raised)
			}
			r.alerts = append(r.alerts, row)
		}
	}
	// A correction comes late in the log, but belongs beside the play that it corrects.
	slices.SortStableFunc(r.alerts, func(a, b alert) int { return a.key.Compare(b.key) })
}

func newAlert(u *store.Update, raised store.Alert) alert {
	row := alert{
		Seq:       u.Seq,
		Time:      cmp.Or(u.Play.Time, u.FeedTime),
		Inning:    u.Play.Inning,
		Half:      u.Play.Half,
		Kind:      raised.Kind,
		Play:      u.Play.Kind,
		Text:      raised.Text,
		Runner:    raised.Runner,
		Pitcher:   u.Play.Pitcher,
		Advice:    u.Advice,
		NoAdvice:  u.NoAdvice,
		StealCall: u.StealCall,
		key:       u.Play.Key,
	}
	// After a third out the situation is the other side's. It says nothing of a throw, but its runner
	// may be one who was placed there to begin the inning.
	if s := u.Situation; s != nil && (s.Half == u.Play.Half || !isAboutAThrow(raised)) {
		row.Inning = s.Inning
		row.Half = s.Half
		row.Situation = s
		row.Pitcher = s.Pitcher
	}
	return row
}

func isAboutAThrow(a store.Alert) bool {
	return a.Kind == store.Disengagement || a.Kind == store.LastFreeThrow
}

// nextEvent returns an alert's Next: the first steal, pickoff or balk that involved its runner
// on that base.
func (r *Report) nextEvent(u *store.Update, raised store.Alert) string {
	// For a throw, the search includes its own play and ends with the plate appearance.
	isThrow := isAboutAThrow(raised)
	base := baseOf(raised.Runner, u.Situation)

	for _, later := range r.plays {
		order := later.Play.Compare(u.Play.Key)
		if order < 0 {
			continue
		}
		if order > 0 || isThrow {
			if event, found := firstEventOf(raised.Runner, later.Play); found {
				return nextEventNames[event.Kind]
			}
		}
		if later.NoAdvice == state.PlayInProgress {
			continue
		}
		leftBase := base == state.Plate || baseOf(raised.Runner, later.Situation) != base
		plateAppearanceEnded := isThrow && later.Play.EndsPlateAppearance
		if leftBase || plateAppearanceEnded {
			return nothingFollowed
		}
	}
	if r.last.Status.Over() {
		return nothingFollowed
	}
	return stillOnBase
}

// baseOf returns a runner's base, or state.Plate if he is not on base or s is nil.
func baseOf(runner state.Player, s *state.Situation) state.Base {
	if s == nil {
		return state.Plate
	}
	return s.BaseOf(runner)
}

func firstEventOf(runner state.Player, play *store.PlayRecord) (state.Event, bool) {
	for _, event := range play.Events {
		if event.Runner.Is(runner) {
			return event, true
		}
	}
	return state.Event{}, false
}
