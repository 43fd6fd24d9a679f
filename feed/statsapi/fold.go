package statsapi

import (
	"cmp"
	"slices"
	"time"

	"leadoff/state"
)

// folder walks a document's events in order. It never reads the linescore,
// which still shows the old count after a finished play.
type folder struct {
	rules   state.Rules
	names   directory
	lineups sides[lineup]
	now     state.Situation
	plays   []state.Play
}

// fold returns the plays, and whether the last one still awaits its result.
func fold(doc *document, game *state.Game, names directory) (plays []state.Play, pending bool) {
	atBats := doc.LiveData.Plays.AllPlays
	if len(atBats) == 0 {
		return nil, false
	}
	box, probable := &doc.LiveData.Boxscore.Teams, &doc.GameData.ProbablePitchers
	f := folder{rules: game.Rules, names: names, plays: make([]state.Play, 0, 5*len(atBats))}
	f.lineups.Away = startingLineup(&box.Away, probable.Away, names)
	f.lineups.Home = startingLineup(&box.Home, probable.Home, names)
	f.changeSides(state.Situation{Inning: 1, Half: state.Top})
	f.plays = append(f.plays, state.Play{Kind: state.PlayBall, Text: "Play ball.", Before: f.now, After: f.now})
	f.pass()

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
		f.plays[0].Time = f.plays[1].Time.Add(-windUp)
	}
	return f.plays, pending
}

// windUp dates "play ball", which the feed does not: so long before the first pitch.
const windUp = 10 * time.Second

func (f *folder) last() *state.Play { return &f.plays[len(f.plays)-1] }

// pass notes that the game has been in the present situation.
func (f *folder) pass() {
	play := f.last()
	if settled := play.Settled(); settled == nil || *settled != f.now {
		play.Next = append(play.Next, f.now)
	}
}

func (f *folder) changeSides(start state.Situation) {
	batting, fielding := f.lineups.batting(start.Half), f.lineups.fielding(start.Half)
	f.now = start
	f.now.Pitcher = fielding.pitcher
	f.now.Catcher = fielding.catcher
	f.seatBatter(batting.order[batting.dueUp])
}

// atBat folds one at-bat, and reports whether it stops on a pitch that ended
// it with no result given yet.
func (f *folder) atBat(index int, ab *atBat, complete bool) (pending bool) {
	f.stepIn(ab, complete)
	batterMoved := false
	for i := range ab.PlayEvents {
		e := &ab.PlayEvents[i]
		if kind, isPlay := e.kind(); isPlay {
			f.open(index, i, kind, e)
			pending = e.endsPlateAppearance() && !kind.Disengages() // a pitcher who throws over is still facing the batter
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
			f.pass()
		}
	}
	if !complete && f.now.Outs < 3 {
		return pending
	}
	if len(ab.PlayEvents) == 0 {
		batterMoved = f.moveRunners(ab.Runners)
	}
	f.finish(ab, batterMoved)
	return false
}

// stepIn starts an at-bat. Its matchup names whoever finishes it, so it is
// believed only where no substitution comes in between. A pitcher who has been
// pitching is not replaced on its word alone until the at-bat is complete.
func (f *folder) stepIn(ab *atBat, complete bool) {
	if f.now.Inning != ab.About.Inning || f.now.Half != ab.About.HalfInning {
		f.changeSides(state.Situation{Inning: ab.About.Inning, Half: ab.About.HalfInning, Score: f.now.Score})
	}
	if !ab.brings(pinchHitterCode) || f.now.Batter.IsZero() {
		f.seatBatter(cmp.Or(f.names.player(ab.Matchup.Batter), f.now.Batter))
	}
	pitching := func(p state.Play) bool { return p.Kind == state.Pitch && p.Before.Pitcher == f.now.Pitcher }
	if !ab.brings(pitcherCode) && (complete || !slices.ContainsFunc(f.plays, pitching)) {
		f.now.Pitcher = cmp.Or(f.names.player(ab.Matchup.Pitcher), f.now.Pitcher)
		f.lineups.fielding(f.now.Half).pitcher = f.now.Pitcher
	}
	f.pass()
}

// open starts a play, and applies what it does to the count and the disengagements.
func (f *folder) open(atBat, index int, kind state.Kind, e *event) {
	f.now.Outs = min(f.now.Outs, 2) // a play after a third out is the feed's slip
	f.pass()
	play := state.Play{
		Key: state.Key{AtBat: atBat, Number: 1}, Kind: kind, ID: e.PlayID, Index: index,
		Time: instant(cmp.Or(e.EndTime, e.StartTime)), Text: e.Details.Description,
		Going: e.Details.RunnerGoing, Before: f.now,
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
	// The feed's number is trusted over a count of rows, since an attempt can
	// be logged twice. An absent number never means zero.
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
func (f *folder) moveRunners(rows []runnerRow) (batterMoved bool) {
	var moves []state.Move
	for _, row := range rows {
		runner := f.names.player(row.Details.Runner)
		i := slices.IndexFunc(moves, func(m state.Move) bool { return m.Runner.Is(runner) })
		if i < 0 {
			from := f.now.BaseOf(runner)
			i, moves = len(moves), append(moves, state.Move{Runner: runner, From: from, To: from})
			batterMoved = batterMoved || from == state.Plate
		}
		move := &moves[i]
		move.To = max(move.To, baseNamed(row.Movement.End))
		move.Out = move.Out || row.Movement.IsOut
		if event, ok := row.event(); ok && move.From != state.Plate {
			event.Runner = runner
			// A runner may steal two bases on one play, and only the row tells the second from the first.
			event.From = cmp.Or(event.From, move.From)
			f.note(event)
		}
	}
	f.now.Apply(moves...)
	return batterMoved
}

// note adds an event to the last play, unless another row has told of it.
func (f *folder) note(event state.Event) {
	if play := f.last(); !play.Has(event.Kind, event.From) {
		play.Events = append(play.Events, event)
	}
}

// finish closes an at-bat, which can end with the batter still up when a
// runner makes the third out.
func (f *folder) finish(ab *atBat, batterMoved bool) {
	if result := ab.Result; ab.About.IsComplete && result.AwayScore != nil && result.HomeScore != nil {
		f.now.Score = state.Score{Away: *result.AwayScore, Home: *result.HomeScore}
	}
	batting := f.lineups.batting(f.now.Half)
	if batterMoved {
		batting.batted(f.now.Batter)
	}
	f.now.NextBatter(batting.order[batting.dueUp])
	f.seatBatter(f.now.Batter)
	play := f.last()
	play.After, play.EndsPlateAppearance = f.now, batterMoved
	play.Text = cmp.Or(ab.Result.Description, play.Text)
	if f.now.Outs >= 3 {
		f.changeSides(f.now.NextHalf())
	}
	f.pass()
}
