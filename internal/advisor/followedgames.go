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

// followedGames is the games that a node knows of, by id. It belongs to one goroutine.
type followedGames struct {
	advisor   *Advisor
	games     map[string]*followedGame
	followers sync.WaitGroup
}

// Run follows the games of the latest list until ctx ends. A game that drops
// off the list, as at midnight, is still followed to its end.
func (a *Advisor) Run(ctx context.Context, lists <-chan []Listing) {
	f := &followedGames{advisor: a, games: map[string]*followedGame{}}
	defer f.followers.Wait()

	reviews := time.NewTicker(reviewEvery)
	defer reviews.Stop()
	for {
		select {
		case listings := <-lists:
			f.relist(listings)
		case <-reviews.C:
		case <-ctx.Done():
			return
		}
		f.review(ctx)
	}
}

// relist applies the latest list of games.
func (f *followedGames) relist(listings []Listing) {
	for _, g := range f.games {
		g.listed = false
	}
	for _, listing := range listings {
		g := f.games[listing.ID]
		if g == nil {
			g = &followedGame{phase: waiting}
			f.games[listing.ID] = g
		}
		g.relist(listing)
	}
}

// review starts a follower for each game that needs one. It forgets a game that has no
// follower and is no longer listed.
func (f *followedGames) review(ctx context.Context) {
	for id, g := range f.games {
		g.checkFollower()
		if g.hasFollower() {
			continue
		}
		if !g.listed {
			delete(f.games, id)
			continue
		}
		if g.needsFollower(ctx, f.advisor.Store) {
			f.follow(ctx, g)
		}
	}
}

func (f *followedGames) follow(ctx context.Context, g *followedGame) {
	ctx, cancel := context.WithCancel(ctx)
	done := g.start(cancel)
	// The follower gets a copy, because the next list overwrites the game's own.
	listing := g.listing

	f.followers.Go(func() {
		defer close(done)
		defer cancel()
		err := f.advisor.Follow(ctx, listing)
		if err != nil && ctx.Err() == nil {
			f.advisor.Logger.Error("stopped following", "game", listing.ID, "error", err)
		}
	})
}

// followAgainAfter limits requests to the feed when a game's last response keeps being
// rejected, or the schedule lags behind it.
const followAgainAfter = 15 * time.Second

// phase is how far a game has been followed under the status that the schedule
// now gives it. Three events change it: a follower starts, the follower returns,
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

// followedGame is one game in followedGames.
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

// start records a new follower, and returns a channel that the follower must close when it returns.
func (g *followedGame) start(cancel context.CancelFunc) chan<- struct{} {
	done := make(chan struct{})
	g.phase = following
	g.began = time.Now()
	g.cancel = cancel
	g.done = done
	return done
}

// checkFollower advances the phase if the follower has returned.
func (g *followedGame) checkFollower() {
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

// relist applies the game's latest listing.
func (g *followedGame) relist(listing Listing) {
	statusChanged := listing.Status != g.listing.Status
	// A postponed game's own document already shows its new date, so its follower would wait
	// for that. And a follower on standby must not log a postponement that has since been
	// withdrawn.
	needsNewFeed := listing.Status.CalledOff() || g.listing.Status.CalledOff()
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
	if needsNewFeed {
		g.cancel()
	}
}

// needsFollower reports whether a game that has no follower should get one now.
func (g *followedGame) needsFollower(ctx context.Context, logs store.Store) bool {
	if g.phase == waiting {
		// Even a log that is final may lack the last plays, and one request finds out.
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

// endedTooSoon reports whether a game's follower returned before the game was over, or with a
// status that the schedule disagrees with.
func (g *followedGame) endedTooSoon(last store.Entry) bool {
	if last.Info.Source != state.FromFeed {
		// A recording may stop in mid-game, and would only stop there again.
		return false
	}
	scheduleDisagrees := g.listing.Status != "" && g.listing.Status != last.Status
	return scheduleDisagrees || !last.Status.Over()
}
