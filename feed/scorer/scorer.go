// Package scorer turns a person's taps into plays, for games with no feed.
// It keeps nothing: each tap changes a game rebuilt from the log.
//
// A play holds the tap that made it. To mend an old one is therefore to go back
// to it, and enter again the taps that followed.
package scorer

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"leadoff/internal/base/label"
	"leadoff/state"
)

// Finder returns the player that a scorer means by a name. The role is
// "pitcher", "catcher", or else a runner's.
type Finder func(name, role string) (state.Player, error)

// Side is a team as it starts a game.
type Side struct {
	state.Team
	// Card is nil for a team whose players are not known.
	Card *state.Card
}

func refuse(format string, args ...any) error { return state.Refusal(fmt.Sprintf(format, args...)) }

// New returns a game that is ready for its first pitch. Its errors are state.Refusals.
func New(id string, setup state.Setup, now time.Time) (*state.Game, error) {
	away := state.Team{Name: strings.TrimSpace(setup.Away)}
	home := state.Team{Name: strings.TrimSpace(setup.Home)}
	away.Abbreviation = label.For(away.Name, nil)
	home.Abbreviation = label.For(home.Name, []string{away.Abbreviation})
	return NewBetween(id, Side{Team: away}, Side{Team: home}, setup, now)
}

// NewBetween is New for teams that have been looked up. It takes only the rules from the set-up.
func NewBetween(id string, away, home Side, setup state.Setup, now time.Time) (*state.Game, error) {
	if err := cmp.Or(label.CheckName("visiting team", away.Name), label.CheckName("home team", home.Name)); err != nil {
		return nil, err
	}
	rules, err := rulesOf(setup)
	if err != nil {
		return nil, err
	}
	game := &state.Game{ID: id, Status: state.Live, AsOf: now}
	game.Info = state.Info{
		Source: state.FromScorer,
		Date:   now.Format(time.DateOnly),
		Start:  now,
		Away:   away.Team,
		Home:   home.Team,
		Rules:  rules,
	}
	newSheet(game).playBall(&state.Scoring{AwayCard: away.Card, HomeCard: home.Card}, now)
	return game, nil
}

func rulesOf(setup state.Setup) (state.Rules, error) {
	limit, err := state.ParseLimit(setup.Limit)
	if err != nil {
		return state.Rules{}, refuse("The disengagement limit must be 2, 1 or none.")
	}
	if setup.Innings < 0 || setup.Innings > 9 {
		return state.Rules{}, refuse("A game has 1 to 9 scheduled innings.")
	}
	return state.Rules{
		Limit:        cmp.Or(limit, state.TwoFree),
		Innings:      cmp.Or(setup.Innings, 9),
		PlacedRunner: setup.PlacedRunner,
	}, nil
}

// Apply enters a tap. It returns a state.Refusal, and changes nothing, if the tap is impossible.
func Apply(game *state.Game, tap state.Tap, find Finder, now time.Time) error {
	_, err := Enter(game, state.Scoring{Tap: tap}, find, now)
	return err
}

// Enter is Apply for a tap whose roster has been consulted. It returns how
// many of the game's first plays are as they were.
func Enter(game *state.Game, tap state.Scoring, find Finder, now time.Time) (unchanged int, err error) {
	game.AsOf = now
	game.TapID = tap.ID
	unchanged = len(game.Plays)

	switch {
	case tap.Replaces != nil || tap.Before != nil || tap.Action == "remove":
		return mend(game, tap, find, now)
	case tap.Action == "undo":
		err = undo(game)
		return len(game.Plays), err
	case game.Status == state.Final:
		return unchanged, refuse("The game is over. Undo to reopen it.")
	case tap.Action == "end":
		game.Status = state.Final
		return unchanged, nil
	default:
		return unchanged, newSheet(game).add(tap, find, now)
	}
}

func undo(game *state.Game) error {
	last := len(game.Plays) - 1
	switch {
	case wasCalled(game):
	case last == 0:
		return refuse("There is nothing to undo.")
	default:
		game.Plays = game.Plays[:last]
	}
	game.Status = state.Live
	return nil
}

// wasCalled reports whether a game was ended by its scorer, and not by a play.
func wasCalled(game *state.Game) bool {
	return game.Status == state.Final && !game.Plays[len(game.Plays)-1].EndsGame
}
