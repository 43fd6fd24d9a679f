// Package webhooktest is a webhook's endpoint on loopback.
package webhooktest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"

	"leadoff/internal/testkit/eventually"
)

// Secret is the path of every endpoint's address, for tests to look for where it must not be.
const Secret = "hush-T0KEN"

// Post is one request to an endpoint.
type Post struct {
	// These are the fields of a JSON message.
	ID, Type, Game, Text, Corrects string

	Body     string `json:"-"`
	Query    string `json:"-"`
	Arrived  time.Time
	Accepted bool
}

// Responder answers the nth request, from 0. It returns false, without a response, to accept it.
type Responder func(n int, w http.ResponseWriter, r *http.Request) (failed bool)

// Endpoint records what is posted to it.
type Endpoint struct {
	URL string

	tb      testing.TB
	mu      sync.Mutex
	posts   []Post
	respond Responder
}

// Start starts an endpoint that lasts as long as the test. With a nil Responder it accepts everything.
func Start(tb testing.TB, respond Responder) *Endpoint {
	e := &Endpoint{tb: tb, respond: respond}
	server := httptest.NewServer(http.HandlerFunc(e.serve))
	tb.Cleanup(func() {
		// A request that hangs ends with its connection.
		server.CloseClientConnections()
		server.Close()
	})
	e.URL = server.URL + "/" + Secret
	return e
}

// Hang is a Responder that never responds.
func Hang(_ int, _ http.ResponseWriter, r *http.Request) bool {
	<-r.Context().Done()
	return true
}

// Status returns a Responder with a status, and headers as pairs.
func Status(status int, headers ...string) Responder {
	return func(_ int, w http.ResponseWriter, _ *http.Request) bool {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(status)
		return status >= http.StatusMultipleChoices
	}
}

// Respond replaces the Responder.
func (e *Endpoint) Respond(respond Responder) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.respond = respond
}

func (e *Endpoint) serve(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		// The sender was killed in the middle.
		return
	}
	post := Post{Body: string(body), Query: r.URL.RawQuery, Arrived: time.Now()}
	if err := json.Unmarshal(body, &post); err != nil {
		e.tb.Errorf("the body %q is not JSON: %v", body, err)
	}

	e.mu.Lock()
	n, respond := len(e.posts), e.respond
	e.posts = append(e.posts, post)
	e.mu.Unlock()

	failed := respond != nil && respond(n, w, r)
	e.mu.Lock()
	defer e.mu.Unlock()
	e.posts[n].Accepted = !failed
}

// Posts returns every request so far.
func (e *Endpoint) Posts() []Post {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.posts)
}

// Accepted returns the posts that succeeded, repeats included.
func (e *Endpoint) Accepted() []Post {
	return slices.DeleteFunc(e.Posts(), func(post Post) bool { return !post.Accepted })
}

// AwaitAccepted waits for n posts to have succeeded, and returns all that have.
func (e *Endpoint) AwaitAccepted(n int) []Post {
	e.tb.Helper()
	eventually.True(e.tb, fmt.Sprint(n, " accepted posts"), func() bool { return len(e.Accepted()) >= n })
	return e.Accepted()
}

// AwaitPosts waits for n requests, and returns all so far.
func (e *Endpoint) AwaitPosts(n int) []Post {
	e.tb.Helper()
	eventually.True(e.tb, fmt.Sprint(n, " posts"), func() bool { return len(e.Posts()) >= n })
	return e.Posts()
}
