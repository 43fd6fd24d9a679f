// Package remote fetches from outside services, with bounds on size and time.
package remote

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v5"

	"leadoff/internal/base/textfile"
)

const (
	// MaxBody limits a response's size after decompression. A long game's document is about 1.5 MiB.
	MaxBody = 16 << 20
	// Timeout covers a whole request, body included.
	Timeout = 15 * time.Second

	maxRetryAfter = time.Hour
)

var client = &http.Client{
	CheckRedirect: func(next *http.Request, before []*http.Request) error {
		if next.URL.Host != before[0].URL.Host || len(before) > 5 {
			return errors.New("refused a redirect to another host, or more than five redirects")
		}
		return nil
	},
}

// StatusError is a response with a status other than 200.
type StatusError struct {
	URL        string
	Code       int
	RetryAfter time.Duration
}

func (e *StatusError) Error() string {
	return fmt.Sprintf("get %s: %d %s", e.URL, e.Code, http.StatusText(e.Code))
}

// HasStatus reports whether err is a StatusError with this code.
func HasStatus(err error, code int) bool {
	status, ok := errors.AsType[*StatusError](err)
	return ok && status.Code == code
}

// Get returns the body of a 200 response, without any byte-order mark. Another status gives a StatusError.
func Get(ctx context.Context, url string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "Leadoff")
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, &StatusError{
			URL:        request.URL.Redacted(),
			Code:       response.StatusCode,
			RetryAfter: retryAfter(response.Header.Get("Retry-After")),
		}
	}
	body, err := textfile.ReadAll(response.Body, MaxBody)
	if err != nil {
		return nil, fmt.Errorf("read %s: %w", request.URL.Redacted(), err)
	}
	return bytes.TrimPrefix(body, []byte("\ufeff")), nil
}

// retryAfter parses a Retry-After header, up to maxRetryAfter. It returns 0 for a missing or invalid one.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.Atoi(header); err == nil {
		// Clamp before multiplying, which could overflow.
		return time.Duration(min(seconds, int(maxRetryAfter/time.Second))) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return min(time.Until(date), maxRetryAfter)
	}
	return 0
}

// Backoff gives growing waits with jitter, and never gives up.
type Backoff struct{ *backoff.ExponentialBackOff }

// NewBackoff returns waits that grow from about first to about longest.
func NewBackoff(first, longest time.Duration) Backoff {
	b := backoff.NewExponentialBackOff()
	b.InitialInterval = first
	b.MaxInterval = longest
	b.Reset()
	return Backoff{b}
}

// After returns how long to wait after a failure: no less than the server asked for.
func (b Backoff) After(err error) time.Duration {
	wait := b.NextBackOff()
	if status, ok := errors.AsType[*StatusError](err); ok {
		return max(wait, status.RetryAfter)
	}
	return wait
}
