package policy

import (
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// comingHitters is the batter, and those on deck and in the hole.
const comingHitters = 3

// Scouting is what a bench wants to know before it has a runner.
type Scouting struct {
	Hitters []ScoutedHitter `json:"hitters"`
	Pitcher ScoutedPitcher  `json:"pitcher"`
}

// ScoutedHitter is the advice for a hitter should he end up alone on first, at 0-0 with the outs as they are now.
type ScoutedHitter struct {
	Advice    *state.Advice    `json:"advice"`
	StealCall *state.StealCall `json:"steal_call"`
}

// ScoutedPitcher ranks a pitcher among the major leagues', from 1 for the worst to 99. A rank is 0 if nothing is known.
type ScoutedPitcher struct {
	Throws state.Hand `json:"throws,omitempty"`
	// Move is how often his throws get the runner.
	Move int `json:"move_percentile,omitempty"`
	// Hold is how seldom steals succeed against him.
	Hold int `json:"hold_percentile,omitempty"`
}

// Scout looks at the pitcher and the coming hitters of a situation, which must pass Check.
func (b *Book) Scout(s state.Situation) Scouting {
	scouting := Scouting{Hitters: []ScoutedHitter{}, Pitcher: b.model.scoutPitcher(b.rules, s)}
	s.Second = state.Player{}
	s.Third = state.Player{}
	for len(scouting.Hitters) < comingHitters && !s.Batter.IsZero() {
		s.First = s.Batter
		s = s.NextUp()
		counsel := b.Advise(s)
		scouting.Hitters = append(scouting.Hitters, ScoutedHitter{Advice: counsel.Advice, StealCall: counsel.StealCall})
	}
	return scouting
}

func (m *Model) scoutPitcher(rules state.Rules, s state.Situation) ScoutedPitcher {
	matchup := m.matchup(rules, s, Average(Runner))
	hand := term.OfHands(matchup.throws, "")
	rank := func(c Component) int {
		return m.percentileOf(Pitcher, c, matchup.players[Pitcher].effect[c]+m.Components[c].Terms.Effect(&hand))
	}

	scouted := ScoutedPitcher{Throws: matchup.throws}
	onRecord := m.estimateOf(s.Pitcher, Pitcher).evidence != state.LeagueOnly
	if onRecord {
		scouted.Move = rank(PickoffSuccess)
	}
	if onRecord || s.Pitcher.Time > 0 {
		scouted.Hold = rank(StolenBase)
	}
	return scouted
}

// percentileOf returns the highest percentile of skill that an effect reaches.
func (m *Model) percentileOf(role Role, c Component, effect float64) int {
	for percentile := 99; percentile > 1; percentile-- {
		needed := m.estimates[-percentile][role].effect[c]
		if (effect >= needed) == skillRaises(role, c) {
			return percentile
		}
	}
	return 1
}
