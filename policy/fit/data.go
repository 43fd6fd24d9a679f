// Package fit turns plays into a model, and tests a model on plays it has not seen.
package fit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"leadoff/policy"
	"leadoff/state"
)

// Data collects what a fit needs from games, which are too big to keep whole.
type Data struct {
	leads map[string]float64

	games  []*gameRecord
	seen   map[gameIdentity]bool
	moves  []move
	moveID map[move]int32
	names  map[int]string
	boards []state.Leaderboard

	skipped, repeated int
}

// gameIdentity recognises a game that two sources give under different ids.
type gameIdentity struct {
	date            string
	pitcher, batter int
	score           state.Score
}

type gameRecord struct {
	id      string
	season  int
	rules   state.Rules
	final   state.Score
	moves   []int32 // index in Data.moves, a play each
	rows    []row
	halves  []halfInning
	moments []moment // the first pitch to each batter
	steals  []state.Play
}

// row is a play that one of the components describes.
type row struct {
	players                              [policy.Roles]int32
	lead                                 float32 // negative where none was measured
	season                               int16
	outs, balls, strikes, disengagements int8
	outcome                              int8 // a policy.Outcome
	steal                                int8 // the policy.Component that a steal from here falls under
}

type moment struct {
	inning, outs, away, home int8
	bottom                   bool
	bases                    state.Bases
}

// NewData returns an empty collection. Leads are in feet by PlayID, in lower
// case, and are nil where a club has none.
func NewData(leads map[string]float64) *Data {
	return &Data{leads: leads, seen: map[gameIdentity]bool{}, moveID: map[move]int32{}, names: map[int]string{}}
}

// AddLeaderboard adds a season's sprint speeds or arm strengths.
func (d *Data) AddLeaderboard(board state.Leaderboard) { d.boards = append(d.boards, board) }

// IsPlay reports whether the model counts p: a pitch, or a pitcher's pickoff throw.
func IsPlay(p *state.Play) bool { return p.Kind == state.Pitch || p.Kind == state.Pickoff }

// PlayID is the Stats API's playId, or else the game, at-bat and number.
func PlayID(game *state.Game, p *state.Play) string {
	if p.ID != "" {
		return p.ID
	}
	return fmt.Sprintf("%s-%d-%d", game.ID, p.AtBat, p.Number)
}

// OutcomeOf classes a play as the paper does.
func OutcomeOf(p *state.Play) policy.Outcome {
	switch {
	case !policy.SpotOf(p.Before).Decides():
		return policy.Other
	case p.Kind == state.Pickoff && p.After.Outs > p.Before.Outs:
		return policy.PickedOff
	case p.Kind == state.Pickoff:
		return policy.BackSafely
	case p.Has(state.Steal, state.First):
		return policy.Stole
	case p.Has(state.CaughtStealing, state.First):
		return policy.Caught
	case p.Going:
		return policy.Interrupted
	default:
		return policy.Stayed
	}
}

// AddGame adds a finished regular-season game, and passes over any other, or
// one that it has already.
func (d *Data) AddGame(game *state.Game) {
	first := slices.IndexFunc(game.Plays, func(p state.Play) bool { return IsPlay(&p) })
	if game.Status != state.Final || !game.RegularSeason || first < 0 {
		d.skipped++
		return
	}
	opening := game.Plays[first].Before
	identity := gameIdentity{game.Date, opening.Pitcher.ID, opening.Batter.ID, game.Score()}
	if d.seen[identity] {
		d.repeated++
		return
	}
	d.seen[identity] = true

	record := &gameRecord{id: game.ID, season: game.Season, rules: game.Rules, final: game.Score()}
	for start := 0; start < len(game.Plays); {
		end, s := start+1, game.Plays[start].Before
		for end < len(game.Plays) && game.Plays[end].Before.Inning == s.Inning && game.Plays[end].Before.Half == s.Half {
			end++
		}
		d.addHalf(record, game, game.Plays[start:end])
		start = end
	}
	record.moves, record.rows = slices.Clone(record.moves), slices.Clone(record.rows) // sheds append's spare room
	d.games = append(d.games, record)
}

