package valuation

import (
	"fmt"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/wacc"
)

// Evidence is what a run found, for valuing a network line by line. It may be empty.
type Evidence struct {
	Lines  []gamma.Estimate
	Points []Point // the ends of its range, and any weighted γ
	// Fits are its main drop-off regression, and then the same with the risk constant, where it has them.
	Fits        []DropoffFit
	DropoffLine *gamma.Estimate // the first line that rests on a drop-off
}

// DropoffFit is the ways to read θ from a drop-off regression with one constant.
type DropoffFit struct {
	Constant                  dropoff.Constant
	A, Theta                  float64
	ThetaOverA, ThetaGivenOne *float64
}

// pointsAt returns the evidence's own points at a γ, or else that γ bare.
func (e Evidence) pointsAt(g float64) []Point {
	own := slices.DeleteFunc(slices.Clone(e.Points), func(p Point) bool { return p.Gamma != g })
	if len(own) == 0 {
		return []Point{{Gamma: g}}
	}
	return own
}

// known returns those of points that have a θ, and with them the other lines that can be valued.
func (e Evidence) known(points []Point) []Point {
	known := slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return p.OwnTheta() == nil })
	if len(known) == 0 {
		return nil
	}
	for _, l := range e.Lines {
		if l.Gamma >= 0 && l.Gamma <= 1 {
			known = append(known, LinePoint(l))
		}
	}
	return Distinct(known)
}

// Worth is a network's revenue at one γ, against that at the model's own. The changes add up.
type Worth struct {
	Name         string   `json:"name"`
	Point        string   `json:"point,omitempty"` // the name of the case's point, where the row is of a case
	Gamma        float64  `json:"gamma"`
	Theta        *float64 `json:"theta"`
	Distribution *float64 `json:"distribution"`
	Tau          *float64 `json:"tax_penalty,omitempty"`
	// Constant is that of the regression behind a pair of θ and the CAPM.
	Constant dropoff.Constant `json:"constant,omitempty"`
	*Effect
	Error string `json:"error,omitempty"` // why it has no Effect
}

// Effect is the dollars of a [Worth].
type Effect struct {
	CostOfEquity float64 `json:"cost_of_equity"`
	Revenue      float64 `json:"revenue"`
	PresentValue float64 `json:"present_value"` // at its own WACCs
	Change       Change  `json:"change"`
	// PresentChange discounts each year's change at the WACCs of the model's own γ.
	PresentChange Change   `json:"present_change"`
	PerCustomer   *float64 `json:"change_per_customer_a_year,omitempty"`
}

// Change is a change in revenue, by its cause.
type Change struct {
	Total          float64 `json:"total"`
	Allowance      float64 `json:"tax_allowance"`
	ReturnOnEquity float64 `json:"return_on_equity"`
	Other          float64 `json:"other"` // interest and depreciation, since capex earns half a year's WACC
}

func (c *Change) add(from, to wacc.RevenueYear, weight float64) {
	c.Total += weight * (to.Revenue - from.Revenue)
	c.Allowance += weight * (to.Allowance - from.Allowance)
	c.ReturnOnEquity += weight * (to.ReturnOnEquity - from.ReturnOnEquity)
	c.Other += weight * (to.Interest - from.Interest + to.Depreciation - from.Depreciation)
}

func (m Model) worth(w Worth, base *wacc.Revenue) Worth {
	if w.Gamma < 0 || w.Gamma > 1 {
		w.Error = "γ is outside 0 to 1"
		return w
	}
	c, err := m.at(conditions{Point: Point{Gamma: w.Gamma, Theta: w.Theta}, tau: w.Tau})
	if err != nil {
		w.Error = err.Error()
		return w
	}
	w.Effect = &Effect{
		CostOfEquity: c.Network.CostOfEquity,
		Revenue:      c.Network.Total,
		PresentValue: c.Network.PresentValue,
	}
	for t, y := range c.Network.Years {
		w.Change.add(base.Years[t], y, 1)
		w.PresentChange.add(base.Years[t], y, base.Years[t].Discount)
	}
	if customers := m.Network.Customers; customers != nil {
		w.PerCustomer = new(w.Change.Total / float64(len(base.Years)) / *customers)
	}
	return w
}

// row starts the row of a point. A bare one takes θ = γ/F where the model gives F.
func (m Model) row(name string, p Point) Worth {
	if p.IsBare() {
		p.Distribution = (*float64)(m.Equity.Distribution)
	}
	return Worth{Name: name, Point: p.Name, Gamma: p.Gamma, Distribution: p.Distribution, Theta: p.OwnTheta()}
}

// weigh sets each point asked for, each line of evidence and each pairing against the model's own γ, or
// where it has none against the first.
func (m Model) weigh(r *ModelResult, e Evidence) error {
	own := r.Cases[0].Point
	name := "The first γ"
	if m.Gamma != nil {
		own = Point{Gamma: value(m.Gamma)}
		name = "The model's own γ"
	}
	base, err := m.AtPoint(own)
	if err != nil {
		return err
	}
	r.Worth = []Worth{m.worth(m.row(name, own), base.Network)}
	for _, c := range r.Cases {
		if !c.SameAs(own) {
			r.Worth = append(r.Worth, m.worth(m.row(fmt.Sprintf("γ = %.3f", c.Gamma), c.Point), base.Network))
		}
	}
	for _, l := range e.Lines {
		line := Worth{Name: l.Name, Gamma: l.Gamma, Theta: &l.Theta.Value, Distribution: &l.Distribution.Value}
		r.Worth = append(r.Worth, m.worth(line, base.Network))
	}
	if e.DropoffLine == nil {
		return nil
	}
	for i, fit := range e.Fits {
		pairs := m.pairs(fit, *e.DropoffLine, base.Network)
		if i > 0 { // the inconsistent pair is shown once, as the point of comparison
			pairs = pairs[1:]
			for k := range pairs {
				pairs[k].Name += WithConstant(fit.Constant)
			}
		}
		r.Pairs = append(r.Pairs, pairs...)
	}
	return nil
}

// WithConstant ends the name of a pair whose regression has a constant other than the main specification's.
func WithConstant(constant dropoff.Constant) string {
	return fmt.Sprintf(", with the %s constant", constant)
}

// pairs joins each reading of a drop-off to the CAPM that goes with it (Handley 2008, §2.5). All take
// the distribution rate of the run's own drop-off line.
func (m Model) pairs(fit DropoffFit, line gamma.Estimate, base *wacc.Revenue) []Worth {
	pair := func(name string, theta *float64, tau float64, lacking string) Worth {
		w := Worth{Name: name, Theta: theta, Distribution: &line.Distribution.Value, Tau: &tau, Constant: fit.Constant}
		if theta != nil {
			w.Gamma = line.Distribution.Value*(*theta) + (1-line.Distribution.Value)*line.Retained
		}
		if theta == nil || tau != 0 && m.Equity.DividendYield == nil {
			w.Error = lacking
			return w
		}
		return m.worth(w, base)
	}
	return []Worth{
		pair("Standard CAPM, θ as estimated (inconsistent)", &fit.Theta, 0, ""),
		pair("Standard CAPM, θ given a = 1", fit.ThetaGivenOne, 0, "the study does not estimate θ with a fixed at 1"),
		pair("Standard CAPM, θ/a", fit.ThetaOverA, 0, "θ/a could not be estimated"),
		pair("Brennan's CAPM, θ as estimated, τ = 1 − a", &fit.Theta, 1-fit.A,
			"this needs the dividend yields of the firm and the market, which the model does not give"),
	}
}
