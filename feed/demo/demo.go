// Package demo makes up a game from the model, for showing Leadoff with no feed.
package demo

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"leadoff/state"
)

// ID is the simulated game's id.
const ID = "demo"

// pace is the time between plays: about five times life.
const pace = 3 * time.Second

// Simulator draws the next play from a situation.
type Simulator interface {
	Simulate(state.Situation, *rand.Rand) state.Play
}

// Game returns a whole simulated game that starts at the given time. Each
// roster needs runners, and a pitcher and a catcher.
//
// Its first plays are drawn again until they are worth watching: the leadoff
// man reaches first within two pitches, and draws two throws.
func Game(model Simulator, rules state.Rules, away, home state.Roster, seed uint64, start time.Time) *state.Game {
	game := &state.Game{
		ID: ID, Status: state.Final, AwayRoster: away, HomeRoster: home, AsOf: start,
		Info: state.Info{
			Source: state.Simulated, Date: start.Format(time.DateOnly), Start: start, Rules: rules,
			Away: state.Team{Name: "Visitors", Abbreviation: "AWAY"}, Home: state.Team{Name: "Home", Abbreviation: "HOME"},
		},
	}
	random := rand.New(rand.NewPCG(seed, 0))
	var s simulation
	for tries := 0; tries < 200_000 && !s.opensWell(); tries++ {
		s = simulation{game: game, model: model, random: random, turns: map[state.Half]int{}}
		opening := s.takeField(state.Situation{Inning: 1, Half: state.Top})
		game.Plays = []state.Play{{Kind: state.PlayBall, Text: "Play ball.", Time: start, Before: opening, After: opening, Next: []state.Situation{opening}}}
		for len(game.Plays) < 3 || len(game.Plays) < 8 && game.Plays[2].After.Bases() == state.OnFirst {
			s.step()
		}
	}
	for s.step() {
	}
	return game
}

type simulation struct {
	game   *state.Game
	model  Simulator
	random *rand.Rand
	turns  map[state.Half]int // plate appearances so far
	atBat  int
}

func (s *simulation) opensWell() bool {
	if s.game == nil {
		return false
	}
	plays := s.game.Plays
	return len(plays) == 8 && plays[2].After.Bases() == state.OnFirst && slices.ContainsFunc(plays, func(p state.Play) bool {
		return p.Kind == state.Pickoff && p.After.Bases() == state.OnFirst && p.After.Disengagements == s.game.Rules.Limit.Counted()
	})
}

func (s *simulation) batter(half state.Half, back int) state.Player {
	batting, _ := s.game.Rosters(half)
	return batting.Runners[(s.turns[half]+len(batting.Runners)-back)%len(batting.Runners)]
}

// onDeck is who follows the batter who is due up.
func (s *simulation) onDeck(half state.Half) state.Lineup {
	batting, _ := s.game.Rosters(half)
	return state.LineupAfter(batting.Runners, s.turns[half])
}

// takeField gives the starter five innings, and each reliever one.
func (s *simulation) takeField(now state.Situation) state.Situation {
	_, fielding := s.game.Rosters(now.Half)
	now.Batter = s.batter(now.Half, 0)
	now.OnDeck = s.onDeck(now.Half)
	now.Catcher = fielding.Catchers[0]
	now.Pitcher = fielding.Pitchers[min(max(now.Inning-5, 0), len(fielding.Pitchers)-1)]
	if now.Inning > s.game.Rules.Innings && s.game.Rules.PlacedRunner {
		now.Second = s.batter(now.Half, 1)
	}
	return now
}

// step adds a play, and reports whether the game goes on.
func (s *simulation) step() bool {
	previous := s.game.Plays[len(s.game.Plays)-1]
	play := s.model.Simulate(*previous.Settled(), s.random)
	play.Key, play.Time, play.Text = state.Key{AtBat: s.atBat, Number: 1}, previous.Time.Add(pace), describe(&play)
	if previous.AtBat == s.atBat {
		play.Number = previous.Number + 1
	}
	next := play.After
	if play.EndsPlateAppearance {
		s.turns[next.Half]++
		next.Batter = s.batter(next.Half, 0)
		next.OnDeck = s.onDeck(next.Half)
	}
	if play.EndsPlateAppearance || next.Outs >= 3 {
		s.atBat++
	}
	play.EndsGame = s.game.Rules.Decided(next)
	if next.Outs >= 3 {
		next = s.takeField(next.NextHalf())
	}
	play.Next = []state.Situation{next}
	s.game.Plays, s.game.AsOf = append(s.game.Plays, play), play.Time
	return !play.EndsGame
}

func describe(p *state.Play) string {
	batter, outs := p.Before.Batter, p.After.Outs-p.Before.Outs
	switch base := p.After.BaseOf(batter); {
	case len(p.Events) > 0:
		return p.Events[0].Sentence()
	case p.Kind == state.Pickoff:
		return fmt.Sprintf("Throw to %s.", p.Target)
	case p.EndsPlateAppearance && base != state.Plate:
		return fmt.Sprintf("%s reaches %s.", batter.Name, base)
	case p.EndsPlateAppearance && outs == 0:
		return batter.Name + " homers."
	case p.EndsPlateAppearance:
		return batter.Name + " is out."
	case outs > 0:
		return "A runner is thrown out."
	case p.After.Balls > p.Before.Balls:
		return "Ball."
	case p.After.Strikes > p.Before.Strikes:
		return "Strike."
	default:
		return "Foul."
	}
}
