package recording

import (
	"errors"
	"fmt"
	"iter"
	"time"

	"leadoff/feed/statsapi"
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
