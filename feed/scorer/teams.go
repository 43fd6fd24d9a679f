package scorer

import "leadoff/state"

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
