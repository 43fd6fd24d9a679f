// Package modelfile reloads a server's model when its file changes, so that a
// nightly update needs no restart.
package modelfile

import (
	"context"
	"log/slog"
	"os"
	"slices"
	"sync"
	"time"

	"leadoff/internal/base/pause"
	"leadoff/policy"
)

const (
	checkEvery = 500 * time.Millisecond
	// maxModels is how many models stay in memory, the current one included. The older ones
	// are for games that began under them, and each can take tens of megabytes.
	maxModels = 3
)

// Models is the current model and the few before it. It is safe for concurrent use.
type Models struct {
	// path is "" for a model that cannot change.
	path string
	// seen is the file as it was when last read, or nil if it was missing.
	seen os.FileInfo

	mu sync.RWMutex
	// models has the current one first.
	models []*policy.Model
}

// Fixed returns Models with one model that never changes.
func Fixed(model *policy.Model) *Models {
	return &Models{models: []*policy.Model{model}}
}

// Open loads a model as policy.Load does.
func Open(name string) (*Models, error) {
	// Stat before reading, so that a change between the two is noticed.
	seen, _ := os.Stat(name)
	model, err := policy.Load(name)
	if err != nil {
		return nil, err
	}
	m := Fixed(model)
	if !policy.IsShipped(name) {
		m.path = name
		m.seen = seen
	}
	return m, nil
}

// Current returns the model for a game that has not begun.
func (m *Models) Current() *policy.Model {
	m.mu.RLock()
	defer m.mu.RUnlock()
	return m.models[0]
}

// ByID returns the model with this id, or nil if it is not in memory.
func (m *Models) ByID(id string) *policy.Model {
	m.mu.RLock()
	defer m.mu.RUnlock()
	for _, model := range m.models {
		if model.ID() == id {
			return model
		}
	}
	return nil
}

// Watch reloads the file whenever it changes, until ctx ends. A file that cannot be read is
// logged, and the current model stays. Only one Watch may run.
func (m *Models) Watch(ctx context.Context, logger *slog.Logger) {
	for m.path != "" && pause.For(ctx, checkEvery) == nil {
		m.check(logger)
	}
}

func (m *Models) check(logger *slog.Logger) {
	// If Stat fails, now is nil and Load reports the cause.
	now, _ := os.Stat(m.path)
	if unchanged(m.seen, now) {
		return
	}
	m.seen = now

	model, err := policy.Load(m.path)
	if err != nil {
		logger.Error("cannot read the changed model; keeping the one in use", "error", err, "model", m.Current().ID())
		return
	}
	if model.ID() != m.Current().ID() {
		m.makeCurrent(model)
		logger.Info("new model for games that have not begun", "model", model.ID(), "through", model.Through())
	}
}

func unchanged(before, now os.FileInfo) bool {
	if before == nil || now == nil {
		return before == nil && now == nil
	}
	return os.SameFile(before, now) && before.Size() == now.Size() && before.ModTime().Equal(now.ModTime())
}

func (m *Models) makeCurrent(model *policy.Model) {
	m.mu.Lock()
	defer m.mu.Unlock()
	older := m.models[:min(len(m.models), maxModels-1)]
	m.models = slices.Concat([]*policy.Model{model}, older)
}
