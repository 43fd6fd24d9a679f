// Package web holds the pages, embedded as they are written: there is no build step.
package web

import (
	"embed"
	"encoding/base64"
	"html/template"
	"net/http"
	"regexp"
	"strings"
	"sync"
)

//go:embed pages static
var files embed.FS

func read(name string) []byte {
	data, err := files.ReadFile(name)
	if err != nil {
		panic(err) // the names are constants
	}
	return data
}

// Static serves /static/.
func Static() http.Handler { return http.FileServerFS(files) }

// SetPageHeaders keeps a page to this server, even if text were ever to get in as markup.
func SetPageHeaders(w http.ResponseWriter, r *http.Request) {
	// Older Safari does not count a websocket as 'self'.
	policy := "default-src 'self'; connect-src 'self' ws://" + r.Host + " wss://" + r.Host +
		"; style-src 'self' 'unsafe-inline'; font-src 'self' data:; img-src 'self' data:; base-uri 'none'; form-action 'self'"
	if strings.HasPrefix(r.Host, "[") { // a policy cannot name an IPv6 address
		policy = strings.Replace(policy, "ws://"+r.Host+" wss://"+r.Host, "ws: wss:", 1)
	}
	if !strings.HasSuffix(r.URL.Path, "/overlay") { // graphics systems may frame that one
		policy += "; frame-ancestors 'self'"
	}
	w.Header().Set("Content-Security-Policy", policy)
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
}

// Page serves one of pages/.
func Page(name string) http.HandlerFunc { return page(name, http.StatusOK) }

// NotFound serves the page for a game that is not there.
var NotFound = page("missing.html", http.StatusNotFound)

func page(name string, status int) http.HandlerFunc {
	html := read("pages/" + name)
	return func(w http.ResponseWriter, r *http.Request) {
		SetPageHeaders(w, r)
		w.WriteHeader(status)
		_, _ = w.Write(html) // a client that has left needs no more
	}
}

var fontURL = regexp.MustCompile(`fonts/[\w-]+\.woff2`)

// InlineTheme is theme.css with its fonts inside, for files that stand alone.
var InlineTheme = sync.OnceValue(func() template.CSS {
	return template.CSS(fontURL.ReplaceAllFunc(read("static/theme.css"), func(name []byte) []byte {
		return base64.StdEncoding.AppendEncode([]byte("data:font/woff2;base64,"), read("static/"+string(name)))
	}))
})
