//go:build unix

package main

import (
	"crypto/tls"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"leadoff/internal/base/textfile"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/redistest"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

func TestBadInputGetsOneLineAndAFailure(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	game := feedtest.NewScript(1).Single().Document().JSON()
	good, cut := writeFile(t, "good.json", game), writeFile(t, "cut.json", game[:99])
	serve := "serve --listen 127.0.0.1:0 --feed-url " + feedtest.NewServer(t).URL
	for args, want := range map[string]string{
		"trace " + cut: "cut.json: the JSON is cut short",
		"trace " + writeFile(t, "empty.json", nil):                      "empty.json: it is empty",
		"trace " + writeFile(t, "cut.json.gz", []byte{0x1f, 0x8b, 8}):   "cut.json.gz: unpack gzip",
		"replay " + writeFile(t, "other.json", []byte(`{"dates": []}`)): "other.json: not a Stats API game document",
		"replay missing.json":                            "missing.json: no such file",
		"replay --speed 0 " + good:                       "--speed",
		"report 5":                                       "no such game",
		"report --out r.xlsx " + good:                    "cannot write .xlsx",
		"report --from 6/1/2025 " + good:                 "want YYYY-MM-DD",
		"report --from 2025-06-02 --to 2025-06-01":       "is before the first",
		"report --team SEA " + good:                      "found no game of SEA",
		"report " + good + " " + good:                    "in an earlier file too",
		"report --leads " + good + " " + good:            "missing column play_id",
		"report " + t.TempDir():                          "holds no recorded games or logs",
		"report":                                         "there is no store here",
		"games --date today":                             "want YYYY-MM-DD",
		"card --out card.pdf " + good:                    "cannot write .pdf",
		"card --team NYY":                                "give --team and --date",
		"card --catcher Otani " + good:                   "is not a player the model knows",
		"card --team SEA " + good:                        "NYY at BOS",
		"advise --count 4-2":                             "impossible count 4-2",
		"advise --count full":                            "impossible count",
		"advise --outs 3":                                "impossible outs",
		"advise --disengagements 3":                      "impossible disengagements",
		"advise --runner Otani":                          "did you mean Shohei Ohtani",
		"advise --model " + good:                         "not a Leadoff model",
		"advise --disengagement-limit 5":                 "want 2, 1, none or auto",
		"advise --inning 9 --half bottom --score-diff 1": "the game is over",
		"advise --throws both-ish":                       "want L, R or S",
		"advise --batter Otani":                          "the batter: runner \"Otani\"",
		"advise --steal-time 35":                         "3.1 to 4.0 s is usual",
		"advise --pop-time NaN":                          "1.9 to 2.4 s is usual",
		"table --delivery-time 0.2":                      "1.2 to 1.7 s is usual",
		"advise --batch missing.csv":                     "missing.csv: no such file",
		"advise --json --batch " + good:                  "cannot take --json",
		"advise --batch " + writeFile(t, "rows.csv", []byte("outs\n1\n3\n")): "rows.csv: line 3: impossible outs",
		"update default " + good:                                                 "--out must name a file",
		"update default --out model.json":                                        "nothing to take in",
		"update default --out model.json " + cut:                                 "cut.json: the JSON is cut short",
		"update missing.json " + good:                                            "missing.json: no such file",
		"update paper --out model.json " + good:                                  "stays as it was published",
		"update " + frozenPath(t, "model.json.gz") + " --out model.json " + good: "version 1 model",
		"table --mode best":                                                      "--mode must be one of",
		"fit " + good:                                                            "no finished regular-season game",
		"fit --out nowhere/model " + good:                                        "nowhere/model: no such file",
		serve + " --game 7":                                                      "game 7: the Stats API knows no such game",
		serve + " --team XYZ":                                                    "unknown team",
		serve + " --role pusher":                                                 "needs --redis",
		serve + " --redis redis://" + redistest.Address(redistest.FreePort(t)): "connect to Redis",
		"demo --listen " + taken.Addr().String():                               "address already in use",
		"demo --listen 0.0.0.0:0":                                              "needs --read-token",
		"demo --listen 127.0.0.1:0 --read-token x":                             "at least 16",
	} {
		stdout, stderr, status := leadoff(t, strings.Fields(args)...)
		if status <= 0 || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
			t.Errorf("leadoff %s: exit %d, %q; want %q", args, status, stdout+stderr, want)
		}
	}
}

