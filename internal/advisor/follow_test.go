package advisor

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"leadoff/internal/journal"
	"leadoff/internal/testkit/virtualtime"
	"leadoff/state"
)

// follow follows a game that does not end, until stop is called or the test ends.
func (n *node) follow(feed *steppedFeed) (stop func()) {
	return inBackground(n.t, func(ctx context.Context) {
		if err := n.Follow(ctx, feed.listing(state.Live)); !errors.Is(err, context.Canceled) {
			n.t.Errorf("Follow returned %v", err)
		}
	})
}

func TestAStandbyTakesOverAndIgnoresAnOlderDocument(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		leader := newSteppedFeed(t)
		standby := newSteppedFeed(t)
		stopLeader := n.follow(leader)
		n.follow(standby)

		leader.send(2, afterSingle().Throw(1).Document())
		time.Sleep(time.Minute)
		if standby.starts.Load() != 0 {
			t.Error("two nodes follow one game")
		}

		stopLeader()
		standby.send(1, afterSingle().Document())
		n.wantLast(3, "1-- o0 0-0 d1 lead disengagement")
		standby.send(3, afterSingle().Throw(1).Pitches("B").Document())
		n.wantLast(4, "1-- o0 1-0 d1 lead")
	})
}

func TestALastingLossOfPlaysIsAccepted(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		feed := newSteppedFeed(t)
		n.follow(feed)

		feed.send(1, afterSingle().Outs(4).Document())
		feed.send(2, afterSingle().Document())
		n.wantLast(6, "--- o1 0-0 d0")

		time.Sleep(journal.AcceptLossAfter + time.Second)
		feed.send(2, afterSingle().Document())
		n.wantLast(7, "1-- o0 0-0 d0 lead retracts[3 4 5 6]")
	})
}

func TestAGameThatEndsWhileTheStoreIsUnreachableIsStillWritten(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		feed := newSteppedFeed(t)
		result := make(chan error, 1)
		inBackground(t, func(ctx context.Context) { result <- n.Follow(ctx, feed.listing(state.Live)) })
		feed.send(1, afterSingle().Document())

		repair := n.breakDisk()
		feed.send(2, afterSingle().Throw(1).Document())
		feed.send(3, afterSingle().Throw(1).Document().With("F"))
		time.Sleep(time.Minute)
		synctest.Wait()
		if len(result) > 0 {
			t.Fatalf("Follow returned %v with a response unwritten", <-result)
		}

		repair()
		check(t, <-result)
		n.wantLast(4, "game_over final")
	})
}
