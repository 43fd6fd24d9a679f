package roster

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"leadoff/internal/base/label"
	"leadoff/internal/base/spreadsheet"
	"leadoff/internal/document"
	"leadoff/state"
)

// recentGames is how many of the latest games reserve their teams' labels, even without a roster.
const recentGames = 200

// Teams is every team that has a label: those with rosters, and those of recent games.
type Teams struct {
	rosters []*Roster
	// byKey has the rosters by their names' teamKey.
	byKey      map[string]*Roster
	unreadable []*document.Unreadable
	// scored are the teams of recent hand-scored games, and others those of all other recent games.
	scored []state.Team
	others []state.Team
}

// Teams returns the teams that have labels. It ignores a roster or a log that cannot be read,
// so that one bad file does not stop all scoring.
func (s Stored) Teams(ctx context.Context) (*Teams, error) {
	rosters, unreadable, err := s.All(ctx)
	if err != nil {
		return nil, err
	}
	teams := &Teams{rosters: rosters, byKey: map[string]*Roster{}, unreadable: unreadable}
	for _, r := range slices.Backward(rosters) {
		teams.byKey[teamKey(r.Name)] = r
	}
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
	return cmp.Or(t.byName(text), t.byLabel(strings.TrimSpace(text)))
}

// FindIgnoringCase is Find for a label in any case too.
func (t *Teams) FindIgnoringCase(text string) *Roster {
	return cmp.Or(t.Find(text), t.Find(strings.ToUpper(text)))
}

func (t *Teams) byName(name string) *Roster {
	return t.byKey[teamKey(name)]
}

func (t *Teams) byLabel(label string) *Roster {
	if i := slices.IndexFunc(t.rosters, func(r *Roster) bool { return r.Label == label }); i >= 0 {
		return t.rosters[i]
	}
	return nil
}

// teamKey is the same for a name as it is typed, and as it comes back from a table.
func teamKey(name string) string {
	return strings.ToLower(spreadsheet.CleanName(name))
}

// storedName finds the team's name in what is left of a roster. It comes before the players'.
var storedName = regexp.MustCompile(`"name":\s*"([^"]*)"`)

// LabelFor returns a label for a team with no roster: the one that it last played under if
// that is still free, or else a new one.
func (t *Teams) LabelFor(name string, alsoTaken ...string) string {
	taken := append(t.takenLabels(name), alsoTaken...)
	for _, roster := range t.unreadable {
		// A new roster replaces a damaged one, which must not happen to another team's by chance.
		if owner := storedName.FindSubmatch(roster.Text); owner != nil && teamKey(string(owner[1])) != teamKey(name) {
			taken = append(taken, roster.Name)
		}
	}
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
	if err := t.checkName(r.Name, r.Label); err != nil {
		return err
	}
	t.rosters = append(t.rosters, r)
	t.byKey[teamKey(r.Name)] = r
	return nil
}

// checkName refuses a name that another roster has, because games are set up by team name.
func (t *Teams) checkName(name, ownLabel string) error {
	if other := t.byName(name); other != nil && other.Label != ownLabel {
		return refuse("There is a team called %s already.", other.Name)
	}
	return nil
}
