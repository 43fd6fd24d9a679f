package fit

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"leadoff/policy"
	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// Data collects what a fit needs from games, which are too big to keep in full.
type Data struct {
	leads map[string]float64

	games    []*gameRecord
	seen     map[gameIdentity]bool
	moves    []move
	moveID   map[move]int32
	names    map[int]string
	hands    map[int]state.Hands
	boards   []state.Leaderboard
	attempts []state.MeasuredAttempt

	skipped  int
	repeated int
}

// gameIdentity recognises a game that two sources give under different ids.
type gameIdentity struct {
	date string
	// fingerprint is a hash of the first pitcher and batter, and the final score.
	fingerprint uint32
}

type gameRecord struct {
	gameIdentity
	season int
	rules  state.Rules
	final  state.Score

	// moves has an index in Data.moves for each play.
	moves            []int32
	rows             []row
	halves           []halfInning
	plateAppearances []plateAppearance
	doubleSteals     policy.DoubleSteals
	boxScore         []boxLine
}

// NewData returns an empty collection. leads maps a lower-case PlayID to a lead in feet, and is nil
// if none were measured.
func NewData(leads map[string]float64) *Data {
	return &Data{
		leads:  leads,
		seen:   map[gameIdentity]bool{},
		moveID: map[move]int32{},
		names:  map[int]string{},
		hands:  map[int]state.Hands{},
	}
}

// AddLeaderboard adds a season's measurements of one skill.
func (d *Data) AddLeaderboard(board state.Leaderboard) { d.boards = append(d.boards, board) }

// AddAttempts adds steals with measured leads, from which runners' usual leads are estimated.
func (d *Data) AddAttempts(attempts []state.MeasuredAttempt) {
	d.attempts = append(d.attempts, attempts...)
}

// IsPlay reports whether the model counts p: a pitch, or a pitcher's pickoff throw.
func IsPlay(p *state.Play) bool { return p.Kind == state.Pitch || p.Kind == state.Pickoff }

// PlayID returns the Stats API's playId, or else an id made of the game, at-bat and number.
func PlayID(game *state.Game, p *state.Play) string {
	if p.ID != "" {
		return p.ID
	}
	return fmt.Sprintf("%s-%d-%d", game.ID, p.AtBat, p.Number)
}

// AddGame adds a finished regular-season game. It ignores any other game, and duplicates.
func (d *Data) AddGame(game *state.Game) {
	first := slices.IndexFunc(game.Plays, func(p state.Play) bool { return IsPlay(&p) })
	if game.Status != state.Final || !game.RegularSeason || first < 0 {
		d.skipped++
		return
	}
	identity := identityOf(game, game.Plays[first].Before)
	if d.seen[identity] {
		d.repeated++
		return
	}
	d.seen[identity] = true

	record := &gameRecord{gameIdentity: identity, season: game.Season, rules: game.Rules, final: game.Score(), boxScore: boxScoreOf(game)}
	for plays := game.Plays; len(plays) > 0; {
		n := playsInFirstHalf(plays)
		d.addHalf(record, game, plays[:n])
		plays = plays[n:]
	}
	// Cloning frees the spare capacity left by append.
	record.moves = slices.Clone(record.moves)
	record.rows = slices.Clone(record.rows)
	record.plateAppearances = slices.Clone(record.plateAppearances)
	d.games = append(d.games, record)
}

// identityOf returns a game's identity. It must not change, since model files store the result.
func identityOf(game *state.Game, opening state.Situation) gameIdentity {
	date := game.Date
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		// A game with no date is put in the middle of its season.
		date = fmt.Sprintf("%04d-07-01", min(max(game.Season, 0), 9999))
	}
	final := game.Score()
	hash := fnv.New32a()
	fmt.Fprint(hash, opening.Pitcher.ID, opening.Batter.ID, final.Away, final.Home)
	return gameIdentity{date: date, fingerprint: hash.Sum32()}
}

// playsInFirstHalf counts the plays up to the first change of sides.
func playsInFirstHalf(plays []state.Play) int {
	first := &plays[0].Before
	for i := range plays {
		if s := &plays[i].Before; s.Inning != first.Inning || s.Half != first.Half {
			return i
		}
	}
	return len(plays)
}

