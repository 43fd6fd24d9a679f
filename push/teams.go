package push

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"leadoff/internal/base/clubs"
	"leadoff/internal/gamefilter"
	"leadoff/internal/roster"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// A game that is unfinished, and has been quiet for this long, is no longer a team's present one.
	leftAfter = 6 * time.Hour
	// A game that is scheduled, and has not been heard of for this long, is no longer its next.
	forgottenAfter = 48 * time.Hour
)

var errNoTeam = errors.New("no such team")

// teamView is which game a team's tablet shows.
type teamView struct {
	Team state.Team `json:"team"`
	// Game and Side are null for a team with no game in the store.
	Game *string `json:"game"`
	Side *string `json:"side"`
}

func (s *Server) serveTeam(w http.ResponseWriter, r *http.Request) {
	view, err := s.findTeam(r.Context(), r.PathValue("label"))
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, view)
}

func (s *Server) findTeam(ctx context.Context, label string) (teamView, error) {
	games, err := listGames(ctx, s.config.Store)
	if err != nil {
		return teamView{}, err
	}
	return s.teamAmong(ctx, games, label, 0)
}

// teamAmong chooses for a screen with a delay, which may be none.
func (s *Server) teamAmong(ctx context.Context, listed []store.Entry, label string, delay time.Duration) (teamView, error) {
	var games []store.Entry
	for i := range listed {
		if (gamefilter.Filter{Team: label}).Matches(listed[i].Info) {
			games = append(games, listed[i])
		}
	}
	if len(games) == 0 {
		return s.idleTeam(ctx, label)
	}

	game := presentOrNext(games, delay, time.Now())
	if clubs.Same(game.Info.Home.Abbreviation, label) {
		return teamView{Team: game.Info.Home, Game: &game.Game, Side: new("home")}, nil
	}
	return teamView{Team: game.Info.Away, Game: &game.Game, Side: new("away")}, nil
}

// idleTeam knows a club on its off day, and a team that has only a roster.
func (s *Server) idleTeam(ctx context.Context, label string) (teamView, error) {
	if id, isClub := clubs.ID(label); isClub {
		return teamView{Team: state.Team{Name: strings.ToUpper(label), Abbreviation: clubs.Abbreviation(id)}}, nil
	}
	found, err := s.rosters().Get(ctx, label)
	if errors.Is(err, roster.ErrNotFound) {
		return teamView{}, errNoTeam
	}
	if err != nil {
		return teamView{}, err
	}
	return teamView{Team: found.Team()}, nil
}

// claim is how strongly a game asks to be on its team's tablet.
type claim int

const (
	isPast claim = iota
	isSuspended
	isNext
	// isEnding is over, but not yet on a screen with a delay.
	isEnding
	isPresent
)

func claimOf(last *store.Entry, delay time.Duration, now time.Time) claim {
	quiet := now.Sub(last.Time)
	switch {
	case last.Status == state.Final && !isDue(last, delay, now):
		return isEnding
	case last.Status.Over(), quiet > forgottenAfter:
		return isPast
	case last.Status == state.Suspended:
		return isSuspended
	case last.NoAdvice == state.NotStarted:
		return isNext
	case quiet > leftAfter:
		return isPast
	default:
		return isPresent
	}
}

// presentOrNext goes by when games start, and not by which was written last, so that two in play do not take turns.
func presentOrNext(games []store.Entry, delay time.Duration, now time.Time) store.Entry {
	return slices.MaxFunc(games, func(a, b store.Entry) int {
		claimA := claimOf(&a, delay, now)
		later := gamefilter.Order(a.Info, b.Info)
		if claimA == isNext {
			later = -later
		}
		return cmp.Or(cmp.Compare(claimA, claimOf(&b, delay, now)), later, cmp.Compare(a.Game, b.Game))
	})
}
