package fit

import (
	"archive/zip"
	"bufio"
	"cmp"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/base/textfile"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/slow"
	"leadoff/policy"
	"leadoff/state"
)

func linesOf(model *policy.Model, player int, role policy.Role) []policy.SeasonLine {
	return slices.DeleteFunc(slices.Clone(model.SeasonLines), func(l policy.SeasonLine) bool { return l.Player != player || l.Role != role })
}

func TestEachEventGoesOnTheRightLines(t *testing.T) {
	t.Parallel()
	stole := state.Outcomes{Stolen: 1}
	caught := state.Outcomes{Caught: 1}
	pickedOff := state.Outcomes{PickedOff: 1}
	for name, c := range map[string]struct {
		kind  state.Kind
		event state.Event
		// want is for the runner, the pitcher and the catcher.
		want [policy.Roles]state.Outcomes
	}{
		"a steal":               {state.Pitch, state.Event{Kind: state.Steal}, [...]state.Outcomes{stole, stole, stole}},
		"a steal with no pitch": {state.NoPitch, state.Event{Kind: state.Steal}, [...]state.Outcomes{stole, stole, stole}},
		"safe on an error":      {state.Pitch, state.Event{Kind: state.CaughtStealing, SafeOnError: true}, [...]state.Outcomes{caught, caught, caught}},
		"a pitcher's pickoff":   {state.Pickoff, state.Event{Kind: state.PickedOff}, [...]state.Outcomes{pickedOff, pickedOff, {}}},
		"a throw left unlisted": {state.Pitch, state.Event{Kind: state.PickedOff, ByPitcher: true}, [...]state.Outcomes{pickedOff, pickedOff, {}}},
		"a catcher's pickoff":   {state.Pitch, state.Event{Kind: state.PickedOff}, [...]state.Outcomes{pickedOff, {}, pickedOff}},
		"picked off going":      {state.Pickoff, state.Event{Kind: state.PickedOff, Going: true}, [...]state.Outcomes{caught.Plus(pickedOff), caught.Plus(pickedOff), caught}},
		"a pickoff dropped":     {state.Pickoff, state.Event{Kind: state.PickedOff, Going: true, SafeOnError: true}, [...]state.Outcomes{caught, caught, caught}},
		"a balk":                {state.NoPitch, state.Event{Kind: state.Balk}, [policy.Roles]state.Outcomes{}},
	} {
		c.event.Runner = newcomers.First
		game := &state.Game{Plays: []state.Play{{Kind: c.kind, Before: newcomers, Events: []state.Event{c.event}}}}
		var got [policy.Roles]state.Outcomes
		for _, line := range boxScoreOf(game) {
			got[line.role] = got[line.role].Plus(line.outcomes)
		}
		if got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestUpdateKeepsTheLatestTwoSeasonsLines(t *testing.T) {
	t.Parallel()
	opener := madeUpGame("2026-04-01", 2)
	steal := &opener.Plays[19]
	steal.Before.Balls = 2
	steal.Events = []state.Event{{Kind: state.Steal, Runner: newcomers.First, From: state.First}}
	model := mustUpdate(t, shipped(t, "default"), collect(nil, opener))
	model = mustUpdate(t, model, collect(nil, opener, madeUpGame("2026-04-02", 1), madeUpGame("2024-04-02", 1)))

	pitcher := policy.SeasonLine{Player: newPitcher, Role: policy.Pitcher, Season: 2026, Games: 2, Starts: 2, Outcomes: state.Outcomes{Stolen: 1}}
	pitcher.Plays[0] = policy.ByCount{0: {39}, 2: {1}}
	pitcher.Throws[0] = policy.ByCount{0: {3}}
	if got := linesOf(model, newPitcher, policy.Pitcher); !slices.Equal(got, []policy.SeasonLine{pitcher}) {
		t.Errorf("the pitcher has %+v", got)
	}
	if got := linesOf(model, newRunner, policy.Runner); len(got) != 1 || got[0].Stolen != 1 || got[0].Attempts != (policy.ByCount{2: {1}}) {
		t.Errorf("the runner has %+v", got)
	}
	catcher := linesOf(model, newcomers.Catcher.ID, policy.Catcher)
	before := linesOf(shipped(t, "default"), newcomers.Catcher.ID, policy.Catcher)
	if len(catcher) != 2 || catcher[0] != before[1] || catcher[1].Season != 2026 {
		t.Errorf("the catcher had %+v, and has %+v", before, catcher)
	}
}

func TestAModelWithoutSeasonLinesGetsNoPartialOnes(t *testing.T) {
	t.Parallel()
	parameters := shipped(t, "default").Parameters
	parameters.SeasonLines = nil
	old, err := policy.New(parameters)
	must.Succeed(t, err)
	result, err := Update(old, collect(nil, madeUpGame("2026-04-01", 2)))
	must.Succeed(t, err)
	if result.Model.SeasonLines != nil || !strings.Contains(strings.Join(result.Warnings, " "), "no season records") {
		t.Errorf("it has %d lines, and warns %q", len(result.Model.SeasonLines), result.Warnings)
	}
}

var runningPlay = regexp.MustCompile(`(POCS|PO|SB|CS)[123H](?:\((\w*)[^)]*\))?`)

// countInEventFiles counts a season's steals and pickoffs by pitcher and catcher, and for all runners
// as player 0. It shares no code with the Retrosheet reader.
func countInEventFiles(t *testing.T, archive string, mlbIDs map[string]int) map[lineKey]state.Outcomes {
	files, err := zip.OpenReader(archive)
	must.Succeed(t, err)
	defer files.Close()

	counts := map[lineKey]state.Outcomes{}
	add := func(player int, role policy.Role, outcomes state.Outcomes) {
		key := lineKey{player: player, role: role}
		counts[key] = counts[key].Plus(outcomes)
	}
	// fielders is by team and position.
	fielders := map[[2]string]int{}
	for _, file := range files.File {
		text, err := file.Open()
		must.Succeed(t, err)
		for lines := bufio.NewScanner(text); lines.Scan(); {
			fields := strings.Split(strings.TrimSpace(lines.Text()), ",")
			last := len(fields) - 1
			if fields[0] == "start" || fields[0] == "sub" {
				fielders[[2]string{fields[last-2], fields[last]}] = mlbIDs[fields[1]]
			}
			if fields[0] != "play" {
				continue
			}
			fielding := map[string]string{"0": "1", "1": "0"}[fields[2]]
			for _, match := range runningPlay.FindAllStringSubmatch(fields[last], -1) {
				steal := map[string]state.Outcomes{"SB": {Stolen: 1}, "CS": {Caught: 1}, "POCS": {Caught: 1}}[match[1]]
				add(0, policy.Runner, steal)
				add(fielders[[2]string{fielding, "1"}], policy.Pitcher, steal)
				add(fielders[[2]string{fielding, "2"}], policy.Catcher, steal)
				if credits := match[2]; strings.HasPrefix(match[1], "PO") && !strings.Contains(credits, "E") {
					// The positions of the pitcher and the catcher are also their roles.
					add(fielders[[2]string{fielding, credits[:1]}], policy.Role(credits[0]-'0'), state.Outcomes{PickedOff: 1})
					add(0, policy.Runner, state.Outcomes{PickedOff: 1})
				}
			}
		}
	}
	return counts
}

func TestCorpusSeasonLinesEqualTheEventFiles(t *testing.T) {
	t.Parallel()
	crosswalk := must.ParseCSV(t, must.ReadFile(t, corpus.Path(t, "ids/crosswalk.csv")))
	retro, mlb := slices.Index(crosswalk[0], "key_retro"), slices.Index(crosswalk[0], "key_mlbam")
	mlbIDs := map[string]int{}
	for _, row := range crosswalk[1:] {
		mlbIDs[row[retro]] = must.Decode[int](t, cmp.Or(row[mlb], "0"))
	}

	model := shipped(t, "default")
	for season, archive := range map[int]string{2024: "retrosheet/2024eve.zip", 2025: "retrosheet/2025eve.zip"} {
		want := countInEventFiles(t, corpus.Path(t, archive), mlbIDs)
		got := map[lineKey]state.Outcomes{}
		for _, line := range model.SeasonLines {
			key := lineKey{player: line.Player, role: line.Role}
			if line.Role == policy.Runner {
				key.player = 0
			}
			if line.Season == season {
				got[key] = got[key].Plus(line.Outcomes)
			}
		}
		for key := range want {
			got[key] = got[key].Plus(state.Outcomes{})
		}
		for key := range got {
			if got[key] != want[key] {
				t.Errorf("%d, %s %d: got %+v, want %+v", season, key.role, key.player, got[key], want[key])
			}
		}
	}

	// The event files do not name a runner, so three are checked against their well-known totals of 2024.
	for runner, want := range map[int][2]int{682829: {67, 16}, 660271: {59, 4}, 592450: {10, 0}} {
		if got := linesOf(model, runner, policy.Runner)[0]; [2]int{got.Stolen, got.Caught} != want {
			t.Errorf("runner %d has %+v, want %v", runner, got.Outcomes, want)
		}
	}
}

func TestCorpusFeedGamesAddWhatRetrosheetsWould(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	fromFeed, err := read(corpus.Path(t, "statsapi/finals"))
	must.Succeed(t, err)
	outcomesIn := func(game *gameRecord) map[lineKey]state.Outcomes {
		outcomes := map[lineKey]state.Outcomes{}
		for _, line := range game.boxScore {
			if line.outcomes != (state.Outcomes{}) {
				outcomes[lineKey{player: int(line.player), role: line.role}] = line.outcomes
			}
		}
		return outcomes
	}

	compared := 0
	for _, game := range fourSeasons(t).games {
		i := slices.IndexFunc(fromFeed.games, func(g *gameRecord) bool { return g.gameIdentity == game.gameIdentity })
		if i < 0 {
			continue
		}
		compared++
		if got, want := outcomesIn(fromFeed.games[i]), outcomesIn(game); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the feed gives %v, and Retrosheet %v", game.date, got, want)
		}
	}
	if compared < 40 {
		t.Errorf("only %d games are in both", compared)
	}
}

// throwTables are a pitcher's plays and throws, as in a policy.SeasonLine.
type throwTables struct{ plays, throws [3]policy.ByCount }

// countInTrace counts each pitcher's plays and throws in an expected trace, which another program made.
func countInTrace(t *testing.T, path string) map[int]throwTables {
	trace, err := textfile.Read(path)
	must.Succeed(t, err)

	counts := map[int]throwTables{}
	for line := range strings.Lines(string(trace)) {
		play := must.Decode[struct {
			Kind                                 string
			Outs, Balls, Strikes, Disengagements int
			First, Second, Third, Pitcher        int
		}](t, line)
		aloneOnFirst := play.First != 0 && play.Second == 0 && play.Third == 0
		goesWithThePitch := play.Balls == 3 && play.Strikes == 2 && play.Outs == 2
		if play.Kind == "stepoff" || !aloneOnFirst || goesWithThePitch {
			continue
		}
		tables := counts[play.Pitcher]
		tables.plays[play.Disengagements][play.Balls][play.Strikes]++
		if play.Kind == "pickoff" {
			tables.throws[play.Disengagements][play.Balls][play.Strikes]++
		}
		counts[play.Pitcher] = tables
	}
	return counts
}

func TestCorpusThrowsOverEqualTheTraces(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	for _, path := range corpus.Glob(t, "expected/traces/*.jsonl.gz") {
		pk := strings.TrimSuffix(filepath.Base(path), ".jsonl.gz")
		data, err := read(corpus.Game(t, pk))
		must.Succeed(t, err)

		want := countInTrace(t, path)
		for _, line := range withSeasonLines(nil, data.all(), 0) {
			if line.Role != policy.Pitcher {
				continue
			}
			if got := (throwTables{line.Plays, line.Throws}); got != want[line.Player] {
				t.Errorf("game %s, pitcher %d:\n got %v\nwant %v", pk, line.Player, got, want[line.Player])
			}
			delete(want, line.Player)
		}
		if len(want) > 0 {
			t.Errorf("game %s has no lines for %v", pk, want)
		}
	}
}
