package push

import (
	"strings"
	"testing"
	"time"

	"leadoff/state"
	"leadoff/state/store"
)

func TestWhichGameIsATeams(t *testing.T) {
	t.Parallel()
	now := time.Date(2025, time.June, 2, 20, 0, 0, 0, time.UTC)
	game := func(date string, number int, status state.Status, quiet time.Duration) store.Entry {
		var entry store.Entry
		entry.Info = state.Info{Date: date, Number: number}
		entry.Status = status
		entry.Time = now.Add(-quiet)
		if status == state.Scheduled {
			entry.NoAdvice = state.NotStarted
		}
		return entry
	}
	const yesterday, today, tomorrow = "2025-06-01", "2025-06-02", "2025-06-03"
	for name, c := range map[string]struct{ want, other store.Entry }{
		"in play, over the next":         {game(today, 1, state.Live, time.Minute), game(today, 2, state.Scheduled, 0)},
		"the next, over the one ended":   {game(today, 2, state.Scheduled, time.Hour), game(today, 1, state.Final, 0)},
		"the sooner of two to come":      {game(today, 0, state.Scheduled, time.Hour), game(tomorrow, 0, state.Scheduled, 0)},
		"the later of two ended":         {game(today, 0, state.Final, time.Hour), game(yesterday, 0, state.Final, 0)},
		"the next, over one left":        {game(today, 0, state.Scheduled, 0), game(yesterday, 0, state.Live, 20*time.Hour)},
		"the next, over one suspended":   {game(today, 0, state.Scheduled, 0), game(yesterday, 0, state.Suspended, time.Hour)},
		"resumed, over the next":         {game(yesterday, 0, state.Live, 0), game(today, 0, state.Scheduled, 0)},
		"the later of two in play":       {game(today, 2, state.Live, time.Hour), game(today, 1, state.Live, 0)},
		"ended, over one long forgotten": {game(today, 0, state.Final, 0), game("2025-05-01", 0, state.Scheduled, 700*time.Hour)},
	} {
		c.want.Game = "wanted"
		for _, games := range [][]store.Entry{{c.want, c.other}, {c.other, c.want}} {
			if presentOrNext(games, 0, now).Game != "wanted" {
				t.Errorf("%s: got the other", name)
			}
		}
	}
}

func TestTeamRoutes(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{})
	s.write(1, store.Update{Info: state.Info{Away: state.Team{Abbreviation: "AZ"}, Home: state.Team{Abbreviation: "MIA"}}})
	s.request("POST /v1/rosters", `{"name":"Owls"}`)
	for _, c := range []struct {
		path   string
		status int
		want   string
	}{
		{"/v1/teams/mia", 200, `"game":"g","side":"home"`},
		{"/v1/teams/ARI", 200, `"game":"g","side":"away"`},
		{"/v1/teams/SEA", 200, `"game":null`},
		{"/v1/teams/owl", 200, `"name":"Owls"`},
		{"/v1/teams/NONE", 404, "No such team"},
		{"/teams/SEA", 200, "tablet.js"},
		{"/teams/NONE", 404, "No such game or team"},
	} {
		if status, body := s.request("GET "+c.path, ""); status != c.status || !strings.Contains(body, c.want) {
			t.Errorf("%s: %d %.200s", c.path, status, body)
		}
	}
}
