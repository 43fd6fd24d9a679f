package recording

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"leadoff/feed/statsapi"
	"leadoff/internal/base/pause"
	"leadoff/state"
)

// ErrNoAnswer means that the recording has no valid response from the feed.
var ErrNoAnswer = errors.New("the recording holds no valid response")

// defaultGap is the time between frames for a play that has no time of its own.
const defaultGap = 15 * time.Second

// Frames yields the game as it stood at each moment, and stops after an error.
func (r *Recording) Frames(yield func(*state.Game, error) bool) {
	if len(r.responseFiles) > 0 {
		r.framesOfResponses(yield)
		return
	}
	game, err := readDocument(r.document, r.limit)
	if err != nil {
		yield(nil, err)
		return
	}
	game.Source = state.FromReplay
	PlayByPlay(game)(yield)
}

func (r *Recording) framesOfResponses(yield func(*state.Game, error) bool) {
	mirror := statsapi.Mirror{GamePk: r.ID, Limit: r.limit}
	frames := 0
	for _, file := range r.responseFiles {
		for response, err := range file.responses {
			if err != nil {
				yield(nil, err)
				return
			}
			game, err := mirror.Take([]byte(response.Body), response.Timecode)
			if err != nil || game == nil {
				// The live follower also rejected this response, or found no change in it.
				continue
			}
			game.Source = state.FromReplay
			frames++
			if !yield(game, nil) {
				return
			}
		}
	}
	if frames == 0 {
		yield(nil, fmt.Errorf("%s: %w", r.responseFiles[0].path, ErrNoAnswer))
	}
}

// PlayByPlay yields a game after each of its plays, and then in full. The frames' times strictly
// increase, so that a log's last time says where to resume.
func PlayByPlay(game *state.Game) iter.Seq2[*state.Game, error] {
	return func(yield func(*state.Game, error) bool) {
		var clock time.Time
		show := func(frame *state.Game) bool {
			clock = stampAfter(clock, frame.AsOf)
			frame.AsOf = clock
			return yield(frame, nil)
		}
		for n := 1; n <= len(game.Plays); n++ {
			if !show(game.Through(n)) {
				return
			}
		}
		whole := *game
		show(&whole)
	}
}

// stampAfter returns a frame's own time if that is after last, and otherwise a time a little after last.
func stampAfter(last, own time.Time) time.Time {
	switch {
	case own.IsZero():
		return last.Add(defaultGap)
	case !own.After(last):
		return last.Add(time.Millisecond)
	default:
		return own
	}
}

const (
	// maxGap shortens a rain delay to the length of an inning break.
	maxGap = 3 * time.Minute
	// heartbeatEvery is how often a waiting Player reports that nothing has changed, as a polled feed
	// would.
	heartbeatEvery = 5 * time.Second
)

// Player plays a game's frames back in real time, or faster or slower.
type Player struct {
	// Speed is 1 for the game as it happened. It must be positive.
	Speed float64
	// FromAtBat is where playback starts. Earlier at-bats are delivered at once.
	FromAtBat int
}

// Play delivers the frames later than since, and always the last one.
func (p Player) Play(ctx context.Context, frames iter.Seq2[*state.Game, error], since time.Time, deliver func(state.Answer)) error {
	show := func(game *state.Game) {
		deliver(state.Answer{Game: game, Arrived: time.Now()})
	}
	// skipped is the latest frame, if it was skipped.
	var skipped *state.Game
	// shownAsOf is the game time of the last frame shown, and due is the real time that corresponds to it.
	var shownAsOf, due time.Time

	for game, err := range frames {
		if err != nil {
			return err
		}
		if p.skips(game, since) {
			skipped = game
			continue
		}
		if shownAsOf.IsZero() {
			// Playback starts here. The last skipped frame includes all the earlier ones.
			shownAsOf = game.AsOf
			if skipped != nil {
				show(skipped)
				shownAsOf = skipped.AsOf
			}
			due = time.Now()
		}

		gap := min(game.AsOf.Sub(shownAsOf), maxGap)
		due = due.Add(time.Duration(float64(gap) / p.Speed))
		if err := waitUntil(ctx, due, deliver); err != nil {
			return err
		}
		show(game)
		shownAsOf = game.AsOf
		skipped = nil
	}
	if skipped != nil {
		show(skipped)
	}
	return nil
}

func (p Player) skips(game *state.Game, since time.Time) bool {
	alreadyLogged := !since.IsZero() && !game.AsOf.After(since)
	return alreadyLogged || atBatReached(game) < p.FromAtBat
}

func atBatReached(game *state.Game) int {
	if len(game.Plays) == 0 {
		return 0
	}
	return game.Plays[len(game.Plays)-1].AtBat
}

// waitUntil sleeps until due. It delivers heartbeats meanwhile, so that a long gap does not make
// the advice stale.
func waitUntil(ctx context.Context, due time.Time, deliver func(state.Answer)) error {
	for time.Until(due) > heartbeatEvery {
		if err := pause.For(ctx, heartbeatEvery); err != nil {
			return err
		}
		deliver(state.Answer{Arrived: time.Now()})
	}
	return pause.For(ctx, time.Until(due))
}
