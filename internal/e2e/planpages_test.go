//go:build unix

package e2e

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/state"
)

func TestATabletShowsThePlanUntilTheFirstPitch(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	script := feedtest.NewScript(2)
	api.Show(script.Document().With("S"))
	s := program.Start(t, "serve", "--feed-url", api.URL, "--game", "2", "--poll", "50ms", "--data-dir", t.TempDir())
	s.Follow("2", "").AwaitSeq(1)
	s.Send("PUT /v1/strategies/NYY", `{"always":[101],"never":[102]}`)

	b := openTab(t, s.URL+"/teams/NYY", tabletScreen.width, tabletScreen.height)
	b.awaitText("#plan h1", "Visitors against Hosts")
	b.await(`!$("#hero").checkVisibility() && $("#plan [data-player='102'] .sign").dataset.sign === "hold"`)
	b.await(`$("#plan [data-player='101'] .sign").dataset.sign !== "hold"`)

	// The coach changes his mind in another tab, and comes back.
	s.Send("PUT /v1/strategies/NYY", `{"never":[101]}`)
	b.eval(`document.dispatchEvent(new Event("visibilitychange"))`)
	b.await(`$("#plan [data-player='101'] .sign").dataset.sign === "hold"`)

	api.Show(script.Single().Document())
	b.awaitText("#title", "Player 101")
	b.await(`!$("#plan").hasChildNodes() && $("#whole-plan").hidden`)
}

func TestACoachFindsThePlanAgainstHisOpponent(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score", "--data-dir", t.TempDir())
	s.Send("POST /v1/rosters", `{"name":"Wrens","players":[]}`)
	imported, err := http.Post(s.URL+"/v1/rosters", "text/csv", strings.NewReader(schoolRosters))
	must.Succeed(t, err)
	imported.Body.Close()

	b := openTab(t, s.URL+"/teams/OWL", tabletScreen.width, tabletScreen.height)
	b.awaitText("#plan h1", "Owls against a team nobody has seen")
	b.click("[name=opponent]")
	b.await(`[...$("#opponents").options].map((option) => option.value).join() === "Hens"`)
	b.enter("[name=opponent]", "hens")
	b.awaitText("#plan .starter", "Cal Cross")
	b.click("#whole-plan")
	b.awaitText("main h1", "Owls against Hens")
	b.eval(`window.print = () => (window.printed = true)`)
	b.click("#print")
	b.await("window.printed")

	b.enter("[name=starter]", "ben")
	b.click(`form:has([name=starter]) button`)
	b.awaitText("#first-page header", "Dee Dale catching")
	rosters := must.TempFile(t, "teams.csv", []byte(schoolRosters))
	made := program.Output(t, "plan", "--rosters", rosters, "--team", "Owls", "--against", "Hens", "--starter", "#2")
	if saved := s.Get(b.eval(`location.pathname + $("[download]").search`)); saved != made {
		t.Error("the saved plan is not the one that the command makes")
	}

	// Once a game is under way, the plan is for that game and its rules.
	s.Send("POST /v1/games", `{"away":"Owls","home":"Hens","disengagement_limit":"1"}`)
	s.Await("/teams/OWL/plan", "1 throw")
	checkContains(t, "the saved plan", s.Get("/teams/OWL/plan?against=hens&view=file"), "1 throw")
	s.Send("POST /v1/rosters", `{"name":"Larks","players":[{"name":"Lee","position":"P"}]}`)
	if other := s.Get("/teams/OWL/plan?against=LAR"); !strings.Contains(other, "Owls against Larks") || strings.Contains(other, "1 throw") {
		t.Error("a plan against another team is not under the level's own rules")
	}
	checkContains(t, "their plan", s.Get("/teams/HEN/plan"), "Hens against Owls")

	for address, want := range map[string]string{
		"/teams/WRE/plan":              "The Wrens roster is empty",
		"/teams/OWL/plan?against=WRE":  "The Wrens roster is empty",
		"/teams/OWL/plan?against=Jays": "No such opponent",
		"/teams/JAY/plan":              "No such team",
		"/teams/NYY/plan":              "A plan needs a game from the feed",
	} {
		if response := s.Request("GET "+address, ""); response.Status/100 != 4 || !strings.Contains(response.Body, want) {
			t.Errorf("%s: %d %s", address, response.Status, response.Body)
		}
	}
}