func TestAdviseAndTableAgree(t *testing.T) {
	t.Parallel()
	matchup := []string{"--runner", "elly de la cruz", "--pitcher", "p90", "--catcher", "672275", "--inning", "8", "--score-diff", "-2"}
	advise := append([]string{"advise", "--count", "1-1", "--outs", "2", "--disengagements", "1"}, matchup...)
	advice := decode[state.Advice](t, output(t, append(advise, "--json")...))
	for mode, lead := range map[string]float64{"exploit": advice.Lead, "equilibrium": advice.EquilibriumLead} {
		rows := decode[[]policy.Row](t, output(t, append([]string{"table", "--json", "--mode", mode, "--method", "policy-iteration"}, matchup...)...))
		if len(rows) != 105 || !slices.Contains(rows, policy.Row{Outs: 2, Balls: 1, Strikes: 1, Disengagements: 1, Lead: lead}) || advice.Objective != state.Wins {
			t.Errorf("the %s table lacks %+v", mode, advice)
		}
	}
	if text := output(t, append(advise, "--bases", "2")...); !strings.Contains(text, "Elly De La Cruz") || !strings.Contains(text, "Steal of third") {
		t.Errorf("with the runner on second:\n%s", text)
	}
}

func TestFlagsComeFromTheEnvironment(t *testing.T) {
	want := output(t, "advise", "--json", "--model", "paper", "--disengagement-limit", "1")
	t.Setenv("LEADOFF_MODEL", "paper")
	t.Setenv("LEADOFF_DISENGAGEMENT_LIMIT", "1")
	t.Setenv("LEADOFF_VERSION", "1.2.3") // as an image or a chart may set
	if got := output(t, "advise", "--json"); got != want || !strings.HasPrefix(output(t, "--version"), "leadoff ") {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTracePrintsTheExpectedLines(t *testing.T) {
	t.Parallel()
	if want, _ := textfile.Read(corpus.Path(t, "expected/traces/778291.jsonl.gz")); output(t, "trace", corpus.Game(t, "778291")) != string(want) {
		t.Error("the trace differs")
	}
}

func TestFetchThenFitThenAdvise(t *testing.T) {
	t.Parallel()
	api, dir := feedtest.NewServer(t), t.TempDir()
	script := feedtest.NewScript(1).Single().Throw(1).Pitches("BC").Outs(3)
	script.Names = map[int]string{101: "=1+1"}
	api.Show(script.Document().With("F"))
	games, model := filepath.Join(dir, "games"), filepath.Join(dir, "model.json")
	output(t, "fetch", "--from", "2025-06-01", "--to", "2025-06-01", "--out", games, "--feed-url", api.URL, "--pause", "0")
	if plays := output(t, "plays", games); strings.Count(plays, "\n") != 8 || !strings.Contains(plays, "\n1-1-1,1,2025,2025-06-01,1,top,pickoff,101,,,0,0,0,0,210,202,'=1+1,Player 210,Player 202,PO-,0,false\n") {
		t.Errorf("the plays are\n%s", plays)
	}
	output(t, "fit", games, "--out", model)
	fitted, _ := os.ReadFile(model)
	_, _, status := leadoff(t, "fit", games, writeFile(t, "speed.csv", []byte("player_id,sprint_speed\n1,fast\n")), "--out", model)
	if after, _ := os.ReadFile(model); status == 0 || string(after) != string(fitted) {
		t.Error("a failed fit touched the old model")
	}
	if advice := decode[state.Advice](t, output(t, "advise", "--json", "--model", model, "--pitcher", "player 210")); advice.Basis.Pitcher != state.OwnRecord {
		t.Errorf("got %+v", advice)
	}
}

func TestDemoHasARunnerOnFirstWithinTenSeconds(t *testing.T) {
	t.Parallel()
	s := startServer(t, "demo")
	u := s.follow("demo", "").Await("advice", func(u store.Update) bool { return u.Advice != nil })
	if u.Info.Source != state.Simulated || !strings.HasPrefix(u.Caption, "Simulated") || u.FeedTime.Sub(u.Info.Start).Seconds() > 8 {
		t.Errorf("got %+v", u)
	}
	if err := s.end(syscall.SIGINT); err != nil {
		t.Errorf("stopping: %v", err)
	}
	if left, _ := os.ReadDir(s.dir); len(left) != 1 {
		t.Errorf("the demo left files behind: %v", left)
	}
}

func TestTLSAndTokensThatStayOutOfTheLog(t *testing.T) {
	t.Parallel()
	const token = "a-token-for-the-screens"
	cert, key, roots := redistest.Certificate(t)
	s := startServer(t, "demo", "--tls-cert", cert, "--tls-key", key, "--read-token", token, "--log-level", "debug", "--log-format", "json")
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}}
	for query, want := range map[string]int{"": http.StatusUnauthorized, "?token=" + token: http.StatusOK} {
		response, err := client.Get(strings.Replace(s.url, "http", "https", 1) + "/" + query)
		if err != nil || response.Body.Close() != nil || response.StatusCode != want || query != "" && !response.Cookies()[0].Secure {
			t.Errorf("%q: %+v, %v", query, response, err)
		}
	}
	if s.get("/?token="+token) != "" || strings.Contains(s.printed(), token) || !strings.Contains(s.printed(), `"msg":"listening"`) {
		t.Error("want no plain HTTP, and a JSON log without the token")
	}
}

