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

// ErrNoAnswer means that the feed never gave the game while it was being recorded.
var ErrNoAnswer = errors.New("the recording holds no good answer")

// usualGap is the time given to a play that has none of its own.
const usualGap = 15 * time.Second

// Frames yields the game as it stood at each moment, or else an error and no more.
func (r *Recording) Frames(yield func(*state.Game, error) bool) {
	if len(r.answerFiles) > 0 {
		r.framesOfAnswers(yield)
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

func (r *Recording) framesOfAnswers(yield func(*state.Game, error) bool) {
	mirror := statsapi.Mirror{GamePk: r.ID, Limit: r.limit}
	frames := 0
	for _, file := range r.answerFiles {
		for answer, err := range file.answers {
			if err != nil {
				yield(nil, err)
				return
			}
			game, err := mirror.Take([]byte(answer.Body), answer.Timecode)
			if err != nil || game == nil {
				// When it was live, too, this answer was refused or changed nothing.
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
		yield(nil, fmt.Errorf("%s: %w", r.answerFiles[0].path, ErrNoAnswer))
	}
}

// PlayByPlay yields a game after each of its plays, and then as it is. The
// frames' times rise strictly, so that a log's last time says where to resume.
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

// stampAfter returns a frame's own stamp, unless it has none or one that is not after the last.
func stampAfter(last, own time.Time) time.Time {
	switch {
	case own.IsZero():
		return last.Add(usualGap)
	case !own.After(last):
		return last.Add(time.Millisecond)
	default:
		return own
	}
}

const (
	// longestGap cuts a rain delay to an inning break.
	longestGap = 3 * time.Minute
	// pulse is how often a waiting player says that nothing has changed, as a polled feed would.
	pulse = 5 * time.Second
)

// Player paces a game's frames.
type Player struct {
	// Speed is 1 for the game as it happened. It must be positive.
	Speed float64
	// FromAtBat is where the pacing starts. Earlier at-bats go by at once.
	FromAtBat int
}

// Play delivers the frames later than since, and always the last one.
func (p Player) Play(ctx context.Context, frames iter.Seq2[*state.Game, error], since time.Time, deliver func(state.Answer)) error {
	show := func(game *state.Game) {
		deliver(state.Answer{Game: game, Arrived: time.Now()})
	}
	// skipped is the latest frame, if that was passed over.
	var skipped *state.Game
	// shownAsOf is the stamp of the last frame shown, and due is the real time that stands for it.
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
			// The viewer comes in here, and sees at once all that was passed over.
			shownAsOf = game.AsOf
			if skipped != nil {
				show(skipped)
				shownAsOf = skipped.AsOf
			}
			due = time.Now()
		}

		gap := min(game.AsOf.Sub(shownAsOf), longestGap)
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

// waitUntil delivers a pulse now and then, so that a long gap does not make the advice stale.
func waitUntil(ctx context.Context, due time.Time, deliver func(state.Answer)) error {
	for time.Until(due) > pulse {
		if err := pause.For(ctx, pulse); err != nil {
			return err
		}
		deliver(state.Answer{Arrived: time.Now()})
	}
	return pause.For(ctx, time.Until(due))
}
