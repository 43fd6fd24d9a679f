package policy

import (
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"leadoff/internal/textfile"
)

const (
	fileFormat  = "leadoff-model"
	fileVersion = 1
)

type fileHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

var (
	//go:embed models/default.json.gz
	defaultFile []byte
	//go:embed models/paper.json.gz
	paperFile []byte

	shipped = map[string]func() (*Model, error){"default": unpack(defaultFile), "paper": unpack(paperFile)}
)

func unpack(packed []byte) func() (*Model, error) {
	return sync.OnceValues(func() (*Model, error) {
		text, err := textfile.Decode(packed)
		if err != nil {
			return nil, err
		}
		return decode(text)
	})
}

// Load returns the shipped model "default" or "paper", or reads a model file.
func Load(name string) (*Model, error) {
	if load, ok := shipped[name]; ok {
		return load()
	}
	text, err := textfile.Read(name)
	if err != nil {
		return nil, err
	}
	m, err := decode(text)
	return m, textfile.Named(name, err)
}

func decode(text []byte) (*Model, error) {
	var file struct {
		fileHeader
		Parameters
	}
	// A field of the wrong type leaves the header read, so the version is judged first.
	err := json.Unmarshal(text, &file)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("not a whole Leadoff model: at byte %d: %w", syntax.Offset, err)
	}
	switch {
	case file.Format != fileFormat:
		return nil, errors.New("not a Leadoff model; leadoff fit makes one")
	case file.Version != fileVersion:
		return nil, fmt.Errorf("model format version %d, and this Leadoff reads version %d", file.Version, fileVersion)
	case err != nil:
		return nil, fmt.Errorf("damaged model: %w", err)
	}
	m, err := New(file.Parameters)
	if err != nil {
		return nil, fmt.Errorf("damaged model: %w", err)
	}
	digest := sha256.Sum256(text)
	m.id = fmt.Sprintf("%s-%x", m.Name, digest[:4])
	return m, nil
}

// Save writes the model as JSON, gzipped if the path ends in .gz. A failure
// leaves any old file whole.
func (m *Model) Save(path string) error {
	file := struct {
		fileHeader
		Parameters
	}{fileHeader{fileFormat, fileVersion}, m.Parameters}
	text, err := json.Marshal(file)
	if err != nil {
		return err
	}
	return textfile.Save(path, append(text, '\n'))
}

func (m *Model) checkCoefficients() error {
	if n := Component(len(m.Components)); n != PaperComponents && n != Components {
		return fmt.Errorf("%d components, want %d or %d", n, PaperComponents, Components)
	}
	for i, c := range m.Components {
		context := slices.Concat(c.Outs[:], c.Balls[:], c.Strikes[:], c.Disengagements[:])
		if slices.ContainsFunc(append(context, c.Intercept, c.NoLimit, c.Lead, c.Speed, c.Arm), func(v float64) bool { return !(math.Abs(v) < 30) }) {
			return fmt.Errorf("a coefficient of %s is out of range", Component(i))
		}
		// The tuned solver tabulates the chances of success once per matchup, and of going once per spot.
		switch component := Component(i); {
		case (component == PickoffSuccess || component == StolenBase) && slices.ContainsFunc(context, func(v float64) bool { return v != 0 }):
			return fmt.Errorf("%s may not depend on the count", component)
		case (component == RunnerGoing || component == BatterInterruption) && c.Lead != 0:
			return fmt.Errorf("%s may not depend on the lead", component)
		}
	}
	for _, counts := range [][]int{m.HalfInnings.Top, m.HalfInnings.Bottom, m.HalfInnings.Placed} {
		if len(counts) < 2 || counts[0] < 1 || counts[1] < 1 || slices.Min(counts) < 0 {
			return errors.New("the half-innings' run counts are missing")
		}
	}
	for _, scales := range m.HalfInnings.Scoring {
		if slices.Min(scales[:]) <= 0 {
			return errors.New("the half-innings' scoring scales are missing")
		}
	}
	return nil
}
