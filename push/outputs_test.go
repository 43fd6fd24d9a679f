package push

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"leadoff/internal/testkit/eventually"
	"leadoff/push/internal/output"
	"leadoff/state"
	"leadoff/state/store"
)

func (s *site) put(change string) {
	s.Helper()
	if status, body := s.request("PUT /v1/outputs/truck", change); status != http.StatusOK {
		s.Fatalf("%s: %d %s", change, status, body)
	}
}

func (s *site) outputRow(name string) map[string]string {
	s.Helper()
	var rows []map[string]string
	s.getJSON("/v1/outputs/"+name+"/vmix", &rows)
	return rows[0]
}

// graphic returns the first message of a graphic's socket.
func (s *site) graphic(query string) (message graphicMessage) {
	s.Helper()
	conn, _ := s.dial("/v1/graphic?"+query, nil)
	defer conn.Close()
	if err := conn.ReadJSON(&message); err != nil {
		s.Fatal(err)
	}
	return message
}

func advising(lead float64) store.Update {
	park := state.Player{ID: 1, Name: "Park"}
	return store.Update{
		Info:      state.Info{Source: state.FromScorer, Home: state.Team{Abbreviation: "BOS"}},
		Situation: &state.Situation{First: park},
		Counsel: state.Counsel{
			Advice:    &state.Advice{Lead: lead, Ladder: []float64{lead}},
			StealCall: &state.StealCall{Call: state.Go, Runner: park, From: state.First, StealOdds: state.StealOdds{Success: lead / 100}},
		},
	}
}

func TestAChangeLeavesTheOtherFieldsOfAnOutput(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{})
	s.put(`{"team":"bos","delay":12.5,"accent":"#C03","scale":"1.5"}`)
	s.put(`{"air":"in","position":null}`)
	want := output.New("truck")
	want.Team = "BOS"
	want.Air = output.In
	want.Takes = 1
	want.Delay = output.Delay(12500 * time.Millisecond)
	want.Accent = "cc0033"
	want.Scale = 1.5

	for change, cause := range map[string]string{
		`{"air":"on"}`:                "auto in out",
		`{"air":"out","delay":"11m"}`: "from 0s to 10m",
		`{"game":"1","team":"NYY"}`:   "not both",
		`{"scale":"NaN"}`:             "from 0.5 to 2",
		`{"bg":"red;x"}`:              "in hex",
		`{"colour":"fff"}`:            "no field",
		`["in"]`:                      "not the JSON expected",
	} {
		if status, body := s.request("PUT /v1/outputs/truck", change); status/100 != 4 || !strings.Contains(body, cause) {
			t.Errorf("%s: %d %s", change, status, body)
		}
	}
	var got output.Output
	if s.getJSON("/v1/outputs/TRUCK", &got); got != want {
		t.Errorf(" got %+v\nwant %+v", got, want)
	}

	_, asRead := s.request("GET /v1/outputs/truck", "")
	s.put(asRead)
	s.put(`{"game":"g"}`)
	if s.getJSON("/v1/outputs/truck", &got); got.Team != "" || got.Game != "g" || got.Look != want.Look {
		t.Errorf("after turning to a game it is %+v", got)
	}
}

func TestChangesAtOneMomentAreAllMade(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{})
	changes := []string{`"air":"in"`, `"team":"BOS"`, `"delay":"5s"`, `"scale":2`, `"bg":"000000"`, `"steals":"all"`, `"attempts":true`}
	var pressing sync.WaitGroup
	for _, change := range changes {
		pressing.Go(func() { s.request("PUT /v1/outputs/truck", "{"+change+"}") })
	}
	pressing.Wait()
	_, stored := s.request("GET /v1/outputs/truck", "")
	for _, change := range changes {
		if !strings.Contains(stored, change) {
			t.Errorf("%s is lost from %s", change, stored)
		}
	}
}

func TestChangingAnOutputNeedsTheScorersToken(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{Access: Access{ReadToken: "read", ScorerToken: "score"}})
	for _, c := range []struct {
		request string
		want    int
	}{
		{"PUT /v1/outputs/truck", http.StatusUnauthorized},
		{"PUT /v1/outputs/truck?token=read", http.StatusForbidden},
		{"PUT /v1/outputs/no.dots?token=score", http.StatusUnprocessableEntity},
		{"PUT /v1/outputs/truck?token=score", http.StatusOK},
		{"GET /v1/outputs/truck/vmix", http.StatusUnauthorized},
		{"GET /v1/graphic?output=truck", http.StatusUnauthorized},
		{"DELETE /v1/outputs/truck?token=read", http.StatusForbidden},
		{"GET /v1/outputs/truck?token=read", http.StatusOK},
		{"DELETE /v1/outputs/truck?token=score", http.StatusNoContent},
		{"GET /v1/outputs/truck?token=read", http.StatusNotFound},
	} {
		if status, body := s.request(c.request, "{}"); status != c.want {
			t.Errorf("%s: %d %s", c.request, status, body)
		}
	}
}

