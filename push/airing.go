package push

import (
	"context"
	"errors"
	"fmt"
	"time"

	"leadoff/push/internal/graphic"
	"leadoff/push/internal/output"
	"leadoff/state"
	"leadoff/state/store"
)

// airing is an output at one moment.
type airing struct {
	onAir
	// moment has no update unless there is a latest entry.
	moment graphic.Moment
	// game is "" if the output has none.
	game string
	// fault says why nothing can be on air whatever the operator sets, or is "".
	fault string
}

var staleSentences = map[staleReason]string{
	feedIsQuiet:   "The advice is stale: the feed has gone quiet.",
	storeIsAway:   "The advice is stale: the server cannot use its store.",
	scorerIsQuiet: "The advice is stale: nothing has been scored for ten minutes.",
}

// air finds what an output has to show. A fault is for its operator to read, and never goes on air.
func (s *Server) air(ctx context.Context, o output.Output) airing {
	game, err := s.gameOf(ctx, o)
	a := airing{game: game}
	if err == nil {
		a.onAir, a.moment, err = s.readMoment(game, time.Duration(o.Delay))
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		a.fault = fmt.Sprintf("There is no game with the id “%s”.", game)
	case err != nil:
		a.fault = faultOf(err)
	case a.health.isStale():
		a.fault = staleSentences[a.health.reason]
	case a.latest == nil:
		a.fault = "The delay has not yet reached this game."
	}
	return a
}

// faultOf keeps the store's own words from the operator, because they name paths and addresses.
func faultOf(err error) string {
	if refusal, ok := errors.AsType[state.Refusal](err); ok {
		return string(refusal)
	}
	return staleSentences[storeIsAway]
}

// gameOf returns the id of the game that an output follows now.
func (s *Server) gameOf(ctx context.Context, o output.Output) (string, error) {
	switch {
	case o.Game != "":
		return o.Game, nil
	case o.Team == "":
		return "", state.Refusal("This output follows no team or game yet.")
	}
	games, err := s.recentGames.get(ctx, s.config.Store)
	if err != nil {
		return "", err
	}
	view, err := s.teamAmong(ctx, games, o.Team, time.Duration(o.Delay))
	switch {
	case errors.Is(err, errNoTeam):
		return "", state.Refusal(fmt.Sprintf("There is no team with the label “%s”.", o.Team))
	case err != nil:
		return "", err
	case view.Game == nil:
		return "", state.Refusal(fmt.Sprintf("This server has no game of %s yet.", o.Team))
	default:
		return *view.Game, nil
	}
}

// picture returns nil if nothing is to be on air.
func (a airing) picture(look output.Look, air output.Air) *graphic.Picture {
	if a.fault != "" {
		return nil
	}
	return graphic.Compose(a.moment, look, air)
}
