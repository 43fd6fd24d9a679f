package policy

import (
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"leadoff/internal/base/textfile"
)

const (
	fileFormat = "leadoff-model"
	// Each version only adds fields. They change the advice, so a release that
	// would ignore them has to refuse the file.
	firstVersion          = 1
	versionWithoutHitters = 2
	latestVersion         = 3
)

// modelFile is what is stored.
type modelFile struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Parameters
}

var (
	//go:embed models/default.json.gz
	defaultFile []byte
	//go:embed models/paper.json.gz
	paperFile []byte

	shipped = map[string]func() (*Model, error){
		"default": unpack(defaultFile),
		"paper":   unpack(paperFile),
	}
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

// IsShipped reports whether Load takes a name for one of its own models, and not for a file.
func IsShipped(name string) bool {
	return shipped[name] != nil
}

func decode(text []byte) (*Model, error) {
	var file modelFile
	// A field of the wrong type leaves the header read, so the version is judged first.
	err := json.Unmarshal(text, &file)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("not a whole Leadoff model: at byte %d: %w", syntax.Offset, err)
	}
	switch {
	case file.Format != fileFormat:
		return nil, errors.New("not a Leadoff model; leadoff fit makes one")
	case file.Version < firstVersion || file.Version > latestVersion:
		return nil, fmt.Errorf("model format version %d, and this Leadoff reads versions %d to %d",
			file.Version, firstVersion, latestVersion)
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
	file := modelFile{Format: fileFormat, Version: m.version(), Parameters: m.Parameters}
	text, err := json.Marshal(file)
	if err != nil {
		return err
	}
	return textfile.Save(path, append(text, '\n'))
}

// version is the earliest that can hold the parameters, so that older releases read what they can.
func (p *Parameters) version() int {
	switch {
	case p.hasHitters():
		return latestVersion
	case p.isVersion1():
		return firstVersion
	default:
		return versionWithoutHitters
	}
}
