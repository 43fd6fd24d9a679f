package state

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
