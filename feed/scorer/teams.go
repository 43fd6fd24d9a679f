package scorer

import (
	"fmt"
	"slices"

	"leadoff/state"
)

// teams is who plays where on both sides, as far as the scorer has said.
type teams struct {
	away *dugout
	home *dugout
}

func newTeams(info state.Info) teams {
	return teams{away: newDugout(info.Away.Name), home: newDugout(info.Home.Name)}
}

func (t *teams) batting(half state.Half) *dugout {
	if half == state.Bottom {
		return t.home
	}
	return t.away
}

func (t *teams) fielding(half state.Half) *dugout {
	if half == state.Bottom {
		return t.away
	}
	return t.home
}

// of returns the side of whoever has a role.
func (t *teams) of(role string, half state.Half) *dugout {
	if isBattery(role) {
		return t.fielding(half)
	}
	return t.batting(half)
}

// stand takes in who is where in a situation.
func (t *teams) stand(s *state.Situation) {
	t.batting(s.Half).seat(s.Batter)
	t.fielding(s.Half).pitcher = s.Pitcher
	t.fielding(s.Half).catcher = s.Catcher
}

// follow takes in a play. Who was where it reads from the situations, which plays without their taps have too.
func (t *teams) follow(play *state.Play) {
	before := &play.Before
	t.stand(before)
	if play.EndsPlateAppearance {
		t.batting(before.Half).moveOn()
	}

	if tap := play.Scoring; tap != nil && tap.SetAside == "" {
		half := before.Half
		if tap.Action == "pick" {
			half = halfOfSide[tap.Side]
		}
		t.learn(tap, half)
	}
	if next := play.Settled(); next != nil {
		t.stand(next)
	}
}

// learn takes in the people that a tap brings. Doing so again changes nothing.
func (t *teams) learn(tap *state.Scoring, half state.Half) {
	t.away.handIn(tap.AwayCard)
	t.home.handIn(tap.HomeCard)
	if tap.Member != nil {
		t.of(tap.Role, half).meet(*tap.Member)
	}
}

// dress gives a situation's people the times and the hands that are known of them.
func (t *teams) dress(s state.Situation) state.Situation {
	batting := t.batting(s.Half)
	for base := state.First; base <= state.Third; base++ {
		s.Place(base, batting.asRunner(s.Runner(base)))
	}
	s.Batter = batting.asRunner(s.Batter)
	s.Bats = batting.member(s.Batter).Bats
	s.OnDeck = batting.onDeck()

	pitcher := t.fielding(s.Half).member(s.Pitcher)
	s.Pitcher.Time = pitcher.Delivery
	s.Throws = pitcher.Throws
	s.Catcher.Time = t.fielding(s.Half).member(s.Catcher).Pop
	return s
}

// usualOrder is the length of a batting order for which no card has been handed in.
const usualOrder = 9

// dugout is one side's players.
type dugout struct {
	name    string
	order   []state.Player
	dueUp   int
	pitcher state.Player
	catcher state.Player
	// members are all whom the scorer has named or timed.
	members []state.Member
}

// newDugout has a stand-in in every place.
func newDugout(name string) *dugout {
	d := &dugout{
		name:    name,
		pitcher: state.Player{Name: name + " pitcher"},
		catcher: state.Player{Name: name + " catcher"},
	}
	for place := range usualOrder {
		d.order = append(d.order, state.Player{Name: fmt.Sprintf("%s batter %d", name, place+1)})
	}
	return d
}

// handIn takes a card, which may be nil. The hitter who was due up still is, if he is on it.
func (d *dugout) handIn(card *state.Card) {
	if card == nil {
		return
	}
	if len(card.Order) > 0 {
		due := d.order[d.dueUp]
		d.order = nil
		for _, hitter := range card.Order {
			d.order = append(d.order, hitter.Player)
			d.meet(hitter)
		}
		d.dueUp %= len(d.order)
		d.turnTo(due)
	}
	if !card.Pitcher.Player.IsZero() {
		d.pitcher = card.Pitcher.Player
		d.meet(card.Pitcher)
	}
	if !card.Catcher.Player.IsZero() {
		d.catcher = card.Catcher.Player
		d.meet(card.Catcher)
	}
}

// meet keeps the latest that is known of a player.
func (d *dugout) meet(member state.Member) {
	if i := d.indexOf(member.Player); i >= 0 {
		d.members[i] = member
	} else {
		d.members = append(d.members, member)
	}
}

func (d *dugout) indexOf(player state.Player) int {
	return slices.IndexFunc(d.members, func(m state.Member) bool { return m.Player.Is(player) })
}

// member has neither hands nor times for a player of whom nothing is known.
func (d *dugout) member(player state.Player) state.Member {
	if i := d.indexOf(player); i >= 0 {
		return d.members[i]
	}
	player.Time = 0
	return state.Member{Player: player}
}

func (d *dugout) asRunner(player state.Player) state.Player {
	player.Time = d.member(player).Steal
	return player
}

// seat has a hitter due up. One who has no place in the order takes that of the hitter who was due.
func (d *dugout) seat(hitter state.Player) {
	if !d.turnTo(hitter) {
		d.order[d.dueUp] = hitter
	}
}

// turnTo goes to a hitter's place in the order, and reports whether he has one.
func (d *dugout) turnTo(hitter state.Player) bool {
	if d.order[d.dueUp].Is(hitter) {
		return true
	}
	place := slices.IndexFunc(d.order, hitter.Is)
	if place >= 0 {
		d.dueUp = place
	}
	return place >= 0
}

func (d *dugout) moveOn() {
	d.dueUp = (d.dueUp + 1) % len(d.order)
}

// bringUp starts the turn of the hitter who is due up.
func (d *dugout) bringUp(s *state.Situation) {
	s.NextBatter(d.asRunner(d.order[d.dueUp]))
	s.Bats = d.member(s.Batter).Bats
	s.OnDeck = d.onDeck()
}

func (d *dugout) onDeck() state.Lineup {
	hitters := state.LineupAfter(d.order, d.dueUp).Hitters()
	for i := range hitters {
		hitters[i] = d.asRunner(hitters[i])
	}
	return state.NewLineup(hitters[:]...)
}

func (d *dugout) lastUp() state.Player {
	return d.order[(d.dueUp+len(d.order)-1)%len(d.order)]
}

// everyone is the batting order, and then all others who are known.
func (d *dugout) everyone() []state.Player {
	players := slices.Clone(d.order)
	for _, member := range d.members {
		players = append(players, member.Player)
	}
	return players
}
