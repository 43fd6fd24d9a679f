// Package scorer turns a scorer's taps into plays, for games with no feed. It keeps no state: each
// tap is applied to a game rebuilt from the log.
//
// Each play stores the tap that made it. Editing an earlier play rewinds the game to that play,
// and reapplies the taps that followed.
package scorer

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"leadoff/internal/base/label"
	"leadoff/internal/base/levels"
	"leadoff/internal/base/scouting"
	"leadoff/state"
)

const errGameIsOver = state.Refusal("The game is over. Undo to reopen it.")

// Finder looks up the player that a scorer means by a name. The role is "pitcher" or "catcher";
// any other role means a runner.
type Finder func(name, role string) (state.Player, error)

// Side is a team and its starting line-up.
type Side struct {
	state.Team
	// Card is nil for a team whose players are not known.
	Card *state.Card
}

// refuse returns a state.Refusal with a formatted message.
func refuse(format string, args ...any) error { return state.Refusal(fmt.Sprintf(format, args...)) }

// New returns a game that is ready for its first pitch. Its errors are state.Refusals.
func New(id string, setup state.Setup, now time.Time) (*state.Game, error) {
	away := state.Team{Name: strings.TrimSpace(setup.Away)}
	home := state.Team{Name: strings.TrimSpace(setup.Home)}
	away.Abbreviation = label.For(away.Name, nil)
	home.Abbreviation = label.For(home.Name, []string{away.Abbreviation})
	return NewBetween(id, Side{Team: away}, Side{Team: home}, setup, now)
}

// NewBetween is like New, for teams that have already been looked up. It reads only the rules from setup.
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
	game.AwayRoster = away.roster()
	game.HomeRoster = home.roster()
	builder := newGameBuilder(game)
	builder.playBall(&state.Scoring{AwayCard: away.Card, HomeCard: home.Card}, now)
	builder.updateScorekeeping()
	return game, nil
}

// roster returns a side's batting order, with what is known of each player as a runner.
func (s Side) roster() state.Roster {
	var roster state.Roster
	if s.Card != nil {
		for _, member := range s.Card.Order {
			roster.Runners = append(roster.Runners, scouting.AsRunner(member.Player, member))
		}
	}
	return roster
}

func rulesOf(setup state.Setup) (state.Rules, error) {
	limit, err := state.ParseLimit(setup.Limit)
	if err != nil {
		return state.Rules{}, refuse("The disengagement limit must be 2, 1 or none.")
	}
	if setup.Innings < 0 || setup.Innings > 9 {
		return state.Rules{}, refuse("A game must have 1 to 9 scheduled innings; got %d.", setup.Innings)
	}
	rules := state.Rules{PlacedRunner: setup.PlacedRunner, League: setup.League}
	if rules.Level, err = levels.Resolve(setup.Level, setup.League); err != nil {
		return state.Rules{}, err
	}
	defaults := levels.Of(rules).Rules
	rules.Limit = cmp.Or(limit, defaults.Limit)
	rules.Innings = cmp.Or(setup.Innings, defaults.Innings)
	return rules, nil
}

// Apply applies a tap to a game. If the tap is impossible it returns a state.Refusal, and leaves
// the plays unchanged.
func Apply(game *state.Game, tap state.Tap, find Finder, now time.Time) error {
	_, err := Enter(game, state.Scoring{Tap: tap}, find, now)
	return err
}

// Enter is like Apply, for a tap whose players have already been looked up in a roster. It returns
// how many plays at the start of the game are unchanged.
func Enter(game *state.Game, tap state.Scoring, find Finder, now time.Time) (unchanged int, err error) {
	game.AsOf = now
	game.TapID = tap.ID
	unchanged = len(game.Plays)

	switch {
	case tap.Replaces != nil || tap.Before != nil || tap.Action == "remove":
		return edit(game, tap, find, now)
	case tap.Action == "undo":
		if err := undo(game); err != nil {
			return unchanged, err
		}
		newGameBuilder(game).updateScorekeeping()
		return len(game.Plays), nil
	case game.Status == state.Final:
		return unchanged, errGameIsOver
	case tap.Action == "end":
		game.Status = state.Final
		newGameBuilder(game).updateScorekeeping()
		return unchanged, nil
	}

	builder := newGameBuilder(game)
	if err := builder.add(tap, find, now); err != nil {
		return unchanged, err
	}
	// Reading the line-ups takes longer as a game goes on, and a tap that did not need them has not changed them.
	if builder.playsRead > 0 || game.Scorekeeping == nil || !game.Scorekeeping.Kept {
		builder.updateScorekeeping()
	}
	return unchanged, nil
}

// Reenter adds a play that was scored in another copy of the game, which lacked some of this one's plays.
// It sets the play aside if it is impossible here, and returns a state.Refusal only if the game is over.
func Reenter(game *state.Game, play *state.Play, find Finder) error {
	if game.Status == state.Final {
		return errGameIsOver
	}
	tap := *play.Scoring
	if tap.UsualBase {
		tap.Base = 0
	}
	builder := newGameBuilder(game)
	if err := builder.add(tap, find, play.Time); err != nil {
		origin := originOf(&state.Play{Before: *game.Now(), Scoring: &tap})
		origin.Text = play.Text
		tap.Origin = &origin
		builder.setAside(tap, err.Error(), play.Time)
	}
	builder.updateScorekeeping()
	return nil
}

// undo removes the last play, or reopens a game that the scorer ended.
func undo(game *state.Game) error {
	last := len(game.Plays) - 1
	switch {
	case wasCalled(game):
		// The "end" tap added no play, so there is none to remove.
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
