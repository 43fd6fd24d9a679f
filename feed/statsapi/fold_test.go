package statsapi

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/state"
)

type (
	script = feedtest.Script
	object = feedtest.Object
)

func move(runner int, to string) feedtest.Move { return feedtest.Move{Runner: runner, To: to} }

// brief is a situation in one line: half, outs, count, disengagements, runners, batter and battery.
func brief(s *state.Situation) string {
	if s == nil {
		return "none"
	}
	return fmt.Sprintf("%s%d o%d %d-%d d%d [%d %d %d] b%d p%d c%d", s.Half[:1], s.Inning, s.Outs, s.Balls, s.Strikes, s.Disengagements,
		s.First.ID, s.Second.ID, s.Third.ID, s.Batter.ID, s.Pitcher.ID, s.Catcher.ID)
}

// Each case starts with 101 on first and 102 up.
func TestFoldRules(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		play func(*script)
		want string
	}{
		"a finished play starts the next at 0-0": {func(s *script) { s.Pitches("BCX").Result("out") }, "t1 o1 0-0 d0 [101 0 0] b103 p210 c202"},
		"a ball in play has no next situation":   {func(s *script) { s.Pitches("BX") }, "none"},
		"nor has ball four without a result":     {func(s *script) { s.Pitches("BBBB") }, "none"},
		"a pitch at 4-2 is a pitch at 3-2":       {func(s *script) { s.Pitches("CCBBBB").Throw(1) }, "t1 o0 3-2 d1 [101 0 0] b102 p210 c202"},
		"a step-off counts": {
			func(s *script) { s.Event("stepoff", object{"disengagementNum": 1}, nil) }, "t1 o0 0-0 d1 [101 0 0] b102 p210 c202",
		},
		"an absent number is not zero":  {func(s *script) { s.Throw(1).Pitches("B").Throw(0) }, "t1 o0 1-0 d2 [101 0 0] b102 p210 c202"},
		"one attempt logged twice":      {func(s *script) { s.Throw(1).Throw(1) }, "t1 o0 0-0 d1 [101 0 0] b102 p210 c202"},
		"a number whose row is missing": {func(s *script) { s.Event("pitch", object{"code": "F", "disengagementNum": 1}, nil) }, "t1 o0 0-0 d1 [101 0 0] b102 p210 c202"},
		"a catcher's throw does not count": {
			func(s *script) { s.Event("pickoff", object{"code": "1", "fromCatcher": true}, nil) }, "t1 o0 0-0 d0 [101 0 0] b102 p210 c202",
		},
		"a steal resets": {func(s *script) { s.Throw(1).Pitches("B").Action("stolen_base_2b", move(101, "2B")) }, "t1 o0 1-0 d0 [0 101 0] b102 p210 c202"},
		"an out with another runner on does not reset": {
			func(s *script) {
				s.Single(move(101, "2B")).Throw(1).Action("pickoff_2b", move(101, "out"), move(102, "2B"))
			}, "t1 o1 0-0 d1 [0 102 0] b103 p210 c202",
		},
		"a pitching change does not reset": {func(s *script) { s.Throw(1).Action("mound_visit").Substitute(211, "1", 0) }, "t1 o0 0-0 d1 [101 0 0] b102 p211 c202"},
		"the third disengagement": {
			func(s *script) {
				s.Throw(1).Throw(2).Event("no_pitch", object{"code": "N", "disengagementNum": 2}, nil).Action("forced_balk", move(101, "2B"))
			}, "t1 o0 0-0 d0 [0 101 0] b102 p210 c202",
		},
		"no limit before 2023":    {func(s *script) { s.Season = 2022; s.Throw(1).Throw(2).Throw(3).Throw(4) }, "t1 o0 0-0 d0 [101 0 0] b102 p210 c202"},
		"a pinch runner":          {func(s *script) { s.Pitches("B").Substitute(112, "12", 101) }, "t1 o0 1-0 d0 [112 0 0] b102 p210 c202"},
		"a new catcher mid-count": {func(s *script) { s.Pitches("B").Substitute(212, "2", 202) }, "t1 o0 1-0 d0 [101 0 0] b102 p210 c212"},
		"several rows for one runner": {
			func(s *script) { s.Single(move(101, "2B"), move(101, "3B")) }, "t1 o0 0-0 d0 [102 0 101] b103 p210 c202",
		},
		"a batter left up by the third out leads off": {
			func(s *script) {
				s.Outs(2).Pitches("B").Moves("caught_stealing_2b", move(101, "out")).Result("").Outs(3)
			}, "t2 o0 0-0 d0 [0 0 0] b104 p210 c202",
		},
		"the placed runner": {
			func(s *script) {
				s.Outs(54).Event("action", object{"eventType": "runner_placed"}, object{"player": object{"id": 101}, "base": 2})
			}, "t10 o0 0-0 d0 [0 101 0] b102 p210 c202",
		},
		"nothing follows the last out": {func(s *script) { s.Pitches("X").Result("score", move(101, "score")).Outs(54) }, "none"},
	} {
		s := feedtest.NewScript(1).Single()
		c.play(s)
		if got := brief(parse(t, s.Document().JSON()).Now()); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestAPinchHitterTakesHisPlaceInTheLineup(t *testing.T) {
	t.Parallel()
	plays := parse(t, feedtest.NewScript(1).Single().PinchHit(112, 2).Outs(1).Document().JSON()).Plays
	last := plays[len(plays)-1]
	if s := last.Before; s.Batter.ID != 112 || s.OnDeck.Hitters()[0].ID != 103 || s.OnDeck.Hitters()[7].ID != 101 {
		t.Errorf("%v is up, and then %v", s.Batter, s.OnDeck.Hitters())
	}
	if s := last.Settled(); s.Batter.ID != 103 || s.OnDeck.Hitters()[7].ID != 112 {
		t.Errorf("next, %v is up, and then %v", s.Batter, s.OnDeck.Hitters())
	}
}

func TestThirdOutStaysInItsOwnHalfInning(t *testing.T) {
	t.Parallel()
	game := parse(t, feedtest.NewScript(1).Outs(3).Document().JSON())
	if last := game.Plays[len(game.Plays)-1]; last.After.Half != state.Top || last.After.Outs != 3 || brief(game.Now()) != "b1 o0 0-0 d0 [0 0 0] b201 p110 c102" {
		t.Errorf("the play ends at %s, and next is %s", brief(&last.After), brief(game.Now()))
	}
}

func TestMatchupPitcherIsNotUsedBeforeHeComesIn(t *testing.T) {
	t.Parallel()
	plays := parse(t, feedtest.NewScript(1).Pitches("B").Substitute(211, "1", 0).Pitches("C").Document().JSON()).Plays
	if first, second := plays[1].Before.Pitcher.ID, plays[2].Before.Pitcher.ID; first != 210 || second != 211 {
		t.Errorf("the pitchers are %d and %d", first, second)
	}
}

// The made-up documents have no linescore and no review fields at all.
func TestStatusComesFromTheStatusCode(t *testing.T) {
	t.Parallel()
	for want, codes := range map[state.Status]string{
		state.Live: "I", state.Delayed: "IR IO", state.Review: "MC NF IH", state.Suspended: "TR U", state.Postponed: "DI",
		state.Cancelled: "CR", state.Final: "O F FR Q QX R RO", state.Scheduled: "S P PW", state.Unknown: "ZZ",
	} {
		for code := range strings.FieldsSeq(codes) {
			if got := parse(t, feedtest.NewScript(1).Single().Document().With(code).JSON()).Status; got != want {
				t.Errorf("%s is %s, want %s", code, got, want)
			}
		}
	}
}

func TestAChosenLimitOverridesTheSeasons(t *testing.T) {
	t.Parallel()
	game, err := Parse(feedtest.NewScript(1).Single().Throw(1).Throw(2).Document().JSON(), state.OneFree)
	if err != nil || game.Rules.Limit != state.OneFree || game.Now().Disengagements != 1 {
		t.Errorf("got %+v, %v", game.Now(), err)
	}
}

func TestBadDocumentsAreExplained(t *testing.T) {
	t.Parallel()
	good := string(feedtest.NewScript(1).Single().Document().JSON())
	for text, want := range map[string]string{
		" ": "empty", good[:len(good)/2]: "cut short", "<html>": "not JSON at byte 0", `{"dates":[]}`: "no gamePk", `[1]`: "wrong type",
		`{"gamePk":1}`: "statusCode", strings.Replace(good, "allPlays", "plays", 1): "allPlays",
		strings.Replace(good, `"inning":1`, `"inning":"1"`, 1): "/liveData/plays/allPlays/0/about/inning",
	} {
		if _, err := Parse([]byte(text), 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
	if _, err := Parse([]byte(`{"gamePk":0}`), 0); !errors.Is(err, ErrUnknownGame) {
		t.Errorf("gamePk 0: %v", err)
	}
}

func FuzzMirror(f *testing.F) {
	s := feedtest.NewScript(1).Single().Throw(1)
	before := s.Document()
	after := s.Pitches("B").Action("stolen_base_2b", move(101, "2B")).Substitute(112, "12", 101).Outs(3).Document()
	after.Stamp = after.Stamp.AddDate(2000, 0, 0)
	f.Add(after.JSON(), []byte(`[{"diff":[{"op":"copy","from":"/liveData/plays/allPlays/0","path":"/liveData/plays/allPlays/-"}]}]`))
	f.Add(before.JSON(), feedtest.Patch(before, after))
	f.Fuzz(func(t *testing.T, document, patch []byte) {
		mirror := Mirror{GamePk: "1"}
		for _, body := range [][]byte{document, patch} {
			game, err := mirror.Take(body, mirror.Timecode())
			if err != nil || game == nil {
				continue
			}
			for i, play := range game.Plays {
				for _, s := range append(play.Next, play.Before) {
					if s.Outs > 2 || s.Balls > 3 || s.Strikes > 2 || s.Disengagements > 2 || min(s.Outs, s.Balls, s.Strikes, s.Disengagements) < 0 {
						t.Fatalf("play %d has %s", i, brief(&s))
					}
				}
				if i > 0 && game.Plays[i-1].Compare(play.Key) >= 0 {
					t.Fatalf("play %d is out of order", i)
				}
			}
			if err := WriteTrace(io.Discard, game); err != nil {
				t.Fatal(err)
			}
		}
	})
}
