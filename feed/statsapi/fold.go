package statsapi

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"leadoff/state"
)

// foldState builds the plays as it walks a document's events in order. It never reads the
// linescore, which still shows the old count after a finished play.
type foldState struct {
	rules   state.Rules
	names   playerNames
	lineups sides[lineup]
	now     state.Situation
	plays   []state.Play
}

// fold returns a document's plays, and whether the last one is still waiting for its result.
func fold(doc *document, game *state.Game, names playerNames) (plays []state.Play, pending bool) {
	atBats := doc.LiveData.Plays.AllPlays
	if len(atBats) == 0 {
		return nil, false
	}
	box := &doc.LiveData.Boxscore.Teams
	probable := &doc.GameData.ProbablePitchers
	f := foldState{rules: game.Rules, names: names, plays: make([]state.Play, 0, 5*len(atBats))}
	f.lineups.Away = startingLineup(&box.Away, probable.Away, names)
	f.lineups.Home = startingLineup(&box.Home, probable.Home, names)
	f.changeSides(state.Situation{Inning: 1, Half: state.Top})
	f.plays = append(f.plays, state.Play{Kind: state.PlayBall, Text: "Play ball.", Before: f.now, After: f.now})
	f.recordSituation()

	for i, ab := range atBats {
		last := i == len(atBats)-1
		pending = f.atBat(i, ab, ab.About.IsComplete || !last)
	}
	if final := f.last(); pending {
		final.Next = nil
	} else {
		final.EndsGame = f.rules.Decided(final.After)
	}
	f.plays[0].Time = game.Start
	if len(f.plays) > 1 {
		f.plays[0].Time = f.plays[1].Time.Add(-playBallLead)
	}
	return f.plays, pending
}

// playBallLead is how long before the first play PlayBall is timed. The feed gives it no time.
const playBallLead = 10 * time.Second

func (f *foldState) last() *state.Play { return &f.plays[len(f.plays)-1] }

// recordSituation adds the current situation to the last play's Next, unless it is unchanged.
func (f *foldState) recordSituation() {
	play := f.last()
	if settled := play.Settled(); settled == nil || *settled != f.now {
		play.Next = append(play.Next, f.now)
	}
}

func (f *foldState) changeSides(start state.Situation) {
	batting, fielding := f.lineups.batting(start.Half), f.lineups.fielding(start.Half)
	f.now = start
	f.now.Pitcher = fielding.pitcher
	f.now.Catcher = fielding.catcher
	f.setBatter(batting.order[batting.dueUp])
}

// atBat folds one at-bat. It reports whether the at-bat's last pitch has ended it, but the feed
// has not yet given the result.
func (f *foldState) atBat(index int, ab *atBat, complete bool) (pending bool) {
	f.startAtBat(ab, complete)
	batterMoved := false
	for i := range ab.PlayEvents {
		e := &ab.PlayEvents[i]
		if kind, isPlay := e.kind(); isPlay {
			f.startPlay(index, i, kind, e)
			// A pitcher who throws over is still facing the batter, whatever the count says.
			pending = e.endsPlateAppearance() && !kind.Disengages()
		} else {
			f.substitute(e)
		}
		rows := ab.runnersAt(i)
		if len(rows) > 0 {
			batterMoved = f.moveRunners(rows) || batterMoved
			if e.Type == "action" {
				f.last().Text = cmp.Or(e.Details.Description, f.last().Text)
			}
			f.last().After = f.now
		}
		if !pending && f.now.Outs < 3 {
			f.recordSituation()
		}
	}
	if !complete && f.now.Outs < 3 {
		return pending
	}
	if len(ab.PlayEvents) == 0 {
		batterMoved = f.moveRunners(ab.Runners)
	}
	f.finishAtBat(ab, batterMoved)
	return false
}

