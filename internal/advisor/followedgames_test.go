package advisor

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/virtualtime"
	"leadoff/state"
)

// schedule lists one game to a running advisor.
type schedule struct {
	*steppedFeed
	lists chan []Listing
}

func runSchedule(n *node) schedule {
	s := schedule{steppedFeed: newSteppedFeed(n.t), lists: make(chan []Listing)}
	inBackground(n.t, func(ctx context.Context) { n.Run(ctx, s.lists) })
	return s
}

// list gives the game a status, and checks how often it has been followed a while later.
func (s schedule) list(status state.Status, wantStarts int32) {
	s.t.Helper()
	s.lists <- []Listing{s.listing(status)}
	time.Sleep(10 * reviewEvery)
	if starts := s.starts.Load(); starts != wantStarts {
		s.t.Fatalf("listed as %s, the feed has started %d times, want %d", status, starts, wantStarts)
	}
}

func TestAPostponedGameIsFollowedOnItsNewDate(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		s := runSchedule(n)
		unplayed := feedtest.NewScript(1).Document()

		s.list(state.Scheduled, 1)
		s.send(1, unplayed.With("S"))
		s.list(state.Postponed, 2)
		s.send(2, unplayed.With("DR"))
		s.list(state.Postponed, 2)
		s.list(state.Scheduled, 3)
		s.send(3, afterSingle().Document().With("F"))
		n.wantLast(5, "game_over final")
	})
}

func TestAGameThatLeavesTheListIsFollowedToItsEnd(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		s := runSchedule(n)
		s.list(state.Live, 1)

		// The date changes at midnight.
		s.lists <- nil
		time.Sleep(10 * reviewEvery)
		s.send(1, afterSingle().Document().With("F"))
		n.wantLast(3, "game_over final")
	})
}

func TestAGameWhoseLastResponseWasRejectedIsFollowedAgain(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		s := runSchedule(n)
		s.list(state.Live, 1)
		s.send(2, afterSingle().Document())

		// This response ends the feed, but is too old for the log.
		s.send(1, afterSingle().Document().With("F"))
		s.list(state.Live, 2)
		s.send(3, afterSingle().Document().With("F"))
		n.wantLast(3, "game_over final")
	})
}

func TestAGameIsFollowedAgainWhenTheScheduleDisagrees(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		s := runSchedule(n)
		s.list(state.Live, 1)
		s.send(1, afterSingle().Document().With("F"))
		s.list(state.Live, 2)
		s.send(2, afterSingle().Throw(1).Document())
		n.wantLast(4, "1-- o0 0-0 d1 lead disengagement retracts[3]")
	})
}

func TestALogThatEndedTooSoonIsFinishedAfterARestart(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		once := func(d feedtest.Document, second int) Feed {
			return func(_ context.Context, _ time.Time, deliver func(state.Answer)) error {
				deliver(responseAt(t, second, d))
				return nil
			}
		}
		check(t, n.Follow(t.Context(), Listing{ID: gameID, Feed: once(afterSingle().Document().With("O"), 1)}))

		whole := afterSingle().Pitches("X").Result("score", feedtest.Move{Runner: 101, To: "score"}).Document().With("F")
		runSchedule(n).lists <- []Listing{{ID: gameID, Status: state.Final, Feed: once(whole, 2)}}
		synctest.Wait()
		if last := n.wantLast(5, "game_over final"); last.Score.Away != 2 {
			t.Errorf("the final score is %+v", last.Score)
		}
	})
}

func TestAStandbyDropsAPostponementThatIsWithdrawn(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		n := newNode(t)
		leader := newSteppedFeed(t)
		stopLeader := n.peer().follow(leader)
		leader.send(1, afterSingle().Document())

		s := runSchedule(n)
		postponement := newSteppedFeed(t)
		s.lists <- []Listing{postponement.listing(state.Postponed)}
		s.list(state.Live, 0)
		stopLeader()
		s.list(state.Live, 1)
		if postponement.starts.Load() > 0 {
			t.Error("the postponement was still delivered")
		}
	})
}
