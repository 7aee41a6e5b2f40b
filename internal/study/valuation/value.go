package valuation

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/gamma/wacc"
	"example.com/gamma/warning"
)

// OwnGamma is the GammaSource of a model that is valued just as its file has it.
const OwnGamma = "the model file"

// ModelResult is a model valued at each γ asked for, and along the whole curve.
type ModelResult struct {
	Name        string `json:"name"`
	Source      string `json:"source,omitempty"`
	Measure     string `json:"measure"` // what Headline.Value is
	GammaSource string `json:"gamma_source"`
	Simulated   bool   `json:"simulated"` // γ comes from a simulated market
	FixedGear   bool   `json:"gearing_fixed"`

	Cases []Case     `json:"cases"`
	Curve []Headline `json:"curve"` // at each 0.05 of a bare γ

	// Of a network only:
	Worth []Worth `json:"worth,omitempty"`
	Pairs []Worth `json:"consistent_pairs,omitempty"`

	// Undepreciated names a network's asset classes that have no lives.
	Undepreciated []string `json:"undepreciated_classes,omitempty"`
	warning.List

	Model Model `json:"-"`
	// Known are the points that have a θ of their own: those of the cases, and then every other line.
	Known []Point `json:"-"`
}

// Headline is the few figures that sum up a model at one point. A one-period model has no WACC.
type Headline struct {
	Point
	Value         float64  `json:"value"`
	VanillaWACC   *float64 `json:"vanilla_wacc"`
	BeforeTaxWACC *float64 `json:"before_tax_wacc"`
}

// Case is a model in full at one γ.
type Case struct {
	Headline
	Debts      []wacc.DebtValue      `json:"debts,omitempty"`
	Perpetuity *wacc.PerpetuityValue `json:"perpetuity,omitempty"`
	Project    *wacc.ProjectValue    `json:"project,omitempty"`
	Simulation *wacc.Simulation      `json:"simulation,omitempty"`
	Monkhouse  *wacc.MonkhouseValue  `json:"monkhouse,omitempty"`
	Network    *wacc.Revenue         `json:"network,omitempty"`
}

// Measure says what the model's value is.
func (m Model) Measure() string {
	switch {
	case m.Network != nil:
		return "total allowed revenue"
	case m.Monkhouse != nil:
		return "value of equity"
	case m.Project != nil:
		return "value of the project"
	}
	return "value of the firm"
}

// Value is [Model.ValueAt] for values of γ. Each is bare, unless it is that of the evidence's own points.
func (m Model) Value(ctx context.Context, gammas []float64, source string, evidence Evidence) (ModelResult, error) {
	var points []Point
	for _, gamma := range gammas {
		points = append(points, evidence.pointsAt(gamma)...)
	}
	return m.ValueAt(ctx, points, source, evidence)
}

// ValueAt values the model at each of points, which come from source; or, with none, at the file's own γ.
func (m Model) ValueAt(ctx context.Context, points []Point, source string, evidence Evidence) (ModelResult, error) {
	r := ModelResult{
		Name:        m.Name,
		Source:      m.Source,
		GammaSource: source,
		Measure:     m.Measure(),
		FixedGear:   m.Gearing != nil,
		Model:       m,
		Known:       evidence.known(points),

		Undepreciated: m.Undepreciated(),
		List:          warning.ListOf(m.Warnings()...),
	}
	own := len(points) == 0
	if own {
		if m.Gamma == nil && m.Monkhouse == nil {
			return ModelResult{}, errors.New("gamma is missing: set it in the file, or give --gamma or --run")
		}
		points = []Point{{Gamma: value(m.Gamma)}}
		r.GammaSource = OwnGamma
	}
	for _, point := range points {
		c, err := m.at(conditions{Point: point, own: own})
		if err == nil && m.Project != nil && m.Project.Simulation != nil {
			p, _ := m.project(c.Project.Rates)
			c.Simulation = new(wacc.Simulation)
			*c.Simulation, err = p.Simulate(ctx, wacc.Shocks(*m.Project.Simulation))
		}
		if err != nil {
			return ModelResult{}, err
		}
		r.Cases = append(r.Cases, c)
	}
	for step := range 21 {
		c, err := m.At(float64(step) / 20)
		if err != nil {
			return ModelResult{}, fmt.Errorf("at a gamma of %g: %w", float64(step)/20, err)
		}
		r.Curve = append(r.Curve, c.Headline)
	}
	if m.Network == nil {
		return r, nil
	}
	err := m.weigh(&r, evidence)
	return r, err
}

// At values the model at a bare γ.
func (m Model) At(gamma float64) (Case, error) { return m.AtPoint(Point{Gamma: gamma}) }

// AtPoint values the model at one point.
func (m Model) AtPoint(p Point) (Case, error) { return m.at(conditions{Point: p}) }

// at values the model, and labels the case with its point.
func (m Model) at(p conditions) (Case, error) {
	c, err := m.unlabelled(p)
	c.Name = p.Name
	c.Distribution = p.Distribution
	c.Theta = p.OwnTheta()
	c.Rounded = p.Rounded
	return c, err
}

