package output

import (
	"fmt"
	"strconv"
	"time"
)

// MaxDelay is the longest that anything may be held back.
const MaxDelay = 10 * time.Minute

// Delay is written in seconds, as "90s".
type Delay time.Duration

// ParseDelay reads "12s", "1m30s" or bare seconds. An empty text is no delay. Its error is a state.Refusal.
func ParseDelay(text string) (Delay, error) {
	if text == "" {
		return 0, nil
	}
	delay, err := time.ParseDuration(text)
	if err != nil {
		delay, err = time.ParseDuration(text + "s")
	}
	if err != nil || delay < 0 || delay > MaxDelay {
		return 0, refuse("The delay must be from 0s to %.0fm, such as 12s.", MaxDelay.Minutes())
	}
	return Delay(delay), nil
}

// MarshalText implements encoding.TextMarshaler.
func (d Delay) MarshalText() ([]byte, error) {
	return fmt.Append(nil, strconv.FormatFloat(time.Duration(d).Seconds(), 'f', -1, 64), "s"), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (d *Delay) UnmarshalText(text []byte) error {
	parsed, err := ParseDelay(string(text))
	if err != nil {
		return err
	}
	*d = parsed
	return nil
}
