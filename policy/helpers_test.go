package policy

import (
	"math/rand/v2"
	"testing"

	"leadoff/state"
)

func load(tb testing.TB, name string) *Model {
	tb.Helper()
	m, err := Load(name)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func find(tb testing.TB, m *Model, query string, role Role) state.Player {
	tb.Helper()
	p, err := m.Find(query, role)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// randomMatchups draws real players, each in a role he has played.
func randomMatchups(m *Model, n int) []matchup {
	var pool [Roles][]*estimate
	for _, p := range m.Players {
		for role := range Roles {
			if p.Records[role] != nil {
				pool[role] = append(pool[role], m.estimates[p.ID][role])
			}
		}
	}
	random, matchups := rand.New(rand.NewPCG(1, 2)), make([]matchup, n)
	for i := range matchups {
		for role := range Roles {
			matchups[i][role] = pool[role][random.IntN(len(pool[role]))]
		}
	}
	return matchups
}

// lateInGame is the average matchup with one out.
func lateInGame(inning int, half state.Half, diff int) state.Situation {
	s := AverageMatchup()
	s.Inning, s.Half, s.Outs = inning, half, 1
	s.Score = state.Score{Away: 10 + diff, Home: 10}
	if half == state.Bottom {
		s.Score = state.Score{Away: 10, Home: 10 + diff}
	}
	return s
}
