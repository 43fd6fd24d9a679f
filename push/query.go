package push

import (
	"fmt"
	"net/http"
	"strconv"
	"time"
)

const (
	maxDelay = 10 * time.Minute
	// notGiven is what parseNumber returns for a parameter that the request lacks.
	notGiven = -1
)

// parseDelay reads "12s", "1m30s" or bare seconds. Without the parameter there is no delay.
func parseDelay(r *http.Request) (time.Duration, error) {
	text := r.URL.Query().Get("delay")
	if text == "" {
		return 0, nil
	}
	delay, err := time.ParseDuration(text)
	if err != nil {
		delay, err = time.ParseDuration(text + "s")
	}
	if err != nil || delay < 0 || delay > maxDelay {
		return 0, badRequest(fmt.Sprintf("The delay must be from 0s to %.0fm, such as 12s.", maxDelay.Minutes()))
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
		return 0, badRequest("The parameter " + name + " must be a whole number.")
	}
	return int(number), nil
}

// logRange is the part of a log that a request asks for.
type logRange struct {
	// after is the number of the last entry that the client has, or notGiven.
	after int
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
	return logRange{after: after, delay: delay}, nil
}
