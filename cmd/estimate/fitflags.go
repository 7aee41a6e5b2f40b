package main

import (
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/regress"
)

type fitFlags struct {
	Model        *int                    `group:"Regression" placeholder:"1..4" help:"What each observation is divided by: 1 the dividend, 2 the price, 3 dividend × volatility, or 4 price × volatility (default)."`
	Estimator    *regress.Estimator      `group:"Regression" placeholder:"NAME" help:"Regression method: ols or fgls (least squares); or huber, mm (default) or lad, which resist outliers."`
	Cov          *regress.CovarianceKind `group:"Regression" placeholder:"KIND" help:"How standard errors are computed: classical, hc1, hc3, firm, firm-date, cr2, avar1 or bootstrap."`
	Constant     *dropoff.Constant       `group:"Regression" placeholder:"KIND" help:"The regression's constant term: none (default), dollar, return, or risk (proportional to price × volatility)."`
	MarketAdjust *bool                   `group:"Regression" help:"Adjust for the benchmark's return (the default); --market-adjust=false turns this off."`
	ExPrice      *dropoff.ExPrice        `group:"Regression" placeholder:"PRICE" help:"Which price on the ex-date ends the drop: close (default) or open."`
	Benchmark    *dropoff.Benchmark      `group:"Regression" placeholder:"NAME" help:"Benchmark for market adjustment: index (default), accumulation or peers."`
	Horizon      *int                    `group:"Regression" placeholder:"DAYS" help:"End the drop at the close that many trading days after the ex-date."`
	DaysBefore   *int                    `group:"Regression" placeholder:"DAYS" help:"Start the drop at the close that many trading days before the last day with the dividend."`
	Controls     []dropoff.Control       `group:"Regression" placeholder:"NAME" help:"Let a, the value of cash, vary by any of firm, yield, size and volatility. With firm, θ is estimated within firms."`
	Bootstrap    *int                    `group:"Regression" placeholder:"N" help:"Bootstrap replicates (default 1000; for placebo, 200 a shift for the main specification and 10 for others)."`
	Seed         *uint64                 `group:"Regression" placeholder:"N" help:"Random seed of the bootstrap (default 1)."`
	MMScaleC     *float64                `group:"Regression" name:"mm-scale-c" placeholder:"C" help:"Tuning constant of the MM estimator's scale step (default 1.54764)."`
	MMStepC      *float64                `group:"Regression" name:"mm-step-c" placeholder:"C" help:"Tuning constant of the MM estimator's final step (default 4.685061; 3.443689 is 85% efficient)."`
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
