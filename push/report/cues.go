package report

import (
	"fmt"
	"slices"
	"time"

	"leadoff/internal/base/words"
	"leadoff/internal/cue"
	"leadoff/state"
	"leadoff/state/store"
)

// cueRow is one cue, with what came of it.
type cueRow struct {
	ID   string    `json:"id"`
	Seq  int64     `json:"seq"`
	Time time.Time `json:"time"`
	store.Cue
	// Next is only for a forecast. It is as in an alert, within the plate appearance, or else "went".
	Next string `json:"next"`
	// Outcome is in sentences. It is empty for a retracted cue.
	Outcome   string `json:"outcome"`
	Retracted bool   `json:"retracted"`

	// key is that of the last play before the cue.
	key state.Key
}

// wentWithPitch is the Next of a runner who broke with a pitch that left no steal to decide.
const wentWithPitch = "went"

func (r *Report) listCues(log []store.Entry) {
	for _, raised := range cue.ListOf(log) {
		if !r.coversRunnersOf(raised.Half) {
			continue
		}
		row := cueRow{
			ID:        raised.ID,
			Seq:       raised.Update.Seq,
			Time:      raised.Update.FeedTime,
			Cue:       raised.Cue,
			Retracted: raised.RetractedBy != nil,
			key:       lastPlayBy(log, raised.Update.Seq),
		}
		if play := raised.Update.Play; play != nil && !play.Time.IsZero() {
			row.Time = play.Time
		}
		switch {
		case row.Retracted:
		case row.Kind.IsForecast():
			row.Next, row.Outcome = r.afterForecast(raised, row.key)
		default:
			row.Outcome = r.restOfInning(raised.Update)
		}
		r.cues = append(r.cues, row)
	}
	slices.SortStableFunc(r.cues, func(a, b cueRow) int { return a.key.Compare(b.key) })
}

// lastPlayBy returns the key of the last play that was logged by an entry.
func lastPlayBy(log []store.Entry, seq int64) state.Key {
	for i := range slices.Backward(log) {
		if log[i].Seq <= seq && log[i].Play != nil {
			return log[i].Play.Key
		}
	}
	return state.Key{}
}

// afterForecast follows the runner until he leaves first, and returns a row's Next and its Outcome.
func (r *Report) afterForecast(raised cue.Raised, key state.Key) (next, outcome string) {
	next, outcome = nothingFollowed, "He did not run."
	sameBatter := true
	for _, later := range r.pitches {
		order := later.Play.Compare(key)
		if order < 0 {
			continue
		}
		// The feed may tell of a pitch, and so raise the cue, before it tells of the steal on that pitch.
		event, found := firstEventOf(raised.Runner, later.Play)
		if found && (order > 0 || !hasEventOf(raised.Runner, raised.Update.Play)) {
			if sameBatter {
				return nextEventNames[event.Kind], fmt.Sprintf("He %s.", pastTense(event))
			}
			return next, fmt.Sprintf("Nothing in that at-bat. With a later batter up, he %s.", pastTense(event))
		}
		if order > 0 && sameBatter && later.Play.Going {
			next, outcome = wentWithPitch, "He ran with a pitch, but it left no steal to decide."
		}
		if order > 0 && later.Play.EndsPlateAppearance {
			sameBatter = false
		}
		if later.NoAdvice != state.PlayInProgress && baseOf(raised.Runner, later.Situation) != state.First {
			return next, outcome
		}
	}
	if sameBatter && !r.last.Status.Over() {
		return stillOnBase, "He is still on first."
	}
	return next, outcome
}

func hasEventOf(runner state.Player, play *store.PlayRecord) bool {
	if play == nil {
		return false
	}
	_, found := firstEventOf(runner, play)
	return found
}

// restOfInning returns a sentence on what the batting side scored after an update's play. The log
// does not say who scored.
func (r *Report) restOfInning(u *store.Update) string {
	if u.Play == nil {
		return ""
	}
	end := u
	for _, later := range r.plays {
		if later.Play.Inning == u.Play.Inning && later.Play.Half == u.Play.Half && later.Play.Compare(end.Play.Key) > 0 {
			end = later
		}
	}
	runs := end.Score.Away + end.Score.Home - u.Score.Away - u.Score.Home
	goesOn := end.Situation != nil && end.Situation.Half == u.Play.Half || end.NoAdvice == state.PlayInProgress

	switch {
	case runs > 0:
		return fmt.Sprintf("The rest of the inning brought %s.", words.Count(runs, "run"))
	case goesOn && !r.last.Status.Over():
		return "The inning goes on."
	case end == u && u.NoAdvice == state.GameOver:
		return "It ended the game."
	case end == u && !goesOn:
		return "It ended the inning."
	default:
		return "The rest of the inning brought no run."
	}
}

// pastTense returns what a runner did, without his name.
func pastTense(event state.Event) string {
	switch {
	case event.Kind == state.Steal:
		return fmt.Sprintf("stole %s", event.From+1)
	case event.SafeOnError:
		return fmt.Sprintf("was caught stealing %s, but safe on an error", event.From+1)
	case event.Kind == state.CaughtStealing:
		return fmt.Sprintf("was caught stealing %s", event.From+1)
	case event.Going:
		return fmt.Sprintf("was picked off and caught stealing %s", event.From+1)
	case event.Kind == state.PickedOff:
		return fmt.Sprintf("was picked off %s", event.From)
	default:
		return fmt.Sprintf("took %s on a balk", event.From+1)
	}
}
