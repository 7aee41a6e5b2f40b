package main

import (
	"strings"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study/simulate"
)

type initCommand struct {
	File     string `path:"new" arg:"" default:"study.toml" help:"The file to write (default study.toml). It is never overwritten."`
	Examples bool   `help:"Also write the example studies and valuation models beside it."`
}

func (*initCommand) Help() string { return "Example:\n\n\testimate init review.toml --examples" }

func (c *initCommand) Run(env *cli.Env) error {
	written, err := job.Init(c.File, c.Examples)
	if err == nil {
		lines := make([]string, len(written))
		for i, name := range written {
			lines[i] = "Wrote " + name + "."
		}
		env.Print(report.Message(written, "", lines...))
	}
	return err
}

type simulateCommand struct {
	Out      string   `path:"new" required:"" placeholder:"DIR" help:"Folder to write, for --data or \"ingest dir\" to read."`
	A        *float64 `name:"a" placeholder:"X" help:"The true value of a dollar of cash (default 0.9)."`
	Theta    *float64 `placeholder:"X" help:"The true value of a dollar of credit (default 0.4)."`
	Firms    *int     `placeholder:"N" help:"Number of firms (default 300)."`
	Years    *int     `placeholder:"N" help:"Years of dividends, from July 2009 (default 6)."`
	Seed     *uint64  `placeholder:"N" help:"Random seed (default 1)."`
	OwnIndex bool     `help:"Build the market index from the simulated firms, and add an accumulation index and overnight price moves."`
	Futures  bool     `help:"Also write futures and interest rates, priced with the same a and θ."`
	National bool     `help:"Also write made-up company accounts, and a few real national totals of tax and share ownership."`
}

func (*simulateCommand) Help() string {
	return "Example:\n\n\testimate simulate --out demo --theta 0.35 --firms 500"
}

func (c *simulateCommand) Run(env *cli.Env) error {
	s := simulate.Default()
	override(&s.A, c.A)
	override(&s.Theta, c.Theta)
	override(&s.Firms, c.Firms)
	override(&s.Years, c.Years)
	override(&s.Seed, c.Seed)
	s.OwnIndex = c.OwnIndex
	if err := s.Validate(); err != nil {
		return cli.Usage(err)
	}
	if err := job.Simulate(c.Out, s, c.National, c.Futures); err != nil {
		return err
	}
	message := "Wrote " + c.Out + ". Read it with --data, or load it with \"ingest dir\" into a --dataset of its own."
	own, err := job.OwnData(c.Out)
	if err != nil {
		return err
	}
	if len(own) > 0 {
		message += " The made-up files are now beside data of your own (" + strings.Join(own, ", ") + "), and would be read with it."
	}
	env.Print(report.Message(struct {
		simulate.Settings
		Simulated bool   `json:"simulated"`
		Folder    string `json:"folder"`
	}{Settings: s, Simulated: true, Folder: c.Out}, s.String(), message))
	return nil
}
