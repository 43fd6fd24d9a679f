package statsapi

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"
	_ "time/tzdata" // so that Eastern time needs nothing installed

	"leadoff/feed/internal/remote"
	"leadoff/internal/pause"
	"leadoff/state"
)

type schedule struct {
	Dates []struct {
		Games []scheduledGame `json:"games"`
	} `json:"dates"`
}

type scheduledGame struct {
	GamePk       int    `json:"gamePk"`
	GameType     string `json:"gameType"`
	GameDate     string `json:"gameDate"`
	DoubleHeader string `json:"doubleHeader"`
	GameNumber   int    `json:"gameNumber"`
	Status       status `json:"status"`
	Teams        sides[struct {
		Team team `json:"team"`
	}] `json:"teams"`
}

// Schedule returns the games listed on a date, without their plays. A club id
// of 0 means every club's.
func (c *Client) Schedule(ctx context.Context, date time.Time, club int) ([]*state.Game, error) {
	day := date.Format(time.DateOnly)
	body, err := remote.Get(ctx, c.URL+"/api/v1/schedule?sportId=1&hydrate=team&date="+day)
	if err != nil {
		return nil, err
	}
	games, err := parseSchedule(body, date, club)
	if err != nil {
		return nil, fmt.Errorf("schedule of %s: %w", day, err)
	}
	return games, nil
}

func parseSchedule(body []byte, date time.Time, club int) ([]*state.Game, error) {
	var s schedule
	if err := unmarshal(body, &s); err != nil {
		return nil, err
	} else if s.Dates == nil {
		return nil, errors.New("not a schedule: it has no dates")
	}
	var games []*state.Game
	for _, listed := range s.Dates {
		for _, g := range listed.Games {
			away, home := g.Teams.Away.Team, g.Teams.Home.Team
			if g.GamePk <= 0 || club != 0 && away.ID != club && home.ID != club {
				continue
			}
			games = append(games, &state.Game{
				ID: strconv.Itoa(g.GamePk), Status: g.Status.state(), RegularSeason: g.GameType == "R",
				Info: state.Info{
					Source: state.FromFeed, Date: date.Format(time.DateOnly), Start: instant(g.GameDate),
					Number: doubleheaderNumber(g.DoubleHeader, g.GameNumber),
					Away:   away.state(), Home: home.state(), Rules: state.MLBRules(date.Year(), false),
				},
			})
		}
	}
	return games, nil
}

var eastern = sync.OnceValue(func() *time.Location {
	location, err := time.LoadLocation("America/New_York")
	if err != nil {
		panic(err) // the zone is embedded
	}
	return location
})

// Today returns the games of the official date at the given moment, which is
// the date in New York, and those of the day before that are still to finish.
// If only the second request fails, it returns the first one's games and the error.
func (c *Client) Today(ctx context.Context, now time.Time, club int) ([]*state.Game, error) {
	today := now.In(eastern())
	games, err := c.Schedule(ctx, today, club)
	if err != nil {
		return nil, err
	}
	late, err := c.Schedule(ctx, today.AddDate(0, 0, -1), club)
	for _, game := range late {
		if !game.Status.Over() && !slices.ContainsFunc(games, func(g *state.Game) bool { return g.ID == game.ID }) {
			games = append(games, game)
		}
	}
	return games, err
}

// WatchSchedule delivers Today's games about once a minute, until ctx ends.
func (c *Client) WatchSchedule(ctx context.Context, club int, deliver func([]*state.Game)) {
	every := time.Minute
	if c.Poll > 0 {
		every = min(every, 10*c.Poll)
	}
	retry := remote.NewBackoff(min(every, time.Second), every)
	for {
		games, err := c.Today(ctx, time.Now(), club)
		wait := every
		if err == nil || games != nil {
			deliver(games)
		}
		if err == nil {
			retry.Reset()
		} else if ctx.Err() == nil {
			wait = retry.After(err)
			c.Logger.Warn("bad answer from the feed", "error", err, "retry_in", wait.Round(time.Millisecond))
		}
		if pause.For(ctx, wait) != nil {
			return
		}
	}
}
