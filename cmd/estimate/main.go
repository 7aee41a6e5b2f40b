// Command estimate estimates γ from loaded evidence, and carries it into valuation.
package main

import "example.com/gamma/cmd/internal/cli"

type grammar struct {
	cli.Globals

	Report reportCommand `cmd:"" help:"Run a whole study, record it, and write its report."`
	Init   initCommand   `cmd:"" help:"Write a commented study file."`

	Events      eventsCommand      `cmd:"" help:"Build the sample: every dividend, kept or with the reason why not."`
	Event       eventCommand       `cmd:"" help:"Say why one dividend is in the sample or out, or list a firm's."`
	Dropoff     dropoffCommand     `cmd:"" help:"Estimate a and θ under one specification, in all and by period."`
	Grid        gridCommand        `cmd:"" help:"Estimate θ under every specification."`
	Windows     windowsCommand     `cmd:"" help:"Follow a and θ from the open to ten days on."`
	Influence   influenceCommand   `cmd:"" help:"Find the events and firms that move θ."`
	Placebo     placeboCommand     `cmd:"" help:"Measure each specification's error on days when nothing went ex."`
	Futures     futuresCommand     `cmd:"" help:"Estimate a and θ from futures and low exercise price options."`
	Utilisation utilisationCommand `cmd:"" help:"Give distribution, redemption and ownership rates."`
	Gamma       gammaCommand       `cmd:"" help:"Put the lines of evidence side by side, as ranges of γ."`
	Value       valueCommand       `cmd:"" help:"Value a model file at a γ, under every WACC definition."`

	Runs      runsCommand      `cmd:"" help:"List the recorded runs, newest first."`
	Reproduce reproduceCommand `cmd:"" help:"Recompute a run or a bundle; exit 0 only if the result is the same."`
	Diff      diffCommand      `cmd:"" help:"Say how two runs differ."`
	Bridge    bridgeCommand    `cmd:"" help:"Share the gap between two runs among the settings and data that differ."`
	Simulate  simulateCommand  `cmd:"" help:"Write a simulated market with known a and θ."`
}

func main() {
	var g grammar
	cli.Main("estimate", `Estimate γ, the value of Australian imputation credits, from what "ingest" has loaded.

Examples:

	estimate report --study study.toml
	estimate dropoff --model 4 --estimator ols --from 2012-07-01
	estimate value example:valuations/network.toml --gamma 0.25:0.585`, &g, &g.Globals)
}
