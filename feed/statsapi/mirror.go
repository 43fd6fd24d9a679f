package statsapi

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"leadoff/internal/base/stamp"
	"leadoff/state"
)

// maxStampAhead is more than any clock is likely to be wrong by. A follower's stampCheck is much stricter.
const maxStampAhead = 24 * time.Hour

// outdatedError marks a response that is older than the current document, by this much.
type outdatedError time.Duration

func (e outdatedError) Error() string {
	return fmt.Sprintf("the response is older than the current document by %s", time.Duration(e))
}

// couldBeCached reports whether a healthy cache could have given the response.
func (e outdatedError) couldBeCached() bool {
	return time.Duration(e) <= stamp.MaxCacheAge
}

// Mirror keeps a copy of one game's document up to date from the feed's responses. A response that
// it rejects changes nothing.
type Mirror struct {
	GamePk string
	// Limit overrides the disengagement limit. Zero means that of the game's league and season.
	Limit state.Limit

	// root is the document as a tree, for patching, and doc is the same decoded.
	root *node
	doc  *document
	// patched is set once the feed has sent a patch, which makes warm worthwhile.
	patched bool
}

// Timecode returns the current document's time stamp, or "" if there is no document.
func (m *Mirror) Timecode() string {
	if m.doc == nil {
		return ""
	}
	return m.doc.MetaData.TimeStamp
}

// Take applies a whole document, or a diffPatch response that was requested from timecode, and
// returns the resulting game. It returns nil and no error if nothing changed.
func (m *Mirror) Take(body []byte, timecode string) (*state.Game, error) {
	// A request for a patch may get a patch or a whole document, so go by the body.
	root := leaf(body)
	if bytes.HasPrefix(root.raw, []byte("[")) {
		return m.takePatch(body, timecode)
	}
	if timecode != "" && len(bytes.TrimSpace(body)) == 0 {
		return m.takePatch([]byte("[]"), timecode)
	}
	doc, err := decodeDocument(body)
	if err != nil {
		return nil, err
	}
	return m.replace(root, doc)
}

func (m *Mirror) takePatch(body []byte, timecode string) (*state.Game, error) {
	root, err := m.applyPatch(body, timecode)
	if err != nil {
		return nil, err
	}
	if root == m.root {
		return nil, nil
	}
	m.patched = true

	doc, err := root.document()
	if err != nil {
		return nil, fmt.Errorf("decode patched document: %w", err)
	}
	if err := doc.checkNumbering(); err != nil {
		return nil, err
	}
	return m.replace(root, doc)
}

// replace makes doc the current document, unless it is for another game, far in the future or out of date.
func (m *Mirror) replace(root *node, doc *document) (*state.Game, error) {
	if strconv.Itoa(*doc.GamePk) != m.GamePk {
		return nil, fmt.Errorf("the response is about game %d", *doc.GamePk)
	}
	if time.Until(doc.stamp()) > maxStampAhead {
		return nil, stampedInFuture(doc.stamp())
	}
	game := doc.game(m.Limit)
	if m.doc != nil {
		further := func() bool { return goesFurther(game, m.doc.game(m.Limit)) }
		if stamp.Outdated(game.AsOf, m.doc.stamp(), time.Now(), further) {
			return nil, outdatedError(m.doc.stamp().Sub(game.AsOf))
		}
	}
	m.root = root
	m.doc = doc
	return game, nil
}

// goesFurther reports whether game has more plays than current, or as many and has become official.
func goesFurther(game, current *state.Game) bool {
	if len(game.Plays) != len(current.Plays) {
		return len(game.Plays) > len(current.Plays)
	}
	isOfficial := func(g *state.Game) bool { return g.Status == state.Final && !g.Unofficial }
	return isOfficial(game) && !isOfficial(current)
}

// applyPatch returns the patched tree, and leaves the current one unchanged.
func (m *Mirror) applyPatch(body []byte, timecode string) (*node, error) {
	if m.root == nil || timecode != m.Timecode() {
		return nil, errors.New("the patch is not for the current document")
	}
	var steps []struct {
		Diff []operation `json:"diff"`
	}
	if err := unmarshal(body, &steps); err != nil {
		return nil, fmt.Errorf("decode patch: %w", err)
	}

	root := m.root
	for _, step := range steps {
		if step.Diff == nil {
			return nil, errors.New("the patch has no diff")
		}
		for _, op := range step.Diff {
			if op.stampsNoLaterThan(timecode) {
				return nil, errors.New("the patch is for an earlier document")
			}
			next, err := root.apply(op)
			if err != nil && op.mayFail() {
				continue
			}
			if err != nil {
				return nil, fmt.Errorf("apply patch: %.10s %.100s: %w", op.Op, op.Path, err)
			}
			root = next
		}
	}
	return root, nil
}

// stampsNoLaterThan reports whether op sets the document's time stamp to timecode or earlier.
func (op operation) stampsNoLaterThan(timecode string) bool {
	return op.Path == "/metaData/timeStamp" && strings.Trim(string(op.Value), `"`) <= timecode
}

// mayFail reports whether op edits one of two lists that differ between whole documents and
// patched ones. Nothing reads them, so a failure there is ignored.
func (op operation) mayFail() bool {
	return strings.HasPrefix(op.Path, "/metaData/gameEvents") ||
		strings.HasPrefix(op.Path, "/metaData/logicalEvents")
}

// checkNumbering returns an error if at-bats or events are misnumbered, as they are when a patch
// has applied without error to the wrong document.
func (d *document) checkNumbering() error {
	for i, atBat := range d.LiveData.Plays.AllPlays {
		for j, event := range atBat.PlayEvents {
			if atBat.About.AtBatIndex != i || event.Index != j {
				return fmt.Errorf("the patch leaves at-bat %d out of order", i)
			}
		}
	}
	return nil
}

// warm parses the tree ahead of time, so that the next patch is quick.
func (m *Mirror) warm() {
	if m.patched {
		// The next patch would hit the same error, and report it.
		_, _ = m.root.document()
	}
}
