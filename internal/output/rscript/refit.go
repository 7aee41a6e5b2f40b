package rscript

import (
	"cmp"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// refit puts a fit's specification into R, for the template. Nothing that it returns holds a user's text.
type refit struct{ Script }

// term is a regressor, as R makes it, with the coefficient that the report has for it.
type term struct {
	Name     string
	Formula  string
	estimate *dropoff.Estimate
}

type figure struct {
	Name  string
	Value float64
}

// OnlyTerm names the coefficient of D where there is no θ.
func (r refit) OnlyTerm() string {
	if r.Fit.A == nil {
		return "package"
	}
	return "a"
}

var controls = map[dropoff.Control]string{
	dropoff.FirmControl:       "D * ave(D * FC, events$code, FUN = sum) / ave(D^2, events$code, FUN = sum)",
	dropoff.YieldControl:      "D * scale(log(events$dividend / events$cum_price))[, 1]",
	dropoff.SizeControl:       "D * scale(log(events$cap_share))[, 1]",
	dropoff.VolatilityControl: "D * scale(log(events$volatility))[, 1]",
}

// Terms are the regressors after D and FC.
func (r refit) Terms() (terms []term) {
	for _, control := range r.Fit.ControlEffects {
		terms = append(terms, term{Name: string(control.Name), Formula: controls[control.Name], estimate: &control.Estimate})
	}
	switch r.Fit.Constant {
	case dropoff.DollarConstant:
		terms = append(terms, term{Name: "constant", Formula: "1 / divisor", estimate: r.Fit.Intercept})
	case dropoff.ReturnConstant:
		terms = append(terms, term{Name: "constant", Formula: "events$cum_price / divisor", estimate: r.Fit.Intercept})
	case dropoff.RiskConstant:
		formula := "events$cum_price * events$volatility / divisor"
		terms = append(terms, term{Name: "constant", Formula: formula, estimate: r.Fit.Intercept})
	}
	return terms
}

// Figures are the report's.
func (r refit) Figures() []figure {
	terms := []term{{Name: r.OnlyTerm(), estimate: cmp.Or(r.Fit.A, r.Fit.Package)}}
	if r.Fit.Theta != nil {
		terms = append(terms, term{Name: "theta", estimate: r.Fit.Theta})
	}
	var coefficients, errors []figure
	for _, t := range append(terms, r.Terms()...) {
		coefficients = append(coefficients, figure{Name: t.Name, Value: t.estimate.Value})
		if t.estimate.SE != nil {
			errors = append(errors, figure{Name: "se_" + t.Name, Value: *t.estimate.SE})
		}
	}
	counts := []figure{{Name: "events", Value: float64(r.Fit.Events)}, {Name: "firms", Value: float64(r.Fit.Firms)}}
	return slices.Concat(counts, coefficients, []figure{{Name: "scale", Value: r.Fit.Scale}}, errors)
}

func (r refit) exPrice() string {
	if r.Fit.ExPrice == dropoff.Open {
		return "ex_open"
	}
	return "ex_price"
}

// benchmark names the column of the return that the ex price is adjusted by, or is "".
func (r refit) benchmark() string {
	switch {
	case !r.Fit.MarketAdjust:
		return ""
	case r.Fit.Benchmark == dropoff.Accumulation:
		return "accumulation_return"
	case r.Fit.Benchmark == dropoff.Peers && r.Fit.ExPrice == dropoff.Open:
		return "peer_overnight_return"
	case r.Fit.Benchmark == dropoff.Peers:
		return "peer_return"
	}
	return "market_return"
}

// Needs are the conditions that a kept event must meet to be fitted.
func (r refit) Needs() (needs []string) {
	if r.Fit.DaysBefore > 0 {
		needs = append(needs, "start_price > 0")
	}
	if r.Fit.ExPrice == dropoff.Open {
		needs = append(needs, "ex_open > 0")
	}
	if r.Fit.Estimator == regress.FGLS || r.Fit.Controls.Size {
		needs = append(needs, "cap_share > 0")
	}
	if r.Fit.Model >= 3 || r.Fit.Controls.Volatility || r.Fit.Constant == dropoff.RiskConstant {
		needs = append(needs, "volatility > 0")
	}
	if r.Fit.MarketAdjust {
		needs = append(needs, "!is.na("+r.benchmark()+")")
	}
	return needs
}

// Drop is ΔP.
func (r refit) Drop() string {
	start := "cum_price"
	if r.Fit.DaysBefore > 0 {
		start = "start_price"
	}
	drop := start + " - " + r.exPrice()
	if r.Fit.MarketAdjust {
		drop += " / (1 + " + r.benchmark() + ")"
	}
	return drop
}

// Divisor is the model's scale.
func (r refit) Divisor() string {
	switch r.Fit.Model {
	case 1:
		return "dividend"
	case 2:
		return "cum_price"
	case 3:
		return "dividend * volatility"
	case 4:
		return "cum_price * volatility"
	}
	return "1"
}

// ScaleC is MM's S-step constant.
func (r refit) ScaleC() float64 { return cmp.Or(r.Fit.ScaleC, regress.Breakdown50) }

// HasDefaultScaleC reports whether the right side of MM's scale equation is exactly a half.
func (r refit) HasDefaultScaleC() bool { return r.ScaleC() == regress.Breakdown50 }

// StepC is MM's M-step constant.
func (r refit) StepC() float64 { return cmp.Or(r.Fit.StepC, regress.Efficiency95) }

// HasWeights reports whether events.csv has robust weights.
func (r refit) HasWeights() bool {
	return r.Fit.Estimator != regress.FGLS && r.Fit.Estimator != regress.LAD && r.Fit.Scale > 0
}

// IsTied reports whether other coefficients may fit as well as the report's.
func (r refit) IsTied() bool { return warning.Has(r.Fit.WarningDetails, warning.TiedFit) }

// IsExactMM reports whether the scale of an MM fit is zero, where robustbase stops.
func (r refit) IsExactMM() bool { return r.Fit.Estimator == regress.MM && r.Fit.Scale == 0 }

// NeedsScores reports whether the covariance is a sandwich that R's packages lack the parts of.
func (r refit) NeedsScores() bool {
	return r.Fit.Estimator == regress.MM && r.Fit.Covariance != regress.Avar1
}

// WhyNoErrors says why standard errors are not compared, or is "".
func (r refit) WhyNoErrors() string {
	switch {
	case r.Fit.Matrix == nil:
		return "The report has no standard errors, so none is compared."
	case r.Fit.Covariance == regress.Bootstrap:
		return "The standard errors are not compared: they are bootstrapped, and R has no equal of the report's draws."
	case r.Fit.Covariance == regress.Avar1 && !r.HasDefaultScaleC():
		return "The standard errors are not compared: R's Avar1 assumes that the right side of the scale equation is 0.5."
	case r.NeedsScores() && !r.KnownScale:
		return "The standard errors are not compared: they allow for the error in MM's scale, and R has no equal."
	}
	return ""
}

var covariances = map[regress.CovarianceKind]string{
	regress.Classical: `vcov(fit)`,
	regress.Avar1:     `vcov(fit)`,
	regress.HC1:       `sandwich::sandwich(fit, adjust = TRUE)`,
	regress.HC3:       `sandwich::vcovHC(fit, type = "HC3")`,
	regress.Firm:      `sandwich::vcovCL(fit, cluster = events["code"], type = "HC1")`,
	regress.FirmDate:  `sandwich::vcovCL(fit, cluster = events[c("code", "ex_date")], type = "HC1")`,
	regress.CR2:       `sandwich::vcovCL(fit, cluster = events["code"], type = "HC2")`,
}

// Covariance is R's equal of the report's, or "".
func (r refit) Covariance() string {
	if r.WhyNoErrors() != "" {
		return ""
	}
	return covariances[r.Fit.Covariance]
}
