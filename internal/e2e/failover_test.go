//go:build unix

package main

import (
	"encoding/json"
	"fmt"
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
	"leadoff/internal/testkit/redistest"
	"leadoff/internal/testkit/sockettest"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

const realGame = "778291"

// gameDay is a real game that a loopback Stats API reveals.
type gameDay struct {
	*testing.T
	api   *feedtest.Server
	steps []feedtest.Document
}

func newGameDay(t *testing.T) *gameDay {
	t.Helper()
	day := &gameDay{t, feedtest.NewServer(t), feedtest.Reveal(t, corpus.Game(t, realGame))}
	day.api.Show(day.steps[0])
	return day
}

func (d *gameDay) serve(args ...string) *server {
	d.Helper()
	return startServer(d.T, append([]string{"serve", "--feed-url", d.api.URL, "--poll", "20ms"}, args...)...)
}

// reveal shows the game up to the end of an at-bat. With a client, it waits for that to arrive.
func (d *gameDay) reveal(atBat int, client *sockettest.Client) {
	d.Helper()
	step := len(d.steps) - 1
	if next := slices.IndexFunc(d.steps, func(s feedtest.Document) bool { return len(s.AtBats) > atBat+1 }); next >= 0 {
		step = next - 1
	}
	if shown := d.api.Show(d.steps[step]); client != nil {
		client.Await(fmt.Sprint("at-bat ", atBat), func(u store.Update) bool {
			return u.FeedTime.Equal(shown.Stamp) && (u.Status == state.Final || u.Play.AtBat == atBat && u.Play.EndsPlateAppearance)
		})
	}
}

// substance is what two runs must agree on. An at-bat's last entry may be
// amended by the substitutions before the next, so each play's last word counts.
func substance(log []store.Update) (lines []string) {
	for i, u := range log {
		if i+1 == len(log) || u.Play == nil || log[i+1].Play == nil || log[i+1].Play.Key != u.Play.Key {
			text, _ := json.Marshal([]any{u.Status, u.Situation, u.Counsel, u.Retracts})
			lines = append(lines, string(text))
		}
	}
	return lines
}

// finish ends the game, and checks the log against an undisturbed server's.
func (d *gameDay) finish(s *server, client *sockettest.Client, wantEpochs int) {
	d.Helper()
	d.reveal(99, client)
	calm := d.serve()
	calm.follow(realGame, "").Await("the undisturbed run", func(u store.Update) bool { return u.Status == state.Final })
	log := s.log(realGame)
	if got, want := substance(log), substance(calm.log(realGame)); !slices.Equal(got, want) || len(want) < 300 {
		d.Errorf("the log has %d entries, and an undisturbed one %d, or they differ", len(got), len(want))
	}
	updates, _ := client.Updates()
	if epochs := client.CheckOrder(); epochs != wantEpochs || epochs == 1 && !slices.Equal(substance(updates), substance(log)) {
		d.Errorf("the client saw %d epochs, want %d, and %d of %d updates", epochs, wantEpochs, len(updates), len(log))
	}
}

func TestARealGamePlayByPlayWithRestarts(t *testing.T) {
	t.Parallel()
	for _, kind := range []string{"disk", "redis"} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			day := newGameDay(t)
			args := []string{"--poll", "2ms", "--model", "paper"}
			if kind == "redis" {
				args = append(args, "--redis", redistest.Start(t).URL())
			}
			s := day.serve(args...)
			client := s.follow(realGame, "after=0")
			for i, step := range day.steps[1:] {
				asked := day.api.Requests("/feed/live")
				day.api.Show(step)
				if signal, restart := map[int]syscall.Signal{100: syscall.SIGTERM, 230: syscall.SIGKILL}[i]; restart {
					_ = s.end(signal)
					s.start()
				}
				eventually.True(t, "a poll", func() bool { return day.api.Requests("/feed/live") > asked })
			}
			client.Await("the end", func(u store.Update) bool { return u.Status == state.Final })
			updates, _ := client.Updates()
			if client.CheckOrder() != 1 || updates[0].Seq != 1 {
				t.Error("the restarts showed")
			}
			checkAgainstTrace(t, updates)
		})
	}
}

