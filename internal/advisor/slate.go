package advisor

import (
	"context"
	"errors"
	"sync"
	"time"

	"leadoff/state"
	"leadoff/state/store"
)

const (
	// reviewEvery is how often finished games are checked for a log that Redis has lost.
	reviewEvery = 2 * time.Second
	// againAfter spares the feed when a game's last answer keeps being refused.
	againAfter = 15 * time.Second
)

// pursuit is one game of the slate.
type pursuit struct {
	listing Listing
	listed  bool
	// cancel and done are set while it is being followed.
	cancel context.CancelFunc
	done   chan struct{}
	// finished is set once its feed has run to the end, under this listing's status.
	finished bool
	began    time.Time
}

// Run follows the games of the latest slate until ctx ends. A game that drops
// off the slate, as at midnight, is still followed to its end.
func (a *Advisor) Run(ctx context.Context, slates <-chan []Listing) {
	var followers sync.WaitGroup
	defer followers.Wait()
	ticker := time.NewTicker(reviewEvery)
	defer ticker.Stop()
	games := map[string]*pursuit{}
	for {
		select {
		case slate := <-slates:
			relist(games, slate)
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
		for id, p := range games {
			switch {
			case p.running():
			case !p.listed:
				delete(games, id)
			case a.needsFollowing(ctx, p):
				listing, done := p.listing, make(chan struct{})
				gameCtx, cancel := context.WithCancel(ctx)
				p.cancel, p.done, p.finished, p.began = cancel, done, true, time.Now()
				followers.Go(func() {
					defer close(done)
					defer cancel()
					if err := a.Follow(gameCtx, listing); err != nil && gameCtx.Err() == nil {
						a.Logger.Error("stopped following", "game", id, "error", err)
					}
				})
			}
		}
	}
}

func relist(games map[string]*pursuit, slate []Listing) {
	for _, p := range games {
		p.listed = false
	}
	for _, listing := range slate {
		p := games[listing.ID]
		if p == nil {
			p = &pursuit{}
			games[listing.ID] = p
		}
		if listing.Status != p.listing.Status {
			// A postponed game's own document already shows its new date, so only the schedule tells.
			if p.finished = false; listing.Status.CalledOff() && p.running() {
				p.cancel()
			}
		}
		p.listing, p.listed = listing, true
	}
}

func (p *pursuit) running() bool {
	select {
	case <-p.done:
		return false
	default:
		return p.done != nil
	}
}

func (a *Advisor) needsFollowing(ctx context.Context, p *pursuit) bool {
	if !p.finished && !p.listing.Status.Over() {
		return true
	}
	last, err := a.Store.Latest(ctx, p.listing.ID)
	switch {
	case err != nil:
		return errors.Is(err, store.ErrNotFound)
	case last.Info.Source != state.FromFeed: // a recording may stop mid-game
		return !p.finished
	case p.finished:
		return !last.Status.Over() && time.Since(p.began) > againAfter
	default:
		return last.Status != p.listing.Status
	}
}
