package advisor

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"leadoff/internal/journal"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func onDisk(t *testing.T) *Advisor {
	t.Helper()
	return &Advisor{
		Store:     logtest.Disk(t),
		Model:     logtest.Model(t),
		Objective: policy.Auto,
		Logger:    slog.New(slog.DiscardHandler),
		Metrics:   NewMetrics(nil),
	}
}

// byHand is a feed that the test steps. It ends with the game.
type byHand struct {
	games  chan *state.Game
	starts atomic.Int32
}

func newByHand() *byHand { return &byHand{games: make(chan *state.Game)} }

func (h *byHand) feed(ctx context.Context, _ time.Time, deliver func(state.Answer)) error {
	h.starts.Add(1)
	for {
		select {
		case game := <-h.games:
			if deliver(state.Answer{Game: game, Arrived: time.Now()}); game.Status.Over() {
				return nil
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (h *byHand) show(t *testing.T, d feedtest.Document, second int) {
	t.Helper()
	d.Stamp = time.Date(1999, 6, 1, 17, 0, second, 0, time.UTC)
	h.games <- logtest.Parse(t, d.JSON())
	synctest.Wait()
}

func wantLast(t *testing.T, a *Advisor, seq int64, want string) {
	t.Helper()
	if last, err := a.Store.Latest(t.Context(), "1"); err != nil || last.Seq != seq || logtest.Told(last.Update) != want {
		t.Errorf("the log ends with %d, %q, %v; want %d, %q", last.Seq, logtest.Told(last.Update), err, seq, want)
	}
}

func inBackground(t *testing.T, run func(context.Context)) (stop func()) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { run(ctx) })
	stop = func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	synctest.Wait()
	return stop
}

func TestAStandbyTakesOverAndIgnoresAnOlderDocument(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, leader, standby, s := onDisk(t), newByHand(), newByHand(), feedtest.NewScript(1).Single()
		follow := func(h *byHand) func() {
			return inBackground(t, func(ctx context.Context) {
				if err := a.Follow(ctx, Listing{ID: "1", Feed: h.feed}); !errors.Is(err, context.Canceled) {
					t.Errorf("Follow returned %v", err)
				}
			})
		}
		stopLeader, old := follow(leader), s.Document()
		follow(standby)
		leader.show(t, s.Throw(1).Document(), 2)
		if time.Sleep(time.Minute); standby.starts.Load() != 0 {
			t.Error("two nodes follow one game")
		}
		stopLeader()
		standby.show(t, old, 1)
		wantLast(t, a, 3, "1-- o0 0-0 d1 lead disengagement")
		standby.show(t, s.Pitches("B").Document(), 3)
		wantLast(t, a, 4, "1-- o0 1-0 d1 lead")
	})
}

func TestALastingLossOfPlaysIsBelieved(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, h := onDisk(t), newByHand()
		inBackground(t, func(ctx context.Context) { _ = a.Follow(ctx, Listing{ID: "1", Feed: h.feed}) })
		h.show(t, feedtest.NewScript(1).Single().Outs(4).Document(), 1)
		h.show(t, feedtest.NewScript(1).Single().Document(), 2)
		wantLast(t, a, 6, "--- o1 0-0 d0")
		time.Sleep(journal.LossBelievedAfter + time.Second)
		h.show(t, feedtest.NewScript(1).Single().Document(), 2)
		wantLast(t, a, 7, "1-- o0 0-0 d0 lead retracts[3 4 5 6]")
	})
}

func TestTheSlate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, h, slates, s := onDisk(t), newByHand(), make(chan []Listing), feedtest.NewScript(1)
		inBackground(t, func(ctx context.Context) { a.Run(ctx, slates) })
		list := func(status state.Status, wantStarts int32) {
			t.Helper()
			slates <- []Listing{{ID: "1", Status: status, Feed: h.feed}}
			if time.Sleep(10 * reviewEvery); h.starts.Load() != wantStarts {
				t.Fatalf("listed as %s, the feed has started %d times, want %d", status, h.starts.Load(), wantStarts)
			}
		}
		list(state.Scheduled, 1)
		h.show(t, s.Document().With("S"), 1)
		list(state.Postponed, 2)
		h.show(t, s.Document().With("DR"), 2)
		list(state.Postponed, 2)
		list(state.Scheduled, 3) // on its new date

		slates <- nil // midnight
		time.Sleep(10 * reviewEvery)
		h.show(t, s.Single().Document().With("F"), 3)
		wantLast(t, a, 5, "game_over final")
		list(state.Final, 3)
	})
}

func TestAChangeThatOutlastsItsLease(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := onDisk(t)
		slowly := func(s *feedtest.Script, meanwhile func()) error {
			_, err := a.Amend(t.Context(), "1", func([]store.Entry) (*state.Game, error) {
				time.Sleep(2 * store.LeaseTTL)
				meanwhile()
				return logtest.Parse(t, s.Document().JSON()), nil
			})
			return err
		}
		if err := slowly(feedtest.NewScript(1).Single(), func() {}); err != nil {
			t.Errorf("with nobody else writing: %v", err)
		}
		overtake := func() { _ = slowly(feedtest.NewScript(1).Single().Throw(1), func() {}) }
		if err := slowly(feedtest.NewScript(1).Single().Pitches("B"), overtake); !errors.Is(err, store.ErrConflict) {
			t.Errorf("after another writer: %v", err)
		}
		wantLast(t, a, 3, "1-- o0 0-0 d1 lead disengagement")
	})
}
