//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"leadoff/internal/base/textfile"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/redistest"
	"leadoff/internal/testkit/slow"
	"leadoff/internal/testkit/sockettest"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

const realGame = "778291"

// liveGame is a real game that a Stats API on loopback reveals one step at a time.
type liveGame struct {
	*testing.T
	api   *feedtest.Server
	steps []feedtest.Document
}

func newLiveGame(t *testing.T) *liveGame {
	t.Helper()
	game := &liveGame{t, feedtest.NewServer(t), feedtest.Reveal(t, corpus.Game(t, realGame))}
	game.api.Show(game.steps[0])
	return game
}

func (g *liveGame) serve(args ...string) *program.Server {
	g.Helper()
	return program.Start(g.T, append([]string{"serve", "--feed-url", g.api.URL, "--poll", "100ms"}, args...)...)
}

// show puts a step in the feed, and returns a function that waits for the server to poll.
// The polls are counted first, because a server stops polling once it has the last step.
func (g *liveGame) show(step feedtest.Document) (awaitPoll func()) {
	polls := g.api.Requests("/feed/live")
	g.api.Show(step)
	return func() {
		g.Helper()
		eventually.True(g.T, "a poll", func() bool { return g.api.Requests("/feed/live") > polls })
	}
}

// reveal shows the game up to the end of an at-bat. With a client, it waits for that to arrive.
func (g *liveGame) reveal(atBat int, client *sockettest.Client) {
	g.Helper()
	if shown := g.api.Show(g.steps[g.endOf(atBat)]); client != nil {
		client.Await(fmt.Sprint("at-bat ", atBat), func(u store.Update) bool {
			return u.FeedTime.Equal(shown.Stamp) && (u.Status == state.Final || u.Play.AtBat == atBat && u.Play.EndsPlateAppearance)
		})
	}
}

// endOf returns the index of an at-bat's last step, or of the game's if there is no such at-bat.
func (g *liveGame) endOf(atBat int) int {
	next := slices.IndexFunc(g.steps, func(s feedtest.Document) bool { return len(s.AtBats) > atBat+1 })
	if next < 0 {
		return len(g.steps) - 1
	}
	return next - 1
}

// comparableLog returns the parts of a log that two runs must agree on. Substitutions before
// the next at-bat may amend an at-bat's last entry, so only each play's last entry counts.
func comparableLog(log []store.Update) (lines []string) {
	for i, u := range log {
		if i+1 == len(log) || u.Play == nil || log[i+1].Play == nil || log[i+1].Play.Key != u.Play.Key {
			text, _ := json.Marshal([]any{u.Status, u.Situation, u.Counsel, u.Retracts})
			lines = append(lines, string(text))
		}
	}
	return lines
}

// finish ends the game, and checks the log against an undisturbed server's.
func (g *liveGame) finish(s *program.Server, client *sockettest.Client, wantEpochs int) {
	g.Helper()
	g.reveal(99, client)
	undisturbed := g.serve()
	undisturbed.Follow(realGame, "").Await("the undisturbed run", func(u store.Update) bool { return u.Status == state.Final })
	log := s.Log(realGame)
	if got, want := comparableLog(log), comparableLog(undisturbed.Log(realGame)); !slices.Equal(got, want) || len(want) < 300 {
		g.Errorf("the log has %d entries, and an undisturbed one %d, or they differ", len(got), len(want))
	}
	updates, _ := client.Updates()
	if epochs := client.CheckOrder(); epochs != wantEpochs || epochs == 1 && !slices.Equal(comparableLog(updates), comparableLog(log)) {
		g.Errorf("the client saw %d epochs, want %d, and %d of %d updates", epochs, wantEpochs, len(updates), len(log))
	}
}

func TestTwoInningsPlayByPlayWithRestarts(t *testing.T) {
	t.Parallel()
	followWithRestarts(t, 2, map[int]syscall.Signal{20: syscall.SIGTERM, 45: syscall.SIGKILL})
}

func TestAWholeGamePlayByPlayWithRestarts(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	followWithRestarts(t, math.MaxInt, map[int]syscall.Signal{100: syscall.SIGTERM, 230: syscall.SIGKILL})
}

