package wacc

import (
	"cmp"
	"fmt"
)

// Network is a regulated business whose revenue is built from blocks. Amounts are nominal, and
// each list has one for each year.
type Network struct {
	Rates
	Gearing         float64 // the regulator's benchmark, which does not move with γ
	AssetBase       float64 // at the start
	TaxLosses       float64 // brought forward at the start
	Capex           []float64
	Depreciation    []float64 // regulatory, net of any indexation of the asset base, and so negative for young assets
	TaxDepreciation []float64
	Opex            []float64

	// These are optional.
	CostsOfDebt   []float64 // in place of Rates.CostOfDebt
	Contributions []float64 // paid by customers, and taxed as income
	Inflation     []float64 // for smoothing
	LastRevenue   *float64  // of year 0; asks for smoothing
}

// RevenueYear is one year's building blocks.
type RevenueYear struct {
	AssetBase       float64 `json:"asset_base"` // at the start of the year
	ReturnOnCapital float64 `json:"return_on_capital"`
	Depreciation    float64 `json:"depreciation"`
	Opex            float64 `json:"opex"`
	Taxable         float64 `json:"taxable_before_allowance"` // B, after losses brought forward
	Tax             float64 `json:"tax"`
	Allowance       float64 `json:"tax_allowance"`
	LossesCarried   float64 `json:"losses_carried_forward"`
	Revenue         float64 `json:"revenue"`

	CostOfDebt      float64  `json:"cost_of_debt"`
	WACC            float64  `json:"wacc"`            // vanilla
	Discount        float64  `json:"discount_factor"` // from the year's end to the start of year 1
	ReturnOnEquity  float64  `json:"return_on_equity"`
	Interest        float64  `json:"interest"`
	Capex           float64  `json:"capex"` // as it enters the asset base
	Contributions   float64  `json:"contributions"`
	TaxDepreciation float64  `json:"tax_depreciation"` // with any capex that is expensed
	Smoothed        *float64 `json:"smoothed_revenue,omitempty"`
}

// Revenue is a network's allowed revenue. The totals are not discounted.
type Revenue struct {
	Rates
	Gearing   float64       `json:"gearing"`
	WACC      float64       `json:"wacc"` // vanilla; like the cost of debt, that of year 1
	Years     []RevenueYear `json:"years"`
	Allowance float64       `json:"total_tax_allowance"`
	Total     float64       `json:"total_revenue"`

	PresentValue float64  `json:"present_value"` // of the revenue, at the yearly WACCs
	ClosingBase  float64  `json:"closing_asset_base"`
	X            *float64 `json:"x,omitempty"` // the yearly real fall in smoothed revenue
	// Recovered is the present value of what investors get, less what they add: revenue less opex, the
	// tax allowance and capex, and then the closing base. It equals the opening base: for a [Network] by
	// construction, and for a [Determination] only if its blocks agree with its classes' own closing values.
	Recovered float64     `json:"capital_recovered"`
	Assets    []AssetRoll `json:"assets,omitempty"`
}

// inYear returns year t's value from a list that is optional.
func inYear(values []float64, t int, otherwise float64) float64 {
	if values == nil {
		return otherwise
	}
	return values[t]
}

func (n Network) ratesIn(t int) Rates {
	r := n.Rates
	r.CostOfDebt = inYear(n.CostsOfDebt, t, n.CostOfDebt)
	return r
}

// validateRates checks all that does not depend on the asset base.
func (n Network) validateRates() error {
	years := len(n.Opex)
	return cmp.Or(
		n.validate(),
		share("gearing", n.Gearing),
		within("years", float64(years), 1, longestLife),
		yearly("opex", n.Opex, years),
		optionalYearly("cost_of_debt", n.CostsOfDebt, years, 0, 1),
		optionalYearly("inflation", n.Inflation, years, -0.5, 0.5),
	)
}

// validateAmounts checks the amounts, whether they are given or derived from asset classes.
func (n Network) validateAmounts() error {
	years := len(n.Opex)
	return cmp.Or(
		n.validateRates(),
		amount("asset_base", n.AssetBase),
		amount("tax_losses", n.TaxLosses),
		yearlyWithin("capex", n.Capex, years, -largestAmount, largestAmount),
		yearlyWithin("depreciation", n.Depreciation, years, -largestAmount, largestAmount),
		optionalYearly("contributions", n.Contributions, years, 0, largestAmount),
	)
}

