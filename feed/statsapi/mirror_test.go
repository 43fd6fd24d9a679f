package statsapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	jsonpatch "github.com/evanphx/json-patch/v5"
	"pgregory.net/rapid"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/property"
)

func sameJSON(a, b []byte) bool {
	var x, y any
	return json.Unmarshal(a, &x) == nil && json.Unmarshal(b, &y) == nil && reflect.DeepEqual(x, y)
}

func patchWithLibrary(document, operations []byte) ([]byte, error) {
	patch, err := jsonpatch.DecodePatch(operations)
	if err != nil {
		return nil, err
	}
	return patch.Apply(document)
}

func TestTreePatchesAsTheLibraryDoes(t *testing.T) {
	t.Parallel()
	path := rapid.Custom(func(t *rapid.T) string {
		return "/" + strings.Join(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "x~1y", "0", "1", "2"}), 1, 3).Draw(t, "steps"), "/")
	})
	property.Check(t, func(t *rapid.T) {
		text := []byte(`{"a":[{"a":1},[1,2]],"b":{"a":[],"x/y":{"0":"s"}}}`)
		tree := leaf(text)
		for range 40 {
			op := operation{
				Op: rapid.SampledFrom([]string{"add", "remove", "replace", "copy", "move"}).Draw(t, "op"), Path: path.Draw(t, "path"), From: path.Draw(t, "from"),
				Value: []byte(rapid.SampledFrom([]string{`7`, `{}`, `[true]`, `{"b":["\""]}`}).Draw(t, "value")),
			}
			want, wantErr := patchWithLibrary(text, fmt.Appendf(nil, `[{"op":%q,"path":%q,"from":%q,"value":%s}]`, op.Op, op.Path, op.From, op.Value))
			got, err := tree.apply(op)
			if !sameJSON(tree.appendJSON(nil), text) {
				t.Fatalf("%+v changed the tree that it was applied to", op)
			}
			if (err == nil) != (wantErr == nil) || err == nil && !sameJSON(got.appendJSON(nil), want) {
				t.Fatalf("%+v on %s: error %v; the library gives %s, %v", op, text, err, want, wantErr)
			}
			if err == nil {
				tree, text = got, want
			}
		}
	})
}

func take(t *testing.T, m *Mirror, body []byte) {
	t.Helper()
	if game, err := m.Take(body, m.Timecode()); err != nil || game == nil {
		t.Fatalf("Take returned %v, %v", game, err)
	}
}

func TestRealPatchesApply(t *testing.T) {
	t.Parallel()
	for base, patch := range map[string]string{"041248": "no-move", "042717": "with-move"} {
		want := read(t, corpus.Path(t, "statsapi/live/746139_20240612_"+base+"_InProgress.json.gz"))
		body := read(t, corpus.Path(t, "statsapi/live/746139_diff-patch-"+patch+".json"))
		mirror := Mirror{GamePk: "746139"}
		take(t, &mirror, want)
		game, err := mirror.Take(body, mirror.Timecode())
		var diffs []struct{ Diff json.RawMessage }
		if err = errors.Join(err, json.Unmarshal(body, &diffs)); err != nil {
			t.Fatal(err)
		}
		for _, d := range diffs {
			if want, err = patchWithLibrary(want, d.Diff); err != nil {
				t.Fatal(err)
			}
		}
		if !sameJSON(mirror.root.appendJSON(nil), want) || !reflect.DeepEqual(game, parse(t, want)) {
			t.Errorf("%s differs from the library's result", patch)
		}
		checkAgainstLinescore(t, game, want)
	}
}

func TestRealPatchesWithoutTheirBaseAreRefused(t *testing.T) {
	t.Parallel()
	for _, base := range corpus.Glob(t, "statsapi/live/599359_2*") {
		mirror := Mirror{GamePk: "599359"}
		take(t, &mirror, read(t, base))
		for _, patch := range []string{"599359_diffPatch-alcs-3.json", "745646_missed-diff.json", "533993_startTimecode_20180308_231854.json"} {
			if _, err := mirror.Take(read(t, corpus.Path(t, "statsapi/live/"+patch)), mirror.Timecode()); err == nil {
				t.Errorf("%s applied to %s", patch, filepath.Base(base))
			}
		}
	}
}

