package live

import (
	"testing"
	"time"

	"leadoff/internal/base/stamp"
	"leadoff/state"
	"leadoff/state/store"
)

func TestHealthChangesInStepWithADelay(t *testing.T) {
	t.Parallel()
	began := time.Now()
	at := func(seconds int) time.Time { return began.Add(time.Duration(seconds) * time.Second) }
	var log healthLog
	log = log.with(Health{since: at(0)}, time.Time{})
	log = log.with(Health{Reason: FeedSilent, since: at(35)}, at(34))
	log = log.with(Health{since: at(40)}, at(39))

	for _, c := range []struct {
		now     int
		want    StaleReason
		changes time.Time
	}{
		{now: 49, want: "", changes: at(50)},
		{now: 50, want: FeedSilent, changes: at(55)},
		{now: 55, want: ""},
	} {
		shown, changes := log.delayed(15*time.Second, at(c.now))
		if shown.Reason != c.want || !changes.Equal(c.changes) {
			t.Errorf("after %d s the reason is %q until %s", c.now, shown.Reason, changes)
		}
	}
}

func TestAStuckCacheCountsAsStale(t *testing.T) {
	t.Parallel()
	for source, want := range map[state.Source]bool{state.FromFeed: true, state.FromScorer: false} {
		last := &store.Update{Status: state.Live, Time: time.Now().Add(-stamp.MaxQuiet - time.Second), Info: state.Info{Source: source}}
		h := judge(last, store.Head{Checked: time.Now()}, time.Minute, time.Now())
		if h.IsStale() != want {
			t.Errorf("a quiet game from the %s: %+v", source, h)
		}
	}
}
