package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"leadoff/policy"
	"leadoff/state"
)

// Player is one player in one role.
type Player struct {
	state.Player
	Role policy.Role
	// Surname is his whole name where a surname would not tell him from a teammate. It is cut if very long.
	Surname string
	Number  string
	// Throws is a pitcher's hand, or "" if it is not known.
	Throws state.Hand
	// Record has each season that he played in, the latest first. It is what happened, and never an estimate.
	Record []Season
	// Plays is how many with a runner alone on first the model has seen him in.
	Plays int
	// IsStandIn is set for an average player who takes the place of one who is not known.
	IsStandIn bool
}

// Season is one season of a player's record. Totals from a roster have a Season of 0, and only Outcomes.
type Season struct {
	policy.SeasonLine
}

// Name returns the year, or a word for totals from a roster.
func (s Season) Name() string {
	if s.Season == 0 {
		return "Season"
	}
	return strconv.Itoa(s.Season)
}

// Success returns the share of attempts that were safe. There must have been some.
func (s Season) Success() float64 {
	return float64(s.Stolen) / float64(s.Outcomes.Attempts())
}

// In returns his record in one season, or nil if he has none.
func (p Player) In(season int) *Season {
	if i := slices.IndexFunc(p.Record, func(s Season) bool { return s.Season == season }); i >= 0 {
		return &p.Record[i]
	}
	return nil
}

// Years returns the span of his record, such as "2024–25". He must have one.
func (p Player) Years() string {
	earliest := p.Record[len(p.Record)-1]
	if len(p.Record) == 1 {
		return earliest.Name()
	}
	return fmt.Sprintf("%d–%02d", earliest.Season, p.latest().Season%100)
}

// total adds up the seasons of his record.
func (p Player) total() state.Outcomes {
	var total state.Outcomes
	for _, season := range p.Record {
		total = total.Plus(season.Outcomes)
	}
	return total
}

// latest returns his last season, which is all zeros if he has no record.
func (p Player) latest() Season {
	if len(p.Record) == 0 {
		return Season{}
	}
	return p.Record[0]
}

// IsInRotation reports whether a pitcher started most of his games in his last season.
func (p Player) IsInRotation() bool { return 2*p.latest().Starts > p.latest().Games }

// Scouting returns what a coach has entered on a pitcher.
func (p Player) Scouting() state.Scouting { return p.Profile.Value().Scouting }

// directory looks up what a model and a game's rosters say of players.
type directory struct {
	known   map[int]*policy.Player
	records map[recordKey][]Season
	// seasons are those that the model has records of, the latest first.
	seasons []int
}

type recordKey struct {
	player int
	role   policy.Role
}

func newDirectory(model *policy.Model) *directory {
	d := &directory{known: map[int]*policy.Player{}, records: map[recordKey][]Season{}}
	for i := range model.Players {
		d.known[model.Players[i].ID] = &model.Players[i]
	}
	latestFirst := func(a, b Season) int { return descending(a.Season, b.Season) }
	for _, line := range model.SeasonLines {
		key := recordKey{player: line.Player, role: line.Role}
		d.records[key] = append(d.records[key], Season{line})
		slices.SortFunc(d.records[key], latestFirst)
		if !slices.Contains(d.seasons, line.Season) {
			d.seasons = append(d.seasons, line.Season)
		}
	}
	slices.SortFunc(d.seasons, descending)
	return d
}

// player returns a player with his record.
func (d *directory) player(p state.Player, role policy.Role) Player {
	player := Player{Player: p, Role: role, Surname: Fitted(surnameWidth, p.Name)}
	if known := d.known[p.ID]; known != nil {
		player.Throws = known.Hands.Throws
		player.Plays = cmp.Or(known.Records[role], &policy.Record{}).Plays
	}
	switch totals := p.Profile.Value().Steals; {
	case p.LocalID == "":
		player.Record = d.records[recordKey{player: p.ID, role: role}]
	case totals != state.Steals{}:
		// An amateur may play like a major leaguer, but that record is not his.
		player.Record = []Season{{policy.SeasonLine{Outcomes: totals.Outcomes}}}
	}
	return player
}

// runners returns the batting side's runners.
func (d *directory) runners(m *Matchups) []Player {
	runners := make([]Player, len(m.Batting.Runners))
	for i, p := range m.Batting.Runners {
		runners[i] = d.player(p, policy.Runner)
		runners[i].Number = m.Batting.Numbers[p.LocalID]
	}
	setSurnames(runners)
	return runners
}

// fielders returns some of the fielding side's pitchers or catchers.
func (d *directory) fielders(m *Matchups, role policy.Role, players ...state.Player) []Player {
	fielders := make([]Player, len(players))
	for i, p := range players {
		fielders[i] = d.player(p, role)
		fielders[i].Number = m.Fielding.Numbers[p.LocalID]
		fielders[i].Throws = cmp.Or(m.Throws(p), fielders[i].Throws)
	}
	setSurnames(fielders)
	return fielders
}
