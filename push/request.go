package push

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"time"

	"golang.org/x/time/rate"

	"leadoff/push/internal/live"
	"leadoff/state/store"
)

// notGiven is what parseNumber returns for a parameter that the request lacks.
const notGiven = -1

// parseDelay gives no delay without the parameter.
func parseDelay(r *http.Request) (time.Duration, error) {
	delay, err := live.ParseDelay(r.URL.Query().Get("delay"))
	if err != nil {
		return 0, badRequest(err.Error())
	}
	return delay, nil
}

// parseNumber reads a whole number from zero up, or returns notGiven.
func parseNumber(r *http.Request, name string) (int, error) {
	text := r.URL.Query().Get(name)
	if text == "" {
		return notGiven, nil
	}
	// A number of 31 bits fits an int on any platform.
	number, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0, badRequest(fmt.Sprintf("The parameter %s must be a whole number; got %.20q.", name, text))
	}
	return int(number), nil
}

// logRange is the part of a log that a request asks for.
type logRange struct {
	// after is the position of the last entry that the client has, or nil.
	after *store.Position
	delay time.Duration
}

func parseLogRange(r *http.Request) (logRange, error) {
	delay, err := parseDelay(r)
	if err != nil {
		return logRange{}, err
	}
	after, err := parseNumber(r, "after")
	if err != nil {
		return logRange{}, err
	}
	wanted := logRange{delay: delay}
	if after != notGiven {
		wanted.after = &store.Position{Epoch: r.URL.Query().Get("epoch"), Seq: int64(after)}
	}
	return wanted, nil
}

// readJSON decodes the body of a write, if the rate limit allows one.
func readJSON(w http.ResponseWriter, r *http.Request, limit *rate.Limiter, maxBytes int64, into any) error {
	if !limit.Allow() {
		return errTooManyWrites
	}
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBytes))
	// A misspelt field would otherwise score the wrong play silently.
	decoder.DisallowUnknownFields()
	return bodyError(decoder.Decode(into), "The entry is not the JSON expected")
}

// readBody is readJSON for a body of any other kind.
func readBody(w http.ResponseWriter, r *http.Request, limit *rate.Limiter, maxBytes int64) ([]byte, error) {
	if !limit.Allow() {
		return nil, errTooManyWrites
	}
	if r.ContentLength > maxBytes {
		return nil, bodyError(&http.MaxBytesError{Limit: maxBytes}, "")
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBytes))
	return body, bodyError(err, "The request's body cannot be read")
}

// bodyError words a failure to read a body for whoever sent it. It returns nil for nil.
func bodyError(err error, summary string) error {
	if err == nil {
		return nil
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return httpError{status: http.StatusRequestEntityTooLarge, message: fmt.Sprintf("An entry may be at most %d KiB.", tooLarge.Limit>>10)}
	}
	return badRequest(summary + ": " + err.Error())
}
