package statsapi

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"leadoff/feed/internal/remote"
)

// node is a JSON value that is parsed only as deep as patches reach. An edit copies the nodes
// along its path and shares the rest, so a failed patch leaves the old tree intact, and untouched
// at-bats are not decoded again.
//
// evanphx/json-patch rereads and rewrites the whole document for each patch, which would delay
// every update. The tests check this code against it.
type node struct {
	raw     jsontext.Value // nil once edited
	size    int            // about len(raw), which bounds what "copy" can build
	members map[string]*node
	items   []*node
	decoded any // cached by load
}

// leaf returns an unparsed node.
func leaf(raw []byte) *node { return &node{raw: bytes.TrimSpace(raw), size: len(raw)} }

// open parses one level of an object or an array, if it has not been parsed yet.
func (n *node) open() error {
	if n.members != nil || n.items != nil {
		return nil
	}
	switch n.raw.Kind() {
	case '{':
		var members map[string]jsontext.Value
		err := unmarshal(n.raw, &members)
		n.members = make(map[string]*node, len(members))
		for name, value := range members {
			n.members[name] = leaf(value)
		}
		return err
	case '[':
		var items []jsontext.Value
		err := unmarshal(n.raw, &items)
		n.items = make([]*node, len(items))
		for i, value := range items {
			n.items[i] = leaf(value)
		}
		return err
	default:
		return errors.New("not an object or array")
	}
}

