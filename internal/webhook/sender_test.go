package webhook

import (
	"context"
	"encoding/json"
	"log/slog"
	"net/http"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.uber.org/goleak"

	"leadoff/internal/cue"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/webhooktest"
	"leadoff/state"
	"leadoff/state/store"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// site is a store on disk, an endpoint, and a sender between them that can be stopped and started.
type site struct {
	*testing.T
	logs     store.Store
	receiver *webhooktest.Endpoint
	webhook  Webhook
	registry *prometheus.Registry
	stop     func()
	ends     map[string]store.Position
}

func newSite(t *testing.T) *site {
	t.Parallel()
	s := &site{T: t, logs: logtest.Disk(t, t.TempDir()), receiver: webhooktest.Start(t, nil), ends: map[string]store.Position{}}
	address, err := ParseAddress(s.receiver.URL)
	must.Succeed(t, err)
	s.webhook = Webhook{Address: address, MaxAge: 2 * time.Minute}
	return s
}

func (s *site) start() {
	ctx, cancel := context.WithCancel(s.Context())
	registry := prometheus.NewRegistry()
	webhooks := []Webhook{s.webhook}
	var running sync.WaitGroup
	running.Go(func() { Run(ctx, webhooks, s.logs, registry, slog.New(slog.DiscardHandler)) })
	s.registry = registry
	s.stop = func() {
		cancel()
		running.Wait()
	}
	s.Cleanup(s.stop)
}

// write appends the updates of one response to the log of a game, whose home team has its id as a label.
func (s *site) write(game string, updates ...store.Update) {
	s.Helper()
	now := time.Now()
	after := s.ends[game]
	var entries []store.Entry
	for i, u := range updates {
		u.Game = game
		u.Position = store.Position{Epoch: "e", Seq: after.Seq + int64(i) + 1}
		u.Info.Home = state.Team{Name: game, Abbreviation: game}
		if u.Time.IsZero() {
			u.Time = now
		}
		entry, err := store.NewEntry(u)
		must.Succeed(s, err)
		entries = append(entries, entry)
	}
	_, err := s.logs.Claim(s.Context(), game, "writer", time.Time{})
	must.Succeed(s, err)
	must.Succeed(s, s.logs.Append(s.Context(), game, "writer", after, entries))
	s.ends[game] = entries[len(entries)-1].Position
}

func cueOf(text string, importance float64) store.Update {
	return store.Update{Status: state.Live, Cues: []store.Cue{{Kind: store.CueLikelyToGo, Text: text, Importance: importance}}}
}

var final = store.Update{Status: state.Final}

// expect waits until the endpoint has accepted these: the text of each cue, and the type of any other message.
func (s *site) expect(want ...string) {
	s.Helper()
	var got []string
	for _, post := range s.receiver.AwaitAccepted(len(want)) {
		if post.Type == string(cueMessage) {
			got = append(got, post.Text)
		} else {
			got = append(got, post.Type)
		}
	}
	if !slices.Equal(got, want) {
		s.Fatalf("got %q, want %q", got, want)
	}
}

// awaitCount waits for the sum of a counter's values.
func (s *site) awaitCount(name string, want float64) {
	s.Helper()
	eventually.True(s, name, func() bool {
		families, err := s.registry.Gather()
		must.Succeed(s, err)
		sum := 0.0
		for _, family := range families {
			for _, metric := range family.GetMetric() {
				if family.GetName() == name {
					sum += metric.GetCounter().GetValue()
				}
			}
		}
		return sum == want
	})
}

func TestOnlyTheChosenTeamsImportantCuesArePosted(t *testing.T) {
	s := newSite(t)
	s.webhook.Teams = []string{"SEA", "ari"}
	s.webhook.MinImportance = 3
	s.write("bos", cueOf("another team's", 9), final)
	s.start()
	s.write("az", cueOf("small", 2.9), cueOf("big", 3))
	s.write("az", final)
	s.expect("big", "summary")
}

func TestARestartRepeatsNothingAndMissesNothing(t *testing.T) {
	s := newSite(t)
	s.start()
	s.write("g", cueOf("first", 1))
	s.awaitCount("leadoff_webhook_sent_total", 1)
	s.stop()
	s.write("g", cueOf("second", 1))
	s.start()
	s.expect("first", "second")
}

func TestACueThatMayHaveBeenSeenGetsItsCorrection(t *testing.T) {
	s := newSite(t)
	s.start()
	s.write("g", cueOf("seen", 1))
	s.expect("seen")

	s.receiver.Respond(webhooktest.Status(http.StatusGatewayTimeout))
	s.write("g", cueOf("perhaps seen", 1), cueOf("never tried", 1))
	tried := s.receiver.AwaitPosts(2)
	s.stop()
	replacement := cueOf("replacement", 1)
	replacement.Retracts = []int64{1, 2, 3}
	s.write("g", replacement)

	s.receiver.Respond(nil)
	s.start()
	s.expect("seen", "correction", "correction", "replacement")
	if got := s.receiver.Accepted(); got[1].Corrects != tried[0].ID || got[2].Corrects != tried[1].ID {
		t.Errorf("after %+v came %+v", tried, got)
	}
}

func TestACueThatGrowsTooOldIsDroppedAndCounted(t *testing.T) {
	s := newSite(t)
	s.receiver.Respond(webhooktest.Status(http.StatusInternalServerError))
	s.start()
	nearlyTooOld := cueOf("old", 1)
	nearlyTooOld.Time = time.Now().Add(time.Second - s.webhook.MaxAge)
	s.write("g", nearlyTooOld)
	s.awaitCount("leadoff_webhook_dropped_total", 1)

	s.receiver.Respond(nil)
	s.write("g", cueOf("new", 1))
	s.expect("new")
}

func TestACuesAgeIsThatOfItsPlay(t *testing.T) {
	s := newSite(t)
	// A recording's clock is years behind.
	at := func(minute int, text string) store.Update {
		u := cueOf(text, 1)
		u.Play = &store.PlayRecord{Time: time.Date(2025, 6, 1, 19, minute, 0, 0, time.UTC)}
		return u
	}
	s.write("g", at(0, "before the server started"), at(30, "just now"))
	s.write("g", at(35, "played back fast"), at(50, "the latest"))
	s.write("g", at(5, "a late scoring change"))
	s.start()
	s.expect("just now", "played back fast", "the latest")
	s.awaitCount("leadoff_webhook_dropped_total", 2)
}

func TestAWaitThatTheEndpointAsksForOutlastsARestart(t *testing.T) {
	s := newSite(t)
	s.receiver.Respond(webhooktest.Status(http.StatusTooManyRequests, "Retry-After", "2"))
	s.start()
	s.write("g", cueOf("cue", 1))
	s.awaitCount("leadoff_webhook_failures_total", 1)
	s.stop()
	s.receiver.Respond(nil)
	s.start()
	s.expect("cue")
	if posts := s.receiver.Posts(); posts[1].Arrived.Sub(posts[0].Arrived) < 2*time.Second || posts[1].ID != posts[0].ID {
		t.Errorf("the posts are %+v", posts)
	}
}

func TestARefusedMessageHoldsUpNoOther(t *testing.T) {
	s := newSite(t)
	s.receiver.Respond(func(n int, w http.ResponseWriter, r *http.Request) bool {
		return n == 0 && webhooktest.Status(http.StatusBadRequest)(n, w, r)
	})
	s.write("g", cueOf("refused", 1), cueOf("next", 1))
	s.start()
	s.expect("next")
	s.awaitCount("leadoff_webhook_dropped_total", 1)
}

func TestADamagedRecordIsReplaced(t *testing.T) {
	s := newSite(t)
	must.Succeed(t, store.DocumentsOf(s.logs).SwapDocument(t.Context(), recordKind.Plural, s.webhook.name(), nil, []byte(`{"version":1,`)))
	s.write("g", cueOf("cue", 1))
	s.start()
	s.expect("cue")
}

// The frozen file is a record in format version 1, with no field at its default. It never changes.
func TestVersion1RecordLoadsWithoutLoss(t *testing.T) {
	t.Parallel()
	logs := logtest.Disk(t, t.TempDir())
	address, err := ParseAddress("https://example.com/hook")
	must.Succeed(t, err)
	// A record is found by this name, and its messages by their ids, so those are part of the format.
	const name = "webhook-4a8c551fb438ee6b17d4a17b"
	text := frozen.Text(t, "deliveries-v1", "_"+name+".json")
	must.Succeed(t, store.DocumentsOf(logs).SwapDocument(t.Context(), "deliveries", name, nil, []byte(text)))

	s := newSender(Webhook{Address: address, Teams: []string{"NYY"}}, logs, metrics{}, slog.Default())
	must.Succeed(t, s.loadRecord(t.Context()))
	got, err := json.Marshal(s.record)
	must.Succeed(t, err)
	if !reflect.DeepEqual(must.Decode[any](t, string(got)), must.Decode[any](t, text)) {
		t.Errorf("the record of %s is now %s", s.webhook.name(), got)
	}
	u := cueOf("cue", 1)
	u.Game = "1"
	u.Info.Start = time.Date(2025, 6, 1, 17, 0, 0, 0, time.UTC)
	if id := cue.ListOf([]store.Entry{{Update: u}})[0].ID; s.record.owes(message{ID: id}) {
		t.Errorf("the cue that was sent now has the id %s", id)
	}
}
