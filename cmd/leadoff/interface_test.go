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
	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/promise"
	"leadoff/internal/testkit/webhooktest"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// Commands, flags, metrics and the fields of the types below are found
// automatically. A new route or a new kind of output needs a line in this file.
func TestInterfaceStaysCompatible(t *testing.T) {
	t.Parallel()
	var current promise.List
	current.AddCommands(newParser(t.Context(), console{io.Discard, io.Discard}).Model.Node)

	current.AddType("update", reflect.TypeFor[store.Update]())
	current.AddType("curve", reflect.TypeFor[policy.Curve]())
	current.AddType("table row", reflect.TypeFor[policy.Row]())
	current.AddType("new game", reflect.TypeFor[state.Setup]())
	current.AddType("tap", reflect.TypeFor[state.Tap]())
	current.AddType("roster", reflect.TypeFor[roster.Roster]())
	current.AddType("model file", reflect.TypeFor[policy.Parameters]())

	addOutputs(t, &current)
	s := serveEveryKindOfGame(t)
	// The messages come first. A route changes a strategy, which can give game 2 a later update with no alerts.
	addMessages(t, &current, s)
	addRoutes(t, &current, s)
	addMetrics(&current, s)
	addWebhookAndRundown(t, &current)

	current.Check(t, "testdata/interface.txt")
}

// addOutputs runs each command whose output is meant for programs. The inputs
// are frozen, so the fields that appear do not depend on the shipped model.
func addOutputs(t *testing.T, current *promise.List) {
	t.Helper()
	game := feedtest.NewScript(1).WithPlayIDs().Single().Throw(1).Outs(3).Document().With("F")
	files := map[string]string{
		"GAME":  must.TempFile(t, "game.json", game.JSON()),
		"STEAL": must.TempFile(t, "steal.json", stealScript(1).Document().With("F").JSON()),
		"LOG":   frozen.Path("v1", frozen.ScoredGame+".jsonl"),
		"LOGS":  frozen.DataDir(t),
		"LEADS": must.TempFile(t, "leads.csv", []byte("play_id,lead_ft\nplay-1-2,11\n")),
		"MODEL": frozen.Path("v1", "model.json.gz"),
		"ROWS":  must.TempFile(t, "rows.csv", []byte("outs\n1\n")),
	}
	for _, c := range []struct {
		command string
		add     func(name, sample string) error
	}{
		{"advise --model MODEL --json", current.AddJSON},
		{"advise --model MODEL --json --call", current.AddJSON},
		{"advise --model MODEL --batch ROWS", current.AddCSV},
		{"table --model MODEL --json", current.AddJSON},
		{"trace GAME", current.AddJSON},
		{"plays GAME", current.AddCSV},
		{"report LOG --format jsonl", current.AddJSON},
		{"report LOG --format csv", current.AddCSV},
		{"report LOG --format totals", current.AddCSV},
		{"report LOG --format attempts", current.AddCSV},
		{"report STEAL --format jsonl", current.AddJSON},
		{"report STEAL --format cues", current.AddCSV},
		{"report LOGS --format jsonl", current.AddJSON},
		{"report LOGS --team NYY --format jsonl", current.AddJSON},
		{"report GAME --model MODEL --leads LEADS --format jsonl", current.AddJSON},
		{"report GAME --model MODEL --leads LEADS --format csv", current.AddCSV},
		{"games --data-dir LOGS --json", current.AddJSON},
		{"card GAME --model MODEL --format csv", current.AddCSV},
		{"plan GAME --model MODEL --format csv", current.AddCSV},
		{"players --model MODEL --role runner", current.AddCSV},
	} {
		args := strings.Fields(c.command)
		for i, arg := range args {
			if path, ok := files[arg]; ok {
				args[i] = path
			}
		}
		must.Succeed(t, c.add("leadoff "+c.command, program.Output(t, args...)))
	}
}

// stealScript is a game with a cue, whatever the model.
func stealScript(pk int) *feedtest.Script {
	return feedtest.NewScript(pk).Single().Pitches("B").Action("caught_stealing_2b", feedtest.Move{Runner: 101, To: "out"})
}