func (d *Data) addHalf(record *gameRecord, game *state.Game, plays []state.Play) {
	first, last := plays[0].Before, plays[len(plays)-1].After
	// Whether a last half is played, and to its end, depends on the score.
	if last.Outs == 3 && (first.Half == state.Top || first.Inning < game.Rules.Innings) {
		left, margin := policy.ScoringCell(game.Rules, first.Inning, first.ScoreDiff())
		runs := min(max(last.ScoreDiff()-first.ScoreDiff(), 0), 30)
		record.halves = append(record.halves, halfInning{first.Half, !first.Second.IsZero(), left, margin, runs})
	}
	for i := range plays {
		play, s := &plays[i], &plays[i].Before
		if !IsPlay(play) {
			continue
		}
		record.moves = append(record.moves, d.intern(moveOf(play)))
		d.addRow(record, game, play)
		if play.Number == 1 {
			record.moments = append(record.moments, moment{int8(s.Inning), int8(s.Outs), int8(s.Score.Away), int8(s.Score.Home), s.Half == state.Bottom, s.Bases()})
			for _, p := range [...]state.Player{s.Batter, s.Pitcher, s.Catcher, s.First, s.Second, s.Third} {
				d.name(p)
			}
		}
	}
}

// name keeps the spelling that sorts last, which favours accents and does not
// depend on the order of the files.
func (d *Data) name(p state.Player) {
	if p.ID != 0 && p.Name >= d.names[p.ID] {
		d.names[p.ID] = strings.Clone(p.Name) // or it would pin its whole file in memory
	}
}

func (d *Data) intern(m move) int32 {
	id, ok := d.moveID[m]
	if !ok {
		id = int32(len(d.moves))
		d.moves, d.moveID[m] = append(d.moves, m), id
	}
	return id
}

func (d *Data) addRow(record *gameRecord, game *state.Game, play *state.Play) {
	s, spot := &play.Before, policy.SpotOf(play.Before)
	component, ok := policy.StealComponent(spot)
	if !ok {
		return
	}
	from, outcome := spot.Bases.Stealer(), OutcomeOf(play)
	if outcome == policy.Other && play.Kind == state.Pitch {
		if play.Has(state.Steal, from) {
			outcome = policy.Stole
		} else if play.Has(state.CaughtStealing, from) {
			outcome = policy.Caught
		}
	}
	if outcome == policy.Other {
		return
	}
	r := row{
		lead: -1, season: int16(game.Season), outcome: int8(outcome), steal: int8(component),
		outs: int8(s.Outs), balls: int8(s.Balls), strikes: int8(s.Strikes), disengagements: int8(s.Disengagements),
	}
	for role, p := range [...]state.Player{s.Runner(from), s.Pitcher, s.Catcher} {
		r.players[role] = int32(p.ID)
		if _, known := d.names[p.ID]; !known {
			d.name(p)
		}
	}
	if d.leads != nil && spot.Decides() {
		if lead, ok := d.leads[strings.ToLower(PlayID(game, play))]; ok {
			r.lead = float32(lead)
		}
	}
	record.rows = append(record.rows, r)
	if outcome == policy.Stole || outcome == policy.Caught {
		record.steals = append(record.steals, attemptOf(play, from, outcome))
	}
}

// attemptOf keeps what a steal call needs of a play, without the names.
func attemptOf(play *state.Play, from state.Base, outcome policy.Outcome) state.Play {
	s := play.Before
	for _, p := range [...]*state.Player{&s.First, &s.Second, &s.Third, &s.Batter, &s.Pitcher, &s.Catcher} {
		p.Name = ""
	}
	kind := state.Steal
	if outcome == policy.Caught {
		kind = state.CaughtStealing
	}
	return state.Play{Before: s, Events: []state.Event{{Kind: kind, From: from}}}
}

// sample is some of the games, in an order that does not depend on the files'.
type sample []*gameRecord

func (d *Data) all() sample {
	return slices.SortedFunc(slices.Values(d.games), func(a, b *gameRecord) int {
		return cmp.Or(cmp.Compare(a.season, b.season), cmp.Compare(a.id, b.id))
	})
}

func (s sample) split(chosen func(i int, game *gameRecord) bool) (in, out sample) {
	for i, game := range s {
		if chosen(i, game) {
			in = append(in, game)
		} else {
			out = append(out, game)
		}
	}
	return in, out
}

func (s sample) seasons() []int {
	seen := map[int]bool{}
	for _, game := range s {
		seen[game.season] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

func (s sample) plays() int {
	n := 0
	for _, game := range s {
		n += len(game.moves)
	}
	return n
}

func (s sample) rows(yield func(*row) bool) {
	for _, game := range s {
		for i := range game.rows {
			if !yield(&game.rows[i]) {
				return
			}
		}
	}
}
