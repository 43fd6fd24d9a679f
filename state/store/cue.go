package store

import "leadoff/state"

// CueKind is the kind of moment that a Cue is about.
type CueKind string

// The kinds of cue. The first three are forecasts, and the rest tell what happened.
const (
	CueLikelyToGo     CueKind = "likely_to_go"
	CueOutOfThrows    CueKind = "out_of_throws"
	CueHighStakes     CueKind = "high_stakes"
	CueSteal          CueKind = "steal"
	CueCaughtStealing CueKind = "caught_stealing"
	CuePickedOff      CueKind = "picked_off"
	CueForcedBalk     CueKind = "forced_balk"
)

// IsForecast reports whether a cue of this kind is about what may happen in the plate appearance.
func (k CueKind) IsForecast() bool {
	return k == CueLikelyToGo || k == CueOutOfThrows || k == CueHighStakes
}

// Cue is one of the few moments of a game that are worth an interruption.
type Cue struct {
	Kind CueKind `json:"kind"`
	// Text stands alone, with the teams, the inning, the names and one figure.
	Text string `json:"text"`
	// Importance is Chance times the size of Stakes, in points of win chance.
	Importance float64      `json:"importance"`
	Runner     state.Player `json:"runner"`
	Pitcher    state.Player `json:"pitcher"`
	Inning     int          `json:"inning"`
	Half       state.Half   `json:"half"`
	// Chance is that of a steal attempt in the plate appearance, or 1 for what has happened.
	Chance float64 `json:"chance"`
	// Stakes is a change in the batting side's win chance: the play's, or in a forecast the
	// difference between being safe and being out.
	Stakes float64 `json:"stakes"`
}

// Note is something to say before a game: a player's real record, and where it ranks.
type Note struct {
	// Text has all of the other fields, as a sentence.
	Text   string       `json:"text"`
	Player state.Player `json:"player"`
	Team   string       `json:"team"`
	// Measure names the Figure, as in "Steals" and "67".
	Measure string `json:"measure"`
	Figure  string `json:"figure"`
	// Record is what the figure comes from, such as "67 for 83 in 2024".
	Record string `json:"record"`
	// Rank is in words, such as "most in the majors".
	Rank string `json:"rank"`
}
