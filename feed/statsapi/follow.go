package statsapi

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"leadoff/feed/internal/remote"
	"leadoff/state"
)

const (
	// Retries begin at about firstRetry and slow to about slowestRetry. A faster pace shortens both.
	firstRetry   = time.Second
	slowestRetry = 30 * time.Second
	// deliveryTime is long enough for an answer's update to have reached the clients.
	deliveryTime = 50 * time.Millisecond
	// endsInARow is how many answers must say that a game has ended when its plays
	// do not. At the usual pace they outlast anything that a cache holds.
	endsInARow = 6
)

// Recorder keeps an answer as it came. The timecode is the one that a patch
// was asked for from, and "" for a request for the whole document.
type Recorder func(body []byte, timecode string, arrived time.Time)

// follower keeps up with one game. It belongs to one goroutine.
type follower struct {
	client  *Client
	mirror  Mirror
	leaps   leapCheck
	record  Recorder
	deliver func(state.Answer)
	logger  *slog.Logger

	// game is that of the latest good answer, and nil before the first.
	game *state.Game
	// ends is how many good answers in a row have said that the game has officially ended.
	ends int
	// patchesLeft is how many more polls may ask for a patch before one loads the whole document.
	patchesLeft int
	// noPatchesUntil is set when the server turns out to have no diffPatch route.
	noPatchesUntil time.Time

	// A lost notice is silent, so polls keep their own time whatever notices come between.
	nextPoll *time.Timer
	retry    remote.Backoff
	// retrying is set from a poll that fails until one succeeds.
	retrying bool
}

// Follow delivers a game's good answers until it is officially over or ctx ends.
// It logs the bad ones and tries again, however long that takes. record may be nil.
func (c *Client) Follow(ctx context.Context, pk string, record Recorder, deliver func(state.Answer)) error {
	logger := c.Logger.With("game", pk)
	f := &follower{
		client:   c,
		mirror:   Mirror{GamePk: pk, Limit: c.Limit},
		leaps:    leapCheck{logger: logger},
		record:   record,
		deliver:  deliver,
		logger:   logger,
		nextPoll: time.NewTimer(0),
	}
	defer f.nextPoll.Stop()
	f.retry = remote.NewBackoff(min(f.pace(), firstRetry), min(10*f.pace(), slowestRetry))
	return f.run(ctx)
}

func (f *follower) run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer cancel()

	listener := newListener(f.client.PushURL, f.mirror.GamePk, f.logger)
	startListening := sync.OnceFunc(func() {
		helpers.Go(func() { listener.run(ctx) })
	})

	// A notice is answered by a goroutine of its own, one at a time, so that no poll waits for the push host.
	notices := listener.notices
	prompted := make(chan promptedReply, 1)
	var delivered <-chan time.Time

	for !f.hasEnded() {
		select {
		case <-f.nextPoll.C:
			f.poll(ctx)
			delivered = time.After(deliveryTime)
		case n := <-notices:
			if !f.retrying && n.isNewsAfter(f.mirror.Timecode()) {
				notices = nil
				request := f.requestFor(n)
				helpers.Go(func() { prompted <- promptedReply{notice: n, reply: request.send(ctx)} })
			}
		case answer := <-prompted:
			notices = listener.notices
			f.takePrompted(answer)
			delivered = time.After(deliveryTime)
		case <-delivered:
			f.mirror.warm()
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if f.wantsNotices() {
			startListening()
		}
	}
	return nil
}

// poll asks the Stats API what is new, and sets the time of the next poll.
func (f *follower) poll(ctx context.Context) {
	err := f.refresh(ctx)
	if ctx.Err() != nil {
		return
	}
	f.retrying = err != nil
	if err == nil {
		f.retry.Reset()
		f.nextPoll.Reset(withJitter(f.pace()))
		return
	}
	// After a fault nothing is assumed: the retry is for the whole document.
	f.patchesLeft = 0
	wait := f.retry.After(err)
	logBadAnswer(f.logger, err, wait)
	f.nextPoll.Reset(wait)
}

// wantsNotices is false before the game and after it, when polls are enough.
func (f *follower) wantsNotices() bool {
	if f.client.PushURL == "" || f.game == nil {
		return false
	}
	return f.game.Status != state.Scheduled && !f.game.Status.Over()
}

