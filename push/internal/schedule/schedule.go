// Package schedule chooses which of a team's games its screens show: the present one, or else the next.
package schedule

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"leadoff/internal/base/clubs"
	"leadoff/internal/base/times"
	"leadoff/internal/gamefilter"
	"leadoff/internal/roster"
	"leadoff/push/internal/freshness"
	"leadoff/state"
	"leadoff/state/store"
)

// ListedGames is how many of the most recently written games are searched. It is several days of the major leagues.
const ListedGames = 200

// ErrNoTeam means that no club, roster or listed game has a team with the label.
var ErrNoTeam = errors.New("no such team")

// Choice is which game a team's screens show, as the routes give it.
type Choice struct {
	Team state.Team `json:"team"`
	// Game and Side are null for a team with no game in the store.
	Game *string `json:"game"`
	Side *string `json:"side"`
}

// Message returns the choice as a websocket announces it.
func (c Choice) Message() []byte {
	// A choice's fields can always be encoded.
	text, _ := json.Marshal(struct {
		Type string `json:"type"`
		Choice
	}{"team", c})
	return text
}

// Choose finds a team's game among the last entries of the listed games. A game that has ended stays
// until a screen with the delay has shown its end. Choose also returns when time alone may next
// change the choice, or zero if it cannot.
func Choose(ctx context.Context, listed []*store.Entry, rosters roster.Stored, label string, delay time.Duration, now time.Time) (Choice, time.Time, error) {
	var games []*store.Entry
	filter := gamefilter.Filter{Team: label}
	for _, last := range listed {
		if filter.Matches(last.Info) {
			games = append(games, last)
		}
	}
	if len(games) == 0 {
		team, err := teamWithoutGame(ctx, rosters, label)
		return Choice{Team: team}, time.Time{}, err
	}

	game := presentOrNext(games, delay, now)
	choice := Choice{Team: game.Info.Away, Game: &game.Game, Side: new("away")}
	if clubs.Same(game.Info.Home.Abbreviation, label) {
		choice.Team = game.Info.Home
		choice.Side = new("home")
	}
	return choice, nextRankChange(games, delay, now), nil
}

// teamWithoutGame finds a club on its off day, or a team that has only a roster.
func teamWithoutGame(ctx context.Context, rosters roster.Stored, label string) (state.Team, error) {
	if id, isClub := clubs.ID(label); isClub {
		return state.Team{Name: strings.ToUpper(label), Abbreviation: clubs.Abbreviation(id)}, nil
	}
	found, err := rosters.Get(ctx, label)
	if errors.Is(err, roster.ErrNotFound) {
		return state.Team{}, ErrNoTeam
	}
	if err != nil {
		return state.Team{}, err
	}
	return found.Team(), nil
}

// IsInPlay reports whether the game with this last entry has begun, and is neither over nor abandoned.
func IsInPlay(last *store.Entry, now time.Time) bool {
	return rankOf(last, 0, now) == inPlay
}

const (
	// A game that is unfinished, and has been quiet for this long, is no longer a team's present one.
	abandonedAfter = 6 * time.Hour
	// A game that is scheduled, and has not been heard of for this long, is no longer its next.
	forgottenAfter = 48 * time.Hour
)

// rank orders a team's games by which its screens should show. The highest wins.
type rank int

const (
	past rank = iota
	suspended
	upcoming
	// ending is over, but not yet on a screen with a delay.
	ending
	inPlay
)

func rankOf(last *store.Entry, delay time.Duration, now time.Time) rank {
	quiet := now.Sub(last.Time)
	switch {
	case last.Status == state.Final && !freshness.IsDue(last, delay, now):
		return ending
	case last.Status.Over(), quiet >= forgottenAfter:
		return past
	case last.Status == state.Suspended:
		return suspended
	case last.NoAdvice == state.NotStarted:
		return upcoming
	case quiet >= abandonedAfter:
		return past
	default:
		return inPlay
	}
}

// presentOrNext chooses among a team's games, given by their last entries. It goes by when
// they start, and not by which was written last, so that two in play do not take turns.
func presentOrNext(games []*store.Entry, delay time.Duration, now time.Time) *store.Entry {
	return slices.MaxFunc(games, func(a, b *store.Entry) int {
		rankA := rankOf(a, delay, now)
		later := gamefilter.Order(a.Info, b.Info)
		if rankA == upcoming {
			// Of two games to come, the sooner is wanted.
			later = -later
		}
		return cmp.Or(cmp.Compare(rankA, rankOf(b, delay, now)), later, cmp.Compare(a.Game, b.Game))
	})
}

// nextRankChange returns when time alone may next change the choice, or zero if it cannot.
func nextRankChange(games []*store.Entry, delay time.Duration, now time.Time) time.Time {
	var next time.Time
	for _, last := range games {
		for _, age := range []time.Duration{delay, abandonedAfter, forgottenAfter} {
			if at := last.Time.Add(age); at.After(now) {
				next = times.Earliest(next, at)
			}
		}
	}
	return next
}
