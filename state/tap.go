package state

// Setup is what a scorer gives to start a game that has no feed.
type Setup struct {
	// Away and Home are names. That of a stored roster, or its label, brings its players.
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
	// Runners says where runners ended, if not where the action usually leaves them.
	Runners Fates `json:"runners,omitzero"`
	// TimePlay says that the third out of a fielder's choice or a double play was a tag, made after the run.
	TimePlay bool `json:"time_play,omitempty"`

	// Role is the place of the player who is named or timed.
	Role string `json:"role"`
	// Side is "away" or "home", for the actions that may concern either.
	Side string `json:"side,omitempty"`
	// A player is given by his Name, or as Player by his id on a roster.
	Name   string `json:"name"`
	Player string `json:"player,omitempty"`
	// Amateur keeps Name from being looked up among the major leaguers.
	Amateur bool `json:"amateur,omitempty"`
	// Seconds and Throws are for the action "time".
	Seconds float64 `json:"seconds,omitempty"`
	Throws  string  `json:"throws,omitempty"`
	// To is for the action "set".
	To Setting `json:"to,omitzero"`

	// Replaces puts the tap in the place of an earlier play, and Before in front of one.
	Replaces *Key `json:"replaces,omitempty"`
	Before   *Key `json:"before,omitempty"`

	// Seq, if not 0, is the last update that the scorer saw. The tap is refused
	// if there has been another, so one that is sent twice counts once.
	Seq int64 `json:"seq"`
	// ID is the sender's own name for the tap. One that the game has had already succeeds, and does nothing.
	ID string `json:"id,omitempty"`
}

// Fate is where a runner ended: "1", "2", "3", "home" or "out". The zero Fate is "as usual".
type Fate string

// Fates are by where each runner began.
type Fates struct {
	Batter Fate `json:"batter,omitempty"`
	First  Fate `json:"1,omitempty"`
	Second Fate `json:"2,omitempty"`
	Third  Fate `json:"3,omitempty"`
}

// From returns the fate of whoever began at a base, from Plate to Third.
func (f *Fates) From(b Base) *Fate {
	return [...]*Fate{Plate: &f.Batter, First: &f.First, Second: &f.Second, Third: &f.Third}[b]
}

// Setting is the parts of a situation that a scorer sets directly. What is nil or empty stays as it is.
type Setting struct {
	Inning         *int `json:"inning,omitempty"`
	Half           Half `json:"half,omitempty"`
	Outs           *int `json:"outs,omitempty"`
	Balls          *int `json:"balls,omitempty"`
	Strikes        *int `json:"strikes,omitempty"`
	Disengagements *int `json:"disengagements,omitempty"`
	Away           *int `json:"away,omitempty"`
	Home           *int `json:"home,omitempty"`
	// Bases are the occupied ones, such as "13", or "0" for none.
	Bases string `json:"bases,omitempty"`
}

// Refusal is why a scorer's entry is impossible, in words meant for him.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// Scoring is a tap with all that was looked up for it, so that its play can be made again from the log alone.
type Scoring struct {
	Tap
	// Member is the player who was named, picked or timed.
	Member *Member `json:"member,omitempty"`
	// AwayCard and HomeCard are the line-ups that were handed in.
	AwayCard *Card `json:"away_card,omitempty"`
	HomeCard *Card `json:"home_card,omitempty"`
	// SetAside is why the tap changes nothing, since an earlier play was mended.
	SetAside string `json:"set_aside,omitempty"`
}

// Member is a player with all that a scorer knows of him.
type Member struct {
	Player Player `json:"player"`
	Hands
	Times
}

// Times are a player's by stopwatch, in seconds. One that has not been taken is 0.
type Times struct {
	Steal    float64 `json:"steal_time,omitempty"`
	Delivery float64 `json:"delivery_time,omitempty"`
	Pop      float64 `json:"pop_time,omitempty"`
}

// Card is a side's batting order, of any length, and its battery. What is empty stays as it was.
type Card struct {
	Order   []Member `json:"order"`
	Pitcher Member   `json:"pitcher,omitzero"`
	Catcher Member   `json:"catcher,omitzero"`
}