// addWebhookAndRundown has a server of its own, since a webhook adds metrics, and a rundown needs a game that is not stale.
func addWebhookAndRundown(t *testing.T, current *promise.List) {
	t.Helper()
	endpoint := webhooktest.Start(t, nil)
	s := program.Start(t, "score", "--model", "paper", "--data-dir", t.TempDir(), "--webhook", endpoint.URL, "--webhook-importance", "2")
	s.Send("POST /v1/rosters", `{"name":"Owls","players":[{"name":"Park","order":1,"running":{"sb":1}}]}`)
	id := s.StartScoring("Owls", "Hens")
	s.Score(id, "single", "caught_stealing")
	endpoint.AwaitAccepted(1)
	s.Score(id, "undo", "end")
	for _, post := range endpoint.AwaitAccepted(3) {
		must.Succeed(t, current.AddJSON("--webhook", post.Body))
	}
	must.Succeed(t, current.AddJSON("PUT /v1/outputs/booth", s.Send("PUT /v1/outputs/booth", `{"game":"`+id+`","air":"in","item":"none"}`)))
	addSocket(t, current, s, "/v1/graphic?output=booth&monitor=1", "graphic")
	addMetrics(current, s)
}

// serveEveryKindOfGame serves the frozen games, and game 2 from a feed. That one
// is always stale, since only then does a heartbeat have all of its fields.
func serveEveryKindOfGame(t *testing.T) *program.Server {
	t.Helper()
	api := feedtest.NewServer(t)
	api.Show(feedtest.NewScript(2).Single().Document())
	s := program.Start(t, "serve",
		"--feed-url", api.URL,
		"--game", "2",
		"--stale-after", "1ns",
		"--data-dir", frozen.DataDir(t),
	)
	s.Follow("2", "").AwaitSeq(2)
	return s
}

