package roster

import (
	"slices"

	"leadoff/internal/base/levels"
	"leadoff/internal/base/scouting"
	"leadoff/state"
)

// Game returns a game between two teams that has not begun, with ours at home. Theirs is nil for an
// opponent of whom nothing is known.
//
// It has the default rules of our level, or else of theirs. If neither has a level, it has those of
// the major leagues, as advise does. It returns a state.Refusal for a roster with no players.
func Game(ours, theirs *Roster) (*state.Game, error) {
	switch {
	case len(ours.Players) == 0:
		return nil, refuse("The %s roster is empty. Add its players, or import them.", ours.Name)
	case theirs == nil:
		theirs = &Roster{}
	case theirs.Label == ours.Label:
		return nil, refuse("A team cannot play itself. Name another opponent than %s.", ours.Name)
	case len(theirs.Players) == 0:
		return nil, refuse("The %s roster is empty. Add its players, or name no opponent for a plan against a team nobody has seen.", theirs.Name)
	}

	withLevel := ours
	if ours.Level == "" {
		withLevel = theirs
	}
	return &state.Game{
		Info: state.Info{
			Source: state.FromScorer,
			Home:   ours.Team(),
			Away:   theirs.Team(),
			Rules:  levels.Of(state.Rules{Level: withLevel.Level, League: withLevel.League}).Rules,
		},
		Status:     state.Scheduled,
		HomeRoster: ours.byRole(),
		AwayRoster: theirs.byRole(),
	}, nil
}

// byRole lists each player in every role that he may have in a game, the starters first.
func (r *Roster) byRole() state.Roster {
	side := state.Roster{Numbers: map[string]string{}, Throws: map[string]state.Hand{}, Defence: r.Defence}
	startingPitcher, startingCatcher := r.startingBattery()
	for _, p := range r.Players {
		member := r.member(p)
		side.Numbers[p.ID] = p.Number
		side.Throws[p.ID] = member.Throws
		if p.mayRun() {
			side.Runners = append(side.Runners, scouting.AsRunner(member.Player, member))
		}
		if p.mayPitch() {
			side.Pitchers = add(side.Pitchers, scouting.AsPitcher(member.Player, member), p == startingPitcher)
		}
		if p.mayCatch() {
			side.Catchers = add(side.Catchers, scouting.AsCatcher(member.Player, member), p == startingCatcher)
		}
	}
	side.NoStarter = startingPitcher == Player{}
	side.NoLineup = startingCatcher == Player{}
	return side
}

func add(players []state.Player, player state.Player, starts bool) []state.Player {
	if starts {
		return slices.Insert(players, 0, player)
	}
	return append(players, player)
}

// mayRun is false only for a pitcher who is known neither to bat nor to run.
func (p Player) mayRun() bool {
	hasRun := p.Steal > 0 || p.Running != state.Steals{} || p.Batting != state.BattingLine{}
	return p.Order > 0 || hasRun || !p.mayPitch() || p.mayCatch()
}

// A stat sheet has no positions, so having been timed or run on in a role is enough for these two.

func (p Player) mayPitch() bool {
	isListed := slices.ContainsFunc(pitcherPositions, p.plays) || slices.ContainsFunc([]string{"SP", "RP", "CL"}, p.plays)
	return isListed || p.Delivery > 0 || p.SlideStep > 0 || p.Move != "" || p.Pitching != state.Steals{}
}

func (p Player) mayCatch() bool {
	return slices.ContainsFunc(catcherPositions, p.plays) || p.Pop > 0 || p.Catching != state.Steals{}
}
