package plan

import (
	"slices"
	"strings"
	"testing"

	"leadoff/feed/recording"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/must"
	"leadoff/policy"
	"leadoff/state"
)

func TestSurnames(t *testing.T) {
	t.Parallel()
	want := map[string]string{
		"Elly De La Cruz":       "De La Cruz",
		"Vladimir Guerrero Jr.": "Guerrero",
		"Michael A. Taylor":     "Taylor",
		"Jung Hoo Lee":          "Lee",
		"Scott Van Slyke":       "Van Slyke",
		"De Los Santos, Enyel":  "De Los Santos",
		"Al Birch, Jr.":         "Birch",
		"Ichiro":                "Ichiro",
		"#7":                    "#7",
		"Player 101":            "Player 101",
		"Will Smith":            "Will Smith",
		"Josh Smith":            "Josh Smith",
	}
	var players []Player
	for name := range want {
		players = append(players, Player{Player: state.Player{Name: name}, Surname: name})
	}
	setSurnames(players)
	for _, p := range players {
		if p.Surname != want[p.Name] {
			t.Errorf("%s is called %s, want %s", p.Name, p.Surname, want[p.Name])
		}
	}
}

func TestANameIsShrunkBeforeItIsCut(t *testing.T) {
	t.Parallel()
	if got := LabelWithin(10, "Encarnacion-Strand"); got != (Label{Text: "Encarnacion-Strand", Size: 100}) {
		t.Errorf("got %+v", got)
	}
	if got := LabelWithin(11, "Featherstonehaugh-Cholmondeley"); strings.Contains(got.Text, "…") || got.Size > 80 {
		t.Errorf("got %+v", got)
	}
	if got := LabelWithin(10, strings.Repeat("W", 58)+"ab"); !strings.HasSuffix(got.Text, "…Wab") || got.Size < 100*smallestType {
		t.Errorf("got %+v", got)
	}
}

// planOf returns the plan for major leaguers who are given by name. Their one runner is slow.
func planOf(t *testing.T, runners, pitchers, catchers []string, change func(*state.Game)) *Plan {
	t.Helper()
	model := logtest.Model(t)
	find := func(role policy.Role, names ...string) (players []state.Player) {
		for _, name := range names {
			player, err := model.Find(name, role)
			must.Succeed(t, err)
			players = append(players, player)
		}
		return players
	}
	game := &state.Game{
		Info:       state.Info{Home: state.Team{Name: "Ours"}, Away: state.Team{Name: "Theirs"}, Rules: state.CurrentRules()},
		HomeRoster: state.Roster{Runners: find(policy.Runner, runners...), Pitchers: find(policy.Pitcher, "Paul Skenes")},
		AwayRoster: state.Roster{Runners: find(policy.Runner, "Salvador Perez"), Pitchers: find(policy.Pitcher, pitchers...), Catchers: find(policy.Catcher, catchers...)},
	}
	if change != nil {
		change(game)
	}
	p, err := New(NewMatchups(model, game, state.Bottom, nil), "", "")
	must.Succeed(t, err)
	return p
}

var quickRunners = []string{"Trea Turner", "Bobby Witt", "Corbin Carroll", "Byron Buxton", "Alejandro Kirk"}

func headlinesOf(p *Plan) (headlines []string) {
	for _, point := range p.Points(p.Defence()) {
		headlines = append(headlines, point.Headline)
	}
	return headlines
}

