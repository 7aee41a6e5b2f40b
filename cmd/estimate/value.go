package main

import (
	"context"
	"encoding/json"
	"fmt"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/valuation"
)

type valueCommand struct {
	Models  []string  `path:"model" arg:"" name:"model" help:"One or more model files. The revenue of several networks is added up."`
	Gamma   gammaFlag `xor:"source" placeholder:"X|LOW:HIGH|X,Y,Z" help:"The γ to use in place of the file's: one value, a range, or a list to compare."`
	FromRun string    `path:"run" xor:"source" name:"run" placeholder:"ID" help:"Use the decision and positions of a run (an id, latest or a bundle), or its range of γ if it has no decision."`
	Data    string    `path:"data" xor:"source" placeholder:"PATH" help:"Use the γ of a bundle, or of the default study of a data folder."`
	pageFlag
}

func (*valueCommand) Help() string {
	return `The built-in models are example:valuations/NAME.toml, where NAME is determination, network, mckelly, hathaway or monkhouse.

Examples:

	estimate value example:valuations/determination.toml
	estimate value network.toml --gamma 0.25,0.4,0.585
	estimate value north.toml south.toml --run latest`
}

func (c *valueCommand) Run(ctx context.Context, env *cli.Env) error {
	var models []valuation.Model
	for _, file := range c.Models {
		model, err := job.ReadModel(file)
		if err != nil {
			return err
		}
		models = append(models, model)
	}
	publish, err := c.publisher()
	if err != nil {
		return err
	}
	source, err := c.source(ctx, env)
	if err != nil {
		return err
	}
	env.Warn(source.Warnings...)
	gammas := c.Gamma.values
	var evidence valuation.Evidence
	if source.Result != nil {
		gammas, evidence, err = source.Gammas()
		if err != nil {
			return err
		}
	}
	valued := report.Valued{SideBySide: c.Gamma.isList, Simulation: source.Simulation}
	for i, model := range models {
		result, err := model.Value(ctx, gammas, source.Name, evidence)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Models[i], err)
		}
		result.Simulated = source.Simulation != ""
		result.WarnIfRepeated(models[:i])
		valued.Models = append(valued.Models, result)
	}
	valued.Choices, err = c.choices(source, models)
	if err != nil {
		return err
	}
	output := report.Value(valued).Unconfirmed(source.Unconfirmed...)
	if !env.OnTerminal() || env.Format == "json" { // text on a terminal has them under its tables
		output.AlwaysLogged = output.Warnings
	}
	return publish(env, output)
}

// source returns the run that γ comes from. It has no result unless --run or --data is given.
func (c *valueCommand) source(ctx context.Context, env *cli.Env) (run.Recorded, error) {
	switch {
	case c.FromRun != "":
		return run.Find(ctx, env.Store, c.FromRun)
	case c.Data != "":
		return job.FromData(ctx, c.Data)
	}
	return run.Recorded{Name: "--gamma"}, nil
}

// choices returns the γs at which the networks are added up: a run's, those of --gamma, or the files' own.
func (c *valueCommand) choices(source run.Recorded, models []valuation.Model) ([]valuation.Choice, error) {
	if source.Result != nil {
		var recorded study.Result
		err := json.Unmarshal(source.Result, &recorded)
		return study.Choices(recorded.Gamma), err
	}
	gammas := c.Gamma.values
	if shared := valuation.AllNetworks(models).SharedGamma(); gammas == nil && shared != nil {
		gammas = []float64{*shared}
	}
	var choices []valuation.Choice
	for _, g := range gammas {
		choices = append(choices, valuation.Choice{Point: valuation.Point{Name: fmt.Sprintf("γ = %g", g), Gamma: g}})
	}
	return choices, nil
}
