package feedtest

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gorilla/websocket"
)

// Server is a Stats API on loopback, with patches and push notices.
type Server struct {
	URL, PushURL string

	mu       sync.Mutex
	shown    map[int][]Document
	sockets  map[*websocket.Conn]int
	requests []string
	override func(http.ResponseWriter, *http.Request) bool
}

// NewServer starts a server that lasts as long as the test.
func NewServer(tb testing.TB) *Server {
	tb.Helper()
	s := &Server{shown: map[int][]Document{}, sockets: map[*websocket.Conn]int{}}
	routes := http.NewServeMux()
	routes.HandleFunc("/api/v1/schedule", s.schedule)
	routes.HandleFunc("/api/v1.1/game/{pk}/feed/live", s.live)
	routes.HandleFunc("/api/v1.1/game/{pk}/feed/live/diffPatch", s.live)
	routes.HandleFunc("/api/v1/game/push/subscribe/gameday/{pk}", s.subscribe)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		override := s.override
		s.requests = append(s.requests, r.URL.RequestURI())
		s.mu.Unlock()
		if override == nil || !override(w, r) {
			routes.ServeHTTP(w, r)
		}
	}))
	tb.Cleanup(func() {
		s.HangUp(websocket.CloseGoingAway)
		server.CloseClientConnections()
		server.Close()
	})
	s.URL = server.URL
	s.PushURL = "ws" + strings.TrimPrefix(server.URL, "http")
	return s
}

// Override passes each request to handle first, which reports whether it responded. Nil removes
// the override.
func (s *Server) Override(handle func(http.ResponseWriter, *http.Request) bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.override = handle
}

// Requests returns how many requests so far have had part in their path or query.
func (s *Server) Requests(part string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(slices.DeleteFunc(slices.Clone(s.requests), func(uri string) bool { return !strings.Contains(uri, part) }))
}

// Show makes a document its game's latest, a second after the one before, and
// sends the game's subscribers a notice. It returns the document as stamped.
func (s *Server) Show(d Document) Document {
	s.mu.Lock()
	defer s.mu.Unlock()
	if d.Stamp.IsZero() {
		d.Stamp = time.Date(2025, 6, 1, 17, 0, len(s.shown[d.Pk]), 0, time.UTC)
	}
	s.shown[d.Pk] = append(s.shown[d.Pk], d)
	s.notify(d.Pk, Object{"timeStamp": d.timecode(), "gamePk": d.Pk, "updateId": fmt.Sprint("u", len(s.shown[d.Pk]))})
	return d
}

// Notify sends a game's subscribers any notice.
func (s *Server) Notify(pk int, notice any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.notify(pk, notice)
}

func (s *Server) notify(pk int, notice any) {
	for socket, subscribed := range s.sockets {
		if subscribed == pk {
			// A broken socket is removed by its reader, in subscribe.
			_ = socket.WriteJSON(notice)
		}
	}
}

// Subscribers counts the push sockets that have sent their keep-alive.
func (s *Server) Subscribers() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.sockets)
}

// HangUp closes every push socket with a close code.
func (s *Server) HangUp(code int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for socket := range s.sockets {
		_ = socket.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(code, ""))
		socket.Close()
	}
	clear(s.sockets)
}

func (s *Server) subscribe(w http.ResponseWriter, r *http.Request) {
	socket, err := (&websocket.Upgrader{}).Upgrade(w, r, nil)
	if err != nil {
		return
	}
	defer socket.Close()
	for err == nil {
		var message []byte
		_, message, err = socket.ReadMessage()
		s.mu.Lock()
		delete(s.sockets, socket)
		if string(message) == "Gameday5" {
			s.sockets[socket], _ = strconv.Atoi(r.PathValue("pk"))
		}
		s.mu.Unlock()
	}
}

func (s *Server) schedule(w http.ResponseWriter, _ *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	statuses := map[int]string{}
	for pk, history := range s.shown {
		statuses[pk] = history[len(history)-1].Status
	}
	_, _ = w.Write(Schedule(statuses))
}

// Schedule returns a schedule response for one date, from a map of gamePk to status code.
func Schedule(statuses map[int]string) []byte {
	games := []Object{}
	for pk, status := range statuses {
		games = append(games, Object{
			"gamePk": pk, "gameType": "R", "status": Object{"statusCode": status},
			"teams": Object{"away": Object{"team": Object{"id": 147, "name": "Visitors"}}, "home": Object{"team": Object{"id": 111, "name": "Hosts"}}},
		})
	}
	return encode(Object{"dates": []Object{{"games": games}}})
}

func (s *Server) live(w http.ResponseWriter, r *http.Request) {
	pk, _ := strconv.Atoi(r.PathValue("pk"))
	s.mu.Lock()
	history := s.shown[pk]
	s.mu.Unlock()
	from := slices.IndexFunc(history, func(d Document) bool { return d.timecode() == r.URL.Query().Get("startTimecode") })
	switch {
	case history == nil:
		_, _ = w.Write([]byte(`{"gamePk":0}`))
	case from < 0:
		_, _ = w.Write(history[len(history)-1].JSON())
	case from == len(history)-1:
		_, _ = w.Write([]byte("[]"))
	default:
		_, _ = w.Write(Patch(history[from], history[len(history)-1]))
	}
}

// Patch returns the diffPatch response that turns one document into another. Like a real one, it
// also touches the box score.
func Patch(from, to Document) []byte {
	op := func(kind, path string, value any) Object { return Object{"op": kind, "path": path, "value": value} }
	ops := []Object{
		op("replace", "/metaData/timeStamp", to.timecode()),
		op("replace", "/liveData/plays/currentPlay", to.currentPlay()),
		op("add", "/liveData/boxscore/teams/away/asOf", to.timecode()),
		op("add", "/liveData/boxscore/teams/home/asOf", to.timecode()),
	}
	if from.Status != to.Status {
		ops = append(ops, op("replace", "/gameData/status/statusCode", to.Status))
	}
	for i := len(from.AtBats) - 1; i >= len(to.AtBats); i-- {
		ops = append(ops, op("remove", fmt.Sprint("/liveData/plays/allPlays/", i), nil))
	}
	for i, atBat := range to.AtBats {
		if i >= len(from.AtBats) {
			ops = append(ops, op("add", fmt.Sprint("/liveData/plays/allPlays/", i), atBat))
		} else if !bytes.Equal(atBat, from.AtBats[i]) {
			ops = append(ops, op("replace", fmt.Sprint("/liveData/plays/allPlays/", i), atBat))
		}
	}
	return encode([]Object{{"diff": ops}})
}