// Value returns the revenue. The allowance is itself taxed, so with B the taxable income before it,
// tax = max(0, t·B/(1 − t(1 − γ))), and the allowance is (1 − γ) × tax.
func (n Network) Value() (Revenue, error) {
	// Only tax depreciation that is derived from negative capex can be below zero.
	if err := cmp.Or(n.validateAmounts(), yearly("tax_depreciation", n.TaxDepreciation, len(n.Opex))); err != nil {
		return Revenue{}, err
	}
	return n.value()
}

func (n Network) value() (Revenue, error) {
	r := Revenue{Rates: n.ratesIn(0), Gearing: n.Gearing, WACC: vanilla.Rate(n.ratesIn(0), n.Gearing)}
	base := n.AssetBase
	losses := n.TaxLosses
	discount := 1.0
	for t := range n.Opex {
		y := n.year(t, base, losses)
		discount /= 1 + y.WACC
		y.Discount = discount
		r.Years = append(r.Years, y)
		r.Allowance += y.Allowance
		r.Total += y.Revenue
		r.PresentValue += y.Revenue * discount

		losses = y.LossesCarried
		base += y.Capex - y.Depreciation
		if base < -1e-9*max(n.AssetBase, y.AssetBase) {
			return Revenue{}, fmt.Errorf("the asset base falls below zero in year %d; check depreciation and capex", t+1)
		}
	}
	r.close(base)
	if n.LastRevenue == nil {
		return r, nil
	}
	if err := r.smooth(*n.LastRevenue, n.Inflation); err != nil {
		return Revenue{}, err
	}
	return r, nil
}

func (n Network) year(t int, base, losses float64) RevenueYear {
	rates := n.ratesIn(t)
	y := RevenueYear{
		AssetBase:       base,
		CostOfDebt:      rates.CostOfDebt,
		WACC:            vanilla.Rate(rates, n.Gearing),
		Depreciation:    n.Depreciation[t],
		Opex:            n.Opex[t],
		Capex:           n.Capex[t],
		Contributions:   inYear(n.Contributions, t, 0),
		TaxDepreciation: n.TaxDepreciation[t],
	}
	y.ReturnOnCapital = y.WACC * base
	y.Interest = rates.CostOfDebt * n.Gearing * base
	y.ReturnOnEquity = y.ReturnOnCapital - y.Interest

	// Opex is both revenue and a deduction, so it drops out.
	income := y.ReturnOnCapital + y.Depreciation - y.TaxDepreciation - y.Interest + y.Contributions
	y.Taxable = max(0, income-losses)
	y.LossesCarried = max(0, losses-income)
	y.Tax = n.TaxRate * y.Taxable / n.retained()
	y.Allowance = (1 - n.Gamma) * y.Tax
	y.Revenue = y.ReturnOnCapital + y.Depreciation + y.Opex + y.Allowance
	return y
}

// close sets the closing base, and the capital that is recovered with it.
func (r *Revenue) close(base float64) {
	r.ClosingBase = base
	r.Recovered = base * r.Years[len(r.Years)-1].Discount
	for _, y := range r.Years {
		r.Recovered += (y.Revenue - y.Opex - y.Allowance - y.Capex) * y.Discount
	}
}

// smooth finds the one X for which S(t) = S(t − 1)(1 + f)(1 − X) has the present value of the blocks.
// That value falls as X rises, so bisection finds it.
func (r *Revenue) smooth(last float64, inflation []float64) error {
	path := func(x float64) (smoothed []float64, presentValue float64) {
		revenue := last
		for t, y := range r.Years {
			revenue *= (1 + inYear(inflation, t, 0)) * (1 - x)
			smoothed = append(smoothed, revenue)
			presentValue += revenue * y.Discount
		}
		return smoothed, presentValue
	}
	if err := positive("last_revenue", last); err != nil {
		return err
	}
	low := -9.0 // revenue rises tenfold a year
	high := 1.0 // it ends at once
	if _, most := path(low); !(r.PresentValue > 0 && r.PresentValue <= most) {
		return fmt.Errorf("smoothing has no solution: no X from -900%% to 100%% takes "+
			"a last_revenue of %g to a present value of %g", last, r.PresentValue)
	}
	for range 100 {
		x := (low + high) / 2
		if _, value := path(x); value > r.PresentValue {
			low = x
		} else {
			high = x
		}
	}
	r.X = &low
	smoothed, _ := path(low)
	for t := range r.Years {
		r.Years[t].Smoothed = &smoothed[t]
	}
	return nil
}
