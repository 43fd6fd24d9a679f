package statsapi

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // This spares users installing a zone database for Eastern time.

	"leadoff/feed/internal/remote"
	"leadoff/internal/base/clubs"
	"leadoff/internal/base/pause"
	"leadoff/state"
)

// scheduleEvery is how often the schedule is read. If ten times Client.Poll is shorter, that is
// used instead.
const scheduleEvery = time.Minute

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
	}
	// An off day has an empty list of dates. An error response has no list at all.
	if s.Dates == nil {
		return nil, errors.New("not a schedule: it has no dates")
	}
	var games []*state.Game
	for _, day := range s.Dates {
		for _, listed := range day.Games {
			if listed.GamePk > 0 && listed.involves(club) {
				games = append(games, listed.game(date))
			}
		}
	}
	return games, nil
}

// involves reports whether a club plays in the game. Club 0 matches every game.
func (g scheduledGame) involves(club int) bool {
	return club == 0 || g.Teams.Away.Team.ID == club || g.Teams.Home.Team.ID == club
}

func (g scheduledGame) game(date time.Time) *state.Game {
	return &state.Game{
		ID:            strconv.Itoa(g.GamePk),
		Status:        g.Status.state(),
		Unofficial:    g.Status.unofficial(),
		RegularSeason: g.GameType == "R",
		Info: state.Info{
			Source:   state.FromFeed,
			Date:     date.Format(time.DateOnly),
			Start:    parseTime(g.GameDate),
			StartTBD: g.Status.StartTimeTBD,
			Number:   doubleheaderNumber(g.DoubleHeader, g.GameNumber),
			Away:     g.Teams.Away.Team.state(),
			Home:     g.Teams.Home.Team.state(),
			Rules:    state.MLBRules(date.Year(), false),
		},
	}
}

var eastern = sync.OnceValue(func() *time.Location {
	location, err := time.LoadLocation("America/New_York")
	if err != nil {
		// The zone is embedded.
		panic(err)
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
	yesterdays, err := c.Schedule(ctx, today.AddDate(0, 0, -1), club)
	if err != nil {
		return games, err
	}
	for _, game := range yesterdays {
		// A suspended game is listed again on the day that it resumes.
		listedToday := slices.ContainsFunc(games, func(g *state.Game) bool { return g.ID == game.ID })
		toFinish := !game.Status.Over() || game.Unofficial
		if toFinish && !listedToday {
			games = append(games, game)
		}
	}
	return games, nil
}

// WatchSchedule delivers Today's games about once a minute, until ctx ends.
func (c *Client) WatchSchedule(ctx context.Context, club int, deliver func([]*state.Game)) {
	every := scheduleEvery
	if c.Poll > 0 {
		every = min(every, 10*c.Poll)
	}
	retry := remote.NewBackoff(min(every, firstRetry), every)
	for {
		games, err := c.Today(ctx, time.Now(), club)
		// Today's games are worth having even if yesterday's could not be read.
		if err == nil || len(games) > 0 {
			deliver(games)
		}
		if ctx.Err() != nil {
			return
		}

		wait := every
		if err == nil {
			retry.Reset()
		} else {
			wait = retry.After(err)
			logBadResponse(c.Logger, err, wait)
		}
		if pause.For(ctx, wait) != nil {
			return
		}
	}
}

// SameClub reports whether two abbreviations, such as "ari" and "AZ", mean one club.
func SameClub(a, b string) bool { return clubs.Same(a, b) }

// ClubID returns the Stats API's id of the major-league club with this abbreviation.
func ClubID(abbreviation string) (int, error) {
	id, ok := clubs.ID(abbreviation)
	if !ok {
		return 0, fmt.Errorf("unknown team %q: must be one of %s", abbreviation, strings.Join(clubs.Abbreviations(), ", "))
	}
	return id, nil
}
