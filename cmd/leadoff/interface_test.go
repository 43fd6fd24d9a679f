//go:build unix

package main

import (
	"encoding/json"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"leadoff/internal/roster"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/promise"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// Commands, flags, metrics and the fields of the types below are found by
// themselves. A new route or a new kind of output needs a line in this file.
func TestInterfaceKeepsItsPromises(t *testing.T) {
	t.Parallel()
	var today promise.List
	today.AddCommands(newParser(t.Context(), console{io.Discard, io.Discard}).Model.Node)

	today.AddType("update", reflect.TypeFor[store.Update]())
	today.AddType("curve", reflect.TypeFor[policy.Curve]())
	today.AddType("table row", reflect.TypeFor[policy.Row]())
	today.AddType("new game", reflect.TypeFor[state.Setup]())
	today.AddType("tap", reflect.TypeFor[state.Tap]())
	today.AddType("roster", reflect.TypeFor[roster.Roster]())
	today.AddType("model file", reflect.TypeFor[policy.Parameters]())

	addOutputs(t, &today)
	s := serveEveryKindOfGame(t)
	addRoutes(t, &today, s)
	addMessages(t, &today, s)
	addMetrics(&today, s)

	today.Check(t, "testdata/interface.txt")
}

// addOutputs runs each command whose output is meant for programs. The inputs
// are frozen, so the fields that appear do not depend on the shipped model.
func addOutputs(t *testing.T, today *promise.List) {
	t.Helper()
	game := feedtest.NewScript(1).WithPlayIDs().Single().Throw(1).Outs(3).Document().With("F")
	files := map[string]string{
		"GAME":  writeFile(t, "game.json", game.JSON()),
		"LOG":   frozenPath(t, scoredGame+".jsonl"),
		"LOGS":  frozenDataDir(t),
		"LEADS": writeFile(t, "leads.csv", []byte("play_id,lead_ft\nplay-1-2,11\n")),
		"MODEL": frozenPath(t, "model.json.gz"),
		"ROWS":  writeFile(t, "rows.csv", []byte("outs\n1\n")),
	}
	for _, c := range []struct {
		command string
		add     func(name, sample string) error
	}{
		{"advise --model MODEL --json", today.AddJSON},
		{"advise --model MODEL --json --call", today.AddJSON},
		{"advise --model MODEL --batch ROWS", today.AddCSV},
		{"table --model MODEL --json", today.AddJSON},
		{"trace GAME", today.AddJSON},
		{"plays GAME", today.AddCSV},
		{"report LOG --format jsonl", today.AddJSON},
		{"report LOG --format csv", today.AddCSV},
		{"report LOG --format totals", today.AddCSV},
		{"report LOG --format attempts", today.AddCSV},
		{"report LOGS --format jsonl", today.AddJSON},
		{"report GAME --model MODEL --leads LEADS --format jsonl", today.AddJSON},
		{"report GAME --model MODEL --leads LEADS --format csv", today.AddCSV},
		{"games --data-dir LOGS --json", today.AddJSON},
		{"card GAME --model MODEL --format csv", today.AddCSV},
	} {
		args := strings.Fields(c.command)
		for i, arg := range args {
			if path, ok := files[arg]; ok {
				args[i] = path
			}
		}
		check(t, c.add("leadoff "+c.command, output(t, args...)))
	}
}

// serveEveryKindOfGame serves the frozen games, and game 2 from a feed. That one
// is always stale, since only then does a heartbeat have all of its fields.
func serveEveryKindOfGame(t *testing.T) *server {
	t.Helper()
	api := feedtest.NewServer(t)
	api.Show(feedtest.NewScript(2).Single().Document())
	s := startServer(t, "serve",
		"--feed-url", api.URL,
		"--game", "2",
		"--stale-after", "1ns",
		"--data-dir", frozenDataDir(t),
	)
	s.follow("2", "").AwaitSeq(2)
	return s
}

func addRoutes(t *testing.T, today *promise.List, s *server) {
	t.Helper()
	for _, c := range []struct {
		request string
		body    string
		add     func(name, sample string) error
	}{
		{request: "GET /"},
		{request: "GET /rosters"},
		{request: "GET /teams/NYY"},
		{request: "GET /games/1"},
		{request: "GET /games/1/overlay"},
		{request: "GET /games/1/overlay/setup"},
		{request: "GET /games/" + scoredGame + "/score"},
		{request: "GET /games/1/report"},
		{request: "GET /games/1/report?format=html"},
		{request: "GET /games/1/report?format=csv", add: today.AddCSV},
		{request: "GET /games/1/report?format=jsonl", add: today.AddJSON},

		{request: "GET /v1/games", add: today.AddJSON},
		{request: "GET /v1/games/1", add: today.AddJSON},
		{request: "GET /v1/games/1/log", add: today.AddJSON},
		{request: "GET /v1/games/1/log?format=jsonl"},
		{request: "GET /v1/games/1/log?format=csv", add: today.AddCSV},
		{request: "GET /v1/games/1/vmix", add: today.AddRow},
		{request: "GET /v1/games/2", add: today.AddJSON},
		{request: "GET /v1/games/2/curves", add: today.AddJSON},
		{request: "GET /v1/games/2?delay=10m"},
		{request: "GET /v1/games/3", add: today.AddJSON},
		{request: "POST /v1/games", body: `{"away":"Owls","home":"Hens"}`, add: today.AddJSON},
		{request: "POST /v1/games/" + scoredGame + "/taps", body: `{"action":"ball"}`, add: today.AddJSON},
		{request: "GET /v1/games/" + scoredGame + "/scorecard", add: today.AddJSON},
		{request: "GET /v1/games/2/scouting", add: today.AddJSON},
		{request: "GET /v1/teams/NYY", add: today.AddJSON},

		{request: "POST /v1/rosters", body: `{"name":"Larks","label":"LAR","players":[{"name":"Park"}]}`, add: today.AddJSON},
		{request: "GET /v1/rosters", add: today.AddJSON},
		{request: "GET /v1/rosters?format=csv", add: today.AddCSV},
		{request: "GET /v1/rosters/LAR", add: today.AddJSON},
		{request: "GET /v1/rosters/LAR?format=csv", add: today.AddCSV},
		{request: "PUT /v1/rosters/LAR", body: `{"name":"Larks","revision":1}`},
		{request: "DELETE /v1/rosters/LAR"},

		{request: "GET /report"},
		{request: "GET /report?team=NYY&format=totals", add: today.AddCSV},
		{request: "GET /games/2/card"},
		{request: "GET /games/2/card?format=csv", add: today.AddCSV},

		{request: "PUT /v1/outputs/truck", body: `{"game":"` + scoredGame + `","air":"in"}`, add: today.AddJSON},
		{request: "GET /outputs"},
		{request: "GET /outputs/truck"},
		{request: "GET /outputs/truck/control"},
		{request: "GET /v1/outputs", add: today.AddJSON},
		{request: "GET /v1/outputs/truck", add: today.AddJSON},
		{request: "GET /v1/outputs/truck/vmix", add: today.AddRow},
		{request: "GET /v1/outputs/truck/ograf"},
		{request: "DELETE /v1/outputs/truck"},

		{request: "GET /healthz"},
		{request: "GET /readyz"},
		{request: "GET /metrics"},

		// An unknown parameter is ignored, so a refusal shows that one is still read.
		{request: "GET /v1/games?limit=wrong"},
		{request: "GET /v1/games/1/log?after=wrong"},
		{request: "GET /v1/games/1/log?delay=wrong"},
		{request: "GET /v1/games/1/vmix?delay=wrong"},
		{request: "GET /v1/games/1/curves?seq=wrong"},
	} {
		answer := s.request(c.request, c.body)
		today.Addf("%s: answers %d [%s]", c.request, answer.status, answer.mediaType)
		if c.add != nil {
			check(t, c.add(c.request, answer.body))
		}
	}
}

// addMessages reads the messages that greet a new client of each socket. A downloaded OGraf package relies on the graphic's.
func addMessages(t *testing.T, today *promise.List, s *server) {
	t.Helper()
	addSocket(t, today, s, "/v1/games/2/ws", "update", "heartbeat")
	addSocket(t, today, s, "/v1/graphic?game=2&preview=1", "graphic")
}

func addSocket(t *testing.T, today *promise.List, s *server, route string, types ...string) {
	t.Helper()
	conn, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(s.url, "http")+route, nil)
	check(t, err)
	defer response.Body.Close()
	defer conn.Close()
	check(t, conn.SetReadDeadline(time.Now().Add(eventually.Patience)))

	for len(types) > 0 {
		var message json.RawMessage
		check(t, conn.ReadJSON(&message))
		check(t, today.AddJSON("GET "+route, string(message)))
		seen := decode[struct{ Type string }](t, string(message)).Type
		types = slices.DeleteFunc(types, func(awaited string) bool { return awaited == seen })
	}
}

func addMetrics(today *promise.List, s *server) {
	for line := range strings.Lines(s.get("/metrics")) {
		if metric, ours := strings.CutPrefix(line, "# TYPE leadoff_"); ours {
			today.Addf("GET /metrics: has leadoff_%s", strings.TrimSpace(metric))
		}
	}
}
