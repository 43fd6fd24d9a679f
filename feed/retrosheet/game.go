package retrosheet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"leadoff/state"
)

// The teams, as records number them.
const (
	visitors = 0
	hosts    = 1
)

// scoresheet follows one game record by record.
type scoresheet struct {
	game    *state.Game
	header  header
	ids     Crosswalk
	players map[string]state.Player
	sides   [2]side // visitors, hosts
	// batsFirst is the team that bats in the top of each inning.
	batsFirst int

	now     state.Situation
	placed  [state.Home]state.Player // by radj, for the half-inning about to start
	atBat   int
	entered entered
	first   int // index of this plate appearance's first play

	// unpitched is set once a plate appearance has ended without the pitch that ended it.
	unpitched bool
	// summed is set once the data records that close a game have been seen.
	summed bool
}

type side struct {
	// order is by batting slot. Slot 0 is for a pitcher who does not bat.
	order            [10]state.Player
	pitcher, catcher state.Player
}

// after knows of nobody behind a batter who is not in the order.
func (s *side) after(batter state.Player) state.Lineup {
	hitters := s.order[1:]
	place := slices.IndexFunc(hitters, batter.Is)
	if place < 0 {
		return state.Lineup{}
	}
	return state.LineupAfter(hitters, place)
}

func newScoresheet(file, id string, ids Crosswalk) *scoresheet {
	return &scoresheet{
		game:    &state.Game{ID: id, Status: state.Final, Plays: make([]state.Play, 0, 384)},
		header:  header{file: file},
		ids:     ids,
		players: map[string]state.Player{},
	}
}

// complete allows for games that rain ended, which only their data records vouch for.
func (s *scoresheet) complete() bool {
	return len(s.game.Plays) > 0 && (s.summed || s.game.Rules.Decided(s.now))
}

var fieldCounts = map[string]int{"info": 1, "start": 5, "sub": 5, "play": 6, "radj": 2}

func (s *scoresheet) record(kind string, fields []string) error {
	if want := fieldCounts[kind]; len(fields) < want {
		return fmt.Errorf("a %s record needs %d fields and has %d", kind, want+1, len(fields)+1)
	}
	switch kind {
	case "info":
		return s.info(fields[0], append(fields, "")[1])
	case "start", "sub":
		return s.enter(fields)
	case "play":
		return s.play(fields)
	case "radj":
		base, err := number("base", fields[1], 1, 3)
		if err == nil {
			s.placed[base] = s.player(fields[0])
		}
		return err
	case "data":
		s.summed = true
		return nil
	case "version", "badj", "padj", "ladj", "presadj":
		return nil
	default:
		return fmt.Errorf("unknown record type %.20q", kind)
	}
}

func number(name, text string, low, high int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < low || n > high {
		return 0, fmt.Errorf("%s %.20q is not a number from %d to %d", name, text, low, high)
	}
	return n, nil
}

func (s *scoresheet) player(retroID string) state.Player {
	if player, ok := s.players[retroID]; ok {
		return player
	}
	return s.ids.player(retroID, retroID)
}

// enter applies a start or sub record: id, name, team, batting slot, position.
func (s *scoresheet) enter(fields []string) error {
	team, teamErr := number("team", fields[2], visitors, hosts)
	slot, slotErr := number("batting slot", fields[3], 0, 9)
	position, positionErr := number("position", fields[4], 1, 12)
	if err := cmp.Or(teamErr, slotErr, positionErr); err != nil {
		return err
	}
	player, side := s.ids.player(fields[0], fields[1]), &s.sides[team]
	s.players[fields[0]] = player
	if replaced := side.order[slot]; slot > 0 && !replaced.IsZero() {
		s.now.Place(s.now.BaseOf(replaced), player)
		for base, runner := range s.placed {
			if runner.Is(replaced) {
				s.placed[base] = player
			}
		}
	}
	side.order[slot] = player
	switch position {
	case 1:
		side.pitcher = player
	case 2:
		side.catcher = player
	}
	return nil
}

// play applies a play record: inning, team, batter, count, pitches, event.
func (s *scoresheet) play(fields []string) error {
	inning, inningErr := number("inning", fields[0], 1, 99)
	team, teamErr := number("team", fields[1], visitors, hosts)
	if err := cmp.Or(inningErr, teamErr); err != nil {
		return err
	}
	if s.now.Inning == 0 {
		if err := s.begin(inning, team); err != nil {
			return err
		}
	}
	if err := s.reach(inning, s.halfOf(team)); err != nil {
		return err
	}
	for base, runner := range s.placed {
		if !runner.IsZero() && s.now.Outs < 3 {
			s.now.Place(state.Base(base), runner)
			s.placed[base] = state.Player{}
		}
	}
	fielding := &s.sides[1-team]
	s.now.Pitcher = fielding.pitcher
	s.now.Catcher = fielding.catcher
	s.now.Batter = s.player(fields[2])
	s.now.OnDeck = s.sides[team].after(s.now.Batter)

	deliveries, err := parsePitches(fields[4])
	if err != nil {
		return err
	}
	result, err := parseEvent(fields[5], s.now)
	if s.now.Outs >= 3 && !result.noPlay {
		return errors.New("a play comes after the third out")
	}
	if err != nil {
		return fmt.Errorf("event %.40q: %w", fields[5], err)
	}
	before := len(s.game.Plays)
	fresh := s.entered.add(deliveries)
	for _, d := range fresh {
		s.deliver(d)
	}
	if result.needsPitch() && !slices.ContainsFunc(fresh, delivery.isToBatter) {
		s.unpitched = true
	}
	if !result.noPlay {
		s.settle(result, fields[5], before)
	}
	return nil
}

