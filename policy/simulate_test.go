package policy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"leadoff/internal/testkit/slow"
	"leadoff/state"
)

// checkMean fails unless the mean of the draws is within 3.5 standard errors of want. Under -short
// it takes a twentieth of the draws, and so catches only larger errors.
func checkMean(t *testing.T, draws int, want float64, draw func() float64) {
	t.Helper()
	if testing.Short() {
		draws /= 20
	}
	sample := make([]float64, draws)
	for i := range sample {
		sample[i] = draw()
	}
	mean, deviation := stat.MeanStdDev(sample, nil)
	err := stat.StdErr(deviation, float64(draws))
	t.Logf("simulated %.4f ±%.4f, solved %.4f", mean, err, want)
	if math.Abs(mean-want) > 3.5*err {
		t.Error("the simulated mean is over 3.5 standard errors from the solved value")
	}
}

func TestSimulatedInningsScoreTheirValue(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		model, runner, battery string
		limit                  state.Limit
	}{{"paper", "", "", state.TwoFree}, {"default", "p99", "p1", state.TwoFree}, {"default", "p99", "p50", state.OneFree}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			if quick := c.battery == "p1"; !quick {
				slow.Test(t)
			}
			t.Parallel()
			// One player takes every plate appearance, so that the matchup never changes. His
			// hitting is ignored.
			parameters := load(t, c.model).Parameters
			parameters.League = nil
			m, err := New(parameters)
			if err != nil {
				t.Fatal(err)
			}
			random := rand.New(rand.NewPCG(5, 6))
			book := m.Book(state.Rules{Limit: c.limit, Innings: 9}, state.Runs)
			runner := find(t, m, c.runner, Runner)
			start := state.Situation{Half: state.Top, Batter: runner, Pitcher: find(t, m, c.battery, Pitcher), Catcher: find(t, m, c.battery, Catcher)}
			onFirst := start
			onFirst.First = runner
			checkMean(t, 300_000, book.Table(onFirst, Exploit, Tuned).Value, func() float64 {
				s := start
				for s.Outs < 3 {
					s = book.Simulate(s, random).After
				}
				return float64(s.Score.Away)
			})
		})
	}
}

// playOut finishes a game: this half-inning play by play under the advice, and
// later ones from the run distributions. It returns 1 if the batting side wins.
func playOut(book *Book, s state.Situation, random *rand.Rand) float64 {
	side := s.Half
	for s.Outs < 3 && !book.rules.Decided(s) {
		s = book.Simulate(s, random).After
	}
	for !book.rules.Decided(s) {
		s = s.NextHalf()
		draw := random.Float64()
		runs := 0
		for _, share := range book.model.runShares(book.rules, s.Inning, s.Half, s.ScoreDiff()) {
			draw -= share
			if draw < 0 {
				break
			}
			runs++
		}
		s.Outs = 3
		if s.Half == state.Top {
			s.Score.Away += runs
		} else {
			s.Score.Home += runs
		}
	}
	s.Half = side
	if s.ScoreDiff() > 0 {
		return 1
	}
	return 0
}

func TestSimulatedGamesWinAsOftenAsTheirValue(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	for name, c := range map[string]struct {
		rules state.Rules
		start state.Situation
	}{
		"first inning":        {state.CurrentRules(), lateInGame(1, state.Top, 0)},
		"walk-off":            {state.CurrentRules(), lateInGame(9, state.Bottom, 0)},
		"two down in eighth":  {state.CurrentRules(), lateInGame(8, state.Top, -2)},
		"placed runner":       {state.CurrentRules(), lateInGame(11, state.Top, 1)},
		"postseason extras":   {state.MLBRules(2025, true), lateInGame(11, state.Top, 1)},
		"seven innings, 2021": {state.Rules{Limit: state.NoLimit, Innings: 7, PlacedRunner: true}, lateInGame(7, state.Bottom, -1)},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "walk-off" {
				slow.Test(t)
			}
			t.Parallel()
			book, random := m.Book(c.rules, state.Wins), rand.New(rand.NewPCG(7, 8))
			c.start.Batter = Average(Runner)
			checkMean(t, 100_000, m.WinChance(c.rules, c.start), func() float64 { return playOut(book, c.start, random) })
		})
	}
}

// The simulation has what the solver leaves out: the order comes round again, and each hitter runs as himself.
func TestSimulatedInningsWithARealLineupScoreTheirValue(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	for name, c := range map[string]struct {
		pitcher string
		order   []string
	}{
		"strong": {"Antonio Senzatela", []string{
			"Shohei Ohtani", "Mookie Betts", "Freddie Freeman", "669257", "Teoscar Hernandez",
			"571970", "Andy Pages", "Tommy Edman", "Miguel Rojas",
		}},
		"weak, and of seven": {"Paul Skenes", []string{
			"Nick Allen", "Martin Maldonado", "Austin Hedges", "Joey Ortiz", "Patrick Bailey", "Ke'Bryan Hayes", "Kyle Isbel",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "strong" {
				slow.Test(t)
			}
			t.Parallel()
			var order []state.Player
			for _, hitter := range c.order {
				order = append(order, find(t, m, hitter, Runner))
			}
			start := AverageMatchup()
			start.Half = state.Top
			start.Pitcher = find(t, m, c.pitcher, Pitcher)
			start.Batter = order[0]
			start.OnDeck = state.LineupAfter(order, 0)

			book := m.Book(state.CurrentRules(), state.Runs)
			want := book.Table(start, Exploit, Tuned).Value
			if league := book.Table(AverageMatchup(), Exploit, Tuned).Value; want > league-0.15 && want < league+0.15 {
				t.Fatalf("the lineup scores %.3f, too near the league's %.3f to tell", want, league)
			}
			start.First = state.Player{}
			random := rand.New(rand.NewPCG(13, 14))
			checkMean(t, 60_000, want, func() float64 { return simulateInning(book, start, random) })
		})
	}
}

// simulateInning changes the pitcher for the league's as often as real ones are changed.
func simulateInning(book *Book, s state.Situation, random *rand.Rand) float64 {
	pulledAt := random.Float64()
	for batters := 0; s.Outs < 3; {
		play := book.Simulate(s, random)
		s = play.After
		if !play.EndsPlateAppearance {
			continue
		}
		s = s.NextUp()
		batters++
		if batters >= len(pitcherStaysIn) || pulledAt > pitcherStaysIn[batters] {
			s.Pitcher = Average(Pitcher)
		}
	}
	return float64(s.Score.Away)
}
