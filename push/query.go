package push

import (
	"net/http"
	"strconv"
	"time"

	"leadoff/push/internal/output"
)

// notGiven is what parseNumber returns for a parameter that the request lacks.
const notGiven = -1

// parseDelay gives no delay without the parameter.
func parseDelay(r *http.Request) (time.Duration, error) {
	delay, err := output.ParseDelay(r.URL.Query().Get("delay"))
	if err != nil {
		return 0, badRequest(err.Error())
	}
	return time.Duration(delay), nil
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
