package promise

import (
	"reflect"
	"testing"

	"github.com/alecthomas/kong"
)

// describer adds one version of an interface to a list.
type describer func(*List) error

func ofCSV(sample string) describer {
	return func(l *List) error { return l.AddCSV("table", sample) }
}

func ofJSON(sample string) describer {
	return func(l *List) error { return l.AddJSON("response", sample) }
}

func ofRow(sample string) describer {
	return func(l *List) error { return l.AddRow("row", sample) }
}

func ofType[T any](l *List) error {
	l.AddType("message", reflect.TypeFor[T]())
	return nil
}

func ofFlags[T any](l *List) error {
	parser, err := kong.New(new(T), kong.Name("program"))
	if err != nil {
		return err
	}
	l.AddCommands(parser.Model.Node)
	return nil
}

type lead struct {
	Feet float64 `json:"feet"`
}

type mode struct {
	Mode string `enum:"a,b" default:"a"`
}

func TestWhichChangesBreakAPromise(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		released describer
		current  describer
		breaks   bool
	}{
		"a column at the end":    {ofCSV("a,b"), ofCSV("a,b,c"), false},
		"a column in the middle": {ofCSV("a,b"), ofCSV("a,c,b"), true},
		"a column gone":          {ofCSV("a,b"), ofCSV("a"), true},

		"a key at the end": {ofRow(`[{"a":""}]`), ofRow(`[{"a":"","b":""}]`), false},
		"keys swapped":     {ofRow(`[{"a":"","b":""}]`), ofRow(`[{"b":"","a":""}]`), true},

		"fields in another order": {ofJSON(`{"a":1,"b":1}`), ofJSON(`{"b":1,"c":1,"a":1}`), false},
		"an array wrapped":        {ofJSON(`[{"a":1}]`), ofJSON(`{"rows":[{"a":1}]}`), true},
		"a field in another type": {ofJSON(`{"type":"x","a":1}`), ofJSON(`{"type":"x"} {"type":"y","a":1}`), true},
		"an empty response":       {ofJSON(`{"a":1}`), ofJSON(""), true},

		"a struct embedded": {ofType[lead], ofType[struct{ lead }], false},
		"a struct nested":   {ofType[lead], ofType[struct{ Lead lead }], true},
		"a field retagged":  {ofType[lead], ofType[struct{ Feet float64 }], true},
		"a field retyped":   {ofType[struct{ A []*lead }], ofType[struct{ A []string }], true},
		"a field that may now be absent": {ofType[lead], ofType[struct {
			Feet float64 `json:"feet,omitempty"`
		}], true},

		"a new flag":  {ofFlags[struct{}], ofFlags[mode], false},
		"a flag gone": {ofFlags[mode], ofFlags[struct{}], true},
		"a choice gone": {ofFlags[mode], ofFlags[struct {
			Mode string `enum:"a" default:"a"`
		}], true},
		"another default": {ofFlags[mode], ofFlags[struct {
			Mode string `enum:"a,b" default:"b"`
		}], true},
		"a new required flag": {ofFlags[struct{}], ofFlags[struct {
			Out string `required:""`
		}], true},
	} {
		t.Run(name, func(t *testing.T) {
			var released, current List
			if err := c.released(&released); err != nil {
				t.Fatal(err)
			}
			if err := c.current(&current); err != nil {
				t.Fatal(err)
			}
			broken, _ := current.compare(joinLines(released.lines))
			if breaks := len(broken) > 0; breaks != c.breaks {
				t.Errorf("the broken promises are %q", broken)
			}
		})
	}
}

func TestANewPromiseMustBeListed(t *testing.T) {
	t.Parallel()
	var current List
	current.Addf("old")
	current.Addf("new")
	broken, unlisted := current.compare("# A comment.\n\nold\r\n")
	if len(broken) > 0 || !reflect.DeepEqual(unlisted, []string{"new"}) {
		t.Errorf("broken %q, unlisted %q", broken, unlisted)
	}
}
