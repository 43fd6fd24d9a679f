package roster

import (
	"context"
	"errors"
	"slices"
	"strings"

	"leadoff/internal/base/label"
	"leadoff/state"
)

// recentGames is how many of the latest games reserve their teams' labels, even without a roster.
const recentGames = 200

// Teams is every team that has a label: those with rosters, and those of recent games.
type Teams struct {
	rosters []*Roster
	// scored are the teams of recent hand-scored games, and others those of all other recent games.
	scored []state.Team
	others []state.Team
}

// Teams returns the teams that have labels. It ignores a roster or a log that cannot be read,
// so that one bad file does not stop all scoring.
func (s Stored) Teams(ctx context.Context) (*Teams, error) {
	rosters, err := s.All(ctx)
	if _, partial := errors.AsType[state.Refusal](err); err != nil && !partial {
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

// Find returns the roster with this name, or else with this label, or nil.
func (t *Teams) Find(text string) *Roster {
	text = strings.TrimSpace(text)
	if r := t.byName(text); r != nil {
		return r
	}
	return t.first(func(r *Roster) bool { return r.Label == text })
}

func (t *Teams) byName(name string) *Roster {
	return t.first(func(r *Roster) bool { return strings.EqualFold(r.Name, strings.TrimSpace(name)) })
}

func (t *Teams) first(matches func(*Roster) bool) *Roster {
	if i := slices.IndexFunc(t.rosters, matches); i >= 0 {
		return t.rosters[i]
	}
	return nil
}

// LabelFor returns a label for a team with no roster: the one that it last played under if
// that is still free, or else a new one.
func (t *Teams) LabelFor(name string, alsoTaken ...string) string {
	taken := append(t.takenLabels(name), alsoTaken...)
	for _, team := range t.scored {
		if strings.EqualFold(team.Name, name) && label.Check(team.Abbreviation, taken) == nil {
			return team.Abbreviation
		}
	}
	return label.For(name, taken)
}

// takenLabels returns the labels that a new team with this name may not use.
func (t *Teams) takenLabels(name string) []string {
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

// add checks a new roster, gives it a label if it has none, and adds it to t. It does not store it.
func (t *Teams) add(r *Roster) error {
	if err := r.normalise(); err != nil {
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
	if err := label.Check(r.Label, t.takenLabels(r.Name)); err != nil {
		return err
	}
	if err := t.checkName(r); err != nil {
		return err
	}
	t.rosters = append(t.rosters, r)
	return nil
}

// checkName refuses a name that another roster has, because games are set up by team name.
func (t *Teams) checkName(r *Roster) error {
	if other := t.byName(r.Name); other != nil && other.Label != r.Label {
		return refuse("There is a team called %s already.", other.Name)
	}
	return nil
}
