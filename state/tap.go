package state

// Setup is what a scorer gives to start a game that has no feed.
type Setup struct {
	Away    string `json:"away"`
	Home    string `json:"home"`
	Innings int    `json:"innings"` // 0 means 9
	// Limit is "2", "1" or "none"; "" means "2".
	Limit        string `json:"disengagement_limit"`
	PlacedRunner bool   `json:"placed_runner"`
}

// Tap is one entry by a scorer.
type Tap struct {
	Action string `json:"action"`
	// Base is the runner's, for actions on one; 0 means the runner who could steal.
	Base Base `json:"base"`
	// Role and Name are for the action "name".
	Role string `json:"role"`
	Name string `json:"name"`
	// Seq, if not 0, is the last update that the scorer saw. The tap is refused
	// if there has been another, so one that is sent twice counts once.
	Seq int64 `json:"seq"`
}

// Refusal is why a scorer's entry is impossible, in words meant for him.
type Refusal string

func (r Refusal) Error() string { return string(r) }
