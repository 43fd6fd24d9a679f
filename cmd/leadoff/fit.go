package main

import (
	"errors"
	"fmt"

	"leadoff/policy/fit"
)

type fitCommand struct {
	dataFlags
	Out       string `default:"model.json.gz" placeholder:"FILE" help:"Where to write the model; gzipped if it ends in .gz. By default, model.json.gz."`
	Name      string `default:"custom" help:"The model's name in logs."`
	Bootstrap int    `placeholder:"N" help:"Replicates for the leads' standard errors; the paper uses 100."`
	Paper     bool   `help:"Fit no players: combine the paper's coefficients with raw transition frequencies."`
}

func (c *fitCommand) Run(to console) error {
	if c.Bootstrap < 0 || c.Bootstrap == 1 || c.Bootstrap > 10_000 {
		return fmt.Errorf("--bootstrap must be from 2 to 10000 replicates; got %d", c.Bootstrap)
	}
	if c.Paper && c.Leads != "" {
		return errors.New("--paper uses the published coefficients, so it cannot be used with --leads")
	}
	if err := checkWritable(c.Out); err != nil {
		return err
	}
	data, err := c.read(to)
	if err != nil {
		return err
	}
	options := fit.Options{Name: c.Name, Paper: c.Paper, Bootstrap: c.Bootstrap}
	bar := newProgress(to, "Fitting", options.Steps())
	options.Progress = bar.add
	result, err := fit.Build(data, options)
	bar.stop()
	if err != nil {
		return err
	}
	warn(to, result.Warnings)
	if err := result.Model.Save(c.Out); err != nil {
		return err
	}
	return result.WriteSummary(to.out)
}
