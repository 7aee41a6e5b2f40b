// Command estimate estimates γ from loaded evidence, and carries it into valuation.
package main

import (
	"strings"

	"github.com/alecthomas/kong"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/study"
)

// grammar lists the commands. The tag "common" names the flags with which a command's help starts.
type grammar struct {
	cli.Globals

	Report   reportCommand   `cmd:"" common:"data,study,out,bundle,from,to,skip" help:"Run a whole study and write its report."`
	Gamma    gammaCommand    `cmd:"" common:"data,study,from,to,distribution" help:"Estimate γ from each line of evidence, without writing a report."`
	Value    valueCommand    `cmd:"" help:"Show what γ is worth in a valuation or revenue model."`
	Init     initCommand     `cmd:"" help:"Write a study file, with every setting explained."`
	Simulate simulateCommand `cmd:"" help:"Write a simulated market with a known θ, to practise on."`

	Dropoff     dropoffCommand     `cmd:"" group:"evidence" common:"data,study,from,to,model,estimator,by" help:"Estimate θ from the fall in share prices on ex-dividend dates."`
	Futures     futuresCommand     `cmd:"" group:"evidence" common:"data,study,from,to,security-types,estimator,out" help:"Estimate θ from futures and low exercise price options."`
	Utilisation utilisationCommand `cmd:"" group:"evidence" common:"data,study,from,to,quarter" help:"Estimate F and θ from tax statistics, company accounts and ownership."`

	Events    eventsCommand    `cmd:"" group:"examine" common:"data,study,from,to,out" help:"Count the dividends in the sample, and those excluded for each reason."`
	Event     eventCommand     `cmd:"" group:"examine" common:"data,study" help:"Explain why one dividend is in the sample or not, or list a firm's dividends."`
	Grid      gridCommand      `cmd:"" group:"examine" common:"data,study,models,estimators,constants,out" help:"Estimate θ under every combination of modelling choices."`
	Windows   windowsCommand   `cmd:"" group:"examine" common:"data,study,horizons,no-placebo,out" help:"Estimate θ with the price drop measured to the open, the close and later days."`
	Influence influenceCommand `cmd:"" group:"examine" common:"data,study,steps" help:"Find the dividends and firms that move θ most."`
	Placebo   placeboCommand   `cmd:"" group:"examine" common:"data,study,models,estimators,constants" help:"Measure each method's error on days with no dividend."`

	Runs      runsCommand      `cmd:"" group:"runs" help:"List the recorded runs, newest first."`
	Reproduce reproduceCommand `cmd:"" group:"runs" help:"Recompute a run or a bundle, and fail unless the result is the same."`
	Diff      diffCommand      `cmd:"" group:"runs" help:"Show how two runs differ."`
	Bridge    bridgeCommand    `cmd:"" group:"runs" help:"Split the gap between two runs among the settings and data that differ."`
}

var commandGroups = kong.Groups{
	"evidence": "One source of evidence",
	"examine":  "Examining the drop-off estimate",
	"runs":     "Recorded runs",
}

const description = "Estimate γ (gamma), the value of Australian franking credits. γ = F × θ, where F is the share of " +
	`credits that companies pay out, and θ (theta) is the value of a dollar of credit that is paid out.

The data come from a folder or bundle named with --data, or else from what "ingest" has loaded.

Examples:

	estimate report --data ./data
	estimate report --study study.toml
	estimate dropoff --model 4 --estimator ols --from 2012-07-01
	estimate value example:valuations/network.toml --gamma 0.25:0.585`

// helpVariables are the parts of the help that are computed.
func helpVariables() kong.Vars {
	var skippable []string
	for _, section := range study.Skippable() {
		skippable = append(skippable, string(section))
	}
	return kong.Vars{"skippable": strings.Join(skippable, ", ")}
}

func main() {
	var g grammar
	cli.Main("estimate", description, &g, &g.Globals, commandGroups, helpVariables())
}
