package scorer

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"leadoff/internal/base/label"
	"leadoff/internal/base/stopwatch"
	"leadoff/internal/base/words"
	"leadoff/state"
)

// localIDLength gives 50 random bits.
const localIDLength = 10

var (
	roles = []string{"batter", "pitcher", "catcher", "first", "second", "third"}
	// halfOfSide is the half in which each side bats.
	halfOfSide = map[string]state.Half{"away": state.Top, "home": state.Bottom}

	errNoRole = state.Refusal("The role must be batter, pitcher, catcher, first, second or third.")
	errNoBase = state.Refusal("The base must be 1, 2 or 3.")
	errNoSide = state.Refusal("The side must be away or home.")
)

func isBattery(role string) bool {
	return role == "pitcher" || role == "catcher"
}

// placeOf is nil for a role that there is not.
func placeOf(s *state.Situation, role string) *state.Player {
	i := slices.Index(roles, role)
	if i < 0 {
		return nil
	}
	return []*state.Player{&s.Batter, &s.Pitcher, &s.Catcher, &s.First, &s.Second, &s.Third}[i]
}

// otherRole returns where else on the field a player is, or "".
func otherRole(s *state.Situation, player state.Player, role string) string {
	for _, other := range roles {
		if other != role && placeOf(s, other).Is(player) {
			return other
		}
	}
	return ""
}

// name also puts a runner on an empty base, for a scorer who comes in late.
func (e *entry) name(find Finder) error {
	s := &e.After
	role := e.Scoring.Role
	place := placeOf(s, role)
	if place == nil {
		return errNoRole
	}
	player, err := e.identify(find, role)
	if err != nil {
		return err
	}

	switch other := otherRole(s, player, role); {
	case isBattery(role) && isBattery(other) && e.Scoring.Player != "":
		// The pitcher and the catcher change places.
		*placeOf(s, other) = *place
	case other != "":
		return refuse("%s is already in the game elsewhere.", player.Name)
	}
	*place = player
	e.say(fmt.Sprintf("%s: %s.", words.Capitalised(role), player.Name))
	e.welcome()
	return nil
}

// pick is for a coach who keeps no score. It puts a runner alone on base at a
// fresh count, in his side's half of the inning, with the hitter after him up.
func (e *entry) pick(find Finder) error {
	tap := e.Scoring
	half, ok := halfOfSide[tap.Side]
	if !ok {
		return errNoSide
	}
	tap.Role = ""
	tap.Base = cmp.Or(tap.Base, state.First)
	if tap.Base < state.First || tap.Base > state.Third {
		return errNoBase
	}

	s := &e.After
	if s.Half != half {
		*s = e.sheet.takeField(s.NextHalf())
	}
	if e.rules.Decided(*s) {
		return refuse("The home side leads in its last half, so the game would be over. Set the score or the inning first.")
	}
	runner, err := e.identify(find, "")
	if err != nil {
		return err
	}
	e.occupy(0)
	s.Place(tap.Base, runner)
	batting := e.sheet.readTeams().batting(half)
	if batting.turnTo(runner) {
		batting.moveOn()
	}
	batting.bringUp(s)
	e.say(fmt.Sprintf("%s is on %s.", runner.Name, tap.Base))
	e.welcome()
	return nil
}

// identify settles, once and for all, whom the tap means. The role is "" for a runner who is picked.
func (e *entry) identify(find Finder, role string) (state.Player, error) {
	tap := e.Scoring
	side := e.sheet.readTeams().of(role, e.After.Half)
	if tap.Member != nil {
		return tap.Member.Player, nil
	}

	name := strings.TrimSpace(tap.Name)
	if err := label.CheckName("player", name); err != nil {
		return state.Player{}, err
	}
	player, err := find(name, role)
	if err != nil {
		return state.Player{}, refuse("The %v.", err)
	}
	if isMajorLeaguer := player.ID > 0; !isMajorLeaguer {
		player = e.namesake(side, player, role)
	}
	tap.Member = new(side.member(player))
	return player, nil
}

// namesake takes a name for the player on that side who has it already, unless he
// cannot be meant, because he is elsewhere on the field or in the order. That makes a new one.
func (e *entry) namesake(side *dugout, typed state.Player, role string) state.Player {
	for _, known := range side.everyone() {
		onField := role != "" && otherRole(&e.After, known, role) != ""
		batsElsewhere := role == "batter" && slices.ContainsFunc(side.order, known.Is) && !known.Is(e.After.Batter)
		if known.ID == typed.ID && known.Name == typed.Name && !onField && !batsElsewhere {
			return known
		}
	}
	typed.LocalID = strings.ToLower(rand.Text()[:localIDLength])
	return typed
}

// lineup takes a new card for one side.
func (e *entry) lineup() error {
	tap := e.Scoring
	half, ok := halfOfSide[tap.Side]
	if !ok {
		return errNoSide
	}
	teams := e.sheet.readTeams()
	side := teams.batting(half)
	if tap.AwayCard == nil && tap.HomeCard == nil {
		return refuse("No roster is kept for %s.", side.name)
	}

	s := &e.After
	teams.learn(tap, s.Half)
	batting := teams.batting(s.Half)
	s.Batter = batting.order[batting.dueUp]
	s.Pitcher = teams.fielding(s.Half).pitcher
	s.Catcher = teams.fielding(s.Half).catcher
	e.say(fmt.Sprintf("A new line-up for %s.", side.name))
	e.welcome()
	return nil
}

// welcome has the situation show all that is now known of its people.
func (e *entry) welcome() {
	teams := e.sheet.readTeams()
	teams.learn(e.Scoring, e.After.Half)
	teams.stand(&e.After)
	e.After = teams.dress(e.After)
}

var handWords = map[state.Hand]string{state.Left: "left", state.Right: "right"}

// time keeps a stopwatch time, or a pitcher's hand, for whoever has a role.
func (e *entry) time() error {
	tap := e.Scoring
	player, err := e.timed()
	if err != nil {
		return err
	}
	member := e.sheet.readTeams().of(tap.Role, e.After.Half).member(player)
	name := member.Player.Name

	if tap.Throws != "" {
		hand, err := state.ParseHand(tap.Throws)
		if err != nil || handWords[hand] == "" {
			return refuse("A player throws L or R.")
		}
		member.Throws = hand
		e.say(fmt.Sprintf("%s throws %s.", name, handWords[hand]))
	}
	if tap.Seconds != 0 || tap.Throws == "" {
		measure, time := stopwatch.ForRole(tap.Role, &member.Times)
		if err := measure.Check(tap.Seconds); err != nil {
			return err
		}
		*time = tap.Seconds
		e.say(fmt.Sprintf("%s: %s %.2f s.", name, measure.Name, tap.Seconds))
	}
	tap.Member = &member
	e.welcome()
	return nil
}

// timed returns whom the tap is about. One that is entered again is still about him, wherever he now is.
func (e *entry) timed() (state.Player, error) {
	tap := e.Scoring
	switch place := placeOf(&e.After, tap.Role); {
	case tap.Member != nil:
		return tap.Member.Player, nil
	case place == nil:
		return state.Player{}, errNoRole
	case place.IsZero():
		return state.Player{}, refuse("There is no runner on %s.", tap.Role)
	default:
		return *place, nil
	}
}
