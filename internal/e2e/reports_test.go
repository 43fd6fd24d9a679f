//go:build unix

package e2e

import (
	"bytes"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/state/store"
)

func checkContains(t *testing.T, what, text string, parts ...string) {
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
	byClubAndDate := func(command string, more ...string) []string {
		return append([]string{command, "--feed-url", api.URL, "--team", "nyy", "--date", "2025-06-01"}, more...)
	}

	checkContains(t, "the list", program.Output(t, byClubAndDate("games")...), "7   2025-06-01  NYY at BOS")
	checkContains(t, "the report", program.Output(t, byClubAndDate("report", "--model", "paper", "--format", "attempts")...), "7,2025-06-01,replay,3,1,top,NYY,Player 101")
	card := filepath.Join(t.TempDir(), "card.CSV")
	program.Output(t, byClubAndDate("card", "--model", "paper", "--out", card)...)
	checkContains(t, "the card", must.ReadFile(t, card), "7,2025-06-01,feed,NYY,Player 101,101,Player 210")
	if api.Requests("date=2025-06-01") != 3 {
		t.Error("each command should have read that date's schedule")
	}

	api.Override(func(w http.ResponseWriter, _ *http.Request) bool {
		schedule := feedtest.Schedule(map[int]string{7: "S", 8: "S"})
		_, _ = w.Write(bytes.ReplaceAll(schedule, []byte(`"statusCode"`), []byte(`"startTimeTBD":true,"statusCode"`)))
		return true
	})
	checkContains(t, "the list", program.Output(t, byClubAndDate("games")...), "time to be set")
	checkContains(t, "the list", program.Output(t, byClubAndDate("games", "--json")...), `[{"game":"7","status":"scheduled"`, `"start_tbd":true`)
	_, stderr, _ := program.Run(t, byClubAndDate("card")...)
	checkContains(t, "the card's error", stderr, "name 7 for its first game, or 8 for its second")
}

func TestAStoresGamesAreListedAndReportedOn(t *testing.T) {
	t.Parallel()
	frozen.OnEachStore(t, func(t *testing.T, storeFlags ...string) {
		run := func(args ...string) string { return program.Output(t, append(args, storeFlags...)...) }
		date := must.Decode[store.Update](t, frozen.Lines(t, "v1", frozen.FollowedGame+".jsonl")[0]).Info.Date
		checkContains(t, "the list", run("games"), frozen.FollowedGame+" ", frozen.ScoredGame)
		if list := run("games", "--team", "BOS", "--date", date); strings.Contains(list, frozen.ScoredGame) || !strings.Contains(list, "BOS") {
			t.Errorf("Boston's list is\n%s", list)
		}
		if one := run("report", "--team", "BOS", "--date", date, "--format", "jsonl"); one != run("report", frozen.FollowedGame, "--format", "jsonl") {
			t.Errorf("by club and date, the report is\n%s", one)
		}
	})
}

func TestSavantsLeadsAreShortenedAndAClubsOwnAreNot(t *testing.T) {
	t.Parallel()
	game := must.TempFile(t, "game.json", feedtest.NewScript(1).WithPlayIDs().Single().Pitches("B").Document().JSON())
	own := must.TempFile(t, "own.csv", []byte("play_id,lead_ft\nPLAY-1-2,11.6\n"))
	savant := must.TempFile(t, "savant.csv", []byte("play_id,lead_ft,date,runner_id,pitcher_id,catcher_id,base,result\nplay-1-2,11.6,2025-06-01,101,210,202,2B,SB\n"))
	for want, flags := range map[string][]string{
		",11.6,11.6,": {"--leads", own},
		",11.6,11,":   {"--leads", savant},
		",11.6,11.4,": {"--leads", savant, "--leads-offset", "0.2"},
	} {
		checkContains(t, "the report", program.Output(t, append([]string{"report", game, "--model", "paper", "--format", "csv"}, flags...)...), want)
	}
}

func TestTheGameListHasDatesAndLinksToTheCardAndTheReport(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	api.Override(func(w http.ResponseWriter, _ *http.Request) bool {
		document := feedtest.NewScript(2).Document().With("S").JSON()
		_, _ = w.Write(bytes.Replace(document, []byte(`"statusCode"`), []byte(`"startTimeTBD":true,"statusCode"`), 1))
		return true
	})
	s := program.Start(t, "serve", "--feed-url", api.URL, "--game", "2", "--model", "paper", "--data-dir", frozen.DataDir(t))
	b := openTab(t, s.URL, 1180, 820)
	b.awaitText(`[data-game="2"]`, "Time to be set")
	b.awaitText(`[data-game="2"]`, "Jun 1, 2025")
	b.click(`[data-game="2"] a[href$="/card"]`)
	b.awaitText("h1", "Hosts: leads off first")
	b.eval(`window.print = () => (window.printed = true)`)
	b.click("#print")
	b.await("window.printed")
	b.click(`nav a[href="?team=NYY"]`)
	b.awaitText("h1", "Visitors: leads off first")

	b.visit(s.URL)
	b.click(`a[href="/report"]`)
	b.awaitText("h1", "All teams")
	b.enter("[name=team]", "NYY")
	b.enter("[name=from]", "")
	b.click("form .primary")
	b.awaitText("h1", "NYY, 1 game")
	// What has been typed and not submitted is not what the page shows.
	b.enter("[name=team]", "BOS")
	b.await(`$(".downloads a").search === "?from=&team=NYY&to=&format=totals"`)
	b.click("#games a")
	b.awaitText("#attempts", "steals second")
	b.await(`[...document.querySelectorAll(".downloads a")].map((a) => a.search).join("") === "?format=totals?format=attempts?format=cues?format=csv?format=jsonl"`)
}

func TestAReportsTablesCanBeSortedServedOrAsAFile(t *testing.T) {
	t.Parallel()
	dir := frozen.DataDir(t)
	file := must.TempFile(t, "report.html", []byte(program.Output(t, "report", dir)))
	s := program.Start(t, "score", "--data-dir", dir)
	for _, address := range []string{"file://" + file, s.URL + "/report?team="} {
		b := openTab(t, address, 1180, 820)
		for _, order := range []string{"descending", "ascending"} {
			b.click("#runners thead tr:last-child th:nth-child(2) button")
			b.awaitText(`#runners [aria-sort="`+order+`"]`, "SB")
			steals := must.Decode[[]int](t, b.eval(`JSON.stringify([...$("#runners tbody").rows].map((row) => Number(row.cells[1].textContent) || 0))`))
			if order == "descending" {
				slices.Reverse(steals)
			}
			if !slices.IsSorted(steals) || steals[0] == steals[len(steals)-1] {
				t.Errorf("%s, %s: %v", address, order, steals)
			}
		}
	}
}