// hasEnded takes one answer's word only if the plays agree, since a status can be wrong.
func (f *follower) hasEnded() bool {
	if f.ends == 0 {
		return false
	}
	plays := f.game.Plays
	decided := len(plays) > 0 && plays[len(plays)-1].EndsGame
	return decided && f.game.Status == state.Final || f.ends >= endsInARow
}

const (
	// reloadEvery is how many polls go by from one whole document to the next,
	// because a slightly wrong base patches without error.
	reloadEvery = 6
	// lookForPatchesAfter is how long a server without the diffPatch route is taken to stay so.
	lookForPatchesAfter = 10 * time.Minute
)

// refresh asks for a patch if it can, and for the whole document on any doubt.
func (f *follower) refresh(ctx context.Context) error {
	if f.mayPatch() {
		patched, err := f.loadPatch(ctx)
		if patched || err != nil {
			return err
		}
	}
	err := f.take(f.pollRequest("").send(ctx))
	if errors.Is(err, errLeap) {
		return f.take(f.pollRequest("").send(ctx))
	}
	return err
}

func (f *follower) mayPatch() bool {
	if f.mirror.Timecode() == "" {
		return false
	}
	serverHasRoute := time.Now().After(f.noPatchesUntil)
	reloadIsDue := f.patchesLeft <= 0
	// No patch would mend a status that was wrong, and these two stop or slow the polls.
	stopped := f.game.Status.Over() || f.game.Status == state.Suspended
	return serverHasRoute && !reloadIsDue && !stopped
}

// loadPatch returns false, and no error, for a fault that the whole document would mend.
func (f *follower) loadPatch(ctx context.Context) (patched bool, err error) {
	// Only polls count, so that a busy spell of notices brings no more reloads.
	f.patchesLeft--
	r := f.pollRequest(f.mirror.Timecode()).send(ctx)
	if remote.HasStatus(r.err, http.StatusNotFound) {
		f.noPatchesUntil = time.Now().Add(lookForPatchesAfter)
		return false, nil
	}
	if r.err != nil {
		return false, r.err
	}
	err = f.take(r)
	if err != nil && !errors.Is(err, errLeap) {
		f.logger.Warn("bad answer from the feed; reloading", "error", err)
	}
	return err == nil, nil
}

// promptedReply is the push host's reply to the request for a notice.
type promptedReply struct {
	notice notice
	reply
}

// takePrompted falls back on a poll at once, since the notice has told of a change.
func (f *follower) takePrompted(r promptedReply) {
	overtaken := r.timecode != "" && r.timecode != f.mirror.Timecode()
	if !overtaken {
		err := f.take(r.reply)
		if err == nil {
			return
		}
		if !errors.Is(err, errLeap) && !errors.Is(err, context.Canceled) {
			f.logger.Warn("bad answer from the push host; polling", "error", err)
		}
	}
	if !f.retrying && r.notice.isNewsAfter(f.mirror.Timecode()) {
		f.nextPoll.Reset(0)
	}
}

// take puts an answer into the mirror, and delivers it if it is a good one.
func (f *follower) take(r reply) error {
	if r.err != nil {
		return r.err
	}
	if f.record != nil {
		// Recording comes last, so that it holds up no update.
		defer f.record(r.body, r.timecode, r.arrived)
	}

	game, err := f.believe(r)
	if err != nil {
		// The document held may be the one at fault, and then "nothing has changed since" would be no news.
		f.patchesLeft = 0
		return f.unlessCached(err)
	}
	if r.timecode == "" {
		f.patchesLeft = reloadEvery - 1
	}
	if game != nil {
		f.hold(game)
	}
	// "Nothing has changed" is delivered too, as a sign that the feed is alive.
	f.deliver(state.Answer{Game: game, Arrived: r.arrived, Pace: f.pace()})
	return nil
}

// believe changes the mirror only for an answer whose stamp passes too.
func (f *follower) believe(r reply) (*state.Game, error) {
	trial := f.mirror
	game, err := trial.Take(r.body, r.timecode)
	if err != nil || game == nil {
		return nil, err
	}
	if err := f.leaps.admit(sighting{stamp: game.AsOf, arrived: r.arrived}); err != nil {
		return nil, err
	}
	f.mirror = trial
	return game, nil
}

