package main

import (
	"strings"

	"github.com/alecthomas/kong"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/regress"
)

// applyToGrid is apply for a command that has no main specification, where a choice narrows the grid.
func (f fitFlags) applyToGrid(s *settings.Study) {
	overrideList(&s.Grid.Models, listOf(f.Model))
	overrideList(&s.Grid.Estimators, listOf(f.Estimator))
	overrideList(&s.Grid.Constants, listOf(f.Constant))
	overrideList(&s.Grid.ExPrices, listOf(f.ExPrice))
	override(&s.Grid.Cov, f.Cov)
	f.Estimator = nil
	f.Cov = nil
	f.apply(s)
}

type axisFlags struct {
	Models     []int               `group:"Grid of specifications" placeholder:"N" help:"Models to compare (default 1,2,3,4)."`
	Estimators []regress.Estimator `group:"Grid of specifications" placeholder:"NAME" help:"Estimators to compare (default ols,huber,mm,lad)."`
	Constants  []dropoff.Constant  `group:"Grid of specifications" placeholder:"KIND" help:"Constant terms to compare (default none,dollar,return; a report adds risk)."`
	ExPrices   []dropoff.ExPrice   `group:"Grid of specifications" placeholder:"PRICE" help:"Ex-date prices to compare (default close)."`
}

func (f axisFlags) apply(s *settings.Study) {
	overrideList(&s.Grid.Models, f.Models)
	overrideList(&s.Grid.Estimators, f.Estimators)
	overrideList(&s.Grid.Constants, f.Constants)
	overrideList(&s.Grid.ExPrices, f.ExPrices)
}

type gridFlags struct {
	axisFlags
	MaxYields    []notation.Rate `group:"Grid of specifications" placeholder:"RATE" help:"Values of --max-yield to compare."`
	MinCapShares []notation.Rate `group:"Grid of specifications" placeholder:"RATE" help:"Values of --min-cap-share to compare."`
	TypeSets     []string        `group:"Grid of specifications" placeholder:"TYPES" help:"Sets of security types to compare, such as ordinary,ordinary+stapled."`
	Windows      windowsFlag     `group:"Grid of specifications" placeholder:"NAMES" help:"Windows to compare as well: all, none, or any of open-none, open-peers, close-none, close-index, close-accumulation and close-peers. A report uses all."`
}

// windowsFlag is a list that may be left out, to mean all.
type windowsFlag struct{ names []dropoff.Window }

func (w *windowsFlag) Decode(ctx *kong.DecodeContext) error {
	list := string(settings.AllWindows)
	if ctx.Scan.Peek().IsValue() {
		if err := ctx.Scan.PopValueInto("windows", &list); err != nil {
			return err
		}
	}
	w.names = []dropoff.Window{}
	for name := range strings.SplitSeq(list, ",") {
		if list != "none" {
			w.names = append(w.names, dropoff.Window(name))
		}
	}
	return nil
}

// warnOfOverriddenFlags warns of a flag for one choice, such as --model, where a list such as --models replaces it.
func warnOfOverriddenFlags(env *cli.Env, s settings.Study) {
	warnIf := func(flag, list string, isListed bool) {
		if isListed {
			env.WarnOfUnusedFlags("the list "+list+" is used instead", flag)
		}
	}
	for _, flag := range []string{"model", "estimator", "constant", "ex-price"} {
		warnIf(flag, "--"+flag+"s", env.Given(flag+"s"))
	}
	warnIf("max-yield", "of yield limits", len(s.Grid.MaxYields) > 0)
	warnIf("min-cap-share", "of size limits", len(s.Grid.MinCapShares) > 0)
	warnIf("security-types", "of sets of types", len(s.Grid.SecurityTypes) > 0)
}

func (f gridFlags) apply(s *settings.Study) {
	f.axisFlags.apply(s)
	overrideList(&s.Grid.MaxYields, f.MaxYields)
	overrideList(&s.Grid.MinCapShares, f.MinCapShares)
	overrideList(&s.Grid.Windows, f.Windows.names)
	var sets [][]string
	for _, set := range f.TypeSets {
		sets = append(sets, strings.Split(set, "+"))
	}
	overrideList(&s.Grid.SecurityTypes, sets)
}
