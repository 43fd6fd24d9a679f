package plan

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/policy"
	"leadoff/state"
)

// Staff is the fielding side's pitchers and catchers. Neither list is empty, since average players
// stand in where a roster has none.
type Staff struct {
	// Pitchers has the starter, then the bullpen, then the rest of the rotation.
	Pitchers []Player
	// Catchers has the starter first.
	Catchers []Player
	// IsUnseen is set if the pitchers are stand-ins, one for each hand.
	IsUnseen bool
	// Notices say who had to be assumed.
	Notices []string
}

// newStaff takes the starters that a user asked for, each of which may be empty.
func newStaff(m *Matchups, d *directory, starter, catcher string) (*Staff, error) {
	pitchers, err := withFirst(m, m.Fielding.Pitchers, starter, policy.Pitcher)
	if err != nil {
		return nil, err
	}
	catchers, err := withFirst(m, m.Fielding.Catchers, catcher, policy.Catcher)
	if err != nil {
		return nil, err
	}

	s := &Staff{Pitchers: d.fielders(m, policy.Pitcher, pitchers...), Catchers: d.fielders(m, policy.Catcher, catchers...)}
	s.settlePitchers(m.Them, starter == "" && m.Fielding.NoStarter)
	s.settleCatchers(m.Them, catcher == "" && m.Fielding.NoLineup)
	return s, nil
}

// withFirst returns a list of players headed by the one whom a query names, if there is a query.
func withFirst(m *Matchups, players []state.Player, query string, role policy.Role) ([]state.Player, error) {
	if query == "" {
		return players, nil
	}
	chosen, err := m.Find(query, role)
	return slices.Insert(slices.DeleteFunc(slices.Clone(players), chosen.Is), 0, chosen), err
}

func (s *Staff) settlePitchers(team state.Team, mustGuess bool) {
	if len(s.Pitchers) == 0 {
		s.IsUnseen = true
		s.Pitchers = unseenPitchers()
		s.noticeMissing(team, policy.Pitcher)
		return
	}
	if mustGuess {
		slices.SortStableFunc(s.Pitchers, func(a, b Player) int { return byLatestSeason(a, b, func(s Season) int { return s.Starts }) })
		s.Notices = append(s.Notices, fmt.Sprintf("No starter is named, so this plan assumes %s.", s.Pitchers[0].Surname))
	}
	others := s.Pitchers[1:]
	bullpen := filter(others, func(p Player) bool { return !p.IsInRotation() })
	s.Pitchers = slices.Concat(s.Pitchers[:1], bullpen, filter(others, Player.IsInRotation))
}

func (s *Staff) settleCatchers(team state.Team, mustGuess bool) {
	switch {
	case len(s.Catchers) == 0:
		s.Catchers = []Player{averageCatcher()}
		s.noticeMissing(team, policy.Catcher)
	case mustGuess && len(s.Catchers) > 1:
		slices.SortStableFunc(s.Catchers, func(a, b Player) int { return byLatestSeason(a, b, func(s Season) int { return s.Games }) })
		s.Notices = append(s.Notices, fmt.Sprintf("No starting catcher is named, so this plan assumes %s.", s.Catchers[0].Surname))
	}
}

// byLatestSeason puts first whoever has played more lately, and then whoever had the higher count.
func byLatestSeason(a, b Player, count func(Season) int) int {
	return cmp.Or(descending(a.latest().Season, b.latest().Season), descending(count(a.latest()), count(b.latest())))
}

func (s *Staff) noticeMissing(team state.Team, role policy.Role) {
	// With no opponent at all, the plan's title says so.
	if team.Name != "" {
		s.Notices = append(s.Notices, fmt.Sprintf("The %s roster lists no %s, so this plan assumes an average one.", Fitted(surnameWidth, team.Name), role))
	}
}

// unseenPitchers returns an average right-hander and an average left-hander.
func unseenPitchers() []Player {
	return []Player{standIn(policy.Pitcher, "Right-hander", state.Right), standIn(policy.Pitcher, "Left-hander", state.Left)}
}

func averageCatcher() Player { return standIn(policy.Catcher, "an average catcher", "") }

func standIn(role policy.Role, name string, throws state.Hand) Player {
	p := Player{Player: policy.Average(role), Role: role, Surname: name, Throws: throws, IsStandIn: true}
	p.Name = name
	return p
}

// Battery is a pitcher and his catcher.
type Battery struct {
	Pitcher Player
	Catcher Player
}

// battery returns a pitcher with the first catcher who is not himself. In school ball a catcher may pitch.
func (s *Staff) battery(pitcher Player) Battery {
	for _, catcher := range s.Catchers {
		if catcher.IsStandIn || !catcher.Is(pitcher.Player) {
			return Battery{Pitcher: pitcher, Catcher: catcher}
		}
	}
	return Battery{Pitcher: pitcher, Catcher: averageCatcher()}
}

// against puts a runner alone on first against a battery.
func (m *Matchups) against(runner Player, battery Battery) state.Situation {
	s := m.Situation(runner.Player, battery.Pitcher.Player, battery.Catcher.Player)
	s.Throws = battery.Pitcher.Throws
	return s
}