func TestBeyondLoopbackAQRCodeIsPrinted(t *testing.T) {
	t.Parallel()
	printed := func(ip net.IP) string {
		var out strings.Builder
		(&listenFlags{ReadToken: "secret"}).announce(console{out: &out}, &net.TCPAddr{IP: ip, Port: 80})
		return out.String()
	}
	if far := printed(net.IPv4(192, 0, 2, 1)); !strings.Contains(far, "http://192.0.2.1:80/\n█") || strings.Contains(printed(net.IPv6loopback), "█") {
		t.Errorf("got\n%s", far)
	}
}

func TestReportIsTheSameFromAStoreAFileAndARecording(t *testing.T) {
	t.Parallel()
	api, recordings := feedtest.NewServer(t), t.TempDir()
	script := feedtest.NewScript(1).Single().Throw(1)
	api.Show(script.Document())
	s := startServer(t, "serve", "--feed-url", api.URL, "--poll", "10ms", "--team", "nyy", "--record", recordings)
	client := s.follow("1", "")
	client.AwaitSeq(3)
	final := api.Show(script.Pitches("B").Action("stolen_base_2b", feedtest.Move{Runner: 101, To: "2B"}).Document().With("F"))
	client.AwaitSeq(5)
	eventually.True(t, "the follower to finish", func() bool { return !s.leads("1") })

	want := regexp.MustCompile(`^role,team,player,pickoff_throws,step_offs,pickoffs,steals,caught_stealing,balks,game,date,.*
runner,NYY,Player 101,1,0,0,1,0,0,1,2025-06-01,.*
pitcher,BOS,Player 210,1,0,0,1,0,0,1,2025-06-01,.*
game,,,1,0,0,1,0,0,1,2025-06-01,.*
$`)
	for _, source := range [][]string{
		{"1", "--data-dir", filepath.Join(s.dir, defaultDataDir)}, {recordings}, {writeFile(t, "game.json", final.JSON())},
		{writeFile(t, "saved.jsonl", []byte(s.get("/v1/games/1/log")))},
	} {
		if got := output(t, append([]string{"report", "--format", "totals"}, source...)...); !want.MatchString(got) {
			t.Errorf("from %v:\n%s", source, got)
		}
	}
	if replayed := startServer(t, "replay", recordings, "--speed", "1000").follow("1", "").AwaitSeq(5); replayed.Info.Source != state.FromReplay {
		t.Errorf("the recording replays as %+v", replayed)
	}
}

func TestAdviseAndTableTakeTheHitters(t *testing.T) {
	t.Parallel()
	hitters := []string{"--batter", "Aaron Judge", "--on-deck", "p90,Juan Soto"}
	text := output(t, append([]string{"advise", "--outs", "2"}, hitters...)...)
	for _, want := range []string{"with Aaron Judge up, p90 hitter on deck", "Steal of second: hold", "Going costs", "Main reason: power at bat"} {
		if !strings.Contains(text, want) {
			t.Errorf("want %q in\n%s", want, text)
		}
	}
	table := append([]string{"table", "--json"}, hitters...)
	if leads := output(t, table...); leads == output(t, "table", "--json") {
		t.Error("the hitters do not move the table")
	}
}

func TestAdviseCallsAStealFromTimes(t *testing.T) {
	t.Parallel()
	for times, want := range map[string]string{
		"--steal-time 3.5 --delivery-time 1.55 --pop-time 2.3": "go",
		"--steal-time 3.8 --delivery-time 1.3 --pop-time 2.1":  "hold",
	} {
		args := strings.Fields("advise " + times)
		if got := decode[struct{ Call string }](t, output(t, append(args, "--json", "--call")...)).Call; got != want {
			t.Errorf("%s: the call is %s, want %s", times, got, want)
		}
		if text := output(t, args...); !strings.Contains(text, "Estimated from stopwatch times") {
			t.Errorf("%s does not say that it is an estimate:\n%s", times, text)
		}
	}
}
