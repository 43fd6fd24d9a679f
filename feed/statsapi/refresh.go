package statsapi

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"leadoff/feed/internal/remote"
	"leadoff/state"
)

const (
	// reloadEvery is how many polls go by from one whole document to the next,
	// because a slightly wrong base patches without error.
	reloadEvery = 6
	// lookForPatchesAfter is how long a server without the diffPatch route is taken to stay so.
	lookForPatchesAfter = 10 * time.Minute
)

// refresh asks for a patch if it can, and for the whole document on any doubt.
// The prompt is the notice that it answers, or nil for a poll.
func (f *follower) refresh(ctx context.Context, prompt *notice) error {
	if f.mayPatch(prompt) {
		patched, err := f.loadPatch(ctx, prompt)
		if patched || err != nil {
			return err
		}
	}
	return f.loadWhole(ctx, prompt)
}

func (f *follower) mayPatch(prompt *notice) bool {
	hasBase := f.mirror.Timecode() != ""
	serverHasRoute := time.Now().After(f.noPatchesUntil)
	reloadIsDue := f.patchesLeft <= 0
	reloadWasAskedFor := prompt != nil && prompt.fullRefresh()
	return hasBase && serverHasRoute && !reloadIsDue && !reloadWasAskedFor
}

// loadPatch returns false, and no error, for a fault that the whole document would mend.
func (f *follower) loadPatch(ctx context.Context, prompt *notice) (patched bool, err error) {
	if prompt == nil {
		// Only polls count, so that a busy spell of notices brings no more reloads.
		f.patchesLeft--
	}
	timecode := f.mirror.Timecode()
	address, query := f.liveAddress(prompt)
	query.Set("startTimecode", timecode)

	body, err := remote.Get(ctx, address+"/diffPatch?"+query.Encode())
	if remote.HasStatus(err, http.StatusNotFound) {
		f.noPatchesUntil = time.Now().Add(lookForPatchesAfter)
		return false, nil
	}
	if err != nil {
		return false, err
	}
	if err := f.take(body, timecode); err != nil {
		f.logger.Warn("bad answer from the feed; reloading", "error", err)
		return false, nil
	}
	return true, nil
}

func (f *follower) loadWhole(ctx context.Context, prompt *notice) error {
	address, query := f.liveAddress(prompt)
	if len(query) > 0 {
		address += "?" + query.Encode()
	}
	body, err := remote.Get(ctx, address)
	if err != nil {
		return err
	}
	f.patchesLeft = reloadEvery - 1
	return f.take(body, "")
}

// liveAddress says where to ask for the game. A notice is answered on the host that sent it.
func (f *follower) liveAddress(prompt *notice) (address string, query url.Values) {
	path := livePath(f.mirror.GamePk)
	if prompt == nil {
		return f.client.URL + path, url.Values{}
	}
	// This makes http:// of ws://, and https:// of wss://.
	pushHost := "http" + strings.TrimPrefix(f.client.PushURL, "ws")
	return pushHost + path, url.Values{"language": {"en"}, "pushUpdateId": {prompt.UpdateID}}
}

// take puts an answer into the mirror, and delivers it if it is a good one.
func (f *follower) take(body []byte, timecode string) error {
	arrived := time.Now()
	if f.record != nil {
		// Recording comes last, so that it holds up no update.
		defer f.record(body, timecode, arrived)
	}

	game, err := f.mirror.Take(body, timecode)
	if errors.Is(err, errBackwards) {
		f.logger.Debug("ignored an answer from a stale cache")
		return nil
	}
	if err != nil {
		return err
	}
	if game != nil {
		f.game = game
	}
	// "Nothing has changed" is delivered too, as a sign that the feed is alive.
	f.deliver(state.Answer{Game: game, Arrived: arrived})
	return nil
}