func (s *scoresheet) halfOf(team int) state.Half {
	if team == s.batsFirst {
		return state.Top
	}
	return state.Bottom
}

// reach moves on to a half-inning, if the game is not in it already.
func (s *scoresheet) reach(inning int, half state.Half) error {
	switch {
	case s.now.Inning == inning && s.now.Half == half:
		return nil
	case s.now.Inning > 0 && s.now.Outs < 3:
		return fmt.Errorf("the %s of inning %d ends with %d outs", s.now.Half, s.now.Inning, s.now.Outs)
	case inning < s.now.Inning, inning == s.now.Inning && half == state.Top:
		return fmt.Errorf("the %s of inning %d comes after the %s of inning %d", half, inning, s.now.Half, s.now.Inning)
	}
	s.now = state.Situation{Inning: inning, Half: half, Score: s.now.Score}
	return nil
}

func (s *scoresheet) deliver(d delivery) {
	play := state.Play{
		Key:  state.Key{AtBat: s.atBat, Number: len(s.game.Plays) - s.first + 1},
		Kind: d.kind, Call: d.call, Target: d.target, Going: d.going, Before: s.now,
	}
	switch {
	case d.kind == state.Pickoff:
		s.game.Rules.Charge(&s.now, s.now.Disengagements+1)
	case d.call == state.Ball:
		s.now.SetCount(s.now.Balls+1, s.now.Strikes)
	case d.call == state.Strike, d.call == state.Foul:
		s.now.SetCount(s.now.Balls, s.now.Strikes+1)
	}
	play.After = s.now
	s.game.Plays = append(s.game.Plays, play)
}

// settle hangs a record's event on the last of its new plays, which start at
// index from. A catcher's throw after a pitch is part of that pitch.
func (s *scoresheet) settle(result event, text string, from int) {
	plays := s.game.Plays
	for len(plays) > from+1 && plays[len(plays)-1].Kind == state.CatcherThrow {
		plays = plays[:len(plays)-1]
	}
	s.game.Plays = plays
	if len(plays) == from {
		s.deliver(delivery{kind: state.NoPitch})
	}
	play := &s.game.Plays[len(s.game.Plays)-1]
	play.Text, play.Events, play.EndsPlateAppearance = text, result.events, result.endsPlateAppearance
	for i, e := range play.Events {
		if e.Kind == state.Balk && play.Kind == state.Pickoff && s.game.Rules.Exhausted(play.Before) {
			play.Events[i].Kind = state.ForcedBalk
		}
	}
	s.now.Apply(result.moves()...)
	if result.endsPlateAppearance || s.now.Outs >= 3 {
		s.now.NextBatter(state.Player{})
		s.atBat++
		s.entered = entered{}
		s.first = len(s.game.Plays)
	}
	play.After = s.now
}

// header is what is known of a game before its plays, beyond what a state.Game holds.
type header struct {
	file string
	// gameType and pitches are the info records of those names, or "" without them.
	gameType string
	pitches  string
}

// deniesPitches reports whether the game is said to have only counts, or not even those.
func (h header) deniesPitches() bool {
	return h.pitches == "none" || h.pitches == "count"
}

// info applies an info record.
func (s *scoresheet) info(key, value string) error {
	game := s.game
	switch key {
	case "visteam":
		game.Away = state.Team{Name: value, Abbreviation: value}
	case "hometeam":
		game.Home = state.Team{Name: value, Abbreviation: value}
	case "gametype":
		s.header.gameType = strings.ToLower(value)
	case "pitches":
		s.header.pitches = strings.ToLower(value)
	case "innings":
		innings, err := number("innings", value, 1, 9)
		game.Rules.Innings = innings
		return err
	case "date":
		date, err := time.Parse("2006/1/2", value)
		if err != nil {
			return fmt.Errorf("date %.20q is not YYYY/MM/DD", value)
		}
		game.Date, game.Season = date.Format(time.DateOnly), date.Year()
	}
	return nil
}

// begin settles the rules and the order of the sides, at the game's first play.
func (s *scoresheet) begin(inning, team int) error {
	game := s.game
	if game.Season == 0 {
		return errors.New("a play comes before the game's date")
	}
	game.RegularSeason = s.isRegularSeason()
	innings := game.Rules.Innings
	game.Rules = state.MLBRules(game.Season, !game.RegularSeason)
	game.Rules.Innings = cmp.Or(innings, game.Rules.Innings)

	// The plays tell what "info,htbf" does, and are there even where it is not.
	// To the rules and the score, the home side is the one that bats last.
	if inning == 1 && team == hosts {
		s.batsFirst = hosts
		game.Away, game.Home = game.Home, game.Away
	}
	return nil
}

// Retrosheet gives the extension .EVE to postseason and all-star files, and names them for their series.
var (
	seriesExtension = regexp.MustCompile(`(?i)\.eve(?:\.gz)?$`)
	seriesName      = regexp.MustCompile(`(?i)(?:^|[/\\ ])\d{4}(?:WS|AS|[AN]L(?:CS|D\d|WC|W\d))\b[^/\\:]*$`)
)

// isRegularSeason goes by the gametype. Older files have none, so there the file's name and the teams decide.
func (s *scoresheet) isRegularSeason() bool {
	if s.header.gameType != "" {
		return s.header.gameType == "regular"
	}
	isAllStars := s.game.Home.Abbreviation == "ALS" || s.game.Home.Abbreviation == "NLS"
	isSeries := seriesExtension.MatchString(s.header.file) || seriesName.MatchString(s.header.file)
	return !isAllStars && !isSeries
}
