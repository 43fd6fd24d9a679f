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

// gameParser builds one game from its records, in order.
type gameParser struct {
	game    *state.Game
	header  header
	ids     Crosswalk
	players map[string]state.Player
	sides   [2]side // visitors, hosts
	// batsFirst is the team that bats in the top of each inning.
	batsFirst int

	now    state.Situation
	placed [state.Home]state.Player // runners placed by radj records, for the next half-inning
	atBat  int
	seen   seenPitches
	first  int // index of this plate appearance's first play

	// missingPitch is set once a plate appearance has ended with no record of its last pitch.
	missingPitch bool
	// sawData is set once the data records that close a game have been seen.
	sawData bool
}

type side struct {
	// order is by batting slot. Slot 0 is for a pitcher who does not bat.
	order            [10]state.Player
	pitcher, catcher state.Player
}

// lineupAfter returns the hitters who follow a batter, or the zero Lineup if he is not in the order.
func (s *side) lineupAfter(batter state.Player) state.Lineup {
	hitters := s.order[1:]
	place := slices.IndexFunc(hitters, batter.Is)
	if place < 0 {
		return state.Lineup{}
	}
	return state.LineupAfter(hitters, place)
}

func newGameParser(file, id string, ids Crosswalk) *gameParser {
	return &gameParser{
		game:    &state.Game{ID: id, Status: state.Final, Plays: make([]state.Play, 0, 384)},
		header:  header{file: file},
		ids:     ids,
		players: map[string]state.Player{},
	}
}

// complete reports whether the whole game has been read. For a game ended early by rain, only the
// closing data records show that.
func (p *gameParser) complete() bool {
	return len(p.game.Plays) > 0 && (p.sawData || p.game.Rules.Decided(p.now))
}

// fieldCounts is the minimum number of fields in each type of record, after the type.
var fieldCounts = map[string]int{"info": 1, "start": 5, "sub": 5, "play": 6, "radj": 2}

// record applies one record, given its type and its other fields.
func (p *gameParser) record(kind string, fields []string) error {
	if want := fieldCounts[kind]; len(fields) < want {
		return fmt.Errorf("a %s record needs %d fields and has %d", kind, want+1, len(fields)+1)
	}
	switch kind {
	case "info":
		// An info record may have no value.
		return p.info(fields[0], append(fields, "")[1])
	case "start", "sub":
		return p.addPlayer(fields)
	case "play":
		return p.play(fields)
	case "radj":
		base, err := parseNumber("base", fields[1], 1, 3)
		if err == nil {
			p.placed[base] = p.player(fields[0])
		}
		return err
	case "data":
		p.sawData = true
		return nil
	case "version", "badj", "padj", "ladj", "presadj":
		return nil
	default:
		return fmt.Errorf("unknown record type %.20q", kind)
	}
}

func parseNumber(name, text string, low, high int) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < low || n > high {
		return 0, fmt.Errorf("%s %.20q is not a number from %d to %d", name, text, low, high)
	}
	return n, nil
}

func (p *gameParser) player(retroID string) state.Player {
	if player, ok := p.players[retroID]; ok {
		return player
	}
	return p.ids.player(retroID, retroID)
}

