package cue_test

import (
	"cmp"
	"flag"
	"slices"
	"testing"

	"leadoff/feed/recording"
	"leadoff/feed/retrosheet"
	"leadoff/internal/base/textfile"
	"leadoff/internal/cue"
	"leadoff/internal/journal"
	"leadoff/internal/modelfile"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/slow"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

var modelFile = flag.String("model", "", "a model to count the cues of, in place of the shipped one")

// chance is a runner on first with second open, during one plate appearance.
type chance struct {
	atBat  int
	runner int
}

// tally counts chances, and the attempts on them.
type tally struct {
	chances, attempts int
	forecast          float64
}

func (t tally) rate() float64 { return float64(t.attempts) / float64(t.chances) }

// score is how the cues of many games did.
type score struct {
	models       *modelfile.Models
	perGame      []int
	kinds        map[store.CueKind]int
	cued, others tally
}

func TestCorpusCuesInTheRecordedGames(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	s := newScore(t, cmp.Or(*modelFile, "default"))
	for _, path := range corpus.Glob(t, "statsapi/finals/*") {
		game, err := recording.Game(path, 0)
		must.Succeed(t, err)
		s.add(t, game)
	}
	s.check(t)
}

func TestCorpusCuesIn2025(t *testing.T) {
	if *modelFile == "" {
		t.Skip("the shipped model has seen 2025; give -model one that has not")
	}
	t.Parallel()
	path := corpus.Path(t, "ids/crosswalk.csv")
	text, err := textfile.Read(path)
	must.Succeed(t, err)
	ids := retrosheet.Crosswalk{}
	must.Succeed(t, ids.Read(path, text))

	s := newScore(t, *modelFile)
	must.Succeed(t, retrosheet.ReadZip(corpus.Path(t, "retrosheet/2025eve.zip"), ids, func(game *state.Game) error {
		// Retrosheet is never live, so its plays do not say what they lead to.
		for i := range game.Plays[1:] {
			game.Plays[i].Next = []state.Situation{game.Plays[i+1].Before}
		}
		game.Plays[len(game.Plays)-1].EndsGame = true
		s.add(t, game)
		return nil
	}))
	s.check(t)
}

func newScore(t *testing.T, model string) *score {
	t.Helper()
	models, err := modelfile.Open(model)
	must.Succeed(t, err)
	return &score{models: models, kinds: map[store.CueKind]int{}}
}

func (s *score) add(t *testing.T, game *state.Game) {
	t.Helper()
	log, err := journal.New(s.models, policy.Auto).Compose(nil, state.Answer{Game: game}, "epoch")
	must.Succeed(t, err)
	cues := cue.ListOf(log)
	s.perGame = append(s.perGame, len(cues))
	forecasts := map[chance]float64{}
	for _, c := range cues {
		s.kinds[c.Kind]++
		if c.Kind == store.CueLikelyToGo {
			forecasts[chance{nextAtBat(game, c.Update.Play.Key), c.Runner.ID}] = c.Chance
		}
	}
	for c, went := range chancesIn(game) {
		group := &s.others
		if forecasts[c] > 0 {
			group = &s.cued
		}
		group.chances++
		group.forecast += forecasts[c]
		if went {
			group.attempts++
		}
	}
}

func (s *score) check(t *testing.T) {
	t.Helper()
	slices.Sort(s.perGame)
	games := len(s.perGame)
	median := float64(s.perGame[(games-1)/2]+s.perGame[games/2]) / 2
	most := slices.Max(s.perGame)
	withNone := slices.IndexFunc(s.perGame, func(n int) bool { return n > 0 })
	t.Logf("%d games: a median of %g cues, at most %d, and none in %d; %v", games, median, most, withNone, s.kinds)
	t.Logf("after likely_to_go, %d attempts in %d (%.1f%%, forecast %.1f%%); otherwise %d in %d (%.1f%%): %.1f times as often",
		s.cued.attempts, s.cued.chances, 100*s.cued.rate(), 100*s.cued.forecast/float64(s.cued.chances),
		s.others.attempts, s.others.chances, 100*s.others.rate(), s.cued.rate()/s.others.rate())
	if median < 3 || median > 8 || most > 15 {
		t.Error("want a median of 3 to 8, and at most 15")
	}
	if s.cued.chances != s.kinds[store.CueLikelyToGo] || s.cued.rate() < 3*s.others.rate() {
		t.Error("want every cue to be on a chance, and runners to go three times as often after one")
	}
}

// nextAtBat returns that of the play after the one with a key.
func nextAtBat(game *state.Game, key state.Key) int {
	i := slices.IndexFunc(game.Plays, func(play state.Play) bool { return play.Key == key })
	return game.Plays[i+1].AtBat
}

// chancesIn reads the game's own plays, and not its log. It maps each chance to whether he stole or was caught.
func chancesIn(game *state.Game) map[chance]bool {
	went := map[chance]bool{}
	for _, play := range game.Plays {
		s := play.Before
		if s.Bases().Stealer() == state.First {
			c := chance{play.AtBat, s.First.ID}
			went[c] = went[c] || slices.ContainsFunc(play.Events, func(e state.Event) bool { return e.IsAttempt() && e.From == state.First })
		}
	}
	return went
}