// The polls hold no whole document until the 15th of their 28 files, so the
// patches before it have no base. From there on none may fail.
func TestSeventyMinutesOfPolls(t *testing.T) {
	t.Parallel()
	mirror, changes, withoutBase := Mirror{GamePk: "622947"}, 0, 0
	for _, path := range corpus.Glob(t, "statsapi/live/622947_polls/diff-*.txt") {
		timecode := strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), "diff-"), ".txt")
		for bodies := json.NewDecoder(bytes.NewReader(read(t, path))); ; {
			var body json.RawMessage
			if err := bodies.Decode(&body); errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			switch game, err := mirror.Take(body, timecode); {
			case err != nil && mirror.Timecode() == "":
				withoutBase++
			case err != nil:
				t.Fatalf("%s: %v", timecode, err)
			case game != nil:
				changes++
				checkAgainstLinescore(t, game, mirror.root.appendJSON(nil))
			}
		}
	}
	t.Logf("%d responses had no base; %d changed the game", withoutBase, changes)
	if changes != 15 || mirror.Timecode() != "20200107_001458" {
		t.Errorf("followed %d changes, to %s", changes, mirror.Timecode())
	}
}

func stamped(d feedtest.Document, second int) feedtest.Document {
	d.Stamp = time.Date(2025, 6, 1, 17, 0, second, 0, time.UTC)
	return d
}

func TestARejectedResponseLeavesTheMirrorUnchanged(t *testing.T) {
	t.Parallel()
	s := feedtest.NewScript(1).Single()
	first, second := stamped(s.Document(), 1), stamped(s.Throw(1).Document(), 2)
	third, future := stamped(s.Pitches("B").Document(), 3), s.Document()
	future.Stamp = time.Now().AddDate(1, 0, 0)
	ops := func(list ...string) []byte { return []byte(`[{"diff":[` + strings.Join(list, ",") + `]}]`) }
	doubling := slices.Repeat([]string{`{"op":"copy","from":"/liveData/plays/allPlays","path":"/liveData/plays/allPlays/-"}`}, 40)

	mirror := Mirror{GamePk: "1"}
	take(t, &mirror, second.JSON())
	for want, body := range map[string][]byte{
		"older":                  first.JSON(),
		"earlier document":       feedtest.Patch(first, second), // a stale patch after a reload
		"about game 2":           stamped(feedtest.NewScript(2).Document(), 9).JSON(),
		"in the future":          future.JSON(),
		"no such value":          ops(`{"op":"remove","path":"/liveData/plays/allPlays/0"}`, `{"op":"remove","path":"/liveData/nothing"}`),
		"out of order":           ops(`{"op":"copy","from":"/liveData/plays/allPlays/0","path":"/liveData/plays/allPlays/1"}`),
		"exceeds the size limit": ops(doubling...),
	} {
		if _, err := mirror.Take(body, mirror.Timecode()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := mirror.Take(feedtest.Patch(first, third), "20250601_170001"); err == nil {
		t.Error("accepted a patch that was requested for another document")
	}
	take(t, &mirror, ops(`{"op":"replace","path":"/metaData/gameEvents/3","value":1}`, `{"op":"add","path":"/x","value":1}`))
	game, err := mirror.Take(feedtest.Patch(second, third), mirror.Timecode())
	if err != nil || !reflect.DeepEqual(game, parse(t, third.JSON())) {
		t.Errorf("after all that, a good patch gives %v", err)
	}
}

func BenchmarkPatchAgainstLibrary(b *testing.B) {
	base := read(b, corpus.Path(b, "statsapi/live/746139_20240612_042717_InProgress.json.gz"))
	body := read(b, corpus.Path(b, "statsapi/live/746139_diff-patch-with-move.json"))
	var diffs []struct{ Diff []json.RawMessage }
	var compact bytes.Buffer
	current := Mirror{GamePk: "746139", patched: true}
	if err := errors.Join(json.Unmarshal(body, &diffs), json.Compact(&compact, base)); err != nil {
		b.Fatal(err)
	}
	var all []json.RawMessage
	for _, d := range diffs {
		all = append(all, d.Diff...)
	}
	operations, _ := json.Marshal(all)
	_, _ = current.Take(compact.Bytes(), "")
	current.warm()
	var ours, theirs time.Duration
	for b.Loop() {
		mirror, start := current, time.Now()
		_, err := mirror.Take(body, mirror.Timecode())
		ours, start = ours+time.Since(start), time.Now()
		patched, libraryErr := patchWithLibrary(compact.Bytes(), operations)
		if err := errors.Join(err, libraryErr); err != nil {
			b.Fatal(err)
		}
		parse(b, patched)
		theirs += time.Since(start)
	}
	b.ReportMetric(ours.Seconds()*1000/float64(b.N), "ms/patch")
	b.ReportMetric(float64(theirs)/float64(ours), "times-faster")
}

func TestAMirrorRecoversFromAFalseStamp(t *testing.T) {
	t.Parallel()
	s := feedtest.NewScript(1).Single()
	mirror := Mirror{GamePk: "1"}
	take(t, &mirror, stamped(s.Document(), 3600).JSON())
	if _, err := mirror.Take(stamped(s.Document(), 1).JSON(), ""); err == nil {
		t.Error("accepted an older response with nothing new")
	}
	take(t, &mirror, stamped(s.Throw(1).Document(), 2).JSON())
}
