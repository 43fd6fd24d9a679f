package scorer

import (
	"fmt"
	"slices"

	"leadoff/internal/base/scouting"
	"leadoff/state"
)

// defaultOrderLength is the length of the batting order of a side with no line-up card.
const defaultOrderLength = 9

// team is one side's line-up and known players.
type team struct {
	name    string
	order   []state.Player
	dueUp   int
	battery battery
	// cardOrder and cardBattery are as on the last line-up card. Wherever the line-up differs, there is a substitute.
	cardOrder   []state.Player
	cardBattery battery
	// members are all the players that the scorer has named or timed.
	members []state.Member
	// defence is the season's steals against the team.
	defence state.Steals
}

type battery struct {
	pitcher state.Player
	catcher state.Player
}

// at returns the field for "pitcher" or "catcher".
func (b *battery) at(role string) *state.Player {
	if role == "pitcher" {
		return &b.pitcher
	}
	return &b.catcher
}

// set puts a player in a role. If he has the other one, the two change places.
func (b *battery) set(role string, player state.Player) {
	if !b.at(role).Is(player) && (b.pitcher.Is(player) || b.catcher.Is(player)) {
		b.pitcher, b.catcher = b.catcher, b.pitcher
	}
	*b.at(role) = player
}

// newTeam returns a team with a placeholder at every position.
func newTeam(name string) *team {
	t := &team{
		name:    name,
		battery: battery{pitcher: state.Player{Name: name + " pitcher"}, catcher: state.Player{Name: name + " catcher"}},
	}
	for place := range defaultOrderLength {
		t.order = append(t.order, state.Player{Name: fmt.Sprintf("%s batter %d", name, place+1)})
	}
	t.cardOrder = slices.Clone(t.order)
	t.cardBattery = t.battery
	return t
}

// setCard applies a line-up card, which may be nil. Substitutes stay in the game.
func (t *team) setCard(card *state.Card) {
	if card == nil {
		return
	}
	t.defence = card.Defence
	if len(card.Order) > 0 {
		t.setOrder(card.Order)
	}

	next := t.battery
	start := func(role string, starter state.Member) {
		if starter.Player.IsZero() {
			return
		}
		t.setMember(starter)
		if t.battery.at(role).Is(*t.cardBattery.at(role)) {
			*next.at(role) = starter.Player
		}
		*t.cardBattery.at(role) = starter.Player
	}
	start("pitcher", card.Pitcher)
	start("catcher", card.Catcher)
	// The card's pitcher may have come in to catch, or its catcher to pitch.
	if !next.pitcher.Is(next.catcher) {
		t.battery = next
	}
}

// setOrder applies a card's batting order. The hitter who was due up stays due up if he is on it.
func (t *team) setOrder(hitters []state.Member) {
	due := t.order[t.dueUp]
	var cardOrder []state.Player
	for _, hitter := range hitters {
		cardOrder = append(cardOrder, hitter.Player)
		t.setMember(hitter)
	}

	order := slices.Clone(cardOrder)
	for place, playing := range t.order {
		replaced := slices.IndexFunc(cardOrder, t.cardOrder[place].Is)
		if replaced >= 0 && !slices.ContainsFunc(cardOrder, playing.Is) {
			order[replaced] = playing
		}
	}
	t.order = order
	t.cardOrder = cardOrder
	t.dueUp %= len(t.order)
	t.skipTo(due)
}

// bats reports whether a player is in the batting order.
func (t *team) bats(player state.Player) bool {
	return slices.ContainsFunc(t.order, player.Is)
}

// replaceHitter gives a hitter's place in the order to another. It does nothing if he has none.
func (t *team) replaceHitter(hitter, substitute state.Player) {
	if place := slices.IndexFunc(t.order, hitter.Is); place >= 0 {
		t.order[place] = substitute
	}
}

// timedBattery returns the pitcher and the catcher with their hands and times.
func (t *team) timedBattery() state.Battery {
	return state.Battery{Pitcher: t.member(t.battery.pitcher), Catcher: t.member(t.battery.catcher)}
}

// setMember adds a player, or replaces what is known of him.
func (t *team) setMember(member state.Member) {
	if i := t.indexOf(member.Player); i >= 0 {
		t.members[i] = member
	} else {
		t.members = append(t.members, member)
	}
}

func (t *team) indexOf(player state.Player) int {
	return slices.IndexFunc(t.members, func(m state.Member) bool { return m.Player.Is(player) })
}

// member returns what is known of a player. An unknown one has no hands or times.
func (t *team) member(player state.Player) state.Member {
	if i := t.indexOf(player); i >= 0 {
		return t.members[i]
	}
	return state.Member{Player: player.Identity()}
}

func (t *team) asRunner(player state.Player) state.Player {
	return scouting.AsRunner(player, t.member(player))
}

func (t *team) asPitcher(player state.Player) state.Player {
	return scouting.AsPitcher(player, t.member(player))
}

func (t *team) asCatcher(player state.Player) state.Player {
	return scouting.AsCatcher(player, t.member(player))
}

// setBatter makes a hitter due up. If he is not in the order, he replaces the hitter who was due.
func (t *team) setBatter(hitter state.Player) {
	if !t.skipTo(hitter) && !isUnnamedBatter(hitter) {
		t.order[t.dueUp] = hitter
	}
}

// skipTo makes a hitter due up if he is in the order, and reports whether he is.
func (t *team) skipTo(hitter state.Player) bool {
	if t.order[t.dueUp].Is(hitter) {
		return true
	}
	place := slices.IndexFunc(t.order, hitter.Is)
	if place >= 0 {
		t.dueUp = place
	}
	return place >= 0
}

func (t *team) nextBatter() {
	t.dueUp = (t.dueUp + 1) % len(t.order)
}

// startPlateAppearance puts the hitter who is due up at the plate.
func (t *team) startPlateAppearance(s *state.Situation) {
	s.NextBatter(t.asRunner(t.order[t.dueUp]))
	s.Bats = t.member(s.Batter).Bats
	s.OnDeck = t.onDeck()
}

func (t *team) onDeck() state.Lineup {
	hitters := state.LineupAfter(t.order, t.dueUp).Hitters()
	for i := range hitters {
		hitters[i] = t.asRunner(hitters[i])
	}
	return state.NewLineup(hitters[:]...)
}

func (t *team) lastUp() state.Player {
	return t.order[(t.dueUp+len(t.order)-1)%len(t.order)]
}

// allPlayers returns the batting order, followed by every other known player.
func (t *team) allPlayers() []state.Player {
	players := slices.Concat(t.order, []state.Player{t.battery.pitcher, t.battery.catcher})
	for _, member := range t.members {
		players = append(players, member.Player)
	}
	return players
}
