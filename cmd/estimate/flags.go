package main

import (
	"strings"

	"github.com/alecthomas/kong"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// A flag that is nil was not given, and leaves the study file's setting alone.

func override[T any](setting *T, flag *T) {
	if flag != nil {
		*setting = *flag
	}
}

func overrideList[T any](setting *[]T, flag []T) {
	if flag != nil {
		*setting = flag
	}
}

type sampleFlags struct {
	studyFlags
	From              *market.Date    `group:"Sample" placeholder:"YYYY-MM-DD" help:"First ex-date."`
	To                *market.Date    `group:"Sample" placeholder:"YYYY-MM-DD" help:"Last ex-date."`
	LastYears         *int            `group:"Sample" placeholder:"N" help:"The last N years of the data, in place of --from."`
	MaxYield          *notation.Rate  `group:"Sample" placeholder:"RATE" help:"Largest dividend, as a share of the price (default 0.1; 0 for no limit)."`
	MinCapShare       *notation.Rate  `group:"Sample" placeholder:"RATE" help:"Smallest firm, as a share of all caps (default 0.0003; 0 for no limit)."`
	SecurityTypes     []string        `group:"Sample" placeholder:"TYPE" help:"Types to keep (default ordinary), or all."`
	DropAnnouncements *bool           `group:"Sample" help:"Leave out events with price-sensitive news on the cum or ex day."`
	Exclude           []exclusionFlag `group:"Sample" sep:"none" placeholder:"WHAT=REASON" help:"Exclude firms, a period or both: TEL,AIA=reason; 2011-08-01..2011-08-31=reason; GCL@2012-06-18=reason; country:NZ=reason; sector:Banks=reason. Repeat it for others."`
	Events            string          `path:"table" group:"Sample" placeholder:"FILE" help:"Use a ready-made event table, and no database."`
	cli.ColumnFlags
}

func (f sampleFlags) apply(s *settings.Study) {
	if f.From != nil || f.LastYears != nil { // either replaces both
		s.Sample.From = 0
		s.Sample.LastYears = 0
	}
	override(&s.Sample.From, f.From)
	override(&s.Sample.To, f.To)
	override(&s.Sample.LastYears, f.LastYears)
	override(&s.Sample.DropAnnouncements, f.DropAnnouncements)
	overrideList(&s.Sample.SecurityTypes, f.SecurityTypes)
	for _, x := range f.Exclude {
		s.Sample.Exclusions = append(s.Sample.Exclusions, x.Exclusion)
	}
	if f.MaxYield != nil {
		s.Sample.MaxYield = f.MaxYield
	}
	if f.MinCapShare != nil {
		s.Sample.MinCapShare = f.MinCapShare
	}
}

type exclusionFlag struct{ settings.Exclusion }

func (x *exclusionFlag) UnmarshalText(text []byte) (err error) {
	x.Exclusion, err = settings.ParseExclusion(string(text))
	return err
}

type fitFlags struct {
	Model        *int                    `group:"Fit" placeholder:"1..4" help:"Scale by 1 the dividend, 2 the price, 3 dividend × σ, or 4 price × σ (default)."`
	Estimator    *regress.Estimator      `group:"Fit" placeholder:"NAME" help:"ols, fgls, huber, mm (default) or lad."`
	Cov          *regress.CovarianceKind `group:"Fit" placeholder:"KIND" help:"classical, hc1, hc3, firm, firm-date, cr2, avar1 or bootstrap."`
	Constant     *dropoff.Constant       `group:"Fit" placeholder:"KIND" help:"none (default), dollar or return."`
	MarketAdjust *bool                   `group:"Fit" help:"Allow for the benchmark's return; --market-adjust=false does not."`
	ExPrice      *dropoff.ExPrice        `group:"Fit" placeholder:"PRICE" help:"close (default) or open."`
	Benchmark    *dropoff.Benchmark      `group:"Fit" placeholder:"NAME" help:"What the ex price is adjusted by: index (default), accumulation or peers."`
	Horizon      *int                    `group:"Fit" placeholder:"DAYS" help:"End the drop at the close that many trading days after the ex-date."`
	DaysBefore   *int                    `group:"Fit" placeholder:"DAYS" help:"Start the drop at the close that many trading days before the cum day."`
	Controls     []dropoff.Control       `group:"Fit" placeholder:"NAME" help:"Let a differ by any of firm, yield, size and volatility. With firm, θ is within firms."`
	Bootstrap    *int                    `group:"Fit" placeholder:"N" help:"Bootstrap replicates (default 1000; for placebo, 200 a shift for the main specification and 10 for others)."`
	Seed         *uint64                 `group:"Fit" placeholder:"N" help:"Seed of the bootstrap (default 1)."`
	MMScaleC     *float64                `group:"Fit" name:"mm-scale-c" placeholder:"C" help:"MM's S-step constant (default 1.54764)."`
	MMStepC      *float64                `group:"Fit" name:"mm-step-c" placeholder:"C" help:"MM's M-step constant (default 4.685061; 3.443689 is 85% efficient)."`
}

func (f fitFlags) apply(s *settings.Study) {
	override(&s.Fit.Model, f.Model)
	override(&s.Fit.Estimator, f.Estimator)
	override(&s.Fit.Cov, f.Cov)
	override(&s.Fit.Constant, f.Constant)
	override(&s.Fit.MarketAdjust, f.MarketAdjust)
	override(&s.Fit.ExPrice, f.ExPrice)
	override(&s.Fit.Benchmark, f.Benchmark)
	override(&s.Fit.Horizon, f.Horizon)
	override(&s.Fit.DaysBefore, f.DaysBefore)
	overrideList(&s.Fit.Controls, f.Controls)
	override(&s.Fit.Bootstrap, f.Bootstrap)
	override(&s.Seed, f.Seed)
	override(&s.Fit.ScaleC, f.MMScaleC)
	override(&s.Fit.StepC, f.MMStepC)
}

func only[T any](flag *T) []T {
	if flag == nil {
		return nil
	}
	return []T{*flag}
}

// applyToGrid is apply for a command that has no main specification, where a choice narrows the grid.
func (f fitFlags) applyToGrid(s *settings.Study) {
	overrideList(&s.Grid.Models, only(f.Model))
	overrideList(&s.Grid.Estimators, only(f.Estimator))
	overrideList(&s.Grid.Constants, only(f.Constant))
	overrideList(&s.Grid.ExPrices, only(f.ExPrice))
	override(&s.Grid.Cov, f.Cov)
	f.Estimator = nil
	f.Cov = nil
	f.apply(s)
}

type axisFlags struct {
	Models     []int               `group:"Grid" placeholder:"N" help:"Models to cross (default 1,2,3,4)."`
	Estimators []regress.Estimator `group:"Grid" placeholder:"NAME" help:"Estimators to cross (default ols,huber,mm,lad)."`
	Constants  []dropoff.Constant  `group:"Grid" placeholder:"KIND" help:"Constants to cross (default none,dollar,return)."`
	ExPrices   []dropoff.ExPrice   `group:"Grid" placeholder:"PRICE" help:"Ex prices to cross (default close)."`
}

func (f axisFlags) apply(s *settings.Study) {
	overrideList(&s.Grid.Models, f.Models)
	overrideList(&s.Grid.Estimators, f.Estimators)
	overrideList(&s.Grid.Constants, f.Constants)
	overrideList(&s.Grid.ExPrices, f.ExPrices)
}

type gridFlags struct {
	axisFlags
	MaxYields    []notation.Rate `group:"Grid" placeholder:"RATE" help:"Yield limits to cross."`
	MinCapShares []notation.Rate `group:"Grid" placeholder:"RATE" help:"Size limits to cross."`
	TypeSets     []string        `group:"Grid" placeholder:"TYPES" help:"Sets of security types to cross, as ordinary,ordinary+stapled."`
	Windows      windowsFlag     `group:"Grid" placeholder:"NAMES" help:"Windows to cross too: all, none, or any of open-none, open-peers, close-none, close-index, close-accumulation and close-peers. A report takes all."`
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

// warnOfOverruled names a flag for one choice that a list of the same choices replaces.
func warnOfOverruled(env *cli.Env, s settings.Study) {
	overruled := func(flag, list string, isListed bool) {
		if isListed {
			env.WarnOfUnusedFlags("the list "+list+" takes its place", flag)
		}
	}
	for _, flag := range []string{"model", "estimator", "constant", "ex-price"} {
		overruled(flag, "--"+flag+"s", env.Given(flag+"s"))
	}
	overruled("max-yield", "of yield limits", len(s.Grid.MaxYields) > 0)
	overruled("min-cap-share", "of size limits", len(s.Grid.MinCapShares) > 0)
	overruled("security-types", "of sets of types", len(s.Grid.SecurityTypes) > 0)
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

// yearFlags are embedded with the prefix "tax-" where --from and --to are ex-dates.
type yearFlags struct {
	From      *market.IncomeYear `group:"Utilisation" placeholder:"2003-04" help:"First income year of the national statistics."`
	To        *market.IncomeYear `group:"Utilisation" placeholder:"2012-13" help:"Last income year."`
	LastYears *int               `group:"Utilisation" placeholder:"N" help:"The last N income years, in place of the first."`
}

func (f yearFlags) apply(s *settings.Study) {
	if f.From != nil || f.LastYears != nil {
		s.Utilisation.From = 0
		s.Utilisation.LastYears = 0
	}
	override(&s.Utilisation.From, f.From)
	override(&s.Utilisation.To, f.To)
	override(&s.Utilisation.LastYears, f.LastYears)
}

type quarterFlag struct {
	Quarter       *market.Quarter `group:"Utilisation" placeholder:"2025-09" help:"Quarter of the ownership figures."`
	OwnershipFrom *market.Quarter `group:"Utilisation" placeholder:"2015-09" help:"First quarter of ownership, in place of the tax statistics' years."`
	OwnershipTo   *market.Quarter `group:"Utilisation" placeholder:"2025-09" help:"Last quarter of ownership."`
}

func (f quarterFlag) apply(s *settings.Study) {
	u := &s.Utilisation
	if f.Quarter != nil { // one quarter and a window replace each other
		u.OwnershipFrom = 0
		u.OwnershipTo = 0
	} else if f.OwnershipFrom != nil || f.OwnershipTo != nil {
		u.Quarter = 0
	}
	override(&u.Quarter, f.Quarter)
	override(&u.OwnershipFrom, f.OwnershipFrom)
	override(&u.OwnershipTo, f.OwnershipTo)
}

type distributionFlag struct {
	Distribution *notation.Weights `group:"Utilisation" placeholder:"F" help:"F of the default lines, but for redemption: a number, or an id such as full."`
}

func (f distributionFlag) apply(s *settings.Study) { override(&s.Gamma.Distribution, f.Distribution) }

// evidenceFlags are those that bear on γ.
type evidenceFlags struct {
	sampleFlags
	fitFlags
	Tax yearFlags `embed:"" prefix:"tax-"`
	quarterFlag
	distributionFlag
}
