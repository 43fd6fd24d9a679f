package scorer

import (
	"fmt"
	"slices"

	"leadoff/state"
)

// teams holds both sides' line-ups, as far as the scorer has entered them.
type teams struct {
	away *team
	home *team
}

func newTeams(info state.Info) teams {
	return teams{away: newTeam(info.Away.Name), home: newTeam(info.Home.Name)}
}

func (t *teams) batting(half state.Half) *team {
	if half == state.Bottom {
		return t.home
	}
	return t.away
}

func (t *teams) fielding(half state.Half) *team {
	if half == state.Bottom {
		return t.away
	}
	return t.home
}

// forRole returns the side that the player in a role belongs to.
func (t *teams) forRole(role string, half state.Half) *team {
	if isBattery(role) {
		return t.fielding(half)
	}
	return t.batting(half)
}

// readSituation updates the line-ups from a situation's batter, pitcher and catcher.
func (t *teams) readSituation(s *state.Situation) {
	t.batting(s.Half).setBatter(s.Batter)
	t.fielding(s.Half).pitcher = s.Pitcher
	t.fielding(s.Half).catcher = s.Catcher
}

// readPlay updates the line-ups from a play. It takes positions from the situations, because plays
// in older logs have no tap.
func (t *teams) readPlay(play *state.Play) {
	before := &play.Before
	t.readSituation(before)
	if play.EndsPlateAppearance {
		t.batting(before.Half).nextBatter()
	}

	if tap := play.Scoring; tap != nil && tap.SetAside == "" {
		half := before.Half
		if tap.Action == "pick" {
			half = halfOfSide[tap.Side]
		}
		t.readTap(tap, half)
	}
	if next := play.Settled(); next != nil {
		t.readSituation(next)
	}
}

// readTap updates the line-ups from a tap's cards and player. It is idempotent.
func (t *teams) readTap(tap *state.Scoring, half state.Half) {
	t.away.setCard(tap.AwayCard)
	t.home.setCard(tap.HomeCard)
	if tap.Member != nil {
		t.forRole(tap.Role, half).setMember(*tap.Member)
	}
}

// withDetails returns s with its players' times and hands, and the hitters on deck, filled in.
func (t *teams) withDetails(s state.Situation) state.Situation {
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

// defaultOrderLength is the length of the batting order of a side with no line-up card.
const defaultOrderLength = 9

// team is one side's line-up and known players.
type team struct {
	name    string
	order   []state.Player
	dueUp   int
	pitcher state.Player
	catcher state.Player
	// members are all the players that the scorer has named or timed.
	members []state.Member
}

// newTeam returns a team with a placeholder at every position.
func newTeam(name string) *team {
	t := &team{
		name:    name,
		pitcher: state.Player{Name: name + " pitcher"},
		catcher: state.Player{Name: name + " catcher"},
	}
	for place := range defaultOrderLength {
		t.order = append(t.order, state.Player{Name: fmt.Sprintf("%s batter %d", name, place+1)})
	}
	return t
}

// setCard applies a line-up card, which may be nil. The hitter who was due up stays due up if he is on it.
func (t *team) setCard(card *state.Card) {
	if card == nil {
		return
	}
	if len(card.Order) > 0 {
		due := t.order[t.dueUp]
		t.order = nil
		for _, hitter := range card.Order {
			t.order = append(t.order, hitter.Player)
			t.setMember(hitter)
		}
		t.dueUp %= len(t.order)
		t.skipTo(due)
	}
	if !card.Pitcher.Player.IsZero() {
		t.pitcher = card.Pitcher.Player
		t.setMember(card.Pitcher)
	}
	if !card.Catcher.Player.IsZero() {
		t.catcher = card.Catcher.Player
		t.setMember(card.Catcher)
	}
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
	player.Time = 0
	return state.Member{Player: player}
}

// asRunner returns a player with his steal time.
func (t *team) asRunner(player state.Player) state.Player {
	player.Time = t.member(player).Steal
	return player
}

// setBatter makes a hitter due up. If he is not in the order, he replaces the hitter who was due.
func (t *team) setBatter(hitter state.Player) {
	if !t.skipTo(hitter) {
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

// allPlayers returns the batting order, followed by every known player.
func (t *team) allPlayers() []state.Player {
	players := slices.Clone(t.order)
	for _, member := range t.members {
		players = append(players, member.Player)
	}
	return players
}
