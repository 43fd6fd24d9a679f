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

	errBadRole = state.Refusal("The role must be batter, pitcher, catcher, first, second or third.")
	errBadBase = state.Refusal("The base must be 1, 2 or 3.")
	errBadSide = state.Refusal("The side must be away or home.")
)

func isBattery(role string) bool {
	return role == "pitcher" || role == "catcher"
}

// playerAt returns the field of s for a role, or nil for an unknown role.
func playerAt(s *state.Situation, role string) *state.Player {
	i := slices.Index(roles, role)
	if i < 0 {
		return nil
	}
	return []*state.Player{&s.Batter, &s.Pitcher, &s.Catcher, &s.First, &s.Second, &s.Third}[i]
}

// otherRole returns any other role that a player has in s, or "".
func otherRole(s *state.Situation, player state.Player, role string) string {
	for _, other := range roles {
		if other != role && playerAt(s, other).Is(player) {
			return other
		}
	}
	return ""
}

// name puts a player in a role. It can put a runner on an empty base, for a scorer who starts mid-game.
func (d *playDraft) name(find Finder) error {
	s := &d.After
	role := d.Scoring.Role
	place := playerAt(s, role)
	if place == nil {
		return errBadRole
	}
	player, err := d.identify(find, role)
	if err != nil {
		return err
	}

	switch other := otherRole(s, player, role); {
	case isBattery(role) && isBattery(other) && d.Scoring.Player != "":
		// The pitcher and the catcher change places.
		*playerAt(s, other) = *place
	case other != "":
		return refuse("%s is already in the game elsewhere.", player.Name)
	}
	*place = player
	d.addText(fmt.Sprintf("%s: %s.", words.Capitalised(role), player.Name))
	d.refreshPlayers()
	return nil
}

// pick is for a coach who is not keeping score. It puts a runner alone on base in his side's half
// of the inning, with the next hitter up at 0-0.
func (d *playDraft) pick(find Finder) error {
	tap := d.Scoring
	half, ok := halfOfSide[tap.Side]
	if !ok {
		return errBadSide
	}
	tap.Role = ""
	tap.Base = cmp.Or(tap.Base, state.First)
	if tap.Base < state.First || tap.Base > state.Third {
		return errBadBase
	}

	s := &d.After
	if s.Half != half {
		*s = d.builder.startHalf(s.NextHalf())
	}
	if d.rules.Decided(*s) {
		return refuse("The home side leads in its last half, so the game would be over. Set the score or the inning first.")
	}
	runner, err := d.identify(find, "")
	if err != nil {
		return err
	}
	d.setBases(0)
	s.Place(tap.Base, runner)
	batting := d.builder.currentTeams().batting(half)
	if batting.skipTo(runner) {
		batting.nextBatter()
	}
	batting.startPlateAppearance(s)
	d.addText(fmt.Sprintf("%s is on %s.", runner.Name, tap.Base))
	d.refreshPlayers()
	return nil
}

// identify returns the player that the tap means. It stores him in the tap, so that reapplying it
// finds the same player. The role is "" for a picked runner.
func (d *playDraft) identify(find Finder, role string) (state.Player, error) {
	tap := d.Scoring
	side := d.builder.currentTeams().forRole(role, d.After.Half)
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
		player = d.matchOrCreate(side, player, role)
	}
	tap.Member = new(side.member(player))
	return player, nil
}

// matchOrCreate returns the side's existing player with the typed name. If there is none, or he is
// elsewhere on the field or in the order, it returns a new player.
func (d *playDraft) matchOrCreate(side *team, typed state.Player, role string) state.Player {
	for _, known := range side.allPlayers() {
		onField := role != "" && otherRole(&d.After, known, role) != ""
		batsElsewhere := role == "batter" && slices.ContainsFunc(side.order, known.Is) && !known.Is(d.After.Batter)
		if known.ID == typed.ID && known.Name == typed.Name && !onField && !batsElsewhere {
			return known
		}
	}
	typed.LocalID = strings.ToLower(rand.Text()[:localIDLength])
	return typed
}

// lineup applies a new line-up card for one side.
func (d *playDraft) lineup() error {
	tap := d.Scoring
	half, ok := halfOfSide[tap.Side]
	if !ok {
		return errBadSide
	}
	teams := d.builder.currentTeams()
	side := teams.batting(half)
	if tap.AwayCard == nil && tap.HomeCard == nil {
		return refuse("No roster is kept for %s.", side.name)
	}

	s := &d.After
	teams.readTap(tap, s.Half)
	batting := teams.batting(s.Half)
	s.Batter = batting.order[batting.dueUp]
	s.Pitcher = teams.fielding(s.Half).pitcher
	s.Catcher = teams.fielding(s.Half).catcher
	d.addText(fmt.Sprintf("A new line-up for %s.", side.name))
	d.refreshPlayers()
	return nil
}

// refreshPlayers updates the line-ups from the tap, and then the play's resulting situation from
// the line-ups.
func (d *playDraft) refreshPlayers() {
	teams := d.builder.currentTeams()
	teams.readTap(d.Scoring, d.After.Half)
	teams.readSituation(&d.After)
	d.After = teams.withDetails(d.After)
}

var handWords = map[state.Hand]string{state.Left: "left", state.Right: "right"}

// recordTime records a stopwatch time or a throwing hand for the player in a role.
func (d *playDraft) recordTime() error {
	tap := d.Scoring
	player, err := d.timedPlayer()
	if err != nil {
		return err
	}
	member := d.builder.currentTeams().forRole(tap.Role, d.After.Half).member(player)
	name := member.Player.Name

	if tap.Throws != "" {
		hand, err := state.ParseHand(tap.Throws)
		if err != nil || handWords[hand] == "" {
			return refuse("A player throws L or R.")
		}
		member.Throws = hand
		d.addText(fmt.Sprintf("%s throws %s.", name, handWords[hand]))
	}
	if tap.Seconds != 0 || tap.Throws == "" {
		measure, field := stopwatch.ForRole(tap.Role, &member.Times)
		if err := measure.Check(tap.Seconds); err != nil {
			return err
		}
		*field = tap.Seconds
		d.addText(fmt.Sprintf("%s: %s %.2f s.", name, measure.Name, tap.Seconds))
	}
	tap.Member = &member
	d.refreshPlayers()
	return nil
}

// timedPlayer returns the player that a "time" tap is about. A reapplied tap keeps its original
// player, wherever he now is.
func (d *playDraft) timedPlayer() (state.Player, error) {
	tap := d.Scoring
	switch place := playerAt(&d.After, tap.Role); {
	case tap.Member != nil:
		return tap.Member.Player, nil
	case place == nil:
		return state.Player{}, errBadRole
	case place.IsZero():
		return state.Player{}, refuse("There is no runner on %s.", tap.Role)
	default:
		return *place, nil
	}
}