// followWithRestarts reveals the real game up to the end of an inning, on each store.
// At the given steps it stops the server with a signal and starts it again.
func followWithRestarts(t *testing.T, lastInning int, restarts map[int]syscall.Signal) {
	isOver := func(u store.Update) bool {
		return u.Status == state.Final || u.Situation != nil && u.Situation.Inning > lastInning
	}
	for _, kind := range []string{"disk", "redis"} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			game := newLiveGame(t)
			args := []string{"--poll", "2ms", "--model", "paper"}
			if kind == "redis" {
				args = append(args, "--redis", redistest.Start(t).URL())
			}
			s := game.serve(args...)
			client := s.Follow(realGame, "after=0")
			restarted := 0
			for i, step := range game.steps[1:] {
				if isOver(client.Last()) {
					break
				}
				awaitPoll := game.show(step)
				if signal, isDue := restarts[i]; isDue {
					_ = s.Stop(signal) // SIGKILL gives an error.
					s.Restart()
					restarted++
				}
				awaitPoll()
			}
			client.Await("the end", isOver)
			if restarted != len(restarts) {
				t.Errorf("the game ended after %d of %d restarts", restarted, len(restarts))
			}
			updates, _ := client.Updates()
			if client.CheckOrder() != 1 || updates[0].Seq != 1 {
				t.Error("want one epoch from the first update on, despite the restarts")
			}
			checkAgainstTrace(t, updates, lastInning)
		})
	}
}

// expectedTrace returns the real game's situations, as a separate program traced them.
func expectedTrace(t *testing.T) string {
	t.Helper()
	trace, err := textfile.Read(corpus.Path(t, "expected/traces/"+realGame+".jsonl.gz"))
	must.Succeed(t, err)
	return string(trace)
}

// checkAgainstTrace checks that the updates have each situation of the expected trace, in order, up to the
// end of an inning. Each must have the lead that leadoff table gives, and none may repeat the one before.
func checkAgainstTrace(t *testing.T, updates []store.Update, lastInning int) {
	t.Helper()
	table := must.Decode[[]policy.Row](t, program.Output(t, "table", "--model", "paper", "--json"))
	for i, u := range updates[1:] {
		if before := updates[i]; u.Status == before.Status && u.Situation != nil && before.Situation != nil && *u.Situation == *before.Situation {
			t.Errorf("update %d repeats the one before", u.Seq)
		}
	}
	type line struct {
		Inning, Outs, Balls, Strikes, Disengagements, First, Second, Third, Pitcher, Catcher int
		Half                                                                                 state.Half
	}
	for text := range strings.Lines(expectedTrace(t)) {
		want := must.Decode[line](t, text)
		if want.Inning > lastInning {
			return
		}
		i := slices.IndexFunc(updates, func(u store.Update) bool {
			s := u.Situation
			return s != nil && want == line{s.Inning, s.Outs, s.Balls, s.Strikes, s.Disengagements, s.First.ID, s.Second.ID, s.Third.ID, s.Pitcher.ID, s.Catcher.ID, s.Half}
		})
		if i < 0 {
			t.Fatalf("the client never saw %s", text)
		}
		updates = updates[i:]
		advice, alone := updates[0].Advice, want.First != 0 && want.Second+want.Third == 0
		row := policy.Row{Outs: want.Outs, Balls: want.Balls, Strikes: want.Strikes, Disengagements: want.Disengagements}
		if advised := alone && (want.Outs != 2 || want.Balls != 3 || want.Strikes != 2); advised != (advice != nil) || advised == (updates[0].NoAdvice != "") {
			t.Errorf("%s has the advice %+v", text, advice)
		} else if advised {
			if row.Lead = advice.Lead; !slices.Contains(table, row) {
				t.Errorf("%s has the lead %g", text, advice.Lead)
			}
		}
	}
}

func TestAnotherNodeTakesOverFromAKilledLeader(t *testing.T) {
	t.Parallel()
	game, url := newLiveGame(t), redistest.Start(t).URL()
	leader, pusher := game.serve("--redis", url, "--role", "follower"), game.serve("--redis", url, "--role", "pusher")
	client := pusher.Follow(realGame, "after=0")
	game.reveal(20, client)
	standby := game.serve("--redis", url, "--role", "follower")
	if !leader.IsLeader(realGame) || pusher.IsLeader(realGame) || leader.Status("/v1/games") != http.StatusNotFound {
		t.Error("a node is outside its role")
	}
	leader.Kill()
	killed := time.Now()
	eventually.True(t, "the takeover", func() bool { return standby.IsLeader(realGame) })
	t.Logf("the standby took over after %s", time.Since(killed).Round(100*time.Millisecond))
	game.reveal(40, client)
	game.finish(pusher, client, 1)
}

