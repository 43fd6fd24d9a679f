package modelfile

import (
	"bytes"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"leadoff/policy"
)

func save(t *testing.T, path, name string) {
	t.Helper()
	paper, err := policy.Load("paper")
	if err != nil {
		t.Fatal(err)
	}
	parameters := paper.Parameters
	parameters.Name = name
	model, err := policy.New(parameters)
	if err != nil || model.Save(path) != nil {
		t.Fatal(err)
	}
}

func TestModelsFollowTheFile(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "model.json")
	save(t, path, "monday")
	models, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	var log bytes.Buffer
	logger := slog.New(slog.NewTextHandler(&log, nil))
	monday := models.Current()

	save(t, path, "monday")
	models.check(logger)
	if models.Current() != monday || log.Len() > 0 {
		t.Error("the same content made a new model")
	}

	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	models.check(logger)
	models.check(logger)
	if models.Current() != monday || strings.Count(log.String(), "no such file") != 1 {
		t.Errorf("want the model kept and one error logged, got %s", &log)
	}

	for i, day := range []string{"tuesday", "wednesday", "thursday"} {
		save(t, path, day)
		models.check(logger)
		if models.Current().Name != day || (models.ByID(monday.ID()) == monday) != (i < maxModels-1) {
			t.Errorf("on %s the model is %s, and Monday's is %v", day, models.Current().ID(), models.ByID(monday.ID()) != nil)
		}
	}
}