// unlessCached returns nil for an answer that is a little old, as the feed's caches often are.
func (f *follower) unlessCached(err error) error {
	if old, ok := errors.AsType[backwardsError](err); ok && old.isUsual() {
		f.logger.Debug("ignored an answer from a stale cache")
		return nil
	}
	return err
}

func (f *follower) hold(game *state.Game) {
	if f.game == nil || f.game.Rules != game.Rules {
		f.logger.Info("playing by these rules",
			"of", f.mirror.doc.era().name,
			"free_disengagements", limitWord(game.Rules.Limit),
			"placed_runner", game.Rules.PlacedRunner,
			"innings", game.Rules.Innings,
		)
	}
	if f.game != nil && f.game.Status != game.Status {
		// The next poll checks the new status against the whole document.
		f.patchesLeft = 0
	}
	f.game = game
	if game.Status.Over() && !game.Unofficial {
		f.ends++
	} else {
		f.ends = 0
	}
}

// limitWord is the limit as --disengagement-limit takes it.
func limitWord(limit state.Limit) any {
	if limit == state.NoLimit {
		return "none"
	}
	return int(limit)
}

// request asks a host for a game's document, or for a patch to it.
type request struct {
	// address is that of the whole document.
	address string
	query   url.Values
	// timecode is where a patch starts from, and "" for the whole document.
	timecode string
}

// reply is what came of a request.
type reply struct {
	timecode string
	body     []byte
	arrived  time.Time
	err      error
}

// pollRequest is for the whole document if the timecode is "".
func (f *follower) pollRequest(timecode string) request {
	return request{address: f.client.URL + livePath(f.mirror.GamePk), query: url.Values{}, timecode: timecode}
}

// requestFor answers a notice on the host that sent it.
func (f *follower) requestFor(n notice) request {
	// This makes http:// of ws://, and https:// of wss://.
	pushHost := "http" + strings.TrimPrefix(f.client.PushURL, "ws")
	r := request{
		address: pushHost + livePath(f.mirror.GamePk),
		query:   url.Values{"language": {"en"}, "pushUpdateId": {n.UpdateID}},
	}
	if f.mayPatch() && !n.fullRefresh() {
		r.timecode = f.mirror.Timecode()
	}
	return r
}

func (r request) send(ctx context.Context) reply {
	address := r.address
	if r.timecode != "" {
		address += "/diffPatch"
		r.query.Set("startTimecode", r.timecode)
	}
	if len(r.query) > 0 {
		address += "?" + r.query.Encode()
	}

	body, err := remote.Get(ctx, address)
	if r.timecode != "" && remote.HasStatus(err, http.StatusNoContent) {
		// This is an empty patch.
		err = nil
	}
	return reply{timecode: r.timecode, body: body, arrived: time.Now(), err: err}
}

// The time between polls, where the Client does not set it.
const (
	// usualPace is for when the feed has given no advice. Its advice is held between the next two.
	usualPace   = 10 * time.Second
	fastestPace = time.Second
	slowestPace = 30 * time.Second

	suspendedPace = time.Minute
	// farOffPace is for a game that starts in more than farOff, or has been left unofficial for as long.
	farOffPace = 5 * time.Minute
	farOff     = time.Hour
)

// pace is the time from one poll to the next.
func (f *follower) pace() time.Duration {
	switch {
	case f.client.Poll > 0:
		return f.client.Poll
	case f.game == nil:
		return usualPace
	case f.game.Status == state.Scheduled && time.Until(f.game.Start) > farOff:
		return farOffPace
	case f.game.Unofficial && time.Since(f.leaps.believed.arrived) > farOff:
		return farOffPace
	case f.game.Status == state.Suspended:
		return suspendedPace
	default:
		return f.advisedPace()
	}
}

func (f *follower) advisedPace() time.Duration {
	seconds := cmp.Or(f.mirror.doc.MetaData.Wait, usualPace.Seconds())
	seconds = max(seconds, fastestPace.Seconds())
	seconds = min(seconds, slowestPace.Seconds())
	return time.Duration(seconds * float64(time.Second))
}

// withJitter adds up to a tenth. That parts games which were found together,
// whose reloads would otherwise fill the cores at once.
func withJitter(pace time.Duration) time.Duration {
	return pace + rand.N(pace/10+1)
}