func TestTheGraphicAndTheVMixRowObeyTheOutput(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{})
	earlier := advising(9)
	earlier.Time = time.Now().Add(-5 * time.Minute)
	s.write(1, earlier)
	s.write(1, advising(11))
	for _, c := range []struct {
		change string
		// want has the row's visible, lead, call and headline.
		want  string
		fault string
	}{
		{`{}`, "false///", "follows no team or game"},
		{`{"team":"BOS"}`, "false///", ""},
		{`{"air":"auto"}`, "true/11.0/GO/11.0", ""},
		{`{"delay":"4m"}`, "true/9.0/GO/9.0", ""},
		{`{"steals":"headline"}`, "true/9.0/GO/GO", ""},
		{`{"steals":"none","air":"in"}`, "true/9.0//9.0", ""},
		{`{"delay":"9m"}`, "false///", "not yet reached"},
		{`{"delay":0,"game":"wrong"}`, "false///", "no game with the id “wrong”"},
		{`{"team":"XYZ"}`, "false///", "no team with the label “XYZ”"},
		{`{"team":"SEA"}`, "false///", "no game of SEA"},
		{`{"game":"g","air":"out"}`, "false///", ""},
	} {
		s.put(c.change)
		row := s.outputRow("truck")
		if got := strings.Join([]string{row["visible"], row["lead_ft"], row["steal_call"], row["figure"]}, "/"); got != c.want {
			t.Errorf("after %s the row has %s, want %s", c.change, got, c.want)
		}
		message := s.graphic("output=truck")
		if fmt.Sprint(message.Picture != nil) != row["visible"] || !strings.Contains(message.Fault, c.fault) || (c.fault == "") != (message.Fault == "") {
			t.Errorf("after %s the graphic has %+v", c.change, message)
		}
	}
	if message := s.graphic("output=trcuk"); message.Picture != nil || !strings.Contains(message.Fault, "trcuk") || s.outputRow("trcuk")["visible"] != "false" {
		t.Errorf("a wrong name gives %+v", message)
	}
	if message := s.graphic("game=g&delay=soon"); message.Picture != nil {
		t.Errorf("a wrong delay gives %+v", message.Picture)
	}
}

func TestStaleAdviceLeavesTheAirThoughItIsTakenIn(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{})
	abandoned := advising(11)
	abandoned.Time = time.Now().Add(-abandonedAfter - time.Second)
	s.write(1, abandoned)
	s.put(`{"game":"g","air":"in"}`)
	row := s.outputRow("truck")
	if message := s.graphic("output=truck&air=in"); message.Picture != nil || message.Caption != "" || !strings.Contains(message.Fault, "stale") {
		t.Errorf("the graphic has %+v", message)
	}
	if row["visible"] != "false" || row["stale"] != "true" || row["lead_ft"] != "" {
		t.Errorf("the row is %v", row)
	}

	s.write(1, advising(12))
	eventually.True(t, "the graphic to come back", func() bool { return s.outputRow("truck")["figure"] == "12.0" })
}

// The feed tells of the ball first, with a call for the next pitch, and of the steal after that.
func TestAnAttemptHasTheChanceFromBeforeItsPitch(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{})
	for i, chance := range []float64{81, 64} {
		u := advising(chance)
		u.Play = &store.PlayRecord{Key: state.Key{Number: i + 1}}
		s.write(1, u)
	}
	steal := advising(0)
	steal.Retracts = []int64{2}
	steal.Play = &store.PlayRecord{Key: state.Key{Number: 2}, Events: []state.Event{{Kind: state.Steal, Runner: steal.Situation.First, From: state.First}}}
	s.write(1, steal)
	if p := s.graphic("game=g&attempts=true").Picture; p == nil || p.Figure != "81" || fmt.Sprint(p.Tags) != "[Correction]" {
		t.Errorf("got %+v", p)
	}
}

func TestAnOutputOfALaterFormatIsNotOverwritten(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{})
	const later = `{"version":2,"air":{"mode":"in"}}`
	documents := store.DocumentsOf(s.logs)
	if err := documents.SwapDocument(t.Context(), "outputs", "truck", nil, []byte(later)); err != nil {
		t.Fatal(err)
	}
	_, body := s.request("PUT /v1/outputs/truck", `{"air":"out"}`)
	if kept, _ := documents.Document(t.Context(), "outputs", "truck"); string(kept) != later || !strings.Contains(body, "format version 2") {
		t.Errorf("the answer is %s, and the store has %s", body, kept)
	}
}

func TestADelayedOutputSeesItsTeamsGameToTheEnd(t *testing.T) {
	t.Parallel()
	now := time.Now()
	ended := store.Entry{Update: store.Update{Game: "ended", Status: state.Final, Time: now.Add(-10 * time.Second)}}
	next := store.Entry{Update: store.Update{Game: "next", Status: state.Scheduled, Time: now, Counsel: state.Counsel{NoAdvice: state.NotStarted}}}
	for delay, want := range map[time.Duration]string{0: "next", 5 * time.Second: "next", 30 * time.Second: "ended"} {
		if got := presentOrNext([]store.Entry{ended, next}, delay, now).Game; got != want {
			t.Errorf("with a delay of %v: got %s", delay, got)
		}
	}
}

func TestGraphicsCountAsClientsAndLeaveWhenTheServerStops(t *testing.T) {
	t.Parallel()
	s := newSite(t, Config{MaxClients: 1})
	conn, _ := s.dial("/v1/graphic?game=g", nil)
	if _, status := s.dial("/v1/graphic?game=g", nil); status != http.StatusTooManyRequests {
		t.Errorf("a second graphic got %d", status)
	}
	s.stop()
	for err := error(nil); err == nil; {
		_, _, err = conn.ReadMessage()
	}
	s.awaitMetric("leadoff_clients 0")
}