func (n *node) appendJSON(out []byte) []byte {
	if n.raw != nil {
		return append(out, n.raw...)
	}
	brackets := "[]"
	if n.members != nil {
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for name, member := range n.members {
		// The only error is invalid UTF-8, which AppendQuote has replaced.
		out, _ = jsontext.AppendQuote(out, name)
		out = append(out, ':')
		out = append(member.appendJSON(out), ',')
	}
	for _, item := range n.items {
		out = append(item.appendJSON(out), ',')
	}
	return append(bytes.TrimSuffix(out, []byte(",")), brackets[1])
}

var errNoValue = errors.New("no such value")

// at returns the node at a path.
func (n *node) at(path ...string) (*node, error) {
	for _, step := range path {
		if err := n.open(); err != nil {
			return nil, err
		}
		if i, ok := index(step, len(n.items)-1); ok && n.members == nil {
			n = n.items[i]
		} else if n = n.members[step]; n == nil {
			return nil, errNoValue
		}
	}
	return n, nil
}

// index parses an array index, and reports whether it is from 0 to highest.
func index(step string, highest int) (int, bool) {
	i, err := strconv.Atoi(step)
	return i, err == nil && i >= 0 && i <= highest
}

// edit returns a new tree with value at path, or with that element removed if value is nil. The
// path must exist, unless insert is set.
func (n *node) edit(path []string, value *node, insert bool) (*node, error) {
	if len(path) == 0 {
		if value == nil {
			return nil, errors.New("cannot remove the document")
		}
		return value, nil
	}
	step := path[0]
	old, err := n.at(step)
	if err != nil && (!insert || len(path) > 1 || !errors.Is(err, errNoValue)) {
		return nil, err
	}
	if len(path) > 1 {
		if value, err = old.edit(path[1:], value, insert); err != nil {
			return nil, err
		}
		// The insertion was further down. At this level the child is replaced.
		insert = false
	}
	edited := &node{size: n.size, members: maps.Clone(n.members), items: slices.Clone(n.items)}
	var values []*node
	if value != nil {
		values = []*node{value}
		edited.size += value.size + len(step)
	}
	if old != nil && (!insert || n.members != nil) {
		edited.size -= old.size + len(step)
	}
	switch i, inRange := index(step, len(n.items)); {
	case n.members != nil && value == nil:
		delete(edited.members, step)
	case n.members != nil:
		edited.members[step] = value
	case !insert:
		edited.items = slices.Replace(edited.items, i, i+1, values...)
	case step == "-":
		edited.items = append(edited.items, value)
	case inRange:
		edited.items = slices.Insert(edited.items, i, value)
	default:
		return nil, errNoValue
	}
	if edited.size > remote.MaxBody {
		return nil, errors.New("the patched document exceeds the size limit")
	}
	return edited, nil
}

// operation is one step of an RFC 6902 patch. The feed sends no "test".
type operation struct {
	Op    string         `json:"op"`
	Path  string         `json:"path"`
	From  string         `json:"from"`
	Value jsontext.Value `json:"value"`
}

const maxPathDepth = 32

// apply returns a new tree with one patch operation applied.
func (n *node) apply(op operation) (*node, error) {
	if strings.Count(op.Path, "/") > maxPathDepth || strings.Count(op.From, "/") > maxPathDepth {
		return nil, errors.New("the path is too deep")
	}
	path := slices.Collect(jsontext.Pointer(op.Path).Tokens())
	from := slices.Collect(jsontext.Pointer(op.From).Tokens())
	switch op.Op {
	case "add", "replace":
		if op.Value == nil {
			return nil, errors.New("it has no value")
		}
		return n.edit(path, leaf(op.Value), op.Op == "add")
	case "remove":
		return n.edit(path, nil, false)
	case "copy", "move":
		value, err := n.at(from...)
		if err == nil && op.Op == "move" {
			n, err = n.edit(from, nil, false)
		}
		if err != nil {
			return nil, err
		}
		return n.edit(path, value, true)
	default:
		return nil, fmt.Errorf("unknown operation %.20q", op.Op)
	}
}

// load decodes the value at a path, reusing the node's cached result if it has one. A missing
// value leaves into unchanged, as decoding the whole document would.
func load[T any](n *node, into *T, path ...string) error {
	n, err := n.at(path...)
	if errors.Is(err, errNoValue) {
		return nil
	} else if err != nil {
		return err
	}
	if known, ok := n.decoded.(T); ok {
		*into = known
		return nil
	}
	text := n.raw
	if text == nil {
		text = n.appendJSON(make([]byte, 0, n.size))
	}
	if err := unmarshal(text, into); err != nil {
		return err
	}
	n.decoded = *into
	return nil
}

// document decodes the tree piece by piece, so that unchanged pieces come from the cache.
func (n *node) document() (*document, error) {
	var doc document
	live := &doc.LiveData
	err := errors.Join(
		load(n, &doc.GamePk, "gamePk"),
		load(n, &doc.MetaData, "metaData"),
		load(n, &doc.GameData, "gameData"),
		load(n, &live.Linescore, "liveData", "linescore"),
		loadBoxTeam(n, &live.Boxscore.Teams.Away, "away"),
		loadBoxTeam(n, &live.Boxscore.Teams.Home, "home"),
	)
	if all, missing := n.at("liveData", "plays", "allPlays"); missing == nil && all.open() == nil {
		live.Plays.AllPlays = make([]*atBat, len(all.items))
		for i, item := range all.items {
			err = errors.Join(err, load(item, &live.Plays.AllPlays[i]))
		}
	}
	if err != nil {
		return nil, err
	}
	return &doc, doc.check()
}

// loadBoxTeam decodes one side's box score, player by player. Nearly every patch changes someone's
// statistics, and decoding the whole side again would delay the update.
func loadBoxTeam(root *node, into *boxTeam, side string) error {
	path := []string{"liveData", "boxscore", "teams", side}
	players, err := root.at(append(path, "players")...)
	if err != nil || players.open() != nil || players.members == nil {
		// Decode it in one piece, so that the result or error is the same as for a whole document.
		return load(root, into, path...)
	}

	into.Players = make(map[string]boxPlayer, len(players.members))
	for key, member := range players.members {
		var player boxPlayer
		if err := load(member, &player); err != nil {
			return err
		}
		into.Players[key] = player
	}
	return load(root, &into.Pitchers, append(path, "pitchers")...)
}
