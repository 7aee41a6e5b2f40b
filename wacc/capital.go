package wacc

import (
	"cmp"
	"fmt"
	"math"
)

// CostOfEquity is the CAPM, rf + β·premium. The premium must include the value of credits; one
// measured from cash returns under imputation needs [GrossUp] first (Officer eq. 18).
func CostOfEquity(riskFree, beta, premium float64) float64 { return riskFree + beta*premium }

// TaxPenalty is what Brennan's CAPM adds to the standard one: dividends are taxed more heavily than
// capital gains, by τ. A drop-off implies τ = 1 − a, if risk is ignored (Handley 2008, §2.4, §2.5).
type TaxPenalty struct {
	Tau                 float64
	DividendYield       float64 // δ
	MarketDividendYield float64 // δm
}

// CostOfEquity is rf + β·(premium − τ(δm − rf)) + τ(δ − rf). At τ = 0 it is the standard CAPM.
func (p TaxPenalty) CostOfEquity(riskFree, beta, premium float64) float64 {
	afterPenalty := premium - p.Tau*(p.MarketDividendYield-riskFree)
	return CostOfEquity(riskFree, beta, afterPenalty) + p.Tau*(p.DividendYield-riskFree)
}

// Return is one period's return with the value of its credits, (p₁ − p₀ + d + γ·C)/p₀ (Officer
// eq. 15). With γ = 0 it is the conventional return of eq. 16.
func Return(opening, closing, dividend, credit, gamma float64) float64 {
	return GrossUp((closing-opening+dividend)/opening, credit/opening, gamma)
}

// GrossUp adds τ = γ × credit yield to a conventional return or premium (Officer eq. 17).
func GrossUp(conventional, creditYield, gamma float64) float64 {
	return conventional + gamma*creditYield
}

// ConventionalCostOfEquity returns rE·(1 − T)/(1 − T(1 − γ)), the return on equity without its
// credits. Put into the textbook after-tax WACC, it gives Officer's case (i) (Handley 2008, §3.1).
func (r Rates) ConventionalCostOfEquity() float64 {
	return r.CostOfEquity * (1 - r.TaxRate) / r.retained()
}

// Debt is a fixed-rate loan, just after a payment of interest.
type Debt struct {
	Name            string
	Face            float64
	Coupon          float64 // a year
	Yield           float64 // today's rate on such a loan
	Years           float64 // to repayment; zero for a loan at call, which is worth its face
	PaymentsPerYear int     // zero means 1
}

// DebtValue is the market value and cost of a debt, or of several.
type DebtValue struct {
	Name  string  `json:"name,omitempty"`
	Value float64 `json:"value"`
	Cost  float64 `json:"cost"`
}

// ValueDebts discounts each debt at its yield. The total's cost is the yields weighted by value.
func ValueDebts(debts []Debt) (each []DebtValue, total DebtValue, err error) {
	for _, d := range debts {
		frequency := float64(cmp.Or(d.PaymentsPerYear, 1))
		periods := math.Round(d.Years * frequency)
		err := cmp.Or(positive("face", d.Face), share("coupon", d.Coupon), share("yield", d.Yield),
			within("years", d.Years, 0, longestLife), within("payments_per_year", frequency, 1, 365))
		if err == nil && math.Abs(periods-d.Years*frequency) > 1e-6 {
			err = fmt.Errorf("years is %g, which is not a whole number of payments; set payments_per_year", d.Years)
		}
		if err != nil {
			return nil, DebtValue{}, fmt.Errorf("debt %q: %w", d.Name, err)
		}
		value := d.Face
		for range int(periods) {
			value = (value + d.Face*d.Coupon/frequency) / (1 + d.Yield/frequency)
		}
		each = append(each, DebtValue{Name: d.Name, Value: value, Cost: d.Yield})
		total.Value += value
		total.Cost += (d.Yield - total.Cost) * value / total.Value
	}
	return each, total, nil
}
