package statsapi

import (
	"encoding/json"
	"testing"

	"leadoff/internal/base/textfile"
	"leadoff/state"
)

func read(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := textfile.Read(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func parse(tb testing.TB, data []byte) *state.Game {
	tb.Helper()
	game, err := Parse(data, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return game
}

// summary is the document's own statement of where the game stands, which the fold never reads.
type summary struct {
	LiveData struct {
		Plays struct {
			CurrentPlay struct {
				About   struct{ IsComplete bool }
				Matchup struct{ Batter struct{ ID int } }
			}
		}
		Linescore struct {
			CurrentInning, Balls, Strikes, Outs int
			IsTopInning                         bool
			Teams                               struct{ Away, Home struct{ Runs int } }
			Offense                             struct{ First, Second, Third, Batter, OnDeck struct{ ID int } }
			Defense                             struct{ Pitcher, Catcher struct{ ID int } }
		}
		Boxscore struct {
			Teams map[string]struct {
				TeamStats struct{ Batting struct{ StolenBases int } }
			}
		}
	}
}

func checkAgainstLinescore(t *testing.T, game *state.Game, data []byte) {
	t.Helper()
	var doc summary
	if err := json.Unmarshal(data, &doc); err != nil {
		t.Fatal(err)
	}
	line := doc.LiveData.Linescore
	want := state.Situation{
		Inning: line.CurrentInning, Half: state.Bottom, Outs: line.Outs, Balls: line.Balls, Strikes: line.Strikes,
		Score: state.Score{Away: line.Teams.Away.Runs, Home: line.Teams.Home.Runs},
		First: state.Player{ID: line.Offense.First.ID}, Second: state.Player{ID: line.Offense.Second.ID}, Third: state.Player{ID: line.Offense.Third.ID},
		Batter: state.Player{ID: line.Offense.Batter.ID}, Pitcher: state.Player{ID: line.Defense.Pitcher.ID}, Catcher: state.Player{ID: line.Defense.Catcher.ID},
	}
	if game.Score() != want.Score {
		t.Errorf("game %s: score %v, linescore %v", game.ID, game.Score(), want.Score)
	}
	if game.Status != state.Live {
		if game.Now() != nil {
			t.Errorf("game %s is %s but has a situation", game.ID, game.Status)
		}
		return
	}
	if line.IsTopInning {
		want.Half = state.Top
	}
	if doc.LiveData.Plays.CurrentPlay.About.IsComplete {
		want.Balls, want.Strikes = 0, 0
		if want.Outs < 3 && want.Batter.ID == doc.LiveData.Plays.CurrentPlay.Matchup.Batter.ID {
			want.Batter.ID = line.Offense.OnDeck.ID
		}
	}
	if want.Outs == 3 {
		next := want.NextHalf()
		want.Inning, want.Half, want.Outs = next.Inning, next.Half, 0
	}
	got := game.Now()
	if game.Pending && !doc.LiveData.Plays.CurrentPlay.About.IsComplete {
		return
	} else if got == nil {
		t.Fatalf("game %s has no situation", game.ID)
	}
	want.Disengagements = got.Disengagements // a linescore has none
	if !got.Same(want) {
		t.Errorf("game %s at %s:\n got %+v\nwant %+v", game.ID, game.AsOf, *got, want)
	}
	if onDeck := got.OnDeck.Hitters()[0]; got.Batter.ID == line.Offense.Batter.ID && onDeck.ID != line.Offense.OnDeck.ID {
		t.Errorf("game %s at %s: %v is on deck, want %d", game.ID, game.AsOf, onDeck, line.Offense.OnDeck.ID)
	}
}
