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

// furthestAhead is more than any clock is wrong by. A follower doubts a much smaller lead.
const furthestAhead = 24 * time.Hour

// backwardsError marks an answer that is older than the one held, by this much.
type backwardsError time.Duration

func (e backwardsError) Error() string {
	return fmt.Sprintf("the answer is older than the one held, by %s", time.Duration(e))
}

// isUsual reports whether a healthy cache could have given the answer.
func (e backwardsError) isUsual() bool {
	return time.Duration(e) <= stamp.LongestCached
}

// Mirror keeps a copy of one game's document up to date from the feed's
// answers. An answer that it refuses changes nothing.
type Mirror struct {
	GamePk string
	// Limit is on disengagements. Zero means the game's own.
	Limit state.Limit

	// root is the document as a tree, for patching, and doc is the same decoded.
	root *node
	doc  *document
	// patched is set once the feed has sent a patch, so that it is worth being ready for one.
	patched bool
}

// Timecode is the stamp of the document held, or "" if there is none.
func (m *Mirror) Timecode() string {
	if m.doc == nil {
		return ""
	}
	return m.doc.MetaData.TimeStamp
}

// Take reads a whole document, or a diffPatch answer that was asked for from
// the given timecode. It returns nil if the answer says that nothing changed.
func (m *Mirror) Take(body []byte, timecode string) (*state.Game, error) {
	// A request for a patch may be answered with either, so the body decides.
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
	return m.adopt(root, doc)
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
		return nil, err
	}
	if err := doc.checkNumbering(); err != nil {
		return nil, err
	}
	return m.adopt(root, doc)
}

// adopt makes a document the one held, if it can follow the one before.
func (m *Mirror) adopt(root *node, doc *document) (*state.Game, error) {
	if strconv.Itoa(*doc.GamePk) != m.GamePk {
		return nil, fmt.Errorf("the answer is about game %d", *doc.GamePk)
	}
	if time.Until(doc.stamp()) > furthestAhead {
		return nil, stampedInFuture(doc.stamp())
	}
	game := doc.game(m.Limit)
	if m.doc != nil {
		further := func() bool { return goesFurther(game, m.doc.game(m.Limit)) }
		if stamp.Outdated(game.AsOf, m.doc.stamp(), time.Now(), further) {
			return nil, backwardsError(m.doc.stamp().Sub(game.AsOf))
		}
	}
	m.root = root
	m.doc = doc
	return game, nil
}

// goesFurther reports whether a game has more plays than another, or as many and its official end.
func goesFurther(game, held *state.Game) bool {
	if len(game.Plays) != len(held.Plays) {
		return len(game.Plays) > len(held.Plays)
	}
	isOfficial := func(g *state.Game) bool { return g.Status == state.Final && !g.Unofficial }
	return isOfficial(game) && !isOfficial(held)
}

// applyPatch returns the patched tree, and leaves the one held as it was.
func (m *Mirror) applyPatch(body []byte, timecode string) (*node, error) {
	if m.root == nil || timecode != m.Timecode() {
		return nil, errors.New("the patch is not for the document held")
	}
	var steps []struct {
		Diff []operation `json:"diff"`
	}
	if err := unmarshal(body, &steps); err != nil {
		return nil, err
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
				return nil, fmt.Errorf("patch: %.10s %.100s: %w", op.Op, op.Path, err)
			}
			root = next
		}
	}
	return root, nil
}

func (op operation) stampsNoLaterThan(timecode string) bool {
	return op.Path == "/metaData/timeStamp" && strings.Trim(string(op.Value), `"`) <= timecode
}

// mayFail is true of two lists that differ between whole documents and patched ones, and that nothing reads.
func (op operation) mayFail() bool {
	return strings.HasPrefix(op.Path, "/metaData/gameEvents") ||
		strings.HasPrefix(op.Path, "/metaData/logicalEvents")
}

// checkNumbering catches a patch that applied without error to the wrong base.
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

// warm parses a whole document's tree while nobody waits for it, which makes the next patch quick.
func (m *Mirror) warm() {
	if m.patched {
		// A patch would meet the same error, and report it.
		_, _ = m.root.document()
	}
}
