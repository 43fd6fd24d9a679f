package store

import (
	"sync"
	"time"
)

// failureTTL is how long a failed write is reported. It spans several of a writer's retries, so
// that a lasting fault is reported without gaps.
const failureTTL = 5 * time.Second

// writeFailures records this process's failed writes. Without it, a store that can be read but not
// written would look like a game in which nothing is happening.
type writeFailures struct {
	mu     sync.Mutex
	byGame map[string]failure
}

type failure struct {
	cause error
	at    time.Time
	// stuckAt is the end of the log that an Append failed to extend. It is nil if only a Claim failed.
	stuckAt *Position
}

// recordClaim records the result of a Claim. A success does not clear a failed Append, since it
// does not show that an Append would work.
func (f *writeFailures) recordClaim(game string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	stuckAt := f.byGame[game].stuckAt
	if err != nil {
		f.set(game, failure{cause: err, at: time.Now(), stuckAt: stuckAt})
	} else if stuckAt == nil {
		delete(f.byGame, game)
	}
}

// recordAppend records the result of an Append to a log that ended at after.
func (f *writeFailures) recordAppend(game string, after Position, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err != nil {
		f.set(game, failure{cause: err, at: time.Now(), stuckAt: &after})
	} else {
		delete(f.byGame, game)
	}
}

func (f *writeFailures) set(game string, latest failure) {
	if f.byGame == nil {
		f.byGame = map[string]failure{}
	}
	f.byGame[game] = latest
}

// isBehind reports whether a log that ends at end may be missing entries because a write failed.
func (f *writeFailures) isBehind(game string, end Position) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	latest, failed := f.byGame[game]
	if !failed {
		return false
	}
	if latest.stuckAt == nil {
		return time.Since(latest.at) < failureTTL
	}
	// If the log has grown since, the write succeeded after all, or another node made it.
	return *latest.stuckAt == end
}

// recent returns the cause of an unresolved failure in the last failureTTL, or nil.
func (f *writeFailures) recent() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, latest := range f.byGame {
		if time.Since(latest.at) < failureTTL {
			return latest.cause
		}
	}
	return nil
}
