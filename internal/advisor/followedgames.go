package advisor

import (
	"context"
	"errors"
	"sync"
	"time"

	"leadoff/state"
	"leadoff/state/store"
)

// reviewEvery is how often finished games are checked for a log that Redis has lost.
const reviewEvery = 2 * time.Second

// slate is the games that a node knows of, by id. It belongs to one goroutine.
type slate struct {
	advisor   *Advisor
	games     map[string]*followedGame
	followers sync.WaitGroup
}

// Run follows the games of the latest list until ctx ends. A game that drops
// off the list, as at midnight, is still followed to its end.
func (a *Advisor) Run(ctx context.Context, lists <-chan []Listing) {
	s := &slate{advisor: a, games: map[string]*followedGame{}}
	defer s.followers.Wait()

	reviews := time.NewTicker(reviewEvery)
	defer reviews.Stop()
	for {
		select {
		case listings := <-lists:
			s.relist(listings)
		case <-reviews.C:
		case <-ctx.Done():
			return
		}
		s.review(ctx)
	}
}

func (s *slate) relist(listings []Listing) {
	for _, g := range s.games {
		g.listed = false
	}
	for _, listing := range listings {
		g := s.games[listing.ID]
		if g == nil {
			g = &followedGame{phase: waiting}
			s.games[listing.ID] = g
		}
		g.relist(listing)
	}
}

// review starts a follower for each game that needs one, and forgets the games that are done with.
func (s *slate) review(ctx context.Context) {
	for id, g := range s.games {
		g.noticeEnd()
		if g.hasFollower() {
			continue
		}
		if !g.listed {
			delete(s.games, id)
			continue
		}
		if g.needsFollower(ctx, s.advisor.Store) {
			s.follow(ctx, g)
		}
	}
}

func (s *slate) follow(ctx context.Context, g *followedGame) {
	ctx, cancel := context.WithCancel(ctx)
	done := g.start(cancel)
	// The follower gets a copy, because the next list overwrites the game's own.
	listing := g.listing

	s.followers.Go(func() {
		defer close(done)
		defer cancel()
		err := s.advisor.Follow(ctx, listing)
		if err != nil && ctx.Err() == nil {
			s.advisor.Logger.Error("stopped following", "game", listing.ID, "error", err)
		}
	})
}

// followAgainAfter spares the feed when a game's last answer keeps being refused, or the schedule is behind it.
const followAgainAfter = 15 * time.Second

// phase is how far a game has been followed under the status that the schedule
// now gives it. Three things move it: a follower starts, the follower returns,
// and the schedule gives a new status. A dot is no change.
//
//	from       start      return   new status
//	waiting    following  .        .
//	following  .          ended    relisted
//	relisted   .          waiting  .
//	ended      following  .        waiting
type phase int

const (
	// waiting has not been followed under its present status.
	waiting phase = iota
	// following has a follower.
	following
	// relisted has a follower that began under an earlier status.
	relisted
	// ended had a follower, which has returned.
	ended
)

// followedGame is one game of the slate.
type followedGame struct {
	listing Listing
	// listed is whether the game is on the latest list.
	listed bool
	phase  phase

	// These describe the latest follower.
	began  time.Time
	cancel context.CancelFunc
	done   <-chan struct{}
}

func (g *followedGame) hasFollower() bool {
	return g.phase == following || g.phase == relisted
}

// start records a new follower, which must close the channel when it returns.
func (g *followedGame) start(cancel context.CancelFunc) chan<- struct{} {
	done := make(chan struct{})
	g.phase = following
	g.began = time.Now()
	g.cancel = cancel
	g.done = done
	return done
}

// noticeEnd moves the phase on if the follower has returned.
func (g *followedGame) noticeEnd() {
	select {
	case <-g.done:
	default:
		return
	}
	switch g.phase {
	case following:
		g.phase = ended
	case relisted:
		g.phase = waiting
	}
}

// relist takes up what the schedule now says.
func (g *followedGame) relist(listing Listing) {
	statusChanged := listing.Status != g.listing.Status
	// A postponed game's own document already shows its new date, so its follower would wait for that.
	// And one that stands by with the news of a postponement must not tell it once it is untrue.
	feedChanged := listing.Status.CalledOff() || g.listing.Status.CalledOff()
	g.listing = listing
	g.listed = true
	if !statusChanged {
		return
	}
	if !g.hasFollower() {
		g.phase = waiting
		return
	}
	g.phase = relisted
	if feedChanged {
		g.cancel()
	}
}

// needsFollower reports whether a game that has no follower should get one now.
func (g *followedGame) needsFollower(ctx context.Context, logs store.Store) bool {
	if g.phase == waiting {
		// Even a log that says "final" may have stopped short, and one request settles it.
		return true
	}
	last, err := logs.Latest(ctx, g.listing.ID)
	if errors.Is(err, store.ErrNotFound) {
		// Redis has lost the log.
		return true
	}
	if err != nil {
		// The next review asks again.
		return false
	}
	return g.endedTooSoon(last) && time.Since(g.began) > followAgainAfter
}

// endedTooSoon judges a game whose follower has returned.
func (g *followedGame) endedTooSoon(last store.Entry) bool {
	if last.Info.Source != state.FromFeed {
		// A recording may stop in mid-game, and would only stop there again.
		return false
	}
	scheduleDisagrees := g.listing.Status != "" && g.listing.Status != last.Status
	return scheduleDisagrees || !last.Status.Over()
}