func TestThePointsFollowWhatIsUnusual(t *testing.T) {
	t.Parallel()
	theyHaveSimpson := func(game *state.Game) {
		game.AwayRoster.Runners = append(game.AwayRoster.Runners, state.Player{ID: 802415, Name: "Chandler Simpson"})
	}
	for _, c := range []struct {
		plan *Plan
		want []string
	}{
		{planOf(t, quickRunners, []string{"Brent Suter", "Edwin Diaz"}, []string{"Luis Torrens"}, nil), []string{"Stay put against Suter", "Respect Torrens’s arm", "Shorten up against Suter"}},
		{planOf(t, quickRunners, []string{"Edwin Diaz", "Brent Suter"}, nil, theyHaveSimpson), []string{"Run on Díaz", "Hold Simpson close", "Take an extra step on Díaz"}},
		{planOf(t, quickRunners, []string{"Mitchell Parker", "Edwin Diaz"}, nil, nil), []string{"Stay put against Parker", "Run if Díaz comes in"}},
	} {
		got := headlinesOf(c.plan)
		isMissing := func(headline string) bool { return !slices.Contains(got, headline) }
		if len(got) != pointsMade || got[0] != c.want[0] || slices.ContainsFunc(c.want, isMissing) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAPointOwnsUpToARecordThatSaysOtherwise(t *testing.T) {
	t.Parallel()
	p := planOf(t, quickRunners[:1], []string{"Paul Skenes"}, nil, nil)
	for _, c := range []struct {
		stolen, caught int
		shouldRun      bool
		want           string
	}{
		{19, 1, true, " Runners were 19 for 20 against him in 2025."},
		{19, 1, false, " His record says otherwise: runners were 19 for 20 against him in 2025."},
		{10, 10, true, " His record says otherwise: runners were 10 for 20 against him in 2025."},
		{16, 4, false, " Runners were 16 for 20 against him in 2025."},
		{3, 0, false, " Runners were 3 for 3 against him in 2025."},
		{0, 0, true, ""},
	} {
		line := policy.SeasonLine{Season: 2025, Outcomes: state.Outcomes{Stolen: c.stolen, Caught: c.caught}}
		if got := p.evidenceOn(Player{Record: []Season{{line}}}, c.shouldRun); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestBeforeTheLineupsThePlanAssumesTheRegulars(t *testing.T) {
	t.Parallel()
	p := planOf(t, quickRunners[:1], []string{"Edwin Diaz", "Kodai Senga", "David Peterson", "Ryne Stanek"}, []string{"Hayden Senger", "Luis Torrens"}, func(game *state.Game) {
		game.AwayRoster.NoStarter = true
		game.AwayRoster.NoLineup = true
	})
	var staff []string
	for _, column := range p.Grid {
		staff = append(staff, column.Pitcher.Surname)
	}
	if want := []string{"Peterson", "Díaz", "Stanek", "Senga"}; !slices.Equal(staff, want) {
		t.Errorf("the staff is %v, want %v", staff, want)
	}
	if notices := strings.Join(p.Notices, " "); !strings.Contains(notices, "assumes Peterson") || !strings.Contains(notices, "assumes Torrens") {
		t.Errorf("the plan says %q", notices)
	}
}

func TestThrowsOverAddUpBothWays(t *testing.T) {
	t.Parallel()
	panel := planOf(t, quickRunners[:1], []string{"Griffin Canning"}, nil, nil).PitcherPanels()[0]
	total := func(rates []ThrowRate) (sum ThrowRate) {
		for _, rate := range rates {
			sum.Plays += rate.Plays
			sum.Throws += rate.Throws
			sum.Estimate += rate.Estimate * float64(rate.Plays)
		}
		return sum
	}
	byCount, byThrows := total(panel.ThrowsOver.ByCount), total(panel.ThrowsOver.ByThrowsMade)
	if byCount.Plays != byThrows.Plays || byCount.Throws != byThrows.Throws || byCount.Throws < 50 {
		t.Errorf("by count he has %+v, and by throws made %+v", byCount, byThrows)
	}
	if ratio := byCount.Estimate / float64(byCount.Throws); ratio < 0.7 || ratio > 1.3 {
		t.Errorf("the model expects %.0f throws, and he made %d", byCount.Estimate, byCount.Throws)
	}
}

func TestCorpusGamesNotYetBegunHavePlans(t *testing.T) {
	t.Parallel()
	for _, path := range corpus.Glob(t, "statsapi/live/*Scheduled*") {
		game, err := recording.Game(path, 0)
		must.Succeed(t, err)
		for _, half := range []state.Half{state.Top, state.Bottom} {
			p, err := New(NewMatchups(logtest.Model(t), game, half, nil), "", "")
			must.Succeed(t, err)
			if len(p.Grid) < 10 || len(headlinesOf(p)) != pointsMade {
				t.Errorf("%s, %s: %d pitchers, %q, %q", path, half, len(p.Grid), headlinesOf(p), p.Notices)
			}
		}
	}
}
