package scorebook

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"leadoff/feed/scorer"
	"leadoff/internal/base/stopwatch"
	"leadoff/internal/roster"
	"leadoff/policy"
	"leadoff/state"
)

func (b *Scorebook) rosters() roster.Stored {
	return roster.StoredIn(b.Store)
}

// sidesOf gives each team of a new game its roster, if it has one, and a label of its own.
func (b *Scorebook) sidesOf(ctx context.Context, setup state.Setup) (away, home scorer.Side, err error) {
	teams, err := b.rosters().Teams(ctx)
	if err != nil {
		return away, home, err
	}
	side := func(name string, taken ...string) scorer.Side {
		if r := teams.Called(name); r != nil {
			return scorer.Side{Team: r.Team(), Card: r.Card()}
		}
		name = strings.TrimSpace(name)
		return scorer.Side{Team: state.Team{Name: name, Abbreviation: teams.LabelFor(name, taken...)}}
	}
	away = side(setup.Away)
	home = side(setup.Home, away.Abbreviation)
	if away.Team == home.Team {
		return away, home, state.Refusal("A team cannot play itself. Give one side another name.")
	}
	return away, home, nil
}

// consult adds to a tap what it asks of a roster.
func (b *Scorebook) consult(ctx context.Context, game *state.Game, tap state.Tap) (state.Scoring, error) {
	scoring := state.Scoring{Tap: tap}
	if !slices.Contains([]string{"name", "pick", "lineup"}, tap.Action) {
		return scoring, nil
	}
	team := teamOf(game, tap)
	r, err := b.rosters().Get(ctx, team.Abbreviation)
	if errors.Is(err, roster.ErrNotFound) {
		r = nil
	} else if err != nil {
		return scoring, err
	}

	switch {
	case r == nil:
	case tap.Action == "lineup" && team == game.Home:
		scoring.HomeCard = r.Card()
	case tap.Action == "lineup":
		scoring.AwayCard = r.Card()
	case tap.Player != "":
		scoring.Member = r.Member(tap.Player)
	default:
		scoring.Member = r.MemberCalled(tap.Name)
	}
	if tap.Player != "" && scoring.Member == nil {
		return scoring, state.Refusal("That player is not on the roster of " + team.Name + ".")
	}
	// Where either side has a roster, a name that is on neither is a guest's.
	opening := game.Plays[0].Scoring
	hasCards := opening != nil && (opening.AwayCard != nil || opening.HomeCard != nil)
	scoring.Amateur = tap.Amateur || r != nil || hasCards
	return scoring, nil
}

// teamOf returns the team of the player whom a tap is about.
func teamOf(game *state.Game, tap state.Tap) state.Team {
	isHome := tap.Side == "home"
	if tap.Action == "name" || tap.Action == "time" {
		isBattery := tap.Role == "pitcher" || tap.Role == "catcher"
		isHome = (halfOf(game, tap) == state.Top) == isBattery
	}
	if isHome {
		return game.Home
	}
	return game.Away
}

// halfOf returns the half-inning that a tap is entered in, which for a mend is an earlier one.
func halfOf(game *state.Game, tap state.Tap) state.Half {
	if key := cmp.Or(tap.Replaces, tap.Before); key != nil {
		for i := range game.Plays {
			if play := &game.Plays[i]; play.Key == *key {
				return play.Before.Half
			}
		}
	}
	if now := game.Now(); now != nil {
		return now.Half
	}
	return state.Top
}

// keepTime puts what a game's last play measured on the player's roster too, for the games to come.
func (b *Scorebook) keepTime(ctx context.Context, game *state.Game) error {
	play := &game.Plays[len(game.Plays)-1]
	tap := play.Scoring
	var measured state.Times
	_, seconds := stopwatch.ForRole(tap.Role, &measured)
	*seconds = tap.Seconds
	// The scorer has checked the hand.
	throws, _ := state.ParseHand(tap.Throws)
	return b.rosters().KeepTimes(ctx, teamOf(game, tap.Tap).Abbreviation, tap.Member.Player.LocalID, throws, measured)
}

// idOrPercentile leaves out a shirt number, which has too few digits for an MLB id.
var idOrPercentile = regexp.MustCompile(`^(?:-?\d{5,}|[pP]\d\d?)$`)

// finder takes a name as typed, unless it is an id or a percentile. Only among
// professionals is a full name looked up too, and even there a lone Judge is not the Yankee.
func (b *Scorebook) finder(amongAmateurs bool) scorer.Finder {
	return func(name, place string) (state.Player, error) {
		amateur := state.Player{Name: name}
		mayBeProfessional := !amongAmateurs && strings.Contains(name, " ")
		if !mayBeProfessional && !idOrPercentile.MatchString(name) {
			return amateur, nil
		}
		player, err := b.Models.Current().Find(name, roleAt(place))
		if errors.Is(err, policy.ErrUnknownPlayer) {
			return amateur, nil
		}
		return player, err
	}
}

// roleAt takes the batter for a runner, which is what he is advised as.
func roleAt(place string) policy.Role {
	switch place {
	case "pitcher":
		return policy.Pitcher
	case "catcher":
		return policy.Catcher
	default:
		return policy.Runner
	}
}
