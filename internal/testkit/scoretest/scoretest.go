// Package scoretest scores random games as hurried people do, with mistakes, edits, undos, substitutions,
// repeated and late requests, a second scorer and a coach. Each is compared with the same game entered correctly.
package scoretest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"leadoff/internal/roster"
	"leadoff/state"
	"leadoff/state/store"
)

// Server is where the games are kept. It must have the Rosters.
type Server interface {
	Create(state.Setup) (game string)
	// Score reports whether a tap was accepted. It fails the test for any error but a refusal or a conflict.
	Score(game string, tap state.Tap) bool
	// Read returns a game's entries that are numbered above after.
	Read(game string, after int64) []store.Entry
}

// Enter makes one of the main scorer's taps, and reports whether it was accepted. plays are those that stand.
type Enter func(tap state.Tap, plays []*store.Update) bool

// Rosters returns two made-up teams. Their orders are short, so that a runner often comes up to bat.
func Rosters() []*roster.Roster {
	var rosters []*roster.Roster
	for _, side := range sides {
		r := &roster.Roster{Name: teamNames[side]}
		for number := 1; number <= rosterSize; number++ {
			p := roster.Player{ID: playerID(side, number), Name: fmt.Sprintf("%s player %d", r.Name, number)}
			p.Position = map[int]string{1: "P", 2: "C"}[number]
			if number <= orderLength {
				p.Order = number
			}
			r.Players = append(r.Players, p)
		}
		rosters = append(rosters, r)
	}
	return rosters
}

const (
	rosterSize  = 9
	orderLength = 5
)

var (
	sides     = []string{"away", "home"}
	teamNames = map[string]string{"away": "Owls", "home": "Hens"}
)

func playerID(side string, number int) string {
	return fmt.Sprint(side, number)
}

// Play scores one game for some steps, or to its end. With open, the main scorer uses
// what that returns, such as a page. Otherwise he sends requests as everyone else does.
func Play(t *testing.T, server Server, seed uint64, steps int, open func(game string) Enter) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	setup := state.Setup{Away: teamNames["away"], Home: teamNames["home"], Innings: 1 + random.IntN(3), PlacedRunner: random.IntN(2) == 0}
	r := &run{T: t, random: random, scored: newGame(server, setup), right: newGame(server, setup)}
	r.enter = func(tap state.Tap, _ []*store.Update) bool { return r.send("scorer", tap) }
	if open != nil {
		r.enter = open(r.scored.id)
	}
	defer func() {
		if t.Failed() {
			t.Logf("seed %d sent:\n%s", seed, r.history)
		}
	}()

	choices := []func(){r.play, r.play, r.play, r.substitute, r.makeAMistake, r.makeAMistake, r.makeAWrongEdit, r.repeatARequest}
	for range steps {
		if r.right.now() == nil {
			break
		}
		pick(random, choices)()
		r.checkSameGame()
	}
	r.makeAWrongEdit()
	r.checkSameGame()
}

// game is one on the server, with as much of its log as has been read.
type game struct {
	server Server
	id     string
	log    []store.Entry
	// plays are those that stand, without "play ball".
	plays []*store.Update
}

func newGame(server Server, setup state.Setup) *game {
	g := &game{server: server, id: server.Create(setup)}
	g.refresh()
	return g
}

func (g *game) refresh() {
	g.log = append(g.log, g.server.Read(g.id, int64(len(g.log)))...)
	g.plays = store.StandingPlays(g.log)[1:]
}

// now returns nil once the game is over.
func (g *game) now() *state.Situation {
	return g.log[len(g.log)-1].Situation
}

// run is one seed's pair of games.
type run struct {
	*testing.T
	random *rand.Rand
	enter  Enter
	// scored is the game with all the mistakes, and right the one with none.
	scored *game
	right  *game

	// requests are those that were sent straight to the scored game.
	requests []state.Tap
	// times counts the coach's readings, which nobody else's undo may take back.
	times   int
	history []byte
}

// send makes a request as a page would, with an id and the update that was last seen.
func (r *run) send(scorer string, tap state.Tap) bool {
	tap.Scorer = scorer
	tap.ID = fmt.Sprint("tap", len(r.requests))
	tap.Seq = int64(len(r.scored.log))
	r.requests = append(r.requests, tap)
	return r.scored.server.Score(r.scored.id, tap)
}

// try makes a tap in the scored game, as the main scorer if scorer is "". It then checks what must always hold.
func (r *run) try(scorer string, tap state.Tap) bool {
	before := r.scored.plays
	entries := len(r.scored.log)
	var accepted bool
	if scorer == "" {
		accepted = r.enter(tap, before)
	} else {
		accepted = r.send(scorer, tap)
	}
	r.history = fmt.Appendf(r.history, "%s %s: %t\n", scorer, describe(tap), accepted)

	r.scored.refresh()
	if !accepted && len(r.scored.log) != entries {
		r.Fatal("a refused tap changed the game")
	}
	if accepted {
		r.checkMarks(tap)
	}
	r.checkSides(before)
	r.checkPlaces(r.scored.log[entries:])
	return accepted
}

