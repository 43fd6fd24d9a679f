package journal

import (
	"cmp"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/internal/cue"
	"leadoff/internal/pregame"
	"leadoff/state"
	"leadoff/state/store"
)

// buildUpdate turns a draft into an update, complete but for its position and time.
func (j *Journal) buildUpdate(d draft, game *state.Game, history []*store.Update) store.Update {
	if d.situation != nil {
		d.situation = new(game.WithHands(*d.situation))
	}
	u := store.Update{
		Game:         game.ID,
		Status:       d.status,
		FeedTime:     game.AsOf.UTC(),
		Situation:    d.situation,
		Counsel:      j.advise(d, game),
		Strategy:     j.loggedStrategy(d.situation),
		NewStrategy:  d.newStrategy,
		Retracts:     d.retracts,
		TapID:        game.TapID,
		Scorekeeping: game.Scorekeeping,
		Score:        game.Score(),
		Info:         game.Info,
		Model:        j.model.ID(),
		ModelThrough: j.model.Through(),
	}
	if d.play != nil {
		u.Play = j.playRecord(d.play)
		u.Score = d.play.After.Score
		u.Alerts = alerts(&u, d, history)
	}
	if d.play != nil && d.play.Kind == state.PlayBall || u.NoAdvice == state.NotStarted {
		u.Notes = pregame.Notes(j.model, game)
	}
	// These come last because they read the other fields.
	u.Cues = cue.Find(j.model, &u, history)
	u.Caption = caption(&u, d.play)
	return u
}

// reasonForStatus gives the reason for no advice under each status in which no pitch is known
// to be coming.
var reasonForStatus = map[state.Status]state.Reason{
	state.Scheduled: state.NotStarted,
	state.Review:    state.UnderReview,
	state.Delayed:   state.PlayStopped,
	state.Suspended: state.PlayStopped,
	state.Postponed: state.NotPlayed,
	state.Cancelled: state.NotPlayed,
	state.Final:     state.GameOver,
	state.Unknown:   state.UnknownSituation,
}

// advise returns the advice for a draft, or the reason that there is none.
func (j *Journal) advise(d draft, game *state.Game) state.Counsel {
	if d.status == state.Scheduled && len(game.Plays) > 0 {
		// A suspended game is about to resume.
		return state.Counsel{NoAdvice: state.PlayStopped}
	}
	if reason, stopped := reasonForStatus[d.status]; stopped {
		return state.Counsel{NoAdvice: reason}
	}
	if d.situation == nil {
		return state.Counsel{NoAdvice: whyNoSituation(d, game)}
	}
	if err := d.situation.Check(game.Rules); err != nil {
		// Wrong advice is worse than none.
		return state.Counsel{NoAdvice: state.UnknownSituation}
	}
	book := j.book.Under(j.strategies[d.situation.Half])
	counsel := book.Advise(*d.situation)
	counsel.NextPitch = book.NextPitch(*d.situation)
	return counsel
}

// whyNoSituation returns the reason for no advice when a live draft has no situation.
func whyNoSituation(d draft, game *state.Game) state.Reason {
	play := d.play
	if play == nil {
		play = lastPlay(game)
	}
	switch {
	case play == nil:
		return state.UnknownSituation
	case play.EndsGame:
		return state.GameOver
	default:
		return state.PlayInProgress
	}
}

// lastPlay returns a game's last play, or nil if it has none.
func lastPlay(game *state.Game) *state.Play {
	if len(game.Plays) == 0 {
		return nil
	}
	return &game.Plays[len(game.Plays)-1]
}

// winAddedDecimals keeps a hundredth of a point of win chance.
const winAddedDecimals = 4

// playRecord returns the parts of a play that the log stores.
func (j *Journal) playRecord(play *state.Play) *store.PlayRecord {
	listed := listedAt(play)
	record := &store.PlayRecord{
		Key:                 play.Key,
		ID:                  play.ID,
		Kind:                play.Kind,
		Text:                play.Text,
		Time:                play.Time.UTC(),
		Inning:              listed.Inning,
		Half:                listed.Half,
		Outs:                listed.Outs,
		Batter:              play.Before.Batter,
		Pitcher:             play.Before.Pitcher,
		Events:              play.Events,
		EndsPlateAppearance: play.EndsPlateAppearance,
		Going:               play.Going,
		Tap:                 play.Scoring,
	}
	if play.Kind.Disengages() {
		record.Runner = heldRunner(play)
	}
	if added, ok := j.model.WinAdded(j.rules, play); ok {
		record.WinAdded = new(scalar.Round(added, winAddedDecimals))
	} else if moves := pickoffMoves(play); len(moves) > 0 {
		after := play.Before
		after.Apply(moves...)
		added := j.model.WinChance(j.rules, after) - j.model.WinChance(j.rules, play.Before)
		record.PickoffWinAdded = new(scalar.Round(added, winAddedDecimals))
	}
	return record
}

// pickoffMoves returns the moves that a play's pickoffs, or its forced balk, made by themselves.
func pickoffMoves(play *state.Play) []state.Move {
	var moves []state.Move
	for _, event := range play.Events {
		switch event.Kind {
		case state.ForcedBalk:
			return play.Before.Advance(1)
		case state.PickedOff:
			moves = append(moves, state.Move{Runner: event.Runner, From: event.From, Out: true})
		}
	}
	return moves
}

// listedAt returns the situation whose inning, half and outs a play is listed under.
func listedAt(play *state.Play) state.Situation {
	s := play.Before
	switch tap := play.Scoring; {
	case tap == nil:
	case tap.SetAside != "" && tap.Origin != nil:
		s.Inning = tap.Origin.Inning
		s.Half = tap.Origin.Half
	case tap.SetAside == "" && (tap.Action == "pick" || tap.Action == "set"):
		if next := play.Settled(); next != nil && (next.Inning != s.Inning || next.Half != s.Half) {
			s = *next
		}
	}
	return s
}

// heldRunner returns the runner that a throw or a step-off was meant to hold. A step-off has
// no target, so it counts against the runner who could steal, or else the one on third.
func heldRunner(play *state.Play) state.Player {
	s := play.Before
	return cmp.Or(s.Runner(play.Target), s.Runner(s.Bases().Stealer()), s.Third)
}
