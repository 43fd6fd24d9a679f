//go:build unix

package main

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/eventually"
)

// startTruck serves an output that is off air, on a game with Park on first.
func startTruck(t *testing.T, flags ...string) *server {
	t.Helper()
	s := startServer(t, append([]string{"score", "--model", "paper"}, flags...)...)
	id := s.startScoring("Owls", "Hens")
	s.score(id, `{"action":"name","role":"batter","name":"Park","amateur":true}`, "single")
	s.request("PUT /v1/outputs/truck", `{"team":"OWL"}`)
	return s
}

func TestCasparCGsCommands(t *testing.T) {
	t.Parallel()
	s := startTruck(t)
	b := openTab(t, s.url+"/outputs/truck", 1920, 1080)
	const isOff = `!$("#graphic").checkVisibility({visibilityProperty: true})`
	// A socket that is closed as it opens, for the next command's, is logged as a failure.
	b.expectErrors("WebSocket is closed before")

	// CG ADD sends the data, even if there is none, and then plays.
	b.await(`(update(""), play(), true)`)
	b.awaitText("#heading", "Best lead")
	b.await(`(next(), true)`)
	b.awaitText("#heading", "Steal second")
	b.await(`(next(), true)`)
	b.awaitText("#heading", "Best lead")

	b.await(`(update('{"position":"top-right","scale":1.5}'), true)`)
	b.await(`((r) => r.top === 108 && r.right === 1728 && r.width === 1110)($("#graphic").getBoundingClientRect())`)
	b.await(`(update('<templateData><componentData id="accent"><data id="text" value="003"/></componentData></templateData>'), true)`)
	b.await(`getComputedStyle($(".figure")).backgroundColor === "rgb(0, 0, 51)"`)

	b.await(`(stop(), true)`)
	b.await(isOff)
	// The last word counts, even if the operator only repeats himself.
	s.request("PUT /v1/outputs/truck", `{"air":"in"}`)
	b.awaitText("#runner", "Park")
	s.request("PUT /v1/outputs/truck", `{"air":"out"}`)
	b.await(isOff)
	b.await(`(play(), true)`)
	b.awaitText("#runner", "Park")
	s.request("PUT /v1/outputs/truck", `{"air":"out"}`)
	b.await(isOff)
}

func downloadOGraf(t *testing.T, s *server) fs.FS {
	t.Helper()
	body := s.get("/v1/outputs/truck/ograf")
	files, err := zip.NewReader(strings.NewReader(body), int64(len(body)))
	check(t, err)
	return files
}

// localSchemas has the EBU's schemas by their addresses, so that none is fetched.
type localSchemas string

func (dir localSchemas) Load(address string) (any, error) {
	path := strings.TrimPrefix(address, "https://ograf.ebu.io/v1/specification/json-schemas/")
	file, err := os.Open(filepath.Join(string(dir), path))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return jsonschema.UnmarshalJSON(file)
}

func TestTheOGrafManifestPassesTheEBUsSchemas(t *testing.T) {
	t.Parallel()
	compiler := jsonschema.NewCompiler()
	compiler.UseLoader(localSchemas(corpus.Path(t, "ograf")))
	text, err := fs.ReadFile(downloadOGraf(t, startTruck(t)), "leadoff.ograf.json")
	check(t, err)
	manifest := decode[map[string]any](t, string(text))
	schema, err := compiler.Compile(manifest["$schema"].(string))
	check(t, err)
	check(t, schema.Validate(manifest))

	// This fault is found only by the innermost of the schemas.
	wrong := strings.Replace(string(text), `"default": ""`, `"default": 1`, 1)
	if schema.Validate(decode[any](t, wrong)) == nil {
		t.Error("the schemas passed a text field whose default is a number")
	}
}

func TestAnOGrafRendererDrivesThePackage(t *testing.T) {
	t.Parallel()
	// The renderer is another site, which has only what the package holds.
	routes := http.NewServeMux()
	renderer := httptest.NewServer(routes)
	t.Cleanup(renderer.Close)
	s := startTruck(t, "--allow-origin", renderer.URL)
	routes.Handle("/package/", http.StripPrefix("/package/", http.FileServerFS(downloadOGraf(t, s))))
	routes.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `<!doctype html><link rel="icon" href="data:,"><body></body>`)
	})
	b := openTab(t, renderer.URL, 1280, 720)
	b.expectErrors("WebSocket is closed before")

	// do gives an action's result, and then what is on the screen at the moment that its promise is kept.
	do := func(action, want string) {
		t.Helper()
		script := `(async () => {
			const result = await (` + action + `);
			const panel = g.shadowRoot?.querySelector("#graphic");
			const isSeen = panel?.checkVisibility({visibilityProperty: true});
			return [result.statusCode, result.currentStep, isSeen && panel.querySelector("#heading").textContent].join("/");
		})()`
		got, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](script, chromedp.EvalAwaitPromise))
		if err != nil || got != want {
			t.Fatalf("%s: got %s and the error %v, want %s", action, got, err, want)
		}
	}
	do(`(async () => {
		const manifest = await (await fetch("/package/leadoff.ograf.json")).json();
		customElements.define("x-graphic", (await import("/package/" + manifest.main)).default);
		window.g = document.body.appendChild(document.createElement("x-graphic"));
		return g.load({data: {}, renderType: "realtime", renderCharacteristics: {}});
	})()`, "200//false")
	do(`g.playAction({})`, "200/0/Best lead")
	b.await(`((r) => Math.round(r.left) === 128 && Math.round(r.bottom) === 648)(g.shadowRoot.querySelector("#graphic").getBoundingClientRect())`)
	do(`g.updateAction({data: {steals: "headline"}})`, "200//Steal second")

	s.score(decode[struct{ Game string }](t, s.get("/v1/teams/OWL")).Game, "steal")
	b.await(`g.shadowRoot.querySelector("#graphic.on #against").textContent === "steals second"`)
	do(`g.stopAction({skipAnimation: true})`, "200//false")
	do(`g.playAction({goto: 0, skipAnimation: true})`, "200/0/His chance was")
	do(`g.playAction({delta: 1, skipAnimation: true})`, "200//false")
	do(`Promise.all([g.playAction({}), g.stopAction({skipAnimation: true})]).then(([, stopped]) => stopped)`, "200//false")
	do(`g.customAction({id: "none"})`, "400//false")
	do(`g.updateAction({data: {output: "trcuk"}})`, "404//false")

	s.awaitClients(1)
	do(`g.dispose({})`, "200//")
	s.awaitClients(0)
}

func (s *server) awaitClients(n int) {
	s.t.Helper()
	line := fmt.Sprintf("\nleadoff_clients %d\n", n)
	eventually.True(s.t, line, func() bool { return strings.Contains(s.get("/metrics"), line) })
}