// startAtBat sets the half-inning, the batter and the pitcher for an at-bat.
func (f *foldState) startAtBat(ab *atBat, complete bool) {
	if f.now.Inning != ab.About.Inning || f.now.Half != ab.About.HalfInning {
		f.changeSides(state.Situation{Inning: ab.About.Inning, Half: ab.About.HalfInning, Score: f.now.Score})
	}
	// The matchup names the players who finish the at-bat, so it is used only if there is no
	// substitution on the way.
	if !ab.hasSubstitution(pinchHitterCode) || f.now.Batter.IsZero() {
		f.setBatter(cmp.Or(f.names.player(ab.Matchup.Batter), f.now.Batter))
	}
	// A pitcher who has thrown a pitch is replaced by the matchup alone only once the at-bat is complete.
	pitching := func(p state.Play) bool { return p.Kind == state.Pitch && p.Before.Pitcher == f.now.Pitcher }
	if !ab.hasSubstitution(pitcherCode) && (complete || !slices.ContainsFunc(f.plays, pitching)) {
		f.now.Pitcher = cmp.Or(f.names.player(ab.Matchup.Pitcher), f.now.Pitcher)
		f.lineups.fielding(f.now.Half).pitcher = f.now.Pitcher
	}
	f.recordSituation()
}

// startPlay appends a play, and applies its effect on the count and the disengagements.
func (f *foldState) startPlay(atBat, index int, kind state.Kind, e *event) {
	// A play after the third out is a mistake in the feed, and no play may start with three outs.
	f.now.Outs = min(f.now.Outs, 2)
	f.recordSituation()
	play := state.Play{
		Key:    state.Key{AtBat: atBat, Number: 1},
		Kind:   kind,
		ID:     e.PlayID,
		Index:  index,
		Time:   parseTime(cmp.Or(e.EndTime, e.StartTime)),
		Text:   e.Details.Description,
		Going:  e.Details.RunnerGoing,
		Before: f.now,
	}
	if previous := f.last(); previous.AtBat == atBat {
		play.Number = previous.Number + 1
	}
	if play.Time.Before(f.last().Time) {
		play.Time = f.last().Time
	}
	switch kind {
	case state.Pitch:
		play.Call = e.call()
	case state.Pickoff:
		play.Target = baseNamed(e.Details.Code + "B")
	}
	if e.Count != nil && (kind == state.Pitch || kind == state.Automatic) {
		f.now.SetCount(e.Count.Balls, e.Count.Strikes)
	}
	// Prefer the feed's number to counting events, since one attempt can be logged twice. A missing
	// number does not mean zero.
	if number := e.Details.DisengagementNum; kind.Disengages() && number != nil {
		f.rules.Charge(&f.now, *number)
	} else if kind.Disengages() {
		f.rules.Charge(&f.now, f.now.Disengagements+1)
	} else if kind == state.Pitch && number != nil {
		f.rules.Charge(&f.now, max(*number, f.now.Disengagements))
	}
	play.After = f.now
	f.plays = append(f.plays, play)
}

// moveRunners applies one event's rows, of which a runner may have several,
// and reports whether the batter was among them.
func (f *foldState) moveRunners(rows []runnerRow) (batterMoved bool) {
	var moves []state.Move
	for _, row := range rows {
		runner := f.names.player(row.Details.Runner)
		i := slices.IndexFunc(moves, func(m state.Move) bool { return m.Runner.Is(runner) })
		if i < 0 {
			from := f.now.BaseOf(runner)
			i = len(moves)
			moves = append(moves, state.Move{Runner: runner, From: from, To: from})
			batterMoved = batterMoved || from == state.Plate
		}
		move := &moves[i]
		move.To = max(move.To, baseNamed(row.Movement.End))
		move.Out = move.Out || row.Movement.IsOut
		if event, ok := row.event(); ok && move.From != state.Plate {
			event.Runner = runner
			// A runner may steal two bases on one play, so prefer the base that the row names.
			event.From = cmp.Or(event.From, move.From)
			f.addEvent(event)
		}
	}
	f.now.Apply(moves...)
	return batterMoved
}

// addEvent adds an event to the last play, unless another row has already added it.
func (f *foldState) addEvent(event state.Event) {
	if play := f.last(); !play.Has(event.Kind, event.From) {
		play.Events = append(play.Events, event)
	}
}

