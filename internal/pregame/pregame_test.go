package pregame

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"leadoff/policy"
	"leadoff/state"
)

// league returns a made-up season. Runner n stole n bases, pitcher 1000+n allowed n, and of 100
// runners against catcher 2000+n, n were caught.
func league(season, games int) []policy.SeasonLine {
	var lines []policy.SeasonLine
	add := func(role policy.Role, players, firstID int, line func(n int) policy.SeasonLine) {
		for n := 1; n <= players; n++ {
			l := line(n)
			l.Player, l.Role, l.Season = firstID+n, role, season
			lines = append(lines, l)
		}
	}
	add(policy.Runner, 300, 0, func(n int) policy.SeasonLine {
		return policy.SeasonLine{Games: games, Outcomes: state.Outcomes{Stolen: n, Caught: 1}}
	})
	add(policy.Pitcher, 150, 1000, func(n int) policy.SeasonLine {
		return policy.SeasonLine{Games: games / 5, Starts: games / 5, Outcomes: state.Outcomes{Stolen: n}}
	})
	add(policy.Catcher, 50, 2000, func(n int) policy.SeasonLine {
		return policy.SeasonLine{Games: games, Outcomes: state.Outcomes{Stolen: 100 - n, Caught: n}}
	})
	return lines
}

func modelOf(lastDate string, seasons ...[]policy.SeasonLine) *policy.Model {
	return &policy.Model{Parameters: policy.Parameters{LastDate: lastDate, SeasonLines: slices.Concat(seasons...)}}
}

func players(ids ...int) (list []state.Player) {
	for _, id := range ids {
		list = append(list, state.Player{ID: id, Name: fmt.Sprint("P", id)})
	}
	return list
}

func gameOf(date string, away state.Roster) *state.Game {
	return &state.Game{Info: state.Info{Date: date, Away: state.Team{Abbreviation: "OWL"}}, AwayRoster: away}
}

func texts(model *policy.Model, game *state.Game) (list []string) {
	for _, note := range Notes(model, game) {
		list = append(list, note.Text)
	}
	return list
}

func TestTheRecordsThatStandFurthestOutComeFirst(t *testing.T) {
	t.Parallel()
	season := league(2025, 160)
	season[297].Stolen = 299
	// A catcher of one game has the best rate, and a reliever the fewest steals allowed.
	season = append(season,
		policy.SeasonLine{Player: 3000, Role: policy.Catcher, Season: 2025, Games: 1, Outcomes: state.Outcomes{Caught: 1}},
		policy.SeasonLine{Player: 3001, Role: policy.Pitcher, Season: 2025, Games: 60},
	)
	model := modelOf("2025-09-28", season)

	for name, c := range map[string]struct {
		roster state.Roster
		want   []string
	}{
		"no more than two runners": {
			state.Roster{Runners: players(298, 300, 297), Pitchers: players(1075), Catchers: players(2050)},
			[]string{
				"P300 (OWL) stole 300 bases in 301 tries in 2025: most in the majors.",
				"P298 (OWL) stole 299 bases in 300 tries in 2025: tied for 2nd most in the majors.",
				"With P2050 (OWL) catching, 50 of 100 runners (50%) were caught stealing in 2025: highest of the 50 catchers with 80 or more games.",
			},
		},
		"a third runner before a middling catcher": {
			state.Roster{Runners: players(290, 280, 270), Catchers: players(2025)},
			[]string{
				"P290 (OWL) stole 290 bases in 291 tries in 2025: 11th most in the majors.",
				"P280 (OWL) stole 280 bases in 281 tries in 2025: 21st most in the majors.",
				"P270 (OWL) stole 270 bases in 271 tries in 2025: 31st most in the majors.",
			},
		},
		"only starters, and only regulars for a rate": {
			state.Roster{Runners: players(901, 902, 903, 904, 905, 906, 907, 908, 1, 300), Pitchers: players(1001, 1150), Catchers: players(3000, 2050)},
			[]string{
				"P1001 (OWL) allowed 1 steal in 32 games in 2025: fewest per game of the 150 pitchers with 16 or more starts.",
				"P1 (OWL) stole 1 base in 2 tries in 2025: 300th most in the majors.",
			},
		},
		"before the line-up and the starter are known, any runner": {
			state.Roster{Runners: players(1, 2, 3, 4, 5, 6, 7, 8, 9, 300), Pitchers: players(1150), Catchers: players(2050), NoLineup: true, NoStarter: true},
			[]string{
				"P300 (OWL) stole 300 bases in 301 tries in 2025: most in the majors.",
				"P9 (OWL) stole 9 bases in 10 tries in 2025: 292nd most in the majors.",
				"P8 (OWL) stole 8 bases in 9 tries in 2025: 293rd most in the majors.",
			},
		},
	} {
		if got := texts(model, gameOf("2026-04-01", c.roster)); !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, c.want)
		}
	}
}

