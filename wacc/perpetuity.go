package wacc

import (
	"cmp"
	"errors"
	"fmt"
)

// Perpetuity is a firm with the same operating income for ever, as in Officer (1994).
type Perpetuity struct {
	Rates
	Income  float64  // before interest and tax
	Debt    float64  // at market value; interest is CostOfDebt × Debt
	Gearing *float64 // if set, debt is this share of value, and Debt is not used
}

// Claims are the market values of the claims on a firm.
type Claims struct {
	Equity  float64 `json:"equity"`
	Debt    float64 `json:"debt"`
	Value   float64 `json:"value"`
	Gearing float64 `json:"gearing"`
}

func newClaims(equity, debt float64) Claims {
	return Claims{Equity: equity, Debt: debt, Value: equity + debt, Gearing: debt / (equity + debt)}
}

// PerpetuityValue is a perpetuity under every definition. The classical ones ignore credits, and so
// have claims of their own.
type PerpetuityValue struct {
	Rates
	ConventionalCostOfEquity float64     `json:"conventional_cost_of_equity"`
	Income                   float64     `json:"operating_income"`
	Imputation               Claims      `json:"imputation"`
	Classical                Claims      `json:"classical"`
	Definitions              []Valuation `json:"definitions"`
}

// Value values the equity from its own flow, S = (X − rD·D)(1 − T(1 − γ))/rE, and then the firm
// under each definition at the gearing that results.
func (p Perpetuity) Value() (PerpetuityValue, error) {
	if err := p.validatePerpetuity(); err != nil {
		return PerpetuityValue{}, err
	}
	v := PerpetuityValue{
		Rates:                    p.Rates,
		ConventionalCostOfEquity: p.ConventionalCostOfEquity(),
		Income:                   p.Income,
		Imputation:               p.claims(p.Rates),
		Classical:                p.claims(classicalVanilla.apply(p.Rates)),
	}
	for _, d := range everyDefinition() {
		claims := v.Imputation
		if d.classical {
			claims = v.Classical
		}
		rate := d.Rate(p.Rates, claims.Gearing)
		flow := d.CashFlow(p.Rates, p.Income, p.CostOfDebt*claims.Debt)
		v.Definitions = append(v.Definitions, d.valuation(rate, flow, flow/rate))
	}
	return v, nil
}

func (p Perpetuity) claims(r Rates) Claims {
	debt := p.Debt
	if p.Gearing != nil {
		debt = *p.Gearing * p.Income / beforeTax.Rate(r, *p.Gearing)
	}
	return newClaims(max(0, p.Income-r.CostOfDebt*debt)*r.retained()/r.CostOfEquity, debt)
}

func (p Perpetuity) validatePerpetuity() error {
	err := cmp.Or(p.validate(), positive("operating_income", p.Income), amount("debt", p.Debt))
	if err != nil {
		return err
	}
	if p.CostOfEquity < smallestRate {
		return errors.New("cost of equity is zero; a perpetuity needs a rate above zero")
	}
	hasDebt := p.Debt > 0 || p.Gearing != nil && *p.Gearing > 0
	if hasDebt && p.CostOfDebt < smallestRate {
		return errors.New("cost_of_debt is zero; a perpetuity needs a rate above zero")
	}
	if p.Gearing != nil {
		return share("gearing", *p.Gearing)
	}
	interest := p.CostOfDebt * p.Debt
	if interest > p.Income {
		return fmt.Errorf(
			"operating_income is %g, less than the interest of %g, so gearing would be above 1",
			p.Income,
			interest,
		)
	}
	return nil
}