// finishAtBat ends an at-bat. The batter may still be up, if a runner made the third out.
func (f *foldState) finishAtBat(ab *atBat, batterMoved bool) {
	if result := ab.Result; ab.About.IsComplete && result.AwayScore != nil && result.HomeScore != nil {
		f.now.Score = state.Score{Away: *result.AwayScore, Home: *result.HomeScore}
	}
	batting := f.lineups.batting(f.now.Half)
	if batterMoved {
		batting.advancePast(f.now.Batter)
	}
	f.now.NextBatter(batting.order[batting.dueUp])
	f.setBatter(f.now.Batter)
	play := f.last()
	play.After = f.now
	play.EndsPlateAppearance = batterMoved
	play.Text = cmp.Or(ab.Result.Description, play.Text)
	if f.now.Outs >= 3 {
		f.changeSides(f.now.NextHalf())
	}
	f.recordSituation()
}

// lineup is who is in the game for one side, at the current point in the fold.
type lineup struct {
	order            [9]state.Player
	dueUp            int
	pitcher, catcher state.Player
}

func startingLineup(box *boxTeam, probable person, names playerNames) lineup {
	l := lineup{pitcher: names.player(box.starter(probable))}
	for _, p := range box.Players {
		// The lowest id wins a tie, so that the fold does not depend on map order.
		keep := func(place *state.Player) {
			if place.IsZero() || p.Person.ID < place.ID {
				*place = names.player(p.Person)
			}
		}
		if slot, starter := battingSlot(p.BattingOrder); starter {
			keep(&l.order[slot])
		}
		if p.startsAt(catcherCode) {
			keep(&l.catcher)
		}
	}
	return l
}

// advancePast makes the hitter after this batter due up.
func (l *lineup) advancePast(batter state.Player) {
	l.dueUp = (l.placeOf(batter) + 1) % len(l.order)
}

// placeOf returns a batter's index in the order. If he is not in it, as when the feed has yet to
// say whom he replaces, it returns the index that is due up.
func (l *lineup) placeOf(batter state.Player) int {
	if place := slices.IndexFunc(l.order[:], batter.Is); place >= 0 {
		return place
	}
	return l.dueUp
}

// setBatter sets the batter and the hitters on deck.
func (f *foldState) setBatter(batter state.Player) {
	batting := f.lineups.batting(f.now.Half)
	f.now.Batter = batter
	f.now.OnDeck = state.LineupAfter(batting.order[:], batting.placeOf(batter))
}

// substitute applies an event that puts a player into the game or moves him.
// Pinch runners and the extra-innings runner appear nowhere else.
func (f *foldState) substitute(e *event) {
	player := f.names.player(e.Player)
	if player.IsZero() {
		return
	}
	if e.Details.EventType == "runner_placed" {
		f.now.Place(state.Base(cmp.Or(e.Base, 2)), player)
		return
	}
	side := f.lineups.fielding(f.now.Half)
	if e.Details.EventType == "offensive_substitution" {
		side = f.lineups.batting(f.now.Half)
	}
	switch e.Position.Code {
	case pitcherCode:
		side.pitcher, f.now.Pitcher = player, player
	case catcherCode:
		side.catcher, f.now.Catcher = player, player
	case pinchHitterCode:
		f.now.Batter = player
	case pinchRunnerCode:
		f.now.Place(cmp.Or(f.now.BaseOf(f.names.player(e.ReplacedPlayer)), state.Base(e.Base)), player)
	}
	if slot, _ := battingSlot(e.BattingOrder); slot >= 0 {
		side.order[slot] = player
	}
	// Refresh the hitters on deck, since a substitute such as a pinch runner changes the order.
	f.setBatter(f.now.Batter)
}

// hasSubstitution reports whether the at-bat has an event that puts a player at a position.
func (ab *atBat) hasSubstitution(code string) bool {
	return slices.ContainsFunc(ab.PlayEvents, func(e event) bool { return e.Position.Code == code })
}