// checkAgainstTrace wants each situation of the expected trace, in order, with
// the lead that leadoff table gives; and no update that repeats the one before.
func checkAgainstTrace(t *testing.T, updates []store.Update) {
	t.Helper()
	trace, _ := textfile.Read(corpus.Path(t, "expected/traces/"+realGame+".jsonl.gz"))
	table := decode[[]policy.Row](t, output(t, "table", "--model", "paper", "--json"))
	for i, u := range updates[1:] {
		if before := updates[i]; u.Status == before.Status && u.Situation != nil && before.Situation != nil && *u.Situation == *before.Situation {
			t.Errorf("update %d repeats the one before", u.Seq)
		}
	}
	type line struct {
		Inning, Outs, Balls, Strikes, Disengagements, First, Second, Third, Pitcher, Catcher int
		Half                                                                                 state.Half
	}
	for text := range strings.Lines(string(trace)) {
		want := decode[line](t, text)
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
	day, url := newGameDay(t), redistest.Start(t).URL()
	leader, pusher := day.serve("--redis", url, "--role", "follower"), day.serve("--redis", url, "--role", "pusher")
	client := pusher.follow(realGame, "after=0")
	day.reveal(20, client)
	standby := day.serve("--redis", url, "--role", "follower")
	if !leader.leads(realGame) || pusher.leads(realGame) || leader.get("/v1/games") != "" {
		t.Error("a node is outside its role")
	}
	_ = leader.end(syscall.SIGKILL)
	killed := time.Now()
	eventually.True(t, "the takeover", func() bool { return standby.leads(realGame) })
	t.Logf("the standby took over after %s", time.Since(killed).Round(100*time.Millisecond))
	day.reveal(40, client)
	day.finish(pusher, client, 1)
}

func TestALeaderPausedPastItsLeaseIsFenced(t *testing.T) {
	t.Parallel()
	day, url := newGameDay(t), redistest.Start(t).URL()
	leader := day.serve("--redis", url)
	client := leader.follow(realGame, "after=0")
	day.reveal(20, client)
	other := day.serve("--redis", url)
	day.reveal(21, nil) // perhaps caught in flight
	leader.signal(syscall.SIGSTOP)
	day.reveal(40, other.follow(realGame, ""))
	leader.signal(syscall.SIGCONT)
	eventually.True(t, "the old leader to stand by", func() bool { return strings.Contains(leader.printed(), "lost the lease") })
	day.reveal(50, client)
	day.finish(leader, client, 1)
}

func TestRedisFailures(t *testing.T) {
	t.Parallel()
	// Each returns a URL, a way to take Redis away, and a way to bring it back.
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
			day := newGameDay(t)
			url, fail, mend := start(t)
			day.serve("--redis", url)
			s := day.serve("--redis", url)
			client := s.follow(realGame, "after=0")
			day.reveal(20, client)
			fail()
			client.AwaitStale("store")
			day.reveal(30, nil)
			mend()
			day.reveal(40, client)
			client.AwaitStale("")
			day.finish(s, client, 2)
		})
	}
}

// Nobody is left who remembers what Redis forgot, so only its new identity tells.
func TestRedisRolledBackWhileNoNodeRuns(t *testing.T) {
	t.Parallel()
	day, redis := newGameDay(t), redistest.Start(t)
	s := day.serve("--redis", redis.URL())
	client := s.follow(realGame, "after=0")
	day.reveal(10, client)
	redis.Do("SAVE")
	day.reveal(20, client)
	_ = s.end(syscall.SIGKILL)
	redis.Restart()
	s.start()
	day.reveal(30, client)
	day.finish(s, client, 2)

	redis.Do("FLUSHALL")
	eventually.True(t, "the finished game to be rebuilt", func() bool { return strings.Contains(s.get("/v1/games/"+realGame), `"status":"final"`) })
}

func TestABadFeedIsLoggedAndMakesAdviceStale(t *testing.T) {
	t.Parallel()
	api, script := feedtest.NewServer(t), feedtest.NewScript(1).Single()
	api.Show(script.Document())
	s := startServer(t, "serve", "--feed-url", api.URL, "--game", "1", "--poll", "10ms", "--stale-after", "2500ms")
	client := s.follow("1", "")
	client.AwaitSeq(2)
	api.Override(func(w http.ResponseWriter, _ *http.Request) bool { w.WriteHeader(http.StatusBadGateway); return true })
	if client.AwaitStale("feed"); client.Last().Seq != 2 || !strings.Contains(s.printed(), "502 Bad Gateway") {
		t.Error("want the fault logged, and no change of state")
	}
	api.Override(nil)
	client.AwaitStale("")
}
