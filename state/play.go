package state

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// Kind is the action that started a play.
type Kind string

// The model counts only Pitch and Pickoff as plays. The other kinds are here
// because they can change the situation too.
const (
	Pitch        Kind = "pitch"
	Pickoff      Kind = "pickoff" // the pitcher's throw to a base, whatever came of it
	StepOff      Kind = "stepoff"
	CatcherThrow Kind = "catcher_throw"
	Automatic    Kind = "automatic" // a ball or strike awarded without a pitch
	NoPitch      Kind = "no_pitch"  // anything else, such as a balk
	Manual       Kind = "manual"    // a scorer moves or names a player
	PlayBall     Kind = "play_ball" // leads to a game's first situation
)

// Disengages reports whether a play of this kind uses up a disengagement.
func (k Kind) Disengages() bool { return k == Pickoff || k == StepOff }

// Call is the result of a pitch for the batter.
type Call string

// A hit batter counts as InPlay because, like a batted ball, it ends the plate appearance at any count.
const (
	Ball   Call = "ball"
	Strike Call = "strike"
	Foul   Call = "foul"
	InPlay Call = "in_play"
)

// EventKind names a result in the running game.
type EventKind string

// The results in the running game.
const (
	Steal          EventKind = "steal"
	CaughtStealing EventKind = "caught_stealing"
	PickedOff      EventKind = "picked_off" // also when he was breaking for the next base
	Balk           EventKind = "balk"
	ForcedBalk     EventKind = "forced_balk" // one disengagement too many
)

// Event is a running-game result for one runner on a play.
type Event struct {
	Kind   EventKind `json:"kind"`
	Runner Player    `json:"runner"`
	From   Base      `json:"from"`
	// Going is set if the runner was picked off as he broke for the next base. The box score also
	// charges him with a caught stealing.
	Going bool `json:"going,omitempty"`
	// SafeOnError is set if the runner is charged with a caught stealing but was safe on an error.
	SafeOnError bool `json:"safe_on_error,omitempty"`
	// ByPitcher is set if the source credits a pickoff to the pitcher. Its list of pitches may still
	// lack his throw, so that the play is of another kind than Pickoff.
	ByPitcher bool `json:"-"`
}

// IsAttempt reports whether the box score counts the event as a stolen base or a caught stealing.
func (e Event) IsAttempt() bool {
	return e.Kind == Steal || e.Kind == CaughtStealing || e.Going
}

// Sentence returns a play-by-play sentence for the event.
func (e Event) Sentence() string {
	switch e.Kind {
	case Steal:
		return fmt.Sprintf("%s steals %s.", e.Runner.Name, e.From+1)
	case CaughtStealing:
		if e.SafeOnError {
			return fmt.Sprintf("%s is caught stealing %s, but is safe on an error.", e.Runner.Name, e.From+1)
		}
		return fmt.Sprintf("%s is caught stealing %s.", e.Runner.Name, e.From+1)
	case PickedOff:
		if e.Going {
			return fmt.Sprintf("%s is picked off and caught stealing %s.", e.Runner.Name, e.From+1)
		}
		return fmt.Sprintf("%s is picked off %s.", e.Runner.Name, e.From)
	case ForcedBalk:
		return fmt.Sprintf("One disengagement too many: %s takes %s on the balk.", e.Runner.Name, e.From+1)
	default:
		return fmt.Sprintf("%s takes %s on a balk.", e.Runner.Name, e.From+1)
	}
}

// Key identifies a play within its game. It counts plays rather than the feed's events, so a mound
// visit that is entered late does not change it.
type Key struct {
	AtBat  int `json:"at_bat"` // from 0
	Number int `json:"number"` // from 1 in each at-bat; 0 for PlayBall
}

// Compare orders keys as the plays happened.
func (k Key) Compare(o Key) int {
	return cmp.Or(cmp.Compare(k.AtBat, o.AtBat), cmp.Compare(k.Number, o.Number))
}

// Play is a pitch, a throw or the like, with all that followed from it.
type Play struct {
	Key
	Kind   Kind
	ID     string // the source's own id, if it has one
	Index  int    // the source's number for the event in its at-bat
	Time   time.Time
	Text   string
	Call   Call // for a Pitch
	Target Base // for a Pickoff
	Going  bool // a runner broke with the pitch
	Events []Event
	// Scoring is the tap that made the play, in a game scored by hand.
	Scoring *Scoring

	Before              Situation
	After               Situation // in the same half-inning, so possibly with three outs
	EndsPlateAppearance bool
	EndsGame            bool

	// Next lists each situation between this play and the following one: for example after the ball,
	// after the steal, and after the pinch runner. A live feed may show any of them. It is empty while
	// the result is unknown, and for sources that are never live.
	Next []Situation
}

// Runs returns the number of runs that scored on the play.
func (p *Play) Runs() int {
	return p.After.Score.Away + p.After.Score.Home - p.Before.Score.Away - p.Before.Score.Home
}

// Has reports whether the play holds an event of this kind for the runner who
// started from the given base.
func (p *Play) Has(kind EventKind, from Base) bool {
	return slices.ContainsFunc(p.Events, func(e Event) bool { return e.Kind == kind && e.From == from })
}

// Settled returns the situation that the next play starts from, or nil.
func (p *Play) Settled() *Situation {
	if len(p.Next) == 0 || p.EndsGame {
		return nil
	}
	return &p.Next[len(p.Next)-1]
}