// addPlayer applies a start or sub record: id, name, team, batting slot, position.
func (p *gameParser) addPlayer(fields []string) error {
	team, teamErr := parseNumber("team", fields[2], visitors, hosts)
	slot, slotErr := parseNumber("batting slot", fields[3], 0, 9)
	position, positionErr := parseNumber("position", fields[4], 1, 12)
	if err := cmp.Or(teamErr, slotErr, positionErr); err != nil {
		return err
	}
	player := p.ids.player(fields[0], fields[1])
	side := &p.sides[team]
	p.players[fields[0]] = player
	if replaced := side.order[slot]; slot > 0 && !replaced.IsZero() {
		// If the replaced player is on base, or about to be placed there, this is a pinch runner.
		p.now.Place(p.now.BaseOf(replaced), player)
		for base, runner := range p.placed {
			if runner.Is(replaced) {
				p.placed[base] = player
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
func (p *gameParser) play(fields []string) error {
	inning, inningErr := parseNumber("inning", fields[0], 1, 99)
	team, teamErr := parseNumber("team", fields[1], visitors, hosts)
	if err := cmp.Or(inningErr, teamErr); err != nil {
		return err
	}
	if p.now.Inning == 0 {
		if err := p.begin(inning, team); err != nil {
			return err
		}
	}
	if err := p.advanceTo(inning, p.halfOf(team)); err != nil {
		return err
	}
	for base, runner := range p.placed {
		if !runner.IsZero() && p.now.Outs < 3 {
			p.now.Place(state.Base(base), runner)
			p.placed[base] = state.Player{}
		}
	}
	fielding := &p.sides[1-team]
	p.now.Pitcher = fielding.pitcher
	p.now.Catcher = fielding.catcher
	p.now.Batter = p.player(fields[2])
	p.now.OnDeck = p.sides[team].lineupAfter(p.now.Batter)

	deliveries, err := parsePitches(fields[4])
	if err != nil {
		return err
	}
	result, err := parseEvent(fields[5], p.now)
	// This comes before the parse error, which would only be a symptom of it.
	if p.now.Outs >= 3 && !result.noPlay {
		return errors.New("a play comes after the third out")
	}
	if err != nil {
		return fmt.Errorf("event %.40q: %w", fields[5], err)
	}
	before := len(p.game.Plays)
	unseen := p.seen.add(deliveries)
	for _, d := range unseen {
		p.addDelivery(d)
	}
	if result.needsPitch() && !slices.ContainsFunc(unseen, delivery.isToBatter) {
		p.missingPitch = true
	}
	if !result.noPlay {
		p.applyEvent(result, fields[5], before)
	}
	return nil
}

func (p *gameParser) halfOf(team int) state.Half {
	if team == p.batsFirst {
		return state.Top
	}
	return state.Bottom
}

// advanceTo starts a half-inning, unless the game is already in it.
func (p *gameParser) advanceTo(inning int, half state.Half) error {
	switch {
	case p.now.Inning == inning && p.now.Half == half:
		return nil
	case p.now.Inning > 0 && p.now.Outs < 3:
		return fmt.Errorf("the %s of inning %d ends with %d outs", p.now.Half, p.now.Inning, p.now.Outs)
	case inning < p.now.Inning, inning == p.now.Inning && half == state.Top:
		return fmt.Errorf("the %s of inning %d comes after the %s of inning %d", half, inning, p.now.Half, p.now.Inning)
	}
	p.now = state.Situation{Inning: inning, Half: half, Score: p.now.Score}
	return nil
}

// addDelivery appends a play for a pitch or a throw, and updates the count or the disengagements.
func (p *gameParser) addDelivery(d delivery) {
	play := state.Play{
		Key:    state.Key{AtBat: p.atBat, Number: len(p.game.Plays) - p.first + 1},
		Kind:   d.kind,
		Call:   d.call,
		Target: d.target,
		Going:  d.going,
		Before: p.now,
	}
	switch {
	case d.kind == state.Pickoff:
		p.game.Rules.Charge(&p.now, p.now.Disengagements+1)
	case d.call == state.Ball:
		p.now.SetCount(p.now.Balls+1, p.now.Strikes)
	case d.call == state.Strike, d.call == state.Foul:
		p.now.SetCount(p.now.Balls, p.now.Strikes+1)
	}
	play.After = p.now
	p.game.Plays = append(p.game.Plays, play)
}

// applyEvent attaches a record's event to the last of its new plays, which start at index from. A
// catcher's throw after a pitch counts as part of that pitch.
func (p *gameParser) applyEvent(result event, text string, from int) {
	plays := p.game.Plays
	for len(plays) > from+1 && plays[len(plays)-1].Kind == state.CatcherThrow {
		plays = plays[:len(plays)-1]
	}
	p.game.Plays = plays
	if len(plays) == from {
		p.addDelivery(delivery{kind: state.NoPitch})
	}
	play := &p.game.Plays[len(p.game.Plays)-1]
	play.Text = text
	play.Events = result.events
	play.EndsPlateAppearance = result.endsPlateAppearance
	for i, e := range play.Events {
		if e.Kind == state.Balk && play.Kind == state.Pickoff && p.game.Rules.Exhausted(play.Before) {
			play.Events[i].Kind = state.ForcedBalk
		}
	}
	p.now.Apply(result.moves()...)
	if result.endsPlateAppearance || p.now.Outs >= 3 {
		p.now.NextBatter(state.Player{})
		p.atBat++
		p.seen = seenPitches{}
		p.first = len(p.game.Plays)
	}
	play.After = p.now
}

// header holds the details of a game that a state.Game has no field for.
type header struct {
	file string
	// gameType and pitches are the info records of those names, or "" without them.
	gameType string
	pitches  string
}

// saysNoPitches reports whether the game's "pitches" record says that it has no pitch sequences.
func (h header) saysNoPitches() bool {
	return h.pitches == "none" || h.pitches == "count"
}

// info applies an info record.
func (p *gameParser) info(key, value string) error {
	game := p.game
	switch key {
	case "visteam":
		game.Away = state.Team{Name: value, Abbreviation: value}
	case "hometeam":
		game.Home = state.Team{Name: value, Abbreviation: value}
	case "gametype":
		p.header.gameType = strings.ToLower(value)
	case "pitches":
		p.header.pitches = strings.ToLower(value)
	case "innings":
		innings, err := parseNumber("innings", value, 1, 9)
		game.Rules.Innings = innings
		return err
	case "date":
		date, err := time.Parse("2006/1/2", value)
		if err != nil {
			return fmt.Errorf("date %.20q is not YYYY/MM/DD", value)
		}
		game.Date = date.Format(time.DateOnly)
		game.Season = date.Year()
	}
	return nil
}

// begin sets the rules and which side bats first, at the game's first play.
func (p *gameParser) begin(inning, team int) error {
	game := p.game
	if game.Season == 0 {
		return errors.New("a play comes before the game's date")
	}
	game.RegularSeason = p.isRegularSeason()
	innings := game.Rules.Innings
	game.Rules = state.MLBRules(game.Season, !game.RegularSeason)
	game.Rules.Innings = cmp.Or(innings, game.Rules.Innings)

	// Use the first play rather than "info,htbf" (home team bats first), which may be missing. The
	// rules and the score treat the side that bats last as the home side.
	if inning == 1 && team == hosts {
		p.batsFirst = hosts
		game.Away, game.Home = game.Home, game.Away
	}
	return nil
}

// Retrosheet gives the extension .EVE to postseason and all-star files, and names them for their series.
var (
	seriesExtension = regexp.MustCompile(`(?i)\.eve(?:\.gz)?$`)
	seriesName      = regexp.MustCompile(`(?i)(?:^|[/\\ ])\d{4}(?:WS|AS|[AN]L(?:CS|D\d|WC|W\d))\b[^/\\:]*$`)
)

// isRegularSeason reports whether the game is a regular-season one. Older files have no gametype,
// so there it uses the file's name and the teams.
func (p *gameParser) isRegularSeason() bool {
	if p.header.gameType != "" {
		return p.header.gameType == "regular"
	}
	isAllStars := p.game.Home.Abbreviation == "ALS" || p.game.Home.Abbreviation == "NLS"
	isSeries := seriesExtension.MatchString(p.header.file) || seriesName.MatchString(p.header.file)
	return !isAllStars && !isSeries
}