func addRoutes(t *testing.T, current *promise.List, s *program.Server) {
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
		{request: "GET /games/" + frozen.ScoredGame + "/score"},
		{request: "GET /games/1/report"},
		{request: "GET /games/1/report?format=html"},
		{request: "GET /games/1/report?format=csv", add: current.AddCSV},
		{request: "GET /games/1/report?format=jsonl", add: current.AddJSON},

		{request: "GET /v1/games", add: current.AddJSON},
		{request: "GET /v1/games/1", add: current.AddJSON},
		{request: "GET /v1/games/1/log", add: current.AddJSON},
		{request: "GET /v1/games/1/log?format=jsonl"},
		{request: "GET /v1/games/1/log?format=csv", add: current.AddCSV},
		{request: "GET /v1/games/1/vmix", add: current.AddRow},
		{request: "GET /v1/games/2", add: current.AddJSON},
		{request: "GET /v1/games/2/curves", add: current.AddJSON},
		{request: "GET /v1/games/2?delay=10m"},
		{request: "GET /v1/games/3", add: current.AddJSON},
		{request: "POST /v1/games", body: `{"away":"Owls","home":"Hens"}`, add: current.AddJSON},
		{request: "POST /v1/games/" + frozen.ScoredGame + "/taps", body: `{"action":"ball"}`, add: current.AddJSON},
		{request: "GET /v1/games/" + frozen.ScoredGame + "/scorecard", add: current.AddJSON},
		{request: "GET /v1/games/2/scouting", add: current.AddJSON},
		{request: "GET /v1/teams/NYY", add: current.AddJSON},

		{request: "POST /v1/rosters", body: `{"name":"Larks","label":"LAR","players":[{"name":"Park"}]}`, add: current.AddJSON},
		{request: "GET /v1/rosters", add: current.AddJSON},
		{request: "GET /v1/rosters?format=csv", add: current.AddCSV},
		{request: "GET /v1/rosters/LAR", add: current.AddJSON},
		{request: "GET /v1/rosters/LAR?format=csv", add: current.AddCSV},
		{request: "PUT /v1/rosters/LAR", body: `{"name":"Larks","revision":1}`},
		{request: "DELETE /v1/rosters/LAR"},

		{request: "GET /teams/NYY/strategy"},
		{request: "PUT /v1/strategies/NYY", body: `{"never":[101],"always":["k3f9"]}`, add: current.AddJSON},
		{request: "GET /v1/strategies/NYY", add: current.AddJSON},
		{request: "GET /v1/teams/NYY/runners", add: current.AddJSON},
		{request: "DELETE /v1/strategies/NYY"},

		{request: "GET /report"},
		{request: "GET /report?team=NYY&format=totals", add: current.AddCSV},
		{request: "GET /games/2/card"},
		{request: "GET /games/2/card?format=csv", add: current.AddCSV},
		{request: "GET /teams/NYY/plan"},
		{request: "GET /teams/NYY/plan?view=file"},
		{request: "GET /teams/NYY/plan?format=csv", add: current.AddCSV},
		{request: "GET /teams/NYY/plan?against=none"},
		{request: "GET /players?role=catcher"},
		{request: "GET /players?role=catcher&format=csv", add: current.AddCSV},
		{request: "GET /what-if"},
		{request: "GET /backup"},
		{request: "GET /v1/backup"},
		{request: "GET /v1/backup?games=wrong"},
		{request: "POST /v1/backup", body: `{"type":"backup","version":1}` + "\n" + `{"type":"end"}`, add: current.AddJSON},
		{request: "GET /v1/advice", add: current.AddJSON},

		{request: "PUT /v1/outputs/truck", body: `{"game":"` + frozen.ScoredGame + `","air":"in"}`, add: current.AddJSON},
		{request: "PATCH /v1/outputs/truck", body: `{"air":"auto","takes":1}`, add: current.AddJSON},
		{request: "GET /outputs"},
		{request: "GET /outputs/truck"},
		{request: "GET /outputs/truck/control"},
		{request: "GET /v1/outputs", add: current.AddJSON},
		{request: "GET /v1/outputs/truck", add: current.AddJSON},
		{request: "GET /v1/outputs/truck/vmix", add: current.AddRow},
		{request: "GET /v1/outputs/truck/ograf"},
		{request: "DELETE /v1/outputs/truck"},

		{request: "GET /healthz"},
		{request: "GET /readyz"},
		{request: "GET /metrics"},

		// An unknown parameter is ignored, so a 400 shows that one is still read.
		{request: "GET /v1/games?limit=wrong"},
		{request: "GET /v1/games/1/log?after=wrong"},
		{request: "GET /v1/games/1/log?delay=wrong"},
		{request: "GET /v1/games/1/vmix?delay=wrong"},
		{request: "GET /v1/games/1/curves?seq=wrong"},
	} {
		response := s.Request(c.request, c.body)
		current.Addf("%s: answers %d [%s]", c.request, response.Status, response.MediaType)
		if c.add != nil {
			must.Succeed(t, c.add(c.request, response.Body))
		}
	}
}

// addMessages reads the first messages that each socket sends to a new client. A downloaded OGraf package relies on the graphic's.
func addMessages(t *testing.T, current *promise.List, s *program.Server) {
	t.Helper()
	addSocket(t, current, s, "/v1/games/2/ws", "update", "heartbeat")
	addSocket(t, current, s, "/v1/graphic?game=2&preview=1", "graphic")
	addSocket(t, current, s, "/v1/graphic?output=truck&monitor=1", "graphic")
	addSocket(t, current, s, "/v1/teams/NYY/ws", "team")
}

func addSocket(t *testing.T, current *promise.List, s *program.Server, route string, types ...string) {
	t.Helper()
	conn, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(s.URL, "http")+route, nil)
	must.Succeed(t, err)
	defer response.Body.Close()
	defer conn.Close()
	must.Succeed(t, conn.SetReadDeadline(time.Now().Add(eventually.Timeout)))

	for len(types) > 0 {
		var message json.RawMessage
		must.Succeed(t, conn.ReadJSON(&message))
		must.Succeed(t, current.AddJSON("GET "+route, string(message)))
		seen := must.Decode[struct{ Type string }](t, string(message)).Type
		types = slices.DeleteFunc(types, func(awaited string) bool { return awaited == seen })
	}
}

func addMetrics(current *promise.List, s *program.Server) {
	for line := range strings.Lines(s.Get("/metrics")) {
		if metric, ours := strings.CutPrefix(line, "# TYPE leadoff_"); ours {
			current.Addf("GET /metrics: has leadoff_%s", strings.TrimSpace(metric))
		}
	}
}
