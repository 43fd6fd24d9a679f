package state

import "time"

// Status is where a game stands.
type Status string

// The statuses of a game.
const (
	Scheduled Status = "scheduled"
	Live      Status = "live"
	Review    Status = "review"
	Delayed   Status = "delayed"
	Suspended Status = "suspended"
	Postponed Status = "postponed"
	Cancelled Status = "cancelled"
	Final     Status = "final"
	Unknown   Status = "unknown"
)

// CalledOff reports whether the game will not be played on its date.
func (s Status) CalledOff() bool { return s == Postponed || s == Cancelled }

// Over reports whether there is nothing more to follow.
func (s Status) Over() bool { return s == Final || s.CalledOff() }

// Source is where a game's plays come from.
type Source string

// The sources of a game.
const (
	FromFeed   Source = "feed"
	FromReplay Source = "replay"
	FromScorer Source = "scorer"
	Simulated  Source = "simulated"
)

// Team is one side of a game.
type Team struct {
	Name         string `json:"name"`
	Abbreviation string `json:"abbreviation"`
}

// Info is what does not change while a game is played.
type Info struct {
	Source Source    `json:"source"`
	Date   string    `json:"date"` // the official date, YYYY-MM-DD
	Start  time.Time `json:"start,omitzero"`
	// StartTBD is set if the start time has not been decided, so that Start is only a placeholder.
	StartTBD bool  `json:"start_tbd,omitempty"`
	Number   int   `json:"number,omitempty"` // 1 or 2 in a doubleheader
	Away     Team  `json:"away"`
	Home     Team  `json:"home"`
	Rules    Rules `json:"rules"`
}

// Sides returns the batting and the fielding team of a half-inning.
func (i Info) Sides(half Half) (batting, fielding Team) {
	if half == Bottom {
		return i.Home, i.Away
	}
	return i.Away, i.Home
}

// Roster lists the players who may appear for one side. Starters come first in each list, and
// Runners are in batting order.
type Roster struct {
	Runners, Pitchers, Catchers []Player
	// NoStarter is set until the starting pitcher has been named, and NoLineup until the batting order
	// has been posted. Those lists are then in no useful order.
	NoStarter bool
	NoLineup  bool

	// The rest is only for a team with no feed. The maps are keyed by LocalID.

	Numbers map[string]string
	Throws  map[string]Hand
	// Defence is the season's steals against the team.
	Defence Steals
}

// Game is all that a source knows about one game at one moment.
type Game struct {
	ID string
	Info
	Season        int
	RegularSeason bool
	Status        Status
	// Unofficial is set on a game that is over, but that its source may still correct or reopen.
	Unofficial bool
	AsOf       time.Time // the source's own time stamp
	// TapID is the ID of the latest scorer's tap, if it had one.
	TapID string
	// Scorekeeping is nil unless the game is scored by hand.
	Scorekeeping *Scorekeeping

	AwayRoster, HomeRoster Roster
	// Hands is keyed by player id. Several games may share one map.
	Hands map[int]Hands

	Plays []Play
	// Pending is set while the last play has no result yet.
	Pending bool
}

// Now returns the situation that the next play starts from, or nil if there is none.
func (g *Game) Now() *Situation {
	if len(g.Plays) == 0 || g.Status.Over() {
		return nil
	}
	return g.Plays[len(g.Plays)-1].Settled()
}

// Score returns the score after the last play.
func (g *Game) Score() Score {
	if len(g.Plays) == 0 {
		return Score{}
	}
	return g.Plays[len(g.Plays)-1].After.Score
}

// Rosters returns the batting and the fielding side's rosters in a half.
func (g *Game) Rosters(half Half) (batting, fielding Roster) {
	if half == Bottom {
		return g.HomeRoster, g.AwayRoster
	}
	return g.AwayRoster, g.HomeRoster
}

// Through returns the game as it stood, live, after its first n plays.
func (g *Game) Through(n int) *Game {
	past := *g
	past.Plays = g.Plays[:n]
	past.Status = Live
	past.Unofficial = false
	past.Pending = g.Pending && n == len(g.Plays)
	past.AsOf = g.Plays[n-1].Time
	return &past
}

// Answer is one response from a game's source.
type Answer struct {
	Game    *Game // nil when the source says that nothing has changed
	Arrived time.Time
	// Pace is roughly how long until the source's next response, or zero if that is unknown.
	Pace time.Duration
}
