//go:build unix

package main

import (
	"bytes"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/state/store"
)

func mustContain(t *testing.T, what, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%s lacks %q: %.600s", what, part, text)
		}
	}
}

func TestAGameIsFoundByItsClubAndDate(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	steal := feedtest.Move{Runner: 101, To: "2B"}
	api.Show(feedtest.NewScript(7).Single().Pitches("B").Action("stolen_base_2b", steal).Document().With("F"))
	chosen := func(command string, more ...string) []string {
		return append([]string{command, "--feed-url", api.URL, "--team", "nyy", "--date", "2025-06-01"}, more...)
	}

	mustContain(t, "the list", output(t, chosen("games")...), "7   2025-06-01  NYY at BOS")
	mustContain(t, "the report", output(t, chosen("report", "--model", "paper", "--format", "attempts")...), "7,2025-06-01,replay,3,1,top,NYY,Player 101")
	card := filepath.Join(t.TempDir(), "card.CSV")
	output(t, chosen("card", "--model", "paper", "--out", card)...)
	mustContain(t, "the card", readText(t, card), "7,2025-06-01,feed,NYY,Player 101,101,Player 210")
	if api.Requests("date=2025-06-01") != 3 {
		t.Error("each command should have read that date's schedule")
	}

	api.Override(func(w http.ResponseWriter, _ *http.Request) bool {
		schedule := feedtest.Schedule(map[int]string{7: "S", 8: "S"})
		_, _ = w.Write(bytes.ReplaceAll(schedule, []byte(`"statusCode"`), []byte(`"startTimeTBD":true,"statusCode"`)))
		return true
	})
	mustContain(t, "the list", output(t, chosen("games")...), "time to be set")
	mustContain(t, "the list", output(t, chosen("games", "--json")...), `[{"game":"7","status":"scheduled"`, `"start_tbd":true`)
	_, stderr, _ := leadoff(t, chosen("card")...)
	mustContain(t, "the card's refusal", stderr, "name 7 for its first game, or 8 for its second")
}

func TestAStoresGamesAreListedAndReportedOn(t *testing.T) {
	t.Parallel()
	onFrozenStores(t, func(t *testing.T, storeFlags ...string) {
		run := func(args ...string) string { return output(t, append(args, storeFlags...)...) }
		date := decode[store.Update](t, frozenLines(t, followedGame+".jsonl")[0]).Info.Date
		mustContain(t, "the list", run("games"), followedGame+" ", scoredGame)
		if list := run("games", "--team", "BOS", "--date", date); strings.Contains(list, scoredGame) {
			t.Errorf("Boston's list is\n%s", list)
		}
		if one := run("report", "--team", "BOS", "--date", date, "--format", "jsonl"); one != run("report", followedGame, "--format", "jsonl") {
			t.Errorf("by club and date, the report is\n%s", one)
		}
	})
}

func TestSavantsLeadsAreShortenedAndAClubsOwnAreNot(t *testing.T) {
	t.Parallel()
	game := writeFile(t, "game.json", feedtest.NewScript(1).WithPlayIDs().Single().Pitches("B").Document().JSON())
	own := writeFile(t, "own.csv", []byte("play_id,lead_ft\nPLAY-1-2,11.6\n"))
	savant := writeFile(t, "savant.csv", []byte("play_id,lead_ft,date,runner_id,pitcher_id,catcher_id,base,result\nplay-1-2,11.6,2025-06-01,101,210,202,2B,SB\n"))
	for want, flags := range map[string][]string{
		",11.6,11.6,": {"--leads", own},
		",11.6,11,":   {"--leads", savant},
		",11.6,11.4,": {"--leads", savant, "--leads-offset", "0.2"},
	} {
		mustContain(t, "the report", output(t, append([]string{"report", game, "--model", "paper", "--format", "csv"}, flags...)...), want)
	}
}

func TestTheGameListHasDatesAndLeadsToTheCardAndTheReport(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	api.Override(func(w http.ResponseWriter, _ *http.Request) bool {
		document := feedtest.NewScript(2).Document().With("S").JSON()
		_, _ = w.Write(bytes.Replace(document, []byte(`"statusCode"`), []byte(`"startTimeTBD":true,"statusCode"`), 1))
		return true
	})
	s := startServer(t, "serve", "--feed-url", api.URL, "--game", "2", "--model", "paper", "--data-dir", frozenDataDir(t))
	b := openTab(t, s.url, 1180, 820)
	b.awaitText(`[data-game="2"]`, "Time to be set")
	b.awaitText(`[data-game="2"]`, "Jun 1, 2025")
	b.click(`[data-game="2"] a[href$="/card"]`)
	b.awaitText("h1", "Hosts: leads off first")
	b.click(`nav a[href="?team=NYY"]`)
	b.awaitText("h1", "Visitors: leads off first")

	b.visit(s.url)
	b.click(`a[href="/report"]`)
	b.awaitText("h1", "All teams")
	b.enter("[name=team]", "NYY")
	b.enter("[name=from]", "")
	b.click("form .primary")
	b.awaitText("h1", "NYY, 1 game")
	b.await(`document.readyState === "complete"`)
	b.click("#games a")
	b.awaitText("#attempts", "steals second")
}
