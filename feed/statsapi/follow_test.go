package statsapi

import (
	"compress/gzip"
	"context"
	"errors"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/printed"
	"leadoff/state"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// followed records what a follower has delivered.
type followed struct {
	t        *testing.T
	latest   atomic.Pointer[state.Game]
	changes  atomic.Int32
	ended    atomic.Bool
	sawDelay atomic.Bool
	log      *printed.Log
}

func follow(t *testing.T, client Client) *followed {
	t.Helper()
	f := &followed{t: t, log: &printed.Log{}}
	client.Logger = f.log.Logger()
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	running.Go(func() {
		err := client.Follow(t.Context(), "1", nil, func(a state.Answer) {
			if a.Game != nil {
				f.latest.Store(a.Game)
				f.changes.Add(1)
				f.sawDelay.CompareAndSwap(false, a.Game.Status == state.Delayed)
			}
		})
		if f.ended.Store(err == nil); err != nil && !errors.Is(err, context.Canceled) {
			t.Errorf("gave up: %v", err)
		}
	})
	return f
}

func (f *followed) waitFor(d feedtest.Document) {
	f.t.Helper()
	eventually.True(f.t, "the document of "+d.Stamp.String(), func() bool { game := f.latest.Load(); return game != nil && game.AsOf.Equal(d.Stamp) })
}

func TestFollowPatchesAndReloadsPeriodically(t *testing.T) {
	t.Parallel()
	api, s := feedtest.NewServer(t), feedtest.NewScript(1).Single()
	api.Show(s.Document())
	f := follow(t, Client{URL: api.URL, Poll: time.Millisecond})
	for range 20 {
		f.waitFor(api.Show(s.Pitches("F").Document()))
	}
	api.Show(s.Document().With("F"))
	eventually.True(t, "the end", f.ended.Load)
	if patches, all := api.Requests("diffPatch"), api.Requests(""); patches < all/2 || all-patches < all/reloadEvery {
		t.Errorf("%d of %d requests were for patches", patches, all)
	}
}

func TestFollowRecoversFromEveryBadResponse(t *testing.T) {
	t.Parallel()
	body := func(text string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(text)) }
	}
	elsewhere := feedtest.NewServer(t)
	for name, fault := range map[string]http.HandlerFunc{
		"500": func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusInternalServerError) },
		"404": http.NotFound, "empty": body(""), "html": body("<html>"), "cut": body(`{"gamePk":1,"gameDa`), "unknown game": body(`{"gamePk":0}`),
		"error body": body("\ufeff" + `{"message":"Internal error occurred"}`), "bad patch": body(`[{"diff":[{"op":"remove","path":"/no"}]}]`),
		"hang-up": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"redirect": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, elsewhere.URL+r.URL.Path, http.StatusFound)
		},
		"gzip bomb": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
			for spaces, err := make([]byte, 1<<20), error(nil); err == nil; { // until the client hangs up
				_, err = packed.Write(spaces)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			api, s := feedtest.NewServer(t), feedtest.NewScript(1).Single()
			f := follow(t, Client{URL: api.URL, Poll: 2 * time.Millisecond})
			f.waitFor(api.Show(s.Document()))
			var faults atomic.Int32
			api.Override(func(w http.ResponseWriter, r *http.Request) bool { faults.Add(1); fault(w, r); return true })
			eventually.True(t, "a fault", func() bool { return faults.Load() >= 1 })
			changes := f.changes.Load()
			if eventually.True(t, "retries", func() bool { return faults.Load() >= 3 }); f.changes.Load() != changes || elsewhere.Requests("") > 0 {
				t.Error("a bad response was delivered, or another host was asked")
			}
			api.Override(nil)
			f.waitFor(api.Show(s.Throw(1).Document()))
		})
	}
}

func TestFollowHonoursRetryAfter(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	var asked atomic.Int32
	api.Override(func(w http.ResponseWriter, _ *http.Request) bool {
		if asked.Add(1) > 1 {
			return false
		}
		w.Header().Set("Retry-After", "1")
		w.WriteHeader(http.StatusTooManyRequests)
		return true
	})
	shown, start := api.Show(feedtest.NewScript(1).Document()), time.Now()
	if follow(t, Client{URL: api.URL, Poll: time.Millisecond}).waitFor(shown); time.Since(start) < time.Second {
		t.Error("asked again too soon")
	}
}

func TestFollowKeepsGoingThroughUnknownAndSuspendedStatuses(t *testing.T) {
	t.Parallel()
	api, s := feedtest.NewServer(t), feedtest.NewScript(1).Single()
	f := follow(t, Client{URL: api.URL, Poll: time.Millisecond})
	for _, code := range []string{"PW", "I", "ZZ", "TR", "IR", "MC", "I"} {
		f.waitFor(api.Show(s.Pitches("F").Document().With(code)))
	}
}