func (d *Data) addHalf(record *gameRecord, game *state.Game, plays []state.Play) {
	if half, whole := halfInningOf(game.Rules, plays); whole {
		record.halves = append(record.halves, half)
	}
	for i := range plays {
		play := &plays[i]
		if !IsPlay(play) {
			continue
		}
		record.moves = append(record.moves, d.intern(moveOf(play)))
		countDoubleSteal(&record.doubleSteals, play)

		s := &play.Before
		startsAppearance := !record.continuesPlateAppearance(s)
		if startsAppearance {
			record.plateAppearances = append(record.plateAppearances, newPlateAppearance(game.Rules, play, plays))
		}
		if play.EndsPlateAppearance {
			record.plateAppearances[len(record.plateAppearances)-1].ending = batting.ResultOf(play)
		}

		r, described := rowOf(play)
		if described {
			r.lead = d.leadOn(game, play)
			r.plateAppearance = int32(len(record.plateAppearances) - 1)
			record.rows = append(record.rows, r)
		}
		if described || startsAppearance {
			d.addPlayers(game, s)
		}
	}
}

// leadOn returns the lead measured on a play, or noLead. Only leads with a runner alone on first
// are used.
func (d *Data) leadOn(game *state.Game, play *state.Play) float32 {
	if d.leads == nil || !policy.SpotOf(play.Before).Decides() {
		return noLead
	}
	lead, measured := d.leads[strings.ToLower(PlayID(game, play))]
	if !measured {
		return noLead
	}
	return float32(lead)
}

// addPlayers records the names and hands of a situation's players. Of two spellings or hands it
// keeps the one that sorts last, which favours accents and does not depend on the order of the
// files.
func (d *Data) addPlayers(game *state.Game, s *state.Situation) {
	for _, p := range [...]state.Player{s.Batter, s.Pitcher, s.Catcher, s.First, s.Second, s.Third} {
		if p.ID == 0 {
			continue
		}
		if name, seen := d.names[p.ID]; !seen || p.Name > name {
			// Without the copy, the name would pin its whole file in memory.
			d.names[p.ID] = strings.Clone(p.Name)
		}
		known := d.hands[p.ID]
		given := game.Hands[p.ID]
		if given != known {
			d.hands[p.ID] = state.Hands{Throws: max(known.Throws, given.Throws), Bats: max(known.Bats, given.Bats)}
		}
	}
}

// intern returns a move's index in d.moves, adding the move if it is new.
func (d *Data) intern(m move) int32 {
	id, ok := d.moveID[m]
	if !ok {
		id = int32(len(d.moves))
		d.moveID[m] = id
		d.moves = append(d.moves, m)
	}
	return id
}

// all returns the games by date, in an order that does not depend on the files'.
func (d *Data) all() sample {
	return slices.SortedFunc(slices.Values(d.games), func(a, b *gameRecord) int {
		return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.fingerprint, b.fingerprint))
	})
}

// sample is a list of games in date order.
type sample []*gameRecord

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

// splitSeason returns one season's games, and the rest.
func (s sample) splitSeason(season int) (in, out sample) {
	return s.split(func(_ int, game *gameRecord) bool { return game.season == season })
}

func (s sample) last() *gameRecord { return s[len(s)-1] }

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

// rows yields each row with its game.
func (s sample) rows(yield func(*gameRecord, *row) bool) {
	for _, game := range s {
		for i := range game.rows {
			if !yield(game, &game.rows[i]) {
				return
			}
		}
	}
}

// days yields each date's games.
func (s sample) days(yield func(sample) bool) {
	for len(s) > 0 {
		n := 1
		for n < len(s) && s[n].date == s[0].date {
			n++
		}
		if !yield(s[:n]) {
			return
		}
		s = s[n:]
	}
}

// inParallel calls each on every game concurrently, and concatenates the results in the games'
// order.
func inParallel[T any](games sample, each func(*gameRecord) []T) []T {
	parts := make([][]T, len(games))
	var work errgroup.Group
	work.SetLimit(runtime.GOMAXPROCS(0))
	for i, game := range games {
		work.Go(func() error {
			parts[i] = each(game)
			return nil
		})
	}
	// None of the work can fail.
	_ = work.Wait()
	return slices.Concat(parts...)
}