// unlabelled values the model.
func (m Model) unlabelled(p conditions) (Case, error) {
	if err := m.validateKeys(); err != nil {
		return Case{}, err
	}
	rates := wacc.Rates{
		CostOfEquity: m.costOfEquity(p),
		CostOfDebt:   value(m.CostOfDebt),
		TaxRate:      value(m.TaxRate),
		Gamma:        p.Gamma,
	}
	switch {
	case m.Monkhouse != nil:
		return m.monkhouseAt(p)
	case m.Perpetuity != nil:
		c, err := m.perpetuityAt(rates)
		if err != nil {
			return Case{}, err
		}
		claims := c.Perpetuity.Imputation
		c.Headline = headline(c.Perpetuity.Rates, claims.Gearing, claims.Value)
		return c, nil
	case m.Project != nil:
		project, err := m.project(rates)
		if err != nil {
			return Case{}, err
		}
		v, err := project.Value()
		return Case{Headline: headline(rates, v.Gearing, v.Imputation.Value), Project: &v}, err
	}
	v, err := m.networkAt(rates)
	return Case{Headline: headline(v.Rates, v.Gearing, v.Total), Network: &v}, err
}

func headline(rates wacc.Rates, gearing, worth float64) Headline {
	return Headline{
		Point:         Point{Gamma: rates.Gamma},
		Value:         worth,
		VanillaWACC:   new(wacc.Vanilla().Rate(rates, gearing)),
		BeforeTaxWACC: new(wacc.BeforeTax().Rate(rates, gearing)),
	}
}

func (m Model) perpetuityAt(rates wacc.Rates) (Case, error) {
	var debts []wacc.Debt
	for _, d := range m.Perpetuity.Debts {
		debts = append(debts, wacc.Debt{
			Name:            d.Name,
			Face:            d.Face,
			Coupon:          value(cmp.Or(d.Coupon, d.Yield)),
			Yield:           value(d.Yield),
			Years:           d.Years,
			PaymentsPerYear: d.PaymentsPerYear,
		})
	}
	each, total, err := wacc.ValueDebts(debts)
	if err != nil {
		return Case{}, err
	}
	rates.CostOfDebt = cmp.Or(rates.CostOfDebt, total.Cost)
	v, err := wacc.Perpetuity{
		Rates:   rates,
		Income:  m.Perpetuity.Income,
		Debt:    total.Value,
		Gearing: (*float64)(m.Gearing),
	}.Value()
	return Case{Debts: each, Perpetuity: &v}, err
}

func (m Model) project(rates wacc.Rates) (wacc.Project, error) {
	f := m.Project
	revenue, badRevenue := f.Revenue.Over("revenue", f.Years)
	costs, badCosts := f.Costs.Over("costs", f.Years)
	if revenue == nil {
		badRevenue = cmp.Or(badRevenue, errors.New("revenue is missing"))
	}
	var badLosses error
	if f.TaxLosses != "" && f.TaxLosses != "offset" && f.TaxLosses != "carry-forward" {
		badLosses = fmt.Errorf("tax_losses is %q; it must be offset or carry-forward", f.TaxLosses)
	}
	return wacc.Project{
		Rates:             rates,
		Revenue:           revenue,
		Costs:             costs,
		Inflation:         float64(f.Inflation),
		Capex:             f.Capex,
		DepreciationYears: f.DepreciationYears,
		Residual:          f.Residual,
		Loan:              wacc.Loan(f.Loan),
		CarryLosses:       f.TaxLosses == "carry-forward",
		Gearing:           (*float64)(m.Gearing),
	}, cmp.Or(badRevenue, badCosts, badLosses)
}

// monkhouseAt values a model that has two θs in place of γ. A point's own F and θ replace the file's.
// At a bare γ, both θs are that γ.
func (m Model) monkhouseAt(p conditions) (Case, error) {
	f := m.Monkhouse
	firm := wacc.Monkhouse{
		CashFlow:         f.CashFlow,
		Deductions:       f.Deductions,
		Debt:             f.Debt,
		TaxRate:          value(m.TaxRate),
		Payout:           value(f.Payout),
		RiskFree:         value(m.Equity.RiskFree),
		Beta:             *m.Equity.Beta,
		Premium:          value(m.Equity.MarketPremium),
		ThetaDistributed: value(f.ThetaDistributed),
		ThetaRetained:    float64(f.ThetaRetained),
	}
	gamma := p.Gamma
	if p.own {
		gamma = firm.Gamma()
	} else {
		firm.ThetaDistributed = gamma
		firm.ThetaRetained = gamma
	}
	v, err := firm.Value()
	if err != nil {
		return Case{}, err
	}
	if theta := p.OwnTheta(); theta != nil {
		v = v.WithTheta(*theta)
	}
	return Case{Headline: Headline{Point: Point{Gamma: gamma}, Value: v.Equity}, Monkhouse: &v}, nil
}

// NamedWarnings returns the model's warnings, each with the model's name, for a list that covers several models.
func (r ModelResult) NamedWarnings() []warning.Warning {
	return warning.SaidOf("in “"+r.Name+"”", r.WarningDetails...)
}

// KnownPoints returns the points that have a θ of their own, if that matters to the model.
func (r ModelResult) KnownPoints() []Point {
	if !r.Model.MovesWithTheta() {
		return nil
	}
	return r.Known
}