func TestFollowWithoutAPatchRoute(t *testing.T) {
	t.Parallel()
	api, s := feedtest.NewServer(t), feedtest.NewScript(1).Single()
	api.Override(func(w http.ResponseWriter, r *http.Request) bool {
		missing := strings.HasSuffix(r.URL.Path, "diffPatch")
		if missing {
			http.NotFound(w, r)
		}
		return missing
	})
	f := follow(t, Client{URL: api.URL, Poll: time.Millisecond})
	for range 5 {
		f.waitFor(api.Show(s.Pitches("F").Document()))
	}
	if n := api.Requests("diffPatch"); n != 1 {
		t.Errorf("asked for a patch %d times", n)
	}
}

func TestThePollIntervalComesFromTheFeed(t *testing.T) {
	t.Parallel()
	f := follower{logger: slog.New(slog.DiscardHandler), client: &Client{}, mirror: Mirror{GamePk: "1"}, deliver: func(state.Answer) {}}
	body := strings.Replace(string(feedtest.NewScript(1).Document().JSON()), `"wait":10`, `"wait":7`, 1)
	if err := f.handle(response{body: []byte(body), arrived: time.Now()}); err != nil || f.pace() != 7*time.Second {
		t.Errorf("pace %s, %v", f.pace(), err)
	}
}

// The next poll is an hour away, so only notices can cause these updates.
func TestNoticesTriggerPatchesAndTheSocketReconnects(t *testing.T) {
	t.Parallel()
	api, s := feedtest.NewServer(t), feedtest.NewScript(1).Single()
	api.Show(s.Document())
	f := follow(t, Client{URL: api.URL, PushURL: api.PushURL, Poll: time.Hour})
	for i, closeCode := range []int{4400, 4200, 1011} {
		eventually.True(t, "a subscription", func() bool { return api.Subscribers() == 1 })
		api.Notify(1, "not a notice")
		api.Notify(1, object{"timeStamp": "20250601_170000", "gamePk": "1", "updateId": "duplicate"})
		f.waitFor(api.Show(s.Pitches("F").Document()))
		if patches := api.Requests("diffPatch?language=en&pushUpdateId=u"); patches != i+1 || api.Requests("duplicate") > 0 {
			t.Errorf("%d patches for %d notices, and %d for duplicates", patches, i+1, api.Requests("duplicate"))
		}
		api.HangUp(closeCode)
	}
	eventually.True(t, "a subscription", func() bool { return api.Subscribers() == 1 })
	api.Notify(1, object{"updateId": "whole", "changeEvent": object{"type": "full_refresh"}})
	eventually.True(t, "a reload", func() bool { return api.Requests("feed/live?language=en&pushUpdateId=whole") == 1 })
}

func TestPollingCoversALostNotice(t *testing.T) {
	t.Parallel()
	api, silent, s := feedtest.NewServer(t), feedtest.NewServer(t), feedtest.NewScript(1).Single()
	api.Show(s.Document())
	f := follow(t, Client{URL: api.URL, PushURL: silent.PushURL, Poll: 5 * time.Millisecond})
	eventually.True(t, "a subscription", func() bool { return silent.Subscribers() == 1 })
	f.waitFor(api.Show(s.Throw(1).Document()))
}

func TestRealNoticeIsRead(t *testing.T) {
	t.Parallel()
	var n notice
	if err := unmarshal(read(t, corpus.Path(t, "statsapi/other/websocket/*.json")), &n); err != nil || n.TimeStamp != "20240620_032726" || n.UpdateID == "" || n.fullRefresh() {
		t.Errorf("got %+v, %v", n, err)
	}
}

// respondOnce makes the server respond to the next request with d, without adding d to its history.
func respondOnce(t *testing.T, api *feedtest.Server, d feedtest.Document) {
	t.Helper()
	var responded atomic.Bool
	api.Override(func(w http.ResponseWriter, _ *http.Request) bool {
		if responded.Swap(true) {
			return false
		}
		_, _ = w.Write(d.JSON())
		return true
	})
	eventually.True(t, "a request to get the bad response", responded.Load)
}

