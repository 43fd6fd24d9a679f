package statsapi

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"leadoff/state"
)

// errBackwards marks an answer from a cache that is behind the one held.
var errBackwards = errors.New("the answer is older than the one held")

// Mirror keeps a copy of one game's document up to date from the feed's
// answers. An answer that it refuses changes nothing.
type Mirror struct {
	GamePk string
	Limit  state.Limit // zero for the game's own

	root    *node
	doc     *document
	patched bool // the feed has sent a patch, so it is worth being ready for one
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
	var doc *document
	var err error
	root := leaf(body)
	if bytes.HasPrefix(root.raw, []byte("[")) {
		if root, err = m.patch(body, timecode); err != nil || root == m.root {
			return nil, err
		}
		if doc, err = root.document(); err == nil {
			err = doc.checkNumbering()
		}
	} else {
		doc, err = decodeDocument(body)
	}
	switch {
	case err != nil:
		return nil, err
	case strconv.Itoa(*doc.GamePk) != m.GamePk:
		return nil, fmt.Errorf("the answer is about game %d", *doc.GamePk)
	case m.doc != nil && doc.stamp().Before(m.doc.stamp()):
		return nil, errBackwards
	case time.Until(doc.stamp()) > 24*time.Hour: // it would make every true answer look old
		return nil, fmt.Errorf("the answer is stamped %s, in the future", doc.MetaData.TimeStamp)
	}
	m.root, m.doc = root, doc
	return doc.game(m.Limit), nil
}

func (m *Mirror) patch(body []byte, timecode string) (*node, error) {
	if m.root == nil || timecode != m.Timecode() {
		return nil, errors.New("the patch is not for the document held")
	}
	var diffs []struct {
		Diff []operation `json:"diff"`
	}
	if err := unmarshal(body, &diffs); err != nil {
		return nil, err
	}
	root := m.root
	for _, d := range diffs {
		if d.Diff == nil {
			return nil, errors.New("the patch has no diff")
		}
		for _, op := range d.Diff {
			if op.Path == "/metaData/timeStamp" && strings.Trim(string(op.Value), `"`) <= timecode {
				return nil, errors.New("the patch is for an earlier document")
			}
			next, err := root.apply(op)
			if err == nil {
				root = next
			} else if !strings.HasPrefix(op.Path, "/metaData/gameEvents") && !strings.HasPrefix(op.Path, "/metaData/logicalEvents") {
				// Those two lists differ between whole documents and patched ones.
				return nil, fmt.Errorf("patch: %.10s %.100s: %w", op.Op, op.Path, err)
			}
		}
	}
	m.patched = m.patched || root != m.root
	return root, nil
}

// checkNumbering catches a patch that applied without error to the wrong base.
func (d *document) checkNumbering() error {
	for i, ab := range d.LiveData.Plays.AllPlays {
		for j, e := range ab.PlayEvents {
			if ab.About.AtBatIndex != i || e.Index != j {
				return fmt.Errorf("the patch leaves at-bat %d out of order", i)
			}
		}
	}
	return nil
}

// warm parses a whole document's tree while nobody waits for it.
func (m *Mirror) warm() {
	if m.patched {
		_, _ = m.root.document() // a patch would meet the same error, and report it
	}
}