func TestWhichSeasonIsQuoted(t *testing.T) {
	t.Parallel()
	oneClub := slices.DeleteFunc(league(2026, 100), func(line policy.SeasonLine) bool { return line.Role == policy.Pitcher && line.Player > 1005 })
	for name, c := range map[string]struct {
		model      *policy.Model
		date, want string
	}{
		"the last":                     {modelOf("2025-09-28", league(2024, 160), league(2025, 160)), "2026-04-01", "in 2025:"},
		"not one that holds the game":  {modelOf("2025-09-28", league(2024, 160), league(2025, 160)), "2025-04-17", "in 2024:"},
		"not one that has just begun":  {modelOf("2026-04-10", league(2025, 160), league(2026, 10)), "2026-04-11", "in 2025:"},
		"one in progress, with a date": {modelOf("2026-07-10", league(2025, 160), league(2026, 100)), "2026-07-11", "in 2026 through Jul 10:"},
		"not one club's games":         {modelOf("2026-07-10", league(2025, 160), oneClub), "2026-07-11", "in 2025:"},
	} {
		if got := texts(c.model, gameOf(c.date, state.Roster{Runners: players(300)})); len(got) != 1 || !strings.Contains(got[0], c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
	if got := texts(modelOf(""), gameOf("2026-04-01", state.Roster{Runners: players(300)})); got != nil {
		t.Errorf("a model with no records gives %q", got)
	}
}

func TestAnAmateurHasHisOwnRecordAndNotTheOneThatHeBorrows(t *testing.T) {
	t.Parallel()
	amateur := func(name string, stolen int) state.Player {
		steals := state.Steals{Outcomes: state.Outcomes{Stolen: stolen}}
		return state.Player{ID: 300, Name: name, LocalID: name, Profile: state.Intern(state.Profile{Steals: steals})}
	}
	game := gameOf("2026-04-01", state.Roster{Runners: []state.Player{amateur("Ames", 4), amateur("Birch", 0), amateur("Cole", 9)}})
	game.Source = state.FromScorer
	want := []string{
		"Cole (OWL) stole 9 bases in 9 tries this season: most in either line-up.",
		"Ames (OWL) stole 4 bases in 4 tries this season: 2nd most in either line-up.",
	}
	if got := texts(modelOf("2025-09-28", league(2025, 160)), game); !slices.Equal(got, want) {
		t.Errorf(" got %q\nwant %q", got, want)
	}
}

func TestARankInALineupCountsHittersPastTheNinth(t *testing.T) {
	t.Parallel()
	var order []state.Player
	for stolen := 1; stolen <= 11; stolen++ {
		name := fmt.Sprint("P", stolen)
		steals := state.Steals{Outcomes: state.Outcomes{Stolen: stolen}}
		order = append(order, state.Player{Name: name, LocalID: name, Profile: state.Intern(state.Profile{Steals: steals})})
	}
	game := gameOf("2026-04-01", state.Roster{Runners: order})
	game.Source = state.FromScorer
	if got, want := texts(modelOf(""), game)[0], "P11 (OWL) stole 11 bases in 11 tries this season: most in either line-up."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