func TestOneResponseDoesNotEndAGame(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	s := feedtest.NewScript(1).Single()
	f := follow(t, Client{URL: api.URL, Poll: time.Millisecond})
	for _, code := range []string{"O", "F", "Q", "DR", "CR"} {
		shown := api.Show(s.Pitches("F").Document())
		f.waitFor(shown)
		respondOnce(t, api, shown.With(code))
		f.waitFor(api.Show(s.Pitches("F").Document()))
		if status := f.latest.Load().Status; status != state.Live {
			t.Errorf("after one %s the game is %s", code, status)
		}
	}
}

func TestAGameIsFollowedUntilItIsOfficial(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	decided := feedtest.NewScript(1).Pitches("X").Result("score").Outs(54).Document()
	api.Show(decided.With("O"))
	f := follow(t, Client{URL: api.URL, Poll: time.Millisecond})
	eventually.True(t, "polls to continue", func() bool { return api.Requests("") > 3*endConfirmations })

	official := api.Show(decided.With("F"))
	eventually.True(t, "the end", f.ended.Load)
	f.waitFor(official)
	if !f.log.Has("rules", "MLB from 2023") {
		t.Errorf("the rules were not logged:\n%s", f.log)
	}
}

func TestAResponseStampedAheadIsLoggedAndChangesNothing(t *testing.T) {
	t.Parallel()
	for name, began := range map[string]time.Time{
		"of the clock":      time.Now().Truncate(time.Second),
		"of a game in 2025": time.Date(2025, 6, 1, 17, 0, 0, 0, time.UTC),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			api := feedtest.NewServer(t)
			s := feedtest.NewScript(1).Single()
			at := func(after time.Duration, d feedtest.Document) feedtest.Document {
				d.Stamp = began.Add(after)
				return d
			}
			f := follow(t, Client{URL: api.URL, Poll: time.Millisecond})
			f.waitFor(api.Show(at(0, s.Document())))

			respondOnce(t, api, at(time.Hour, s.Document().With("IR")))
			eventually.True(t, "a warning", func() bool { return f.log.Has("bad response", "stamp") })
			f.waitFor(api.Show(at(time.Second, s.Throw(1).Document())))
			if f.sawDelay.Load() {
				t.Error("the bad response was delivered")
			}
		})
	}
}

func TestAnEmptyPatchIsNoChange(t *testing.T) {
	t.Parallel()
	for _, status := range []int{http.StatusOK, http.StatusNoContent} {
		api := feedtest.NewServer(t)
		api.Show(feedtest.NewScript(1).Single().Document())
		api.Override(func(w http.ResponseWriter, r *http.Request) bool {
			isPatch := strings.HasSuffix(r.URL.Path, "diffPatch")
			if isPatch {
				w.WriteHeader(status)
			}
			return isPatch
		})
		f := follow(t, Client{URL: api.URL, Poll: time.Millisecond})
		eventually.True(t, "some reloads", func() bool { return f.changes.Load() >= 3 })
		if patches := api.Requests("diffPatch"); patches < 2*(reloadEvery-1) || f.log.Has("bad response") {
			t.Errorf("with %d, %d patches came between three reloads, and the log has\n%s", status, patches, f.log)
		}
	}
}

func TestPollsDoNotWaitForThePushHost(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	pushHost := feedtest.NewServer(t)
	var hanging atomic.Int32
	pushHost.Override(func(_ http.ResponseWriter, r *http.Request) bool {
		if !r.URL.Query().Has("pushUpdateId") {
			return false
		}
		hanging.Add(1)
		<-r.Context().Done()
		hanging.Add(-1)
		return true
	})
	s := feedtest.NewScript(1).Single()
	api.Show(s.Document())
	f := follow(t, Client{URL: api.URL, PushURL: pushHost.PushURL, Poll: time.Millisecond})
	eventually.True(t, "a subscription", func() bool { return pushHost.Subscribers() == 1 })
	pushHost.Notify(1, object{"updateId": "stuck"})
	eventually.True(t, "a request to the push host", func() bool { return hanging.Load() == 1 })

	f.waitFor(api.Show(s.Throw(1).Document()))
	if hanging.Load() != 1 {
		t.Error("the poll came only when the push host's request had ended")
	}
}

func TestAFailedRequestToThePushHostTriggersAPoll(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	api.Override(func(w http.ResponseWriter, r *http.Request) bool {
		forNotice := r.URL.Query().Has("pushUpdateId")
		if forNotice {
			w.WriteHeader(http.StatusBadGateway)
		}
		return forNotice
	})
	s := feedtest.NewScript(1).Single()
	api.Show(s.Document())
	f := follow(t, Client{URL: api.URL, PushURL: api.PushURL, Poll: time.Hour})
	eventually.True(t, "a subscription", func() bool { return api.Subscribers() == 1 })
	f.waitFor(api.Show(s.Throw(1).Document()))
}
