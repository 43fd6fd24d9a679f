// Package report makes the documents that stand alone: a game's report, the
// dugout card, and a model's validation.
package report

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"leadoff/state"
	"leadoff/state/store"
)

// Report is what a game's log says happened in the running game.
type Report struct {
	last   *store.Update
	plays  []*store.Update // each play's last standing entry, in the game's order
	alerts []alert
	// attempts are ranked by what they added to the chance of winning.
	attempts          []attempt
	runners, pitchers []totals
	total             totals
	corrections       int
}

// alert is one alert with its advice and its sequel.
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
	// Next is "pickoff", "steal", "caught_stealing", "balk" or "nothing"; "" if
	// the alert is retracted or the runner is still there.
	Next        string `json:"next"`
	Retracted   bool   `json:"retracted"`
	RetractedBy int64  `json:"retracted_by,omitempty"`

	key state.Key
}

// attempt is one play's steal attempts.
type attempt struct {
	Seq     int64         `json:"seq"`
	Inning  int           `json:"inning"`
	Half    state.Half    `json:"half"`
	Pitcher state.Player  `json:"pitcher"`
	Events  []state.Event `json:"events"`
	// Call is the one that stood before the play, for one of these runners.
	Call     *state.StealCall `json:"call"`
	WinAdded float64          `json:"win_added"`
}

// totals are a runner's, a pitcher's or the game's.
type totals struct {
	Player    state.Player `json:"player"`
	Team      string       `json:"team,omitempty"`
	Throws    int          `json:"pickoff_throws"`
	StepOffs  int          `json:"step_offs"`
	PickedOff int          `json:"pickoffs"`
	Steals    int          `json:"steals"`
	Caught    int          `json:"caught_stealing"`
	Balks     int          `json:"balks"`
}

// New reads a log, which must not be empty.
func New(log []store.Entry) *Report {
	r := &Report{last: &log[len(log)-1].Update}
	byKey := map[state.Key]*store.Update{}
	for _, u := range store.Standing(log) {
		if u.Play != nil {
			byKey[u.Play.Key] = u
		}
	}
	r.plays = slices.SortedFunc(maps.Values(byKey), func(a, b *store.Update) int { return a.Play.Compare(b.Play.Key) })

	retracted := store.Retracted(log)
	for i := range log {
		u := &log[i].Update
		if u.Retracts != nil {
			r.corrections++
		}
		for _, a := range u.Alerts {
			r.addAlert(u, a, retracted[u.Seq])
		}
	}
	slices.SortStableFunc(r.alerts, func(a, b alert) int { return a.key.Compare(b.key) })
	for i := range r.plays {
		r.count(r.plays[i].Play)
		r.addAttempt(i)
	}
	slices.SortStableFunc(r.attempts, func(a, b attempt) int { return cmp.Compare(b.WinAdded, a.WinAdded) })
	for _, list := range [][]totals{r.runners, r.pitchers} {
		slices.SortStableFunc(list, func(a, b totals) int { return cmp.Compare(a.Team, b.Team) })
	}
	return r
}

func (r *Report) addAlert(u *store.Update, a store.Alert, retractedBy int64) {
	row := alert{
		Seq: u.Seq, Time: cmp.Or(u.Play.Time, u.FeedTime), Inning: u.Play.Inning, Half: u.Play.Half,
		Kind: a.Kind, Play: u.Play.Kind, Text: a.Text, Runner: a.Runner, Pitcher: u.Play.Pitcher,
		Advice: u.Advice, NoAdvice: u.NoAdvice, StealCall: u.StealCall,
		Retracted: retractedBy != 0, RetractedBy: retractedBy, key: u.Play.Key,
	}
	if s := u.Situation; s != nil && s.Half == u.Play.Half { // else the play made the third out
		row.Situation, row.Pitcher = s, s.Pitcher
	}
	if !row.Retracted {
		row.Next = r.sequel(u, a)
	}
	r.alerts = append(r.alerts, row)
}

var sequels = map[state.EventKind]string{
	state.Steal: "steal", state.CaughtStealing: "caught_stealing", state.PickedOff: "pickoff", state.Balk: "balk", state.ForcedBalk: "balk",
}

// sequel is the first thing that the running game did to the alert's runner on
// that base. A disengagement answers only for its own plate appearance.
func (r *Report) sequel(u *store.Update, a store.Alert) string {
	ownThrow := a.Kind == store.Disengagement || a.Kind == store.LastFreeThrow
	base := state.Plate
	if u.Situation != nil {
		base = u.Situation.BaseOf(a.Runner)
	}
	for _, later := range r.plays {
		play, order := later.Play, later.Play.Compare(u.Play.Key)
		if order < 0 {
			continue
		}
		for _, e := range play.Events {
			if e.Runner.Is(a.Runner) && (order > 0 || ownThrow) {
				return sequels[e.Kind]
			}
		}
		if later.NoAdvice == state.PlayInProgress {
			continue
		}
		if s := later.Situation; s == nil || base == state.Plate || s.BaseOf(a.Runner) != base || ownThrow && play.EndsPlateAppearance {
			return "nothing"
		}
	}
	if r.last.Status.Over() {
		return "nothing"
	}
	return ""
}

func (r *Report) count(play *store.PlayRecord) {
	batting, fielding := r.last.Info.Away, r.last.Info.Home
	if play.Half == state.Bottom {
		batting, fielding = fielding, batting
	}
	add := func(runner state.Player, whole bool, field func(*totals) *int) {
		if !runner.IsZero() {
			*field(rowFor(&r.runners, runner, batting))++
		}
		if whole {
			*field(rowFor(&r.pitchers, play.Pitcher, fielding))++
			*field(&r.total)++
		}
	}
	switch play.Kind {
	case state.Pickoff:
		add(play.Runner, true, func(t *totals) *int { return &t.Throws })
	case state.StepOff:
		add(play.Runner, true, func(t *totals) *int { return &t.StepOffs })
	}
	balked := false
	for _, e := range play.Events {
		switch e.Kind {
		case state.Steal:
			add(e.Runner, true, func(t *totals) *int { return &t.Steals })
		case state.CaughtStealing:
			add(e.Runner, true, func(t *totals) *int { return &t.Caught })
		case state.PickedOff:
			add(e.Runner, true, func(t *totals) *int { return &t.PickedOff })
		case state.Balk, state.ForcedBalk: // one balk moves every runner
			add(e.Runner, !balked, func(t *totals) *int { return &t.Balks })
			balked = true
		}
	}
}

func rowFor(list *[]totals, player state.Player, team state.Team) *totals {
	i := slices.IndexFunc(*list, func(t totals) bool { return t.Player.Is(player) })
	if i < 0 {
		i, *list = len(*list), append(*list, totals{Player: player, Team: team.Abbreviation})
	}
	return &(*list)[i]
}

func (r *Report) addAttempt(i int) {
	u := r.plays[i]
	if u.Play.WinAdded == nil {
		return
	}
	row := attempt{Seq: u.Seq, Inning: u.Play.Inning, Half: u.Play.Half, Pitcher: u.Play.Pitcher, WinAdded: *u.Play.WinAdded}
	for _, e := range u.Play.Events {
		if e.Kind != state.Steal && e.Kind != state.CaughtStealing {
			continue
		}
		row.Events = append(row.Events, e)
		if call := r.plays[max(i-1, 0)].StealCall; call != nil && call.Runner.Is(e.Runner) && call.From == e.From {
			row.Call = call
		}
	}
	r.attempts = append(r.attempts, row)
}
