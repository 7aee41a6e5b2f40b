package main

import (
	"context"
	"fmt"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study/valuation"
)

type valueCommand struct {
	Model   string    `path:"model" arg:"" help:"A model file, or one built in: example:valuations/ then mckelly, hathaway, monkhouse, network or determination.toml."`
	Gamma   gammaFlag `xor:"source" placeholder:"X|LOW:HIGH|X,Y,Z" help:"γ to value at, in place of the file's. A list is set side by side."`
	FromRun string    `path:"run" xor:"source" name:"run" placeholder:"ID" help:"Value at the decision of a run, latest or a bundle; with none, at the ends of its γ range."`
	Data    string    `path:"data" xor:"source" placeholder:"PATH" help:"The same for a bundle, or for the default study of a folder of data."`
	pageFlag
}

func (*valueCommand) Help() string {
	return "Examples:\n\n\testimate value example:valuations/mckelly.toml\n\testimate value " +
		"network.toml --gamma 0.25:0.585\n\testimate value network.toml --gamma 0.25,0.4,0.585\n\t" +
		"estimate value network.toml --run latest"
}

func (c *valueCommand) Run(ctx context.Context, env *cli.Env) error {
	model, err := job.ReadModel(c.Model)
	if err != nil {
		return err
	}
	publish, err := c.publisher()
	if err != nil {
		return err
	}
	gammas := c.Gamma.values
	past := job.RecordedRun{Name: "--gamma"}
	var found valuation.Evidence
	if c.FromRun != "" {
		past, err = job.Find(ctx, env.Store, c.FromRun)
	} else if c.Data != "" {
		past, err = job.FromData(ctx, c.Data)
	}
	if err != nil {
		return err
	}
	env.Warn(past.Warnings...)
	if past.Result != nil {
		gammas, found, err = past.Gammas()
		if err != nil {
			return err
		}
	}
	result, err := model.Value(ctx, gammas, past.Name, found)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Model, err)
	}
	result.Simulated = past.Simulation != ""
	output := report.Value
	if c.Gamma.isList {
		output = report.ValueSideBySide
	}
	return publish(env, output(result, past.Simulation).Unconfirmed(past.Unconfirmed...))
}
