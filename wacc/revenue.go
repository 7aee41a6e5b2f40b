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
}

// Revenue is a network's allowed revenue. The totals are not discounted.
type Revenue struct {
	Rates
	Gearing   float64       `json:"gearing"`
	WACC      float64       `json:"wacc"` // vanilla
	Years     []RevenueYear `json:"years"`
	Allowance float64       `json:"total_tax_allowance"`
	Total     float64       `json:"total_revenue"`
}

// Value returns the revenue. The allowance is itself taxed, so with B the taxable income before it,
// tax = max(0, t·B/(1 − t(1 − γ))), and the allowance is (1 − γ) × tax.
func (n Network) Value() (Revenue, error) {
	years := len(n.Opex)
	if err := cmp.Or(n.validate(), share("gearing", n.Gearing), amount("asset_base", n.AssetBase), amount("tax_losses", n.TaxLosses),
		within("years", float64(years), 1, longestLife), yearly("opex", n.Opex, years), yearly("capex", n.Capex, years),
		yearlyWithin("depreciation", n.Depreciation, years, -largestAmount, largestAmount), yearly("tax_depreciation", n.TaxDepreciation, years)); err != nil {
		return Revenue{}, err
	}
	r := Revenue{Rates: n.Rates, Gearing: n.Gearing, WACC: vanilla.Rate(n.Rates, n.Gearing)}
	base, losses := n.AssetBase, n.TaxLosses
	for t := range years {
		y := RevenueYear{AssetBase: base, ReturnOnCapital: r.WACC * base, Depreciation: n.Depreciation[t], Opex: n.Opex[t]}
		y.Taxable = afterLosses(y.ReturnOnCapital+y.Depreciation-n.TaxDepreciation[t]-n.CostOfDebt*n.Gearing*base, &losses)
		y.Tax, y.LossesCarried = n.TaxRate*y.Taxable/n.retained(), losses
		y.Allowance = (1 - n.Gamma) * y.Tax
		y.Revenue = y.ReturnOnCapital + y.Depreciation + y.Opex + y.Allowance
		r.Years, r.Allowance, r.Total = append(r.Years, y), r.Allowance+y.Allowance, r.Total+y.Revenue
		if base += n.Capex[t] - n.Depreciation[t]; base < -1e-9*n.AssetBase {
			return Revenue{}, fmt.Errorf("depreciation in year %d takes the asset base below zero", t+1)
		}
	}
	return r, nil
}
