package dataset

import (
	"path/filepath"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
)

func TestAFewGamesMayBeUnreadable(t *testing.T) {
	unreadable := strings.Replace(events, "S8", "ZAP", 1)
	document := string(feedtest.NewScript(1).Single().Document().JSON())
	for _, c := range []struct{ name, text, want string }{
		{"2023BAD.EVN", unreadable, `2023BAD.EVN: line 3: event "ZAP"`},
		{"2023.zip", zipped(t, "2023BAD.EVN", unreadable), "2023.zip: 2023BAD.EVN: line 3: "},
		{"2022.zip", zipped(t, "2022BAD.EVN", events+"play,1,0\n"), "2022.zip: 2022BAD.EVN: line 5"},
		{"1.json", document[:99], "1.json: the JSON is cut short"},
		{"2.json", "", "2.json: it is empty"},
	} {
		beside := func(others string) []string {
			paths := folder(t, map[string]string{c.name: c.text, "2024TST.EVN": others})
			return []string{filepath.Dir(paths[0])}
		}
		d, all, err := games(beside(strings.Repeat(events, 80)))
		if err != nil || len(all) != 80 || len(d.Warnings) != 1 || !strings.Contains(d.Warnings[0], c.want) {
			t.Errorf("%s among 81: got %d games, %v", c.name, len(all), err)
		}
		_, _, err = games(beside(strings.Repeat(events, 77) + strings.Repeat(unreadable, 3)))
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "4 of 81 games cannot be read") {
			t.Errorf("%s and three more among 81: got %v", c.name, err)
		}
	}
}

func TestARunFailsOnlyPastOnePercentAndThreeGames(t *testing.T) {
	unreadable := strings.Replace(events, "S8", "ZAP", 1)
	for _, c := range []struct {
		good, bad int
		fails     bool
	}{{1, 3, false}, {396, 4, false}, {395, 4, true}, {0, 1, true}} {
		text := strings.Repeat(events, c.good) + strings.Repeat(unreadable, c.bad)
		if _, _, err := games(folder(t, map[string]string{"2023TST.EVN": text})); (err != nil) != c.fails {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestGamesWithoutPitchesGetAWarningForEachFileAndReason(t *testing.T) {
	noPitches := strings.Replace(events, "X,S8", ",S8", 1)
	somePitches := strings.Replace(events, "data", "play,1,0,roe-s001,??,,K\ndata", 1)
	archive := zipped(t, "1985TST.EVN", noPitches+somePitches+noPitches+events, "1985WS.EVE", events)
	paths := folder(t, map[string]string{"1985.zip": archive})
	d, all, err := games(paths)
	if err != nil || len(all) != 2 || !all[0].RegularSeason || all[1].RegularSeason {
		t.Fatalf("got %d games, %v", len(all), err)
	}
	want := `Left out 2 games (1985TST.EVN: the first is TST202306010, at line 1): no pitches are recorded.
Left out game TST202306010 (1985TST.EVN: line 8): some pitches are missing.
Treated game TST202306010 (1985WS.EVE: line 1) as postseason or all-star play`
	if got := strings.ReplaceAll(strings.Join(d.Warnings, "\n"), paths[0]+": ", ""); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s", got)
	}
}