func TestPlayersAreRankedByTheirAdvice(t *testing.T) {
	t.Parallel()
	catchers := rowsOf(t, program.Output(t, "players", "--role", "catcher"))
	var questions []row
	for _, catcher := range catchers {
		questions = append(questions, row{"catcher": catcher["id"], "outs": "1"})
	}
	var chances []float64
	for i, answer := range advise(t, questions) {
		if c := catchers[i]; c["rank"] != fmt.Sprint(i+1) || c["success"] != answer["success"] || c["lead_ft"] != answer["lead_ft"] {
			t.Errorf("players has %v, and advise %v", c, answer)
		}
		chances = append(chances, must.Decode[float64](t, answer["success"]))
	}
	if len(chances) < 100 || !slices.IsSorted(chances) {
		t.Errorf("the catchers allow %v", chances)
	}

	runners := rowsOf(t, program.Output(t, "players", "--role", "runner"))
	place := slices.IndexFunc(runners, func(r row) bool { return r["name"] == "Elly De La Cruz" })
	if r := runners[place]; place > len(runners)/10 || r["previous_season"] != "2024" || r["previous_sb"] != "67" || r["previous_cs"] != "16" {
		t.Errorf("De La Cruz has %v", r)
	}
}

func TestFromThePlayersToAWhatIf(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score", "--data-dir", t.TempDir())
	s.Send("PUT /v1/strategies/CIN", `{"never":[682829]}`)
	b := openTab(t, s.URL+"/players?role=catcher", tabletScreen.width, tabletScreen.height)
	b.click("thead tr:last-child th:nth-child(3) button")
	b.await(`((steals) => steals[0] > 50 && steals.every((n, i) => i === 0 || n <= steals[i - 1]))([...$("tbody").rows].map((row) => Number(row.cells[2].textContent) || 0))`)
	b.enter("#filter", "PATRICK BAI")
	b.click("tbody tr:not([hidden]) a")
	b.awaitText("#matchup", "Patrick Bailey")
	b.await(`$("[name=catcher]").value === "Patrick Bailey"`)

	// Each change asks again, and only the last answer may stay.
	for _, change := range [][2]string{{"runner", "elly"}, {"count", "1-1"}, {"outs", "2"}, {"disengagements", "2"}, {"inning", "9"}, {"score_diff", "-1"}} {
		b.enter("[name="+change[0]+"]", change[1])
	}
	flags := strings.Fields("advise --json --runner 682829 --catcher 672275 --count 1-1 --outs 2 --disengagements 2 --inning 9 --score-diff -1")
	advice := must.Decode[state.Advice](t, program.Output(t, flags...))
	call := must.Decode[state.StealCall](t, program.Output(t, append(flags, "--call")...))
	shows := fmt.Sprintf(`$("#answer").dataset.state === "current" && $("#lead").textContent === "%.1fft" && $("#sign .call").dataset.sign === %q`, advice.Lead, call.Sign)
	b.await(shows)
	b.visit(b.eval("location.href"))
	b.await(shows)

	b.enter("[name=team]", "cin")
	b.awaitText("#grounds", "team rule: he stays")
	b.expectErrors("422")
	b.enter("[name=runner]", "de la cruz")
	b.awaitText("#refusal", "is ambiguous")
	b.await(`!$("#lead").checkVisibility()`)

	for _, query := range []string{"count=5", "count=4-0", "outs=x", "steal_time=9", "level=pro", "disengagements=3", "team=SEA"} {
		if status := s.Status("/v1/advice?" + query); status/100 != 4 {
			t.Errorf("%s: %d", query, status)
		}
	}
}