// runnersAt returns the runner rows for event i. Rows that name no event belong to the last one.
func (ab *atBat) runnersAt(i int) []runnerRow {
	var rows []runnerRow
	last := len(ab.PlayEvents) - 1
	for _, row := range ab.Runners {
		index := last
		if at := row.Details.PlayIndex; at != nil && *at >= 0 && (*at <= last || !ab.About.IsComplete) {
			index = *at
		}
		if index == i {
			rows = append(rows, row)
		}
	}
	return rows
}

func (e *event) kind() (kind state.Kind, isPlay bool) {
	switch e.Type {
	case "pitch":
		return state.Pitch, true
	case "stepoff":
		return state.StepOff, true
	case "pickoff":
		if e.Details.FromCatcher || strings.HasPrefix(e.Details.Code, "+") {
			return state.CatcherThrow, true
		}
		return state.Pickoff, true
	case "no_pitch":
		if e.Details.Code == "N" {
			return state.NoPitch, true
		}
		return state.Automatic, true
	default:
		return "", false
	}
}

func (e *event) call() state.Call {
	switch e.Details.Code {
	case "X", "D", "E", "H", "J", "Y", "Z":
		return state.InPlay
	case "B", "*B", "I", "P", "V":
		return state.Ball
	case "F", "L", "R":
		return state.Foul
	default:
		return state.Strike
	}
}

func (e *event) endsPlateAppearance() bool {
	return e.Details.IsInPlay || e.Type == "pitch" && e.call() == state.InPlay ||
		e.Count != nil && (e.Count.Balls > 3 || e.Count.Strikes > 2)
}

// event returns the row's running-game event as the box score counts it, if it has one. The caller
// fills in the runner, and his starting base if the row does not name it.
func (row *runnerRow) event() (state.Event, bool) {
	kind := row.ownEventType()
	isOut := row.Movement.IsOut
	// A runner who moves up while another is thrown out has the other's eventType, but his own
	// movementReason.
	isNamed := row.Details.MovementReason == "r_"+kind
	movedUp := strings.HasPrefix(row.Details.MovementReason, "r_adv")

	switch {
	case strings.HasPrefix(kind, "stolen_base"):
		return state.Event{Kind: state.Steal, From: baseLeft(kind)}, !isOut && !movedUp
	case strings.HasPrefix(kind, "pickoff_caught_stealing") && isOut:
		return state.Event{Kind: state.PickedOff, From: baseLeft(kind), Going: true}, true
	case strings.Contains(kind, "caught_stealing"):
		return state.Event{Kind: state.CaughtStealing, From: baseLeft(kind), SafeOnError: !isOut}, isOut || isNamed
	case strings.HasPrefix(kind, "pickoff"):
		return state.Event{Kind: state.PickedOff}, isOut
	case kind == "balk":
		return state.Event{Kind: state.Balk}, true
	case kind == "forced_balk":
		return state.Event{Kind: state.ForcedBalk}, true
	default:
		return state.Event{}, false
	}
}

// ownEventType returns the movementReason if it names a steal attempt, and otherwise the
// eventType, which may describe the whole play.
func (row *runnerRow) ownEventType() string {
	reason := strings.TrimPrefix(row.Details.MovementReason, "r_")
	if strings.Contains(reason, "stolen_base") || strings.Contains(reason, "caught_stealing") {
		return reason
	}
	return row.Details.EventType
}

// baseLeft returns the base that a runner left, given an event type such as "stolen_base_2b". It
// returns state.Plate if the type names no base.
func baseLeft(eventType string) state.Base {
	switch {
	case strings.HasSuffix(eventType, "_2b"):
		return state.First
	case strings.HasSuffix(eventType, "_3b"):
		return state.Second
	case strings.HasSuffix(eventType, "_home"):
		return state.Third
	default:
		return state.Plate
	}
}

func baseNamed(name string) state.Base {
	switch name {
	case "1B":
		return state.First
	case "2B":
		return state.Second
	case "3B":
		return state.Third
	case "score":
		return state.Home
	default:
		return state.Plate
	}
}
