//go:build unix

package e2e

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/redistest"
	"leadoff/internal/testkit/webhooktest"
)

func TestAFailingEndpointGetsEveryCueInOrderThoughTheLeaderIsKilled(t *testing.T) {
	t.Parallel()
	limited := webhooktest.Status(http.StatusTooManyRequests, "Retry-After", "1")
	failing := webhooktest.Status(http.StatusInternalServerError)
	accepts := webhooktest.Status(http.StatusOK)
	// The first hang times out. The leader is killed during the second.
	script := []webhooktest.Responder{limited, failing, accepts, webhooktest.Hang, accepts, webhooktest.Hang, limited, failing}
	const postsBeforeTheKill = 6
	endpoint := webhooktest.Start(t, func(n int, w http.ResponseWriter, r *http.Request) bool {
		return n < len(script) && script[n](n, w, r)
	})

	game := newLiveGame(t)
	flags := []string{"--redis", redistest.Start(t).URL(), "--webhook", endpoint.URL, "--webhook-max-age", "10m"}
	const posting = `leadoff_webhook_leader{webhook="1"} 1`
	leader := game.serve(flags...)
	leader.Await("/metrics", posting)
	client := leader.Follow(realGame, "after=0")
	game.reveal(0, client)
	standby := game.serve(flags...)
	for atBat := 1; atBat < 30; atBat++ {
		game.reveal(atBat, client)
	}
	endpoint.AwaitPosts(postsBeforeTheKill)
	if strings.Contains(standby.Get("/metrics"), posting) {
		// On a very busy machine a lease can run out, and pass to the other node.
		leader, standby = standby, leader
	}
	leader.Kill()
	game.reveal(99, standby.Follow(realGame, ""))

	var want []string
	for _, u := range standby.Log(realGame) {
		for _, c := range u.Cues {
			want = append(want, c.Text)
		}
	}
	var got []string
	accepted := endpoint.AwaitAccepted(len(want) + 1)
	for _, post := range accepted[:len(want)] {
		got = append(got, post.Text)
	}
	if summary := accepted[len(want)]; !slices.Equal(got, want) || len(want) < 5 || summary.Type != "summary" || summary.Game != realGame {
		t.Errorf("the log has the cues\n%q\nand the endpoint accepted\n%+v", want, accepted)
	}

	idOf := map[string]string{}
	var ids []string
	for _, post := range endpoint.Posts() {
		if id, isRepeat := idOf[post.Text]; isRepeat && id != post.ID {
			t.Errorf("%q came as %s, and again as %s", post.Text, id, post.ID)
		}
		idOf[post.Text] = post.ID
		ids = append(ids, post.ID)
	}
	if inTurn := slices.Compact(ids); len(inTurn) != len(idOf) {
		t.Errorf("a message came again after a later one, or two share an id: %q", inTurn)
	}
	checkAddressIsSecret(t, endpoint, leader.Printed()+standby.Printed()+standby.Get("/metrics"))
}

func checkAddressIsSecret(t *testing.T, endpoint *webhooktest.Endpoint, printed string) {
	t.Helper()
	host, _, _ := strings.Cut(strings.TrimPrefix(endpoint.URL, "http://"), "/")
	if strings.Contains(printed, webhooktest.Secret) || strings.Contains(printed, host) {
		t.Errorf("the address is in\n%s", printed)
	}
}

func TestAScorersUndoIsPostedAsACorrection(t *testing.T) {
	t.Parallel()
	first, second := webhooktest.Start(t, nil), webhooktest.Start(t, nil)
	s := program.Start(t, "score", "--model", "paper", "--data-dir", t.TempDir(), "--webhook", first.URL+" "+second.URL+"?a=1,2", "--webhook-importance", "2")
	id := s.StartScoring("Owls", "Hens")
	s.Score(id, `{"action":"name","role":"batter","name":"@channel","amateur":true}`, "single", "caught_stealing")
	for _, endpoint := range []*webhooktest.Endpoint{first, second} {
		endpoint.AwaitAccepted(1)
	}
	s.Score(id, "undo", "end")

	for _, endpoint := range []*webhooktest.Endpoint{first, second} {
		posts := endpoint.AwaitAccepted(3)
		isCorrected := posts[1].Type == "correction" && posts[1].Corrects == posts[0].ID && strings.Contains(posts[1].Text, posts[0].Text)
		if !strings.Contains(posts[0].Text, "@channel is caught stealing") || !isCorrected || !strings.HasSuffix(posts[2].Text, "Neither side tried to steal.") {
			t.Errorf("the posts are %+v", posts)
		}
	}
	if query := second.Posts()[0].Query; query != "a=1,2" {
		t.Errorf("the query is %q", query)
	}
}

func TestAnEditThatOnlyChangesTheScoreDoesNotDenyALaterPlay(t *testing.T) {
	t.Parallel()
	endpoint := webhooktest.Start(t, nil)
	s := program.Start(t, "score", "--model", "paper", "--data-dir", t.TempDir(), "--webhook", endpoint.URL, "--webhook-importance", "2")
	id := s.StartScoring("Owls", "Hens")
	s.Score(id, "home_run", "single", "caught_stealing")
	first := endpoint.AwaitAccepted(1)[0]
	s.Score(id, `{"action":"out","replaces":{"at_bat":0,"number":1}}`)

	correction := endpoint.AwaitAccepted(2)[1]
	if correction.Corrects != first.ID || !strings.HasPrefix(correction.Text, "Correction: “Owls 0, Hens 0") || !strings.Contains(correction.Text, "“Owls 1, Hens 0") {
		t.Errorf("after %+v came %+v", first, correction)
	}
}

func TestWrongWebhookFlagsAreRefusedWithoutTheAddress(t *testing.T) {
	t.Parallel()
	endpoint := webhooktest.Start(t, nil)
	for flags, want := range map[string]string{
		"--webhook=" + strings.TrimPrefix(endpoint.URL, "http://"): "--webhook number 2 must be an http:// or https:// address",
		"--webhook=" + endpoint.URL + "%zz":                        "--webhook number 2 must be",
		"--webhook-importance=NaN":                                 "must be 0 or more",
		"--webhook-max-age=2h":                                     "at most 1h",
	} {
		_, stderr, status := program.Run(t, "demo", "--listen", "127.0.0.1:0", "--webhook", endpoint.URL, flags)
		if status == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s gives %d and %q", flags, status, stderr)
		}
		checkAddressIsSecret(t, endpoint, stderr)
	}
}