func TestALeaderPausedPastItsLeaseIsFenced(t *testing.T) {
	t.Parallel()
	game, url := newLiveGame(t), redistest.Start(t).URL()
	leader := game.serve("--redis", url, "--poll", "20ms")
	client := leader.Follow(realGame, "after=0")
	game.reveal(20, client)
	other := game.serve("--redis", url)
	game.reveal(21, nil) // The leader may be paused in the middle of writing this.
	leader.Signal(syscall.SIGSTOP)
	game.reveal(40, other.Follow(realGame, ""))
	leader.Signal(syscall.SIGCONT)
	eventually.True(t, "the old leader to stand by", func() bool { return strings.Contains(leader.Printed(), "lost the lease") })
	game.reveal(50, client)
	game.finish(leader, client, 1)
}

func TestRedisFailures(t *testing.T) {
	t.Parallel()
	// Each returns a URL, a function that makes Redis fail, and one that restores it.
	for name, start := range map[string]func(*testing.T) (string, func(), func()){
		"restart without its data": func(t *testing.T) (string, func(), func()) {
			server := redistest.Start(t)
			return server.URL(), server.Kill, server.Restart
		},
		"sentinel failover": func(t *testing.T) (string, func(), func()) {
			master, url := redistest.Sentinel(t)
			return url, master.Kill, func() {}
		},
		"cluster restart": func(t *testing.T) (string, func(), func()) {
			nodes := redistest.Cluster(t)
			each := func(do func(*redistest.Server)) func() {
				return func() {
					for _, node := range nodes {
						do(node)
					}
				}
			}
			return nodes[0].URL(), each((*redistest.Server).Kill), each((*redistest.Server).Restart)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			game := newLiveGame(t)
			url, fail, restore := start(t)
			game.serve("--redis", url)
			s := game.serve("--redis", url)
			client := s.Follow(realGame, "after=0")
			game.reveal(20, client)
			fail()
			client.AwaitStale("store")
			game.reveal(30, nil)
			restore()
			game.reveal(40, client)
			client.AwaitStale("")
			game.finish(s, client, 2)
		})
	}
}

// No running node knows what Redis lost, so the only sign of the rollback is that Redis has a new identity.
func TestRedisRolledBackWhileNoNodeRuns(t *testing.T) {
	t.Parallel()
	game, redis := newLiveGame(t), redistest.Start(t)
	s := game.serve("--redis", redis.URL())
	client := s.Follow(realGame, "after=0")
	game.reveal(10, client)
	redis.Do("SAVE")
	game.reveal(20, client)
	s.Kill()
	redis.Restart()
	s.Restart()
	game.reveal(30, client)
	game.finish(s, client, 2)

	redis.Do("FLUSHALL")
	// The finished game is rebuilt from the feed.
	s.Await("/v1/games/"+realGame, `"status":"final"`)
}

func TestABadFeedIsLoggedAndMakesAdviceStale(t *testing.T) {
	t.Parallel()
	api, script := feedtest.NewServer(t), feedtest.NewScript(1).Single()
	api.Show(script.Document())
	s := program.Start(t, "serve", "--feed-url", api.URL, "--game", "1", "--poll", "10ms", "--stale-after", "2500ms")
	client := s.Follow("1", "")
	client.AwaitSeq(2)
	api.Override(func(w http.ResponseWriter, _ *http.Request) bool { w.WriteHeader(http.StatusBadGateway); return true })
	client.AwaitStale("feed")
	eventually.True(t, "the fault in the log", func() bool { return strings.Contains(s.Printed(), "502 Bad Gateway") })
	if seq := client.Last().Seq; seq != 2 {
		t.Errorf("the fault moved the game on to update %d", seq)
	}
	api.Override(nil)
	client.AwaitStale("")
}