func (r *run) must(scorer string, tap state.Tap) {
	if !r.try(scorer, tap) {
		r.Fatalf("%s was refused", describe(tap))
	}
}

// happen has something happen in the right game, and returns its tap and the situation before it.
func (r *run) happen(draw func(*rand.Rand, *state.Situation) state.Tap) (state.Tap, *state.Situation) {
	before := r.right.now()
	for {
		if tap := draw(r.random, before); r.right.server.Score(r.right.id, tap) {
			r.right.refresh()
			return tap, before
		}
	}
}

func (r *run) play() {
	tap, _ := r.happen(randomPlay)
	r.must(pick(r.random, []string{"", "", "", "second scorer"}), tap)
}

func (r *run) substitute() {
	tap, _ := r.happen(randomSubstitution)
	r.must("", tap)
}

// perhapsTime has a coach time a pitcher, at any moment.
func (r *run) perhapsTime() {
	if r.scored.now() == nil || r.random.IntN(3) > 0 {
		return
	}
	seconds := float64(120+r.random.IntN(50)) / 100
	r.must("coach", state.Tap{Action: "time", Role: "pitcher", Side: pick(r.random, sides), Seconds: seconds})
	r.times++
}

// makeAMistake enters a wrong play, misses one or adds one. It is put right only after more plays.
func (r *run) makeAMistake() {
	at := len(r.scored.plays)
	wrong := randomPlay(r.random, r.scored.now())
	next := ""
	var fix func()
	switch r.random.IntN(4) {
	case 0, 1:
		truth, _ := r.happen(randomPlay)
		if wrong.Action == truth.Action || !r.try("", wrong) {
			r.must("", truth)
			return
		}
		fix = func() { r.must("", replacing(r.scored.plays[at], truth)) }
	case 2:
		truth, _ := r.happen(randomPlay)
		fix = func() { r.must("", insertedAt(r.scored.plays, at, truth)) }
	default:
		if !r.try("", wrong) {
			return
		}
		// The other scorer goes on, so that this play is still the main scorer's last.
		next = "second scorer"
		fix = func() { r.must("", state.Tap{Action: "undo"}) }
	}
	r.goOnBefore(fix, next)
}

// goOnBefore enters up to four more plays and then the fix, or sooner if the screen no longer makes sense.
func (r *run) goOnBefore(fix func(), scorer string) {
	haveSameBatters := true
	for range r.random.IntN(5) {
		r.perhapsTime()
		if r.right.now() == nil {
			break
		}
		tap, truth := r.happen(randomPlay)
		screen := r.scored.now()
		haveSameBatters = haveSameBatters && screen != nil && screen.Batter.Is(truth.Batter) && screen.Balls+screen.Strikes+truth.Balls+truth.Strikes == 0
		if seen, ok := asSeen(tap, truth, screen, haveSameBatters); !ok || !r.try(scorer, seen) {
			fix()
			r.must(scorer, tap)
			return
		}
	}
	fix()
}

// makeAWrongEdit spoils an old play, and then undoes that or edits it back.
func (r *run) makeAWrongEdit() {
	if len(r.scored.plays) == 0 {
		return
	}
	at := r.random.IntN(len(r.scored.plays))
	old := r.scored.plays[at]
	original := state.Tap{Action: old.Play.Tap.Action, Runners: old.Play.Tap.Runners}
	if !old.Play.Tap.UsualBase {
		original.Base = old.Play.Tap.Base
	}
	wrong := state.Tap{Action: pick(r.random, []string{"remove", "remove", "out", "error", "single", "home_run", "ball"})}
	if isSubstitutionOrTime(old) || wrong.Action == original.Action || !r.try("", replacing(old, wrong)) {
		return
	}

	r.perhapsTime()
	switch isLast := at == len(r.scored.plays); {
	case r.random.IntN(2) == 0 || r.right.now() == nil && !isLast:
		r.must("", state.Tap{Action: "undo"})
	case wrong.Action == "remove":
		r.must("", insertedAt(r.scored.plays, at, original))
	default:
		r.must("", replacing(r.scored.plays[at], original))
	}
}

// repeatARequest sends an old request again, as when it was held up or its response was lost. It may have been refused.
func (r *run) repeatARequest() {
	if len(r.requests) == 0 {
		return
	}
	request := pick(r.random, r.requests)
	entries := len(r.scored.log)
	r.scored.server.Score(r.scored.id, request)
	if r.scored.refresh(); len(r.scored.log) != entries {
		r.Fatalf("repeating %s, which was %s, changed the game", request.ID, describe(request))
	}
}

func replacing(play *store.Update, tap state.Tap) state.Tap {
	tap.Replaces = &play.Play.Key
	return tap
}

func insertedAt(plays []*store.Update, at int, tap state.Tap) state.Tap {
	if at < len(plays) {
		tap.Before = &plays[at].Play.Key
	}
	return tap
}

func isSubstitutionOrTime(play *store.Update) bool {
	return slices.Contains([]string{"name", "lineup", "time"}, play.Play.Tap.Action)
}

func pick[T any](random *rand.Rand, choices []T) T {
	return choices[random.IntN(len(choices))]
}
