package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"leadoff/feed/dataset"
	"leadoff/feed/download"
	"leadoff/policy"
	"leadoff/policy/fit"
)

type updateCommand struct {
	Model  string   `arg:"" help:"A model file, or default for the shipped one."`
	Files  []string `arg:"" optional:"" name:"file" help:"As for fit. Retrosheet's games need the id crosswalk beside them."`
	Out    string   `placeholder:"FILE" help:"Where to write the model; gzipped if it ends in .gz. By default, over the old file."`
	Record string   `placeholder:"DIR" help:"Also add the games that serve --record has kept here."`
	Create bool     `help:"If the model file is not there yet, begin with the shipped model."`

	Fetch bool `help:"Also download the games since the model's last date, and Savant's exports."`
	sourceFlags
	Pause *time.Duration `placeholder:"DURATION" help:"Time between requests. By default 1s, or none with --feed-url."`
}

func (c *updateCommand) Run(ctx context.Context, to console) error {
	if err := c.check(); err != nil {
		return err
	}
	model, err := c.load()
	if err != nil {
		return err
	}
	paths := c.paths()
	if len(paths) == 0 && c.out() == c.Model && !isMissing(c.Model) {
		// Only --create was asked for. Writing the file again might undo an update that is running.
		return nil
	}
	if c.Fetch {
		if err := c.fetch(ctx, to, model); err != nil {
			return err
		}
	}

	result, err := updateModel(to, model, paths)
	if err != nil {
		return err
	}
	warn(to, result.Warnings)
	if err := result.Model.Save(c.out()); err != nil {
		return err
	}
	if c.Fetch {
		if err := os.RemoveAll(c.fetchDir()); err != nil {
			return fmt.Errorf("remove the downloads: %w", err)
		}
	}
	return result.WriteSummary(to.out)
}

func (c *updateCommand) check() error {
	if len(c.paths()) == 0 && !c.Create {
		return errors.New("nothing to add: give files, --record or --fetch")
	}
	if c.Out == "" && policy.IsShipped(c.Model) {
		return fmt.Errorf("the model %q is built in, so --out must name a file", c.Model)
	}
	return checkWritable(c.out())
}

func (c *updateCommand) out() string {
	return cmp.Or(c.Out, c.Model)
}

// fetchDir returns the folder for downloads. A run that fails leaves it, so that the next one resumes.
func (c *updateCommand) fetchDir() string {
	return c.out() + ".fetched"
}

func (c *updateCommand) paths() []string {
	paths := slices.Clone(c.Files)
	if c.Record != "" {
		paths = append(paths, c.Record)
	}
	if c.Fetch {
		paths = append(paths, c.fetchDir())
	}
	return paths
}

// load returns the model. It rejects one that cannot be updated, before anything is downloaded for it.
func (c *updateCommand) load() (*policy.Model, error) {
	name := c.Model
	if c.Create && !policy.IsShipped(name) && isMissing(name) {
		name = "default"
	}
	model, err := policy.Load(name)
	if err != nil {
		return nil, err
	}
	if err := fit.CheckUpdatable(model); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return model, nil
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// fetch downloads the games up to today. It includes the model's last date,
// since some of that day's games may have ended after the model was made.
func (c *updateCommand) fetch(ctx context.Context, to console, model *policy.Model) error {
	from, err := time.Parse(time.DateOnly, model.LastDate)
	if err != nil {
		return fmt.Errorf("read the model's last date: %w", err)
	}
	_, err = c.download(ctx, to, download.Job{
		From:  from,
		To:    time.Now().UTC(),
		Dir:   c.fetchDir(),
		Pause: c.pause(),
		// Last season's leaderboards apply from this season on, and the model may not have them yet.
		EarlierSeasons: 1,
		// If Savant is down, the games should still be added.
		SavantOptional: true,
	})
	return err
}

func (c *updateCommand) pause() time.Duration {
	switch {
	case c.Pause != nil:
		return *c.Pause
	case c.FeedURL != "":
		return 0
	default:
		return time.Second
	}
}

// updateModel adds the games in these files and folders to a model.
func updateModel(to console, model *policy.Model, paths []string) (*fit.Result, error) {
	files, err := dataset.Search(paths)
	if err != nil {
		return nil, err
	}
	data := fit.NewData(nil)
	if _, err := addDataset(to, files, data); err != nil {
		return nil, err
	}
	return fit.Update(model, data)
}
