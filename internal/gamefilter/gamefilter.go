// Package gamefilter chooses games by club and by date.
package gamefilter

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"leadoff/internal/base/clubs"
	"leadoff/state"
	"leadoff/state/store"
)

// Filter selects games. An empty field matches every game.
type Filter struct {
	// Team is a club's abbreviation, or the label of a team with no feed.
	Team string
	// From and To are official dates as YYYY-MM-DD, and are both included.
	From string
	To   string
}

// Check returns an error if a date is malformed, or To is before From.
func (f Filter) Check() error {
	for _, date := range []string{f.From, f.To} {
		if _, err := time.Parse(time.DateOnly, date); date != "" && err != nil {
			return fmt.Errorf("a date must be YYYY-MM-DD; got %.20q", date)
		}
	}
	if f.To != "" && f.To < f.From {
		return fmt.Errorf("the last date, %s, is before the first, %s", f.To, f.From)
	}
	return nil
}

// Matches reports whether a game passes the filter.
func (f Filter) Matches(info state.Info) bool {
	inDates := info.Date >= f.From && (f.To == "" || info.Date <= f.To)
	return inDates && (f.MatchesTeam(info.Away.Abbreviation) || f.MatchesTeam(info.Home.Abbreviation))
}

// MatchesTeam reports whether a team is the chosen one, or none is chosen.
func (f Filter) MatchesTeam(abbreviation string) bool {
	return f.Team == "" || clubs.Same(f.Team, abbreviation)
}

// String describes the filter, such as " of NYY on 2025-04-17", to end a sentence like "There
// is no game". It begins with a space, unless it is empty.
func (f Filter) String() string {
	text := ""
	if f.Team != "" {
		text = " of " + strings.ToUpper(f.Team)
	}
	if f.From != "" && f.From == f.To {
		return text + " on " + f.From
	}
	if f.From != "" {
		text += " from " + f.From
	}
	if f.To != "" {
		text += " to " + f.To
	}
	return text
}

// Stored returns the last entry of each matching game in a store, in the order of play. It
// reads no other entries. If only some cannot be read, it returns the rest with the error.
func (f Filter) Stored(ctx context.Context, logs store.Store) ([]store.Entry, error) {
	games, err := logs.Games(ctx, math.MaxInt32)
	games = slices.DeleteFunc(games, func(last store.Entry) bool { return !f.Matches(last.Info) })
	slices.SortFunc(games, func(a, b store.Entry) int { return cmp.Or(Order(a.Info, b.Info), cmp.Compare(a.Game, b.Game)) })
	return games, err
}

// Order compares games by when they are played.
func Order(a, b state.Info) int {
	// A doubleheader's second game may have a placeholder start time, so compare numbers before times.
	byNumber := cmp.Compare(max(a.Number, 1), max(b.Number, 1))
	return cmp.Or(cmp.Compare(a.Date, b.Date), byNumber, a.Start.Compare(b.Start))
}

// Played reports whether a game with this status has anything to report on.
func Played(status state.Status) bool {
	return status != state.Scheduled && !status.CalledOff()
}
