// Package web holds the pages, embedded as they are written: there is no build step.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"net/http"
	"regexp"
	"strings"
	"sync"

	"leadoff/internal/base/levels"
	"leadoff/internal/base/stopwatch"
)

//go:embed pages static
var files embed.FS

func read(name string) []byte {
	data, err := files.ReadFile(name)
	if err != nil {
		// The files are embedded, and their names are constants.
		panic(err)
	}
	return data
}

// SetPageHeaders sets a page's content type and security policy. The page may load only from this server,
// which limits the harm if markup were ever injected, and no other site may frame it.
func SetPageHeaders(w http.ResponseWriter, r *http.Request) {
	setHeaders(w, r, "frame-ancestors 'self'")
}

func setHeaders(w http.ResponseWriter, r *http.Request, morePolicy ...string) {
	policy := []string{
		"default-src 'self'",
		"connect-src 'self' " + socketSources(r.Host),
		"script-src 'self' " + printScriptSource(),
		"style-src 'self' 'unsafe-inline'",
		"font-src 'self' data:",
		"img-src 'self' data:",
		"base-uri 'none'",
		"form-action 'self'",
	}
	policy = append(policy, morePolicy...)
	w.Header().Set("Content-Security-Policy", strings.Join(policy, "; "))
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
}

// socketSources returns the policy's sources for this server's websockets, which older Safari does not count as 'self'.
func socketSources(host string) string {
	if strings.HasPrefix(host, "[") {
		// A policy cannot name an IPv6 address.
		return "ws: wss:"
	}
	return "ws://" + host + " wss://" + host
}

// Pages serves the HTML pages. Its fields are the data for their templates.
type Pages struct {
	// Temporary is whether games, rosters and outputs are lost when the server stops.
	Temporary bool
}

// Page returns a handler for the named file in pages/.
func (p Pages) Page(name string) http.HandlerFunc {
	return p.page(name, SetPageHeaders)
}

// Overlay returns a handler for the broadcast graphic, which graphics systems may put in a frame.
func (p Pages) Overlay() http.HandlerFunc {
	return p.page("overlay.html", func(w http.ResponseWriter, r *http.Request) { setHeaders(w, r) })
}

func (p Pages) page(name string, headers http.HandlerFunc) http.HandlerFunc {
	var html bytes.Buffer
	// The pages are embedded, so an error here is a bug and not bad input.
	if err := parse(name).Execute(&html, p); err != nil {
		panic(err)
	}
	return func(w http.ResponseWriter, r *http.Request) {
		headers(w, r)
		// A write fails only if the client has disconnected.
		_, _ = w.Write(html.Bytes())
	}
}

func parse(name string) *template.Template {
	page := template.New(name).Funcs(template.FuncMap{
		"stopwatchRanges": stopwatchRanges,
		"levels":          func() []levels.Level { return levels.All },
	})
	return template.Must(page.ParseFS(files, "pages/"+name, "pages/parts.html"))
}

// stopwatchRanges returns the JSON that static/common/stopwatch.js checks a reading against.
func stopwatchRanges() (string, error) {
	describe := func(m stopwatch.Measure) map[string]any {
		return map[string]any{"min": m.Plausible.Min, "max": m.Plausible.Max, "rule": m.Rule()}
	}
	text, err := json.Marshal(map[string]any{
		"steal":      describe(stopwatch.Steal),
		"delivery":   describe(stopwatch.Delivery),
		"slide_step": describe(stopwatch.SlideStep),
		"pop":        describe(stopwatch.Pop),
	})
	return string(text), err
}

var fontURL = regexp.MustCompile(`fonts/[\w-]+\.woff2`)

// InlineTheme returns theme.css with its fonts as data URLs, for standalone reports.
var InlineTheme = sync.OnceValue(func() template.CSS {
	theme := string(read("static/common/theme.css"))
	return template.CSS(fontURL.ReplaceAllStringFunc(theme, inlineFont))
})

// InlineScript returns a script of static/report/, for a standalone report. Those import nothing.
func InlineScript(name string) template.JS {
	return template.JS(read("static/report/" + name))
}

// InlineStyle returns a style sheet of static/report/, for a standalone report.
func InlineStyle(name string) template.CSS {
	return template.CSS(read("static/report/" + name))
}

// printScriptSource lets a page have that one script inline, so that it still works when saved.
var printScriptSource = sync.OnceValue(func() string {
	digest := sha256.Sum256([]byte(InlineScript("print.js")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
})

func inlineFont(name string) string {
	return "data:font/woff2;base64," + base64.StdEncoding.EncodeToString(read("static/common/"+name))
}
