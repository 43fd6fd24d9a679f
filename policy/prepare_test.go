package policy

import (
	"reflect"
	"testing"

	"leadoff/state"
)

// smallGame has three hitters and one on the bench, two pitchers and two catchers a side. The leadoff man is on first in the eighth.
func smallGame(t *testing.T, m *Model) *state.Game {
	t.Helper()
	named := func(role Role, names ...string) (players []state.Player) {
		for _, name := range names {
			players = append(players, find(t, m, name, role))
		}
		return players
	}
	game := &state.Game{
		AwayRoster: state.Roster{
			Runners:  named(Runner, "Trea Turner", "Bryce Harper", "Kyle Schwarber", "Alec Bohm"),
			Pitchers: named(Pitcher, "Zack Wheeler", "Aaron Nola"),
			Catchers: named(Catcher, "Realmuto", "Garrett Stubbs"),
		},
		HomeRoster: state.Roster{
			Runners:  named(Runner, "Francisco Lindor", "Juan Soto", "Pete Alonso"),
			Pitchers: named(Pitcher, "Kodai Senga", "Sean Manaea"),
			Catchers: named(Catcher, "Francisco Alvarez", "Luis Torrens"),
		},
		Hands: map[int]state.Hands{},
	}
	for _, p := range m.Players {
		game.Hands[p.ID] = p.Hands
	}
	order := game.AwayRoster.Runners[:3]
	now := state.Situation{
		Inning: 8, Half: state.Top, First: order[0], Batter: order[1], OnDeck: state.LineupAfter(order, 1),
		Pitcher: game.HomeRoster.Pitchers[0], Catcher: game.HomeRoster.Catchers[0],
	}
	game.Plays = []state.Play{{Before: now, After: now, Next: []state.Situation{now}}}
	return game
}

func TestAPreparedBookSolvesNothingLive(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	game := smallGame(t, m)
	book := m.Book(state.CurrentRules(), Auto)
	book.Prepare(t.Context(), game)

	now := *game.Now()
	for name, change := range map[string]func(*state.Situation){
		"a pitch":        func(s *state.Situation) { s.Balls++ },
		"a steal":        func(s *state.Situation) { s.Apply(s.Advance(1)...) },
		"a pickoff":      func(s *state.Situation) { s.Apply(state.Move{From: state.First, Out: true}) },
		"a reliever":     func(s *state.Situation) { s.Pitcher = game.HomeRoster.Pitchers[1] },
		"a pinch hitter": func(s *state.Situation) { s.Batter = game.AwayRoster.Runners[3] },
		"a pinch runner": func(s *state.Situation) {
			s.First = game.AwayRoster.Runners[3]
			s.OnDeck = state.LineupAfter([]state.Player{s.First, s.Batter, s.NextUp().Batter}, 1)
		},
		"a fly out":  func(s *state.Situation) { *s = s.NextUp(); s.Outs++ },
		"a single":   func(s *state.Situation) { *s = s.NextUp(); s.Third = now.First; s.First = now.Batter },
		"a home run": func(s *state.Situation) { *s = s.NextUp(); s.First = state.Player{}; s.Score.Away += 2 },
		"the third out": func(s *state.Situation) {
			*s = s.NextHalf()
			s.Batter = game.HomeRoster.Runners[0]
			s.OnDeck = state.LineupAfter(game.HomeRoster.Runners, 0)
			s.Pitcher = game.AwayRoster.Pitchers[1]
			s.Catcher = game.AwayRoster.Catchers[0]
		},
	} {
		s := now
		change(&s)
		before := book.Misses()
		if book.Advise(game.WithHands(s)); book.Misses() > before {
			t.Errorf("after %s, a look-up had to solve", name)
		}
	}
}

func TestEveryMatchupOnTheRostersIsSolvedBeforeTheGame(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	game := smallGame(t, m)
	game.Plays = nil
	book := m.Book(state.CurrentRules(), Auto)
	book.Prepare(t.Context(), game)

	for _, runner := range game.AwayRoster.Runners {
		early := state.Situation{Inning: 2, Half: state.Top, Bats: state.Left, Pitcher: game.HomeRoster.Pitchers[1], Catcher: game.HomeRoster.Catchers[1]}
		matchup := m.matchup(book.rules, early, runner)
		book.live().entry(book.problemFor(early, state.OnFirst).keyOf(&matchup))
	}
	if book.Misses() > 0 {
		t.Error("a matchup on the rosters was not solved")
	}
}

func TestAnUnpreparedPlayerIsSolvedOnceAndCachedUntilExpiry(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	book := m.Book(state.CurrentRules(), Auto)
	s := withLineup(t, m, AverageMatchup(), "Aaron Judge")
	first := book.Advise(s)
	solved := book.Misses()

	sweep := func(times ttl) {
		for range times {
			book.sweep()
		}
	}
	sweep(liveTTL - 1)
	if again := book.Advise(s); solved == 0 || book.Misses() != solved || !reflect.DeepEqual(first, again) {
		t.Errorf("%d solved at first, and %d in all", solved, book.Misses())
	}
	sweep(liveTTL)
	if len(book.entries.items)+len(book.lineups.items)+len(book.plateAppearances.items) > 0 {
		t.Error("the book kept expired values")
	}
}
