package scorer

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"leadoff/internal/base/label"
	"leadoff/internal/base/words"
	"leadoff/state"
)

// localIDLength gives 50 random bits.
const localIDLength = 10

var (
	runnerRoles = []string{"first", "second", "third"}
	roles       = append([]string{"batter", "pitcher", "catcher"}, runnerRoles...)
	// halfOfSide is the half in which each side bats.
	halfOfSide = map[string]state.Half{"away": state.Top, "home": state.Bottom}

	errBadRole = state.Refusal("The role must be batter, pitcher, catcher, first, second or third.")
	errBadBase = state.Refusal("The base must be 1, 2 or 3.")
	errBadSide = state.Refusal("The side must be away or home.")
)

func isBattery(role string) bool {
	return role == "pitcher" || role == "catcher"
}

// sideFor returns the side that fills a role in a half.
func sideFor(role string, half state.Half) string {
	if isBattery(role) == (half == state.Top) {
		return "home"
	}
	return "away"
}

// teamForRole returns the team that a "name" or "time" tap is about. If the tap does not say, that is
// the one that fills its role now, and the tap is made to say so.
func (d *playDraft) teamForRole() (*team, error) {
	tap := d.Scoring
	if !slices.Contains(roles, tap.Role) {
		return nil, errBadRole
	}
	tap.Side = cmp.Or(tap.Side, sideFor(tap.Role, d.Before.Half))
	half, ok := halfOfSide[tap.Side]
	if !ok {
		return nil, errBadSide
	}
	return d.builder.currentTeams().batting(half), nil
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
	tap := d.Scoring
	side, err := d.teamForRole()
	if err != nil {
		return err
	}
	player, err := d.identify(find, side, tap.Role)
	if err != nil {
		return err
	}

	switch {
	case tap.Side == sideFor(tap.Role, d.Before.Half):
		err = d.substitute(side, player)
	case isBattery(tap.Role):
		// He takes the field in the next half-inning.
		d.addText(fmt.Sprintf("%s for %s: %s.", words.Capitalised(tap.Role), side.name, player.Name))
	default:
		err = refuse("%s are not batting.", side.name)
	}
	if err == nil {
		d.refreshPlayers()
	}
	return err
}

// substitute puts a player in the tap's role on the field.
func (d *playDraft) substitute(side *team, player state.Player) error {
	tap := d.Scoring
	s := &d.After
	place := playerAt(s, tap.Role)
	switch other := otherRole(s, player, tap.Role); {
	case isBattery(tap.Role) && isBattery(other) && tap.Player != "":
		// The pitcher and the catcher change places.
		*playerAt(s, other) = *place
	case other != "":
		return refuse("%s is already in the game elsewhere.", player.Name)
	}

	text := fmt.Sprintf("%s: %s.", words.Capitalised(tap.Role), player.Name)
	if tap.PinchRunner {
		switch {
		case !slices.Contains(runnerRoles, tap.Role) || !side.bats(*place):
			return refuse("A pinch runner must replace a runner who is in the batting order.")
		case side.bats(player):
			return refuse("%s is in the batting order already, so he can only be a courtesy runner.", player.Name)
		}
		text = fmt.Sprintf("%s runs for %s, and takes his place in the order.", player.Name, place.Name)
		side.replaceHitter(*place, player)
	}
	*place = player
	d.addText(text)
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
	batting := d.builder.currentTeams().batting(half)
	runner, err := d.identify(find, batting, "")
	if err != nil {
		return err
	}
	d.setBases(0)
	s.Place(tap.Base, runner)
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
func (d *playDraft) identify(find Finder, side *team, role string) (state.Player, error) {
	tap := d.Scoring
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
		takesRoleNow := role != "" && d.Scoring.Side == sideFor(role, d.After.Half)
		onField := takesRoleNow && otherRole(&d.After, known, role) != ""
		batsElsewhere := role == "batter" && side.bats(known) && !known.Is(d.After.Batter)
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
	s.Pitcher = teams.fielding(s.Half).battery.pitcher
	s.Catcher = teams.fielding(s.Half).battery.catcher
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
