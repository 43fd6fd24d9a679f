package simulation

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/internal/testkit/feedtest"
)

const (
	// falseLead is how far ahead a false stamp is. It is longer than the game, so a stamp still names its step.
	falseLead   = time.Hour
	stampLayout = "20060102_150405"
)

// feedFault is what is wrong with the responses that one node gets. The zero fault is none.
type feedFault struct {
	// late is how long a response takes, and old how far behind the game it is.
	late, old time.Duration
	future    bool
	// code is a false statusCode in the game's document, and listedCode one in the schedule.
	code, listedCode string
	// httpStatus is that of a response with no body.
	httpStatus int
	noPlays    bool
}

// feed is the Stats API. It notes which step each response confirmed.
type feed struct {
	game  *game
	began time.Time
	// firstStamp is that of step 0. It is long ago in some runs, as with a feed of past games.
	firstStamp time.Time

	mu        sync.Mutex
	confirmed []confirmation
}

type confirmation struct {
	step int
	at   time.Time
}

func (f *feed) stepAt(t time.Time) int {
	return min(max(int(t.Sub(f.began)/stepEvery), 0), len(f.game.steps)-1)
}

func (f *feed) stepOf(stamp time.Time) int {
	return int(stamp.Sub(f.firstStamp) % falseLead / stepEvery)
}

func (f *feed) document(step int) feedtest.Document {
	d := f.game.steps[step]
	d.Stamp = f.firstStamp.Add(time.Duration(step) * stepEvery)
	return d
}

// processKey finds the asking node in a request's context.
type processKey struct{}

// transport takes the place of the network for every request that the program makes.
type transport struct{}

func (transport) RoundTrip(r *http.Request) (*http.Response, error) {
	p, ok := r.Context().Value(processKey{}).(*process)
	if !ok {
		return nil, errors.New("the request is from no node")
	}
	return p.world.feed.respond(r.Context(), p, r)
}

func (f *feed) respond(ctx context.Context, p *process, r *http.Request) (*http.Response, error) {
	p.awaitRunning()
	fault := p.faults().feed
	step := f.stepAt(time.Now().Add(-fault.old))
	d := fault.corrupt(f.document(step))

	var body []byte
	from, err := time.Parse(stampLayout, r.URL.Query().Get("startTimecode"))
	wantsPatch := err == nil
	switch {
	case fault.httpStatus != 0:
		// An empty patch says that nothing has changed.
		step = -1
		if wantsPatch && fault.httpStatus < http.StatusMultipleChoices {
			step = f.stepOf(from)
		}
	case strings.Contains(r.URL.Path, "schedule"):
		listed := cmp.Or(fault.listedCode, f.document(step).Status)
		step = -1
		body = feedtest.Schedule(map[int]string{d.Pk: listed})
	case !wantsPatch || fault != (feedFault{late: fault.late}):
		body = d.JSON()
	case !from.Before(d.Stamp):
		step = f.stepOf(from)
		body = []byte("[]")
	default:
		body = feedtest.Patch(f.document(f.stepOf(from)), d)
	}

	if err := pause.For(ctx, fault.late); err != nil {
		return nil, err
	}
	p.awaitRunning()
	f.confirm(step)
	status := max(fault.httpStatus, http.StatusOK)
	return &http.Response{StatusCode: status, Header: http.Header{}, Body: io.NopCloser(bytes.NewReader(body))}, nil
}

func (fault feedFault) corrupt(d feedtest.Document) feedtest.Document {
	if fault.future {
		d.Stamp = d.Stamp.Add(falseLead)
	}
	if fault.code != "" {
		d.Status = fault.code
	}
	if fault.noPlays {
		d.AtBats = nil
	}
	return d
}

func (f *feed) confirm(step int) {
	if step < 0 {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.confirmed = append(f.confirmed, confirmation{step: step, at: time.Now()})
}

// confirmedSince returns the steps that responses have given as the present, from a moment on.
func (f *feed) confirmedSince(since time.Time) []int {
	f.mu.Lock()
	defer f.mu.Unlock()
	var steps []int
	for i := len(f.confirmed) - 1; i >= 0 && !f.confirmed[i].at.Before(since); i-- {
		steps = append(steps, f.confirmed[i].step)
	}
	return steps
}
