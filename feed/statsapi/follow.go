package statsapi

import (
	"cmp"
	"context"
	"log/slog"
	"math/rand/v2"
	"sync"
	"time"

	"leadoff/feed/internal/remote"
	"leadoff/internal/pause"
	"leadoff/state"
)

// The time between polls, where the Client does not set it.
const (
	// usualPace is for when the feed has given no advice. Its advice is held between the next two.
	usualPace   = 10 * time.Second
	fastestPace = time.Second
	slowestPace = 30 * time.Second

	suspendedPace = time.Minute
	// farOffPace is for a game that starts in more than farOff.
	farOffPace = 5 * time.Minute
	farOff     = time.Hour
)

const (
	// Retries begin at about firstRetry and slow to about slowestRetry. A faster pace shortens both.
	firstRetry   = time.Second
	slowestRetry = 30 * time.Second
	// deliveryTime is long enough for an answer's update to have reached the clients.
	deliveryTime = 50 * time.Millisecond
)

// Recorder keeps an answer as it came. The timecode is the one that a patch
// was asked for from, and "" for a request for the whole document.
type Recorder func(body []byte, timecode string, arrived time.Time)

// follower keeps up with one game. It belongs to one goroutine.
type follower struct {
	client  *Client
	mirror  Mirror
	record  Recorder
	deliver func(state.Answer)
	logger  *slog.Logger

	// game is that of the latest good answer, and nil before the first.
	game *state.Game
	// patchesLeft is how many more polls may ask for a patch before one loads the whole document.
	patchesLeft int
	// noPatchesUntil is set when the server turns out to have no diffPatch route.
	noPatchesUntil time.Time
}

// Follow delivers a game's good answers until it is over or ctx ends. It logs
// the bad ones and tries again, however long that takes. record may be nil.
func (c *Client) Follow(ctx context.Context, pk string, record Recorder, deliver func(state.Answer)) error {
	ctx, cancel := context.WithCancel(ctx)
	var listening sync.WaitGroup
	defer listening.Wait()
	defer cancel()

	logger := c.Logger.With("game", pk)
	f := &follower{
		client:  c,
		mirror:  Mirror{GamePk: pk, Limit: c.Limit},
		record:  record,
		deliver: deliver,
		logger:  logger,
	}
	listener := newListener(c.PushURL, pk, logger)
	startListening := sync.OnceFunc(func() {
		listening.Go(func() { listener.run(ctx) })
	})
	retry := remote.NewBackoff(min(f.pace(), firstRetry), min(10*f.pace(), slowestRetry))

	// prompt is the notice that the next request answers, or nil for a poll.
	var prompt *notice
	var nextPoll time.Time
	for {
		err := f.refresh(ctx, prompt)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			// After a fault nothing is assumed: the retry is a poll for the whole document.
			prompt = nil
			f.patchesLeft = 0
			wait := retry.After(err)
			logBadAnswer(logger, err, wait)
			if err := pause.For(ctx, wait); err != nil {
				return err
			}
			continue
		}
		retry.Reset()

		// One answer that says so is enough to end the game.
		if f.game.Status.Over() {
			return nil
		}
		// Polls are enough until the game has begun.
		if c.PushURL != "" && f.game.Status != state.Scheduled {
			startListening()
		}
		// A lost notice is silent, so polls keep their own time whatever notices come between.
		if prompt == nil {
			nextPoll = time.Now().Add(withJitter(f.pace()))
		}
		prompt = f.await(ctx, listener.notices, nextPoll)
	}
}

// pace is the time from one poll to the next.
func (f *follower) pace() time.Duration {
	switch {
	case f.client.Poll > 0:
		return f.client.Poll
	case f.game == nil:
		return usualPace
	case f.game.Status == state.Scheduled && time.Until(f.game.Start) > farOff:
		return farOffPace
	case f.game.Status == state.Suspended:
		return suspendedPace
	default:
		return f.advisedPace()
	}
}

func (f *follower) advisedPace() time.Duration {
	seconds := cmp.Or(f.mirror.doc.MetaData.Wait, usualPace.Seconds())
	seconds = max(seconds, fastestPace.Seconds())
	seconds = min(seconds, slowestPace.Seconds())
	return time.Duration(seconds * float64(time.Second))
}

// withJitter adds up to a tenth. That parts games which were found together,
// whose reloads would otherwise fill the cores at once.
func withJitter(pace time.Duration) time.Duration {
	return pace + rand.N(pace/10+1)
}

// await returns a notice of something new, or nil when it is time to poll or ctx has ended.
func (f *follower) await(ctx context.Context, notices <-chan notice, nextPoll time.Time) *notice {
	pollDue := time.After(time.Until(nextPoll))
	delivered := time.After(deliveryTime)
	for {
		select {
		case n := <-notices:
			if n.isNewsAfter(f.mirror.Timecode()) {
				return &n
			}
		case <-delivered:
			f.mirror.warm()
		case <-pollDue:
			return nil
		case <-ctx.Done():
			return nil
		}
	}
}
