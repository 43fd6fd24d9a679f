package webhook

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"
)

const (
	// postTimeout leaves time for many tries within a cue's life.
	postTimeout = 5 * time.Second
	// maxResponseBytes is room for the message that Discord sends back.
	maxResponseBytes = 64 << 10
	// slackPace is Slack's limit for one webhook. Discord gives its limits in each response.
	slackPace = time.Second
)

// goneStatuses are those with which Slack and Discord say that a webhook has been revoked or removed.
// Discord bars an address that keeps using one.
var goneStatuses = []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusGone}

// refusal is a failure that trying again would not change.
type refusal string

func (r refusal) Error() string { return string(r) }

// endpoint posts messages to one address.
type endpoint struct {
	address string
	format  Format
	client  *http.Client
	// gone is set once the service has said that the address no longer works.
	gone error
}

func newEndpoint(address *url.URL, format Format) *endpoint {
	format = format.orThatOf(address)
	target := *address
	if format == Discord {
		// Without this, Discord reports success for a message that it fails to save.
		query := target.Query()
		query.Set("wait", "true")
		target.RawQuery = query.Encode()
	}
	client := &http.Client{
		Transport: http.DefaultTransport.(*http.Transport).Clone(),
		Timeout:   postTimeout,
		// A message goes only to the address that was given.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return &endpoint{address: target.String(), format: format, client: client}
}

func (e *endpoint) close() { e.client.CloseIdleConnections() }

// post sends a message once. Whatever its error, it returns how long the endpoint wants before the
// next post. No error has any part of the address, or of the response's body, which may repeat it.
func (e *endpoint) post(ctx context.Context, m message) (time.Duration, error) {
	if e.gone != nil {
		return 0, e.gone
	}
	body, err := json.Marshal(e.format.body(m))
	if err != nil {
		return 0, refusal("the message cannot be encoded")
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, e.address, bytes.NewReader(body))
	if err != nil {
		return 0, refusal("the address is not valid")
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "Leadoff")
	request.Header.Set("Idempotency-Key", m.ID)

	response, err := e.client.Do(request)
	if err != nil {
		return 0, withoutAddress(err)
	}
	defer response.Body.Close()
	// The status has already said whether the message arrived, so a body that is cut short is no failure.
	reply, _ := io.ReadAll(io.LimitReader(response.Body, maxResponseBytes))
	return e.waitAfter(response, reply), e.errorFor(response.StatusCode)
}

func (e *endpoint) errorFor(status int) error {
	problem := fmt.Sprintf("it responded %d %s", status, http.StatusText(status))
	switch {
	case status >= 200 && status < 300:
		return nil
	case status >= 500, status == http.StatusTooManyRequests, status == http.StatusRequestTimeout:
		return errors.New(problem)
	case e.format != JSON && slices.Contains(goneStatuses, status):
		e.gone = refusal(problem + ", so it gets no more posts until Leadoff restarts")
		return e.gone
	default:
		return refusal(problem)
	}
}

// waitAfter returns the longest wait that a response asks for, in any of the services' ways.
func (e *endpoint) waitAfter(response *http.Response, body []byte) time.Duration {
	header := response.Header
	wait := seconds(header.Get("Retry-After"))
	if date, err := http.ParseTime(header.Get("Retry-After")); err == nil {
		wait = time.Until(date)
	}

	var limited struct {
		RetryAfter json.Number `json:"retry_after"`
	}
	if response.StatusCode == http.StatusTooManyRequests && json.Unmarshal(body, &limited) == nil {
		wait = max(wait, seconds(limited.RetryAfter.String()))
	}
	if header.Get("X-RateLimit-Remaining") == "0" {
		wait = max(wait, seconds(header.Get("X-RateLimit-Reset-After")))
	}
	if e.format == Slack {
		wait = max(wait, slackPace)
	}
	// The wait is stored, so one absurd header could otherwise silence a webhook for good.
	return min(max(wait, 0), MaxWait)
}

// seconds reads a number that may have decimals. It returns 0 for anything else.
func seconds(text string) time.Duration {
	number, err := strconv.ParseFloat(text, 64)
	if isPositive := number > 0; err != nil || !isPositive {
		return 0
	}
	return time.Duration(min(number, MaxWait.Seconds()) * float64(time.Second))
}

// withoutAddress names the kind of a failure. The errors of net/http have the address, and those
// that they wrap have its host.
func withoutAddress(err error) error {
	if _, is := errors.AsType[*net.DNSError](err); is {
		return errors.New("its host name cannot be looked up")
	}
	if _, is := errors.AsType[*tls.CertificateVerificationError](err); is {
		return errors.New("its certificate is not trusted")
	}
	if failure, is := errors.AsType[net.Error](err); is && failure.Timeout() {
		return fmt.Errorf("it did not respond within %s", postTimeout)
	}
	return errors.New("the connection failed")
}
