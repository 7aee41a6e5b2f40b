package lines

import (
	"fmt"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/warning"
)

// fromPrices is the entry of a θ that comes from the prices of listed securities.
func fromPrices(id, label string, family Family, section plan.Section) Entry {
	return Entry{
		ID:      id,
		Label:   label,
		View:    gamma.MarketValue,
		Scope:   gamma.Listed,
		Family:  family,
		Section: section,
		pairing: listedF,
	}
}

// mainFit is an estimate of the main specification.
func mainFit(id, label string, estimate func(*sections.Dropoff) *dropoff.Estimate) Entry {
	e := fromPrices(id, label, DropOff, plan.Fit)
	e.compute = func(in Inputs) *Figure {
		if in.Dropoff == nil {
			return nil
		}
		var warnings []warning.Warning
		if !in.Settings.IsPlain() {
			warnings = append(slices.Clone(in.Dropoff.WarningDetails), warning.New(warning.PlainLine))
		}
		return in.dropOff(in.Dropoff.Result, estimate(in.Dropoff), warnings)
	}
	return e
}

// controlledFit is the θ of a main specification that has controls or an earlier start.
func controlledFit(id string) Entry {
	e := fromPrices(id, noLine, DropOff, plan.Fit)
	e.Since = release.Method3
	e.name = "Drop-off θ, as the study specifies it"
	e.compute = func(in Inputs) *Figure {
		if in.Controlled == nil {
			return nil
		}
		in.Dropoff = in.Controlled
		return in.dropOff(in.Dropoff.Result, in.Dropoff.Theta, nil)
	}
	return e
}

// inWindow is the main specification's θ in another window. It is no default line where that is the main one.
func inWindow(id, label, when string, window dropoff.Window) Entry {
	e := fromPrices(id, label, DropOff, plan.Fit)
	e.Since = release.Method2
	e.window = window
	e.Compared = when
	e.isWanted = func(in Inputs, _ Figures) bool { return in.Dropoff != nil && in.Settings.Spec().Window() != window }
	e.compute = func(in Inputs) *Figure {
		fit := in.fitIn(window)
		if fit == nil {
			return nil
		}
		return in.dropOff(fit.Result, fit.Theta, fit.WarningDetails)
	}
	return e
}

// fitIn returns the main specification's fit in a window, or nil if the run has none.
func (in Inputs) fitIn(window dropoff.Window) *sections.WindowResult {
	for _, fit := range in.Windows {
		if fit.Window == window && in.Dropoff != nil {
			return &fit
		}
	}
	return nil
}

// withRiskConstant is the main specification's θ with the risk constant. It is no default line where the main
// specification has that constant already, or its estimator can take none.
func withRiskConstant(id, label string) Entry {
	e := fromPrices(id, label, DropOff, plan.Fit)
	e.Since = release.Method4
	e.constant = dropoff.RiskConstant
	e.isWanted = func(in Inputs, _ Figures) bool {
		return in.riskFit() != nil && in.Dropoff.Spec.Constant != dropoff.RiskConstant
	}
	e.compute = func(in Inputs) *Figure {
		fit := in.riskFit()
		if fit == nil {
			return nil
		}
		return in.dropOff(fit.Result, fit.Theta, fit.WarningDetails)
	}
	return e
}

func (in Inputs) riskFit() *sections.ConstantFit {
	if in.Dropoff == nil {
		return nil
	}
	return in.Dropoff.UnderConstant(dropoff.RiskConstant)
}

func (in Inputs) dropOff(fit dropoff.Result, e *dropoff.Estimate, warnings []warning.Warning) *Figure {
	if !fit.Converged || e == nil {
		return nil
	}
	q := in.marketValue(e, fmt.Sprintf("drop-off regression on %s events (%s)", in.count(fit.Events), fit.Spec))
	q.From = in.Sample.From
	q.To = in.Sample.To
	id := &in.Dropoff.Identification
	return &Figure{Quantity: q, Warnings: warnings, Identification: id, term: string(fit.Spec.Estimator)}
}

// futuresOn is θ from futures. It is a default line only where such trades are loaded.
func futuresOn(id, label string, underlying futures.Underlying) Entry {
	e := fromPrices(id, label, Derivatives, plan.Futures)
	e.Since = release.Method2
	if underlying == futures.Share {
		e.Compared = "from futures"
	} else {
		e.name = "Futures θ, on the index"
	}
	e.isWanted = func(in Inputs, _ Figures) bool {
		isOn := func(trade futures.Entry) bool { return trade.Underlying == underlying }
		if in.Futures == nil && in.Gaps != nil {
			return warning.Has(in.Gaps(plan.Futures), warning.NoRates, warning.FuturesNeedMarket)
		}
		return in.Futures != nil && slices.ContainsFunc(in.Futures.Ledger, isOn)
	}
	e.compute = func(in Inputs) *Figure {
		switch {
		case in.Futures == nil:
			return nil
		case underlying == futures.Index:
			return in.fromFutures(in.Futures.Index, "the index")
		}
		figure := in.fromFutures(in.Futures.OfLine(), "shares")
		if x := in.Futures.Examination; figure != nil && x != nil && x.ByFirm != nil {
			figure.Source += ", with errors clustered by " + string(x.Wider)
		}
		return figure
	}
	return e
}

func (in Inputs) fromFutures(fit *futures.Result, underlying string) *Figure {
	if fit == nil || !fit.Converged || fit.Theta == nil || fit.Collinear { // which cannot tell a from θ
		return nil
	}
	const source = "futures on %s: %s trades in %s contracts (%s)"
	words := fmt.Sprintf(source, underlying, in.count(fit.Trades), in.count(fit.Contracts), fit.Estimator)
	q := in.marketValue(fit.Theta, words)
	q.From = fit.From
	q.To = fit.To
	warnings := slices.Concat(fit.WarningDetails, in.Futures.WarningDetails)
	return &Figure{Quantity: q, Warnings: warnings, Identification: &fit.Identification, term: string(fit.Estimator)}
}

func (in Inputs) marketValue(e *dropoff.Estimate, source string) gamma.Quantity {
	q := gamma.Quantity{Source: source, Value: e.Value, SE: e.SE, Low: e.Low, High: e.High}
	q.Unbounded = e.SE != nil && e.Low == nil
	if in.Simulated {
		q.Source = "SIMULATED market: " + source
	}
	if e.Low != nil {
		q.Interval = "95% interval"
	}
	return q
}

// count writes 2,018, which no one takes for a year.
func (in Inputs) count(n int) string {
	return message.NewPrinter(language.English).Sprint(n)
}
