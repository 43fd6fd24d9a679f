package advisor

import (
	"context"
	"sync"
	"time"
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
