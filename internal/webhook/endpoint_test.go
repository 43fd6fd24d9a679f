package webhook

import (
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/webhooktest"
	"leadoff/state"
)

func endpointAt(t *testing.T, address string, format Format) *endpoint {
	t.Helper()
	parsed, err := ParseAddress(address)
	must.Succeed(t, err)
	e := newEndpoint(parsed, format)
	t.Cleanup(e.close)
	return e
}

// Nothing is posted to these.
func TestTheFormatGoesByTheHost(t *testing.T) {
	t.Parallel()
	for address, want := range map[string]Format{
		"https://hooks.slack.com/services/T0/B0/x":      Slack,
		"https://Discord.com:443/api/webhooks/1/x":      Discord,
		"https://hooks.slack.com.example/services/x":    JSON,
		"https://example.com/discord.com/api/webhooks/": JSON,
	} {
		parsed, err := ParseAddress(address)
		must.Succeed(t, err)
		if got := Auto.orThatOf(parsed); got != want {
			t.Errorf("%s is %s, want %s", address, got, want)
		}
	}
}

func TestANameStaysTextAndMentionsNobody(t *testing.T) {
	t.Parallel()
	m := message{Text: "<!channel> @everyone & <@&1> *_[a](b)", Source: state.FromReplay}
	for format, want := range map[Format]string{
		Slack:   `{"mrkdwn":false,"text":"Replay: &lt;!channel&gt; @everyone &amp; &lt;@&amp;1&gt; *_[a](b)","unfurl_links":false,"unfurl_media":false}`,
		Discord: `{"allowed_mentions":{"parse":[]},"content":"Replay: \\<!channel\\> @everyone & \\<@&1\\> \\*\\_\\[a\\](b)","flags":4}`,
	} {
		receiver := webhooktest.Start(t, nil)
		_, err := endpointAt(t, receiver.URL+"?thread_id=7", format).post(t.Context(), m)
		must.Succeed(t, err)
		post := receiver.Posts()[0]
		want = strings.ReplaceAll(want, "@", brokenMention)
		if !reflect.DeepEqual(must.Decode[any](t, post.Body), must.Decode[any](t, want)) {
			t.Errorf("%s gets %s", format, post.Body)
		}
		if wantQuery := map[Format]string{Slack: "thread_id=7", Discord: "thread_id=7&wait=true"}[format]; post.Query != wantQuery {
			t.Errorf("%s gets the query %s", format, post.Query)
		}
	}
}

func TestALongTextIsCutBetweenEscapes(t *testing.T) {
	t.Parallel()
	text := chatText(message{Text: strings.Repeat("⚾🏃<", 1000)}, slackEscapes)
	whole := strings.NewReplacer("⚾", "", "🏃", "", "&lt;", "").Replace(text)
	if length := len(utf16.Encode([]rune(text))); length > maxChatLength || length < maxChatLength-5 || whole != "…" {
		t.Errorf("the text has %d units, and %q is left of its escapes", length, whole)
	}
}

func TestWhatEachResponseAsksFor(t *testing.T) {
	t.Parallel()
	const accept, retry, refuse = "accept", "retry", "refuse"
	discordLimit := func(_ int, w http.ResponseWriter, _ *http.Request) bool {
		http.Error(w, `{"retry_after": 64.5}`, http.StatusTooManyRequests)
		return true
	}
	inAMinute := time.Now().Add(time.Minute).UTC().Format(http.TimeFormat)
	elsewhere := webhooktest.Start(t, nil)
	status := webhooktest.Status

	for name, c := range map[string]struct {
		format  Format
		respond webhooktest.Responder
		want    string
		// The wait is from the first to the second, in seconds.
		least, most float64
	}{
		"no content":          {JSON, status(204), accept, 0, 0},
		"Slack's pace":        {Slack, status(200), accept, 1, 1},
		"an empty bucket":     {Discord, status(200, "X-RateLimit-Remaining", "0", "X-RateLimit-Reset-After", "1.5"), accept, 1.5, 1.5},
		"a bucket with room":  {Discord, status(200, "X-RateLimit-Remaining", "4", "X-RateLimit-Reset-After", "1.5"), accept, 0, 0},
		"seconds":             {Slack, status(429, "Retry-After", "30"), retry, 30, 30},
		"a date":              {JSON, status(503, "Retry-After", inAMinute), retry, 10, 60},
		"seconds in the body": {Discord, discordLimit, retry, 64.5, 64.5},
		"an absurd wait":      {JSON, status(429, "Retry-After", "1e300"), retry, 3600, 3600},
		"an unreadable wait":  {JSON, status(429, "Retry-After", "NaN"), retry, 0, 0},
		"a failure":           {JSON, status(500), retry, 0, 0},
		"a bad request":       {JSON, status(400), refuse, 0, 0},
		"a redirect":          {JSON, status(307, "Location", elsewhere.URL), refuse, 0, 0},
	} {
		wait, err := endpointAt(t, webhooktest.Start(t, c.respond).URL, c.format).post(t.Context(), message{})
		got := accept
		if _, isRefusal := errors.AsType[refusal](err); isRefusal {
			got = refuse
		} else if err != nil {
			got = retry
		}
		if got != c.want || wait.Seconds() < c.least || wait.Seconds() > c.most {
			t.Errorf("%s: got %s after %s", name, got, wait)
		}
	}
	if len(elsewhere.Posts()) > 0 {
		t.Error("the redirect was followed")
	}
}

func TestOnlyAChatServicesRemovedWebhookIsNeverUsedAgain(t *testing.T) {
	t.Parallel()
	for format, want := range map[Format]int{Discord: 1, JSON: 2} {
		receiver := webhooktest.Start(t, webhooktest.Status(http.StatusNotFound))
		e := endpointAt(t, receiver.URL, format)
		for range 2 {
			if _, err := e.post(t.Context(), message{}); err == nil {
				t.Errorf("%s: a 404 is a success", format)
			}
		}
		if got := len(receiver.Posts()); got != want {
			t.Errorf("%s got %d posts, want %d", format, got, want)
		}
	}
}

func TestNoErrorHasAnyOfTheAddress(t *testing.T) {
	t.Parallel()
	untrusted := httptest.NewUnstartedServer(http.NotFoundHandler())
	untrusted.Config.ErrorLog = log.New(io.Discard, "", 0)
	untrusted.StartTLS()
	defer untrusted.Close()
	hangUp := func(int, http.ResponseWriter, *http.Request) bool { panic(http.ErrAbortHandler) }
	echo := func(_ int, w http.ResponseWriter, r *http.Request) bool {
		http.Error(w, r.Host+r.URL.Path, http.StatusInternalServerError)
		return true
	}

	for want, address := range map[string]string{
		"its certificate is not trusted":         untrusted.URL + "/" + webhooktest.Secret,
		"the connection failed":                  webhooktest.Start(t, hangUp).URL,
		"it did not respond within 5s":           webhooktest.Start(t, webhooktest.Hang).URL,
		"it responded 500 Internal Server Error": webhooktest.Start(t, echo).URL,
	} {
		e := endpointAt(t, address, JSON)
		if strings.Contains(want, "within") {
			e.client.Timeout = 50 * time.Millisecond
		}
		if _, err := e.post(t.Context(), message{}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
