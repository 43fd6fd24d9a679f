package roster

import (
	"context"
	"errors"
	"slices"
	"strings"

	"leadoff/internal/base/label"
	"leadoff/state"
)

// recentGames is how many games' teams keep their labels without a roster.
const recentGames = 200

// Teams is every team that has a label: those with rosters, and those of recent games.
type Teams struct {
	rosters []*Roster
	// scored have played a game that was scored by hand, and the others any other kind.
	scored []state.Team
	others []state.Team
}

// Teams passes over a roster or a log that cannot be read, so that one does not stop all scoring.
func (s Stored) Teams(ctx context.Context) (*Teams, error) {
	rosters, err := s.All(ctx)
	if _, onlySome := errors.AsType[state.Refusal](err); err != nil && !onlySome {
		return nil, err
	}
	teams := &Teams{rosters: rosters}
	games, _ := s.logs.Games(ctx, recentGames)
	for i := range games {
		if info := &games[i].Info; info.Source == state.FromScorer {
			teams.scored = append(teams.scored, info.Away, info.Home)
		} else {
			teams.others = append(teams.others, info.Away, info.Home)
		}
	}
	return teams, nil
}

// Called returns the roster with a name or else with a label, or nil.
func (t *Teams) Called(text string) *Roster {
	text = strings.TrimSpace(text)
	if r := t.named(text); r != nil {
		return r
	}
	return t.find(func(r *Roster) bool { return r.Label == text })
}

func (t *Teams) named(name string) *Roster {
	return t.find(func(r *Roster) bool { return strings.EqualFold(r.Name, strings.TrimSpace(name)) })
}

func (t *Teams) find(matches func(*Roster) bool) *Roster {
	if i := slices.IndexFunc(t.rosters, matches); i >= 0 {
		return t.rosters[i]
	}
	return nil
}

// LabelFor returns a label for a team with no roster: the one that it last played under, if that is still its own.
func (t *Teams) LabelFor(name string, alsoTaken ...string) string {
	taken := append(t.takenFrom(name), alsoTaken...)
	for _, team := range t.scored {
		if strings.EqualFold(team.Name, name) && label.Check(team.Abbreviation, taken) == nil {
			return team.Abbreviation
		}
	}
	return label.For(name, taken)
}

// takenFrom returns the labels that a new team of some name may not have.
func (t *Teams) takenFrom(name string) []string {
	var taken []string
	for _, r := range t.rosters {
		taken = append(taken, r.Label)
	}
	for _, team := range t.others {
		taken = append(taken, team.Abbreviation)
	}
	for _, team := range t.scored {
		if !strings.EqualFold(team.Name, name) {
			taken = append(taken, team.Abbreviation)
		}
	}
	return taken
}

// admit readies a new roster for the store, and counts it among the teams.
func (t *Teams) admit(r *Roster) error {
	if err := r.tidy(); err != nil {
		return err
	}
	if len(t.rosters) >= maxRosters {
		return refuse("The store has its limit of %d rosters.", maxRosters)
	}
	r.Revision = 0
	r.Label = strings.ToUpper(strings.TrimSpace(r.Label))
	if r.Label == "" {
		r.Label = t.LabelFor(r.Name)
	}
	if err := label.Check(r.Label, t.takenFrom(r.Name)); err != nil {
		return err
	}
	if err := t.checkName(r); err != nil {
		return err
	}
	t.rosters = append(t.rosters, r)
	return nil
}

// checkName keeps names apart too, since a game is set up by them.
func (t *Teams) checkName(r *Roster) error {
	if other := t.named(r.Name); other != nil && other.Label != r.Label {
		return refuse("There is a team called %s already.", other.Name)
	}
	return nil
}
