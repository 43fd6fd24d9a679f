package freshness

import (
	"fmt"
	"time"

	"leadoff/state"
	"leadoff/state/store"
)

// MaxDelay is the longest that anything may be held back.
const MaxDelay = 10 * time.Minute

// ParseDelay reads "12s", "1m30s" or bare seconds. An empty text is no delay. Its error is a state.Refusal.
func ParseDelay(text string) (time.Duration, error) {
	if text == "" {
		return 0, nil
	}
	delay, err := time.ParseDuration(text)
	if err != nil {
		delay, err = time.ParseDuration(text + "s")
	}
	if err != nil || delay < 0 || delay > MaxDelay {
		return 0, state.Refusal(fmt.Sprintf("The delay must be from 0s to %.0fm, such as 12s.", MaxDelay.Minutes()))
	}
	return delay, nil
}

// IsDue reports whether an entry is old enough to be shown with a delay.
func IsDue(entry *store.Entry, delay time.Duration, now time.Time) bool {
	// Without a delay nothing is held back, even if the writer's clock is ahead of ours.
	return delay == 0 || !entry.Time.Add(delay).After(now)
}
