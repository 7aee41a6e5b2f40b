package gamma

import (
	"math"

	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// View is a reading of what θ is.
type View string

// The views.
const (
	MarketValue View = "market-value" // what the market pays for a credit: drop-off θ and θ/a
	Utilisation View = "utilisation"  // the share of credits that can be used: redemption and ownership
)

// Scope is the equity that a figure describes. Empty means unstated.
type Scope string

// The scopes.
const (
	Listed    Scope = "listed"
	AllEquity Scope = "all"
)

// Quantity is a θ or a distribution rate.
type Quantity struct {
	ID     string   `json:"id"`
	Source string   `json:"source"`
	Value  float64  `json:"value"`
	SE     *float64 `json:"se"`
	Low    *float64 `json:"low"` // with High: a 95% interval, or the range that Interval names
	High   *float64 `json:"high"`
	// Interval says what Low and High are, such as "95% interval" or "range over quarters".
	Interval  string `json:"interval,omitempty"`
	Unbounded bool   `json:"unbounded,omitempty"` // it has sampling error, but no finite interval

	View  View        `json:"view,omitempty"` // of a θ
	Scope Scope       `json:"scope,omitempty"`
	From  market.Date `json:"from,omitempty"`
	To    market.Date `json:"to,omitempty"`
	// Measure names the count of credits distributed behind a distribution or redemption rate.
	Measure    string `json:"measure,omitempty"`
	Redemption bool   `json:"redemption,omitempty"` // it is a redemption rate, which should bound a market value
}

// MixesMeasuresWith reports whether the two count the credits distributed in different ways.
func (q Quantity) MixesMeasuresWith(other Quantity) bool {
	return q.Measure != "" && other.Measure != "" && q.Measure != other.Measure
}

func (q Quantity) ends() [2]float64 {
	if q.Low == nil || q.High == nil {
		return [2]float64{q.Value, q.Value}
	}
	return [2]float64{*q.Low, *q.High}
}

// FullDistribution is F = 1, which Handley (2008, §2.1) argues for in valuation; it makes γ = θ.
func FullDistribution() Quantity {
	return Quantity{ID: "full", Source: "assumed, after Handley (2008) §2.1", Value: 1}
}

// ImpliedTheta returns the θ implied by the drop-offs of a cash dollar and of a fully franked dollar,
// (franked − cash)/(t/(1 − t)), as in Handley §2.5.
func ImpliedTheta(cash, franked, taxRate float64) float64 {
	return (franked - cash) / market.CreditPerDollar(taxRate)
}

// Line is one line of evidence: γ = F·θ + (1 − F)·θr.
type Line struct {
	Name         string   `json:"name"`
	Distribution Quantity `json:"distribution"`
	Theta        Quantity `json:"theta"`
	Retained     float64  `json:"retained_theta"` // θr, Monkhouse's (1993) value of a retained credit; zero gives γ = F × θ
	Weight       float64  `json:"weight,omitempty"`
}

// Estimate is a line with its γ.
type Estimate struct {
	Line
	Role  Role    `json:"role"`
	Gamma float64 `json:"gamma"`
	// SE is by the delta method, taking F and θ as independent.
	SE *float64 `json:"se"`
	// Low and High are the extremes of γ over the intervals of F and θ. They carry over one interval
	// exactly, and are conservative for two.
	Low      *float64 `json:"low"`
	High     *float64 `json:"high"`
	Warnings []string `json:"warnings"`
	// WarningDetails are the same warnings, with their codes and figures.
	WarningDetails []warning.Warning `json:"warning_details,omitempty"`
}

func (l Line) at(f, theta float64) float64 { return f*theta + (1-f)*l.Retained }

func (l Line) unbounded() bool { return l.Theta.Unbounded || l.Distribution.Unbounded }

func (l Line) estimate() Estimate {
	f := l.Distribution
	theta := l.Theta
	e := Estimate{Line: l, Gamma: l.at(f.Value, theta.Value), Warnings: []string{}}
	var fromF, fromTheta float64
	if f.SE != nil {
		fromF = (theta.Value - l.Retained) * *f.SE
	}
	if theta.SE != nil {
		fromTheta = f.Value * *theta.SE
	}
	if f.SE != nil || theta.SE != nil {
		e.SE = new(math.Hypot(fromF, fromTheta))
	}
	if (f.Low != nil || theta.Low != nil) && !l.unbounded() {
		low := math.Inf(1)
		high := math.Inf(-1)
		for _, x := range f.ends() {
			for _, y := range theta.ends() {
				low = min(low, l.at(x, y))
				high = max(high, l.at(x, y))
			}
		}
		e.Low = &low
		e.High = &high
	}
	return e
}

func (e *Estimate) warn(code warning.Code, figures ...warning.Figure) {
	warning.Add(&e.Warnings, &e.WarningDetails, warning.New(code, figures...))
}

// check warns of what is inconsistent in the line. ceiling is the highest redemption rate, if any.
func (e *Estimate) check(ceiling *Quantity) {
	f := e.Distribution
	theta := e.Theta
	if f.MixesMeasuresWith(theta) {
		e.warn(
			warning.MixedMeasures,
			warning.Text("distribution_measure", f.Measure),
			warning.Text("theta_measure", theta.Measure),
		)
	}
	if f.Scope != "" && theta.Scope != "" && f.Scope != theta.Scope {
		e.warn(warning.MixedScopes, warning.Text("theta_scope", theta.Scope), warning.Text("distribution_scope", f.Scope))
	}
	if f.To != 0 && theta.From > f.To || theta.To != 0 && f.From > theta.To {
		e.warn(
			warning.DisjointPeriods,
			warning.Period("theta_period", theta.From, theta.To),
			warning.Period("distribution_period", f.From, f.To),
		)
	}
	if theta.View == MarketValue && ceiling != nil {
		e.checkBelow(*ceiling)
	}
	checkWithin := func(name string, v float64) {
		if v < 0 || v > 1 {
			e.warn(warning.OutsideZeroToOne, warning.Text("quantity", name), warning.Number("value", v, 3))
		}
	}
	checkWithin("F", f.Value)
	checkWithin("θ", theta.Value)
	checkWithin("γ", e.Gamma)
	if e.Retained > 0 && e.Retained > theta.Value {
		e.warn(warning.RetainedAboveDistributed)
	}
	if e.unbounded() {
		e.warn(warning.UnboundedInterval)
	}
}

// checkBelow warns of a market value that is above a redemption rate by more than its error explains.
func (e *Estimate) checkBelow(redemption Quantity) {
	rate := warning.Number("redemption", redemption.Value, 3)
	measure := warning.Text("measure", redemption.ID)
	if redemption.Measure != "" {
		measure = warning.Term("measure", redemption.ID, redemption.Measure+" measure")
	}
	theta := e.Theta
	if theta.Low == nil && !theta.Unbounded && theta.Value > redemption.Value {
		e.warn(warning.AboveRedemptionUntested, rate, measure)
	}
	if theta.Low != nil && *theta.Low > redemption.Value {
		e.warn(warning.AboveRedemption, rate, measure)
	}
}
