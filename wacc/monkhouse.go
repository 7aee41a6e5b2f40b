package wacc

import (
	"cmp"
	"errors"
)

// CreditYields are the credits that a firm, or the market, distributes and retains in a period, over
// the value of its equity; and what a dollar of each is worth.
type CreditYields struct {
	Distributed, Retained           float64
	ThetaDistributed, ThetaRetained float64
}

// Return is the part of the total return that comes as credits, θd·D't + θr·RIC'.
func (y CreditYields) Return() float64 {
	return y.ThetaDistributed*y.Distributed + y.ThetaRetained*y.Retained
}

// MonkhouseCAPM is the required return in cash, from the market's total premium with credits in it
// (Monkhouse 1993, eq. 7.2): rf + β·premium − θd·D't − θr·RIC'.
func MonkhouseCAPM(riskFree, beta, premium float64, firm CreditYields) float64 {
	return CostOfEquity(riskFree, beta, premium) - firm.Return()
}

// MonkhouseCashCAPM is the same from the market's return in cash and its own credit yields (eq. 6.4).
func MonkhouseCashCAPM(riskFree, beta, marketCashReturn float64, market, firm CreditYields) float64 {
	return MonkhouseCAPM(riskFree, beta, marketCashReturn+market.Return()-riskFree, firm)
}

// Monkhouse is the one-period firm of Monkhouse (1993). Its debt is free of risk.
type Monkhouse struct {
	CashFlow                        float64 // expected at the period's end, before interest and tax
	Deductions                      float64 // from taxable income, other than interest
	Debt                            float64 // repaid with interest at the end
	RiskFree, Beta, Premium         float64 // the premium includes the value of credits
	TaxRate                         float64
	Payout                          float64 // the share of the period's credits distributed
	ThetaDistributed, ThetaRetained float64
}

// Gamma is the value of a credit created, F·θd + (1 − F)·θr.
func (m Monkhouse) Gamma() float64 { return m.Payout*m.ThetaDistributed + (1-m.Payout)*m.ThetaRetained }

// MonkhouseValue is the firm's equity and its cost.
type MonkhouseValue struct {
	Gamma           float64 `json:"gamma"`
	Tax             float64 `json:"tax"`
	CashToEquity    float64 `json:"cash_to_equity"`
	ClassicalCost   float64 `json:"classical_cost_of_equity"`
	Equity          float64 `json:"equity"`                  // eq. 8.1: cash and credits, at the classical cost
	CashCost        float64 `json:"cost_of_equity"`          // eq. 7.2: the rate for cash alone
	FullUtilisation float64 `json:"equity_full_utilisation"` // eq. 8.2
	// RetentionCost is the rise in the cost of equity from retaining credits, (θd − θr)·RIC/S (§8).
	RetentionCost float64 `json:"cost_of_retaining"`
}

// Value values the equity. A tax loss earns no refund, and so no credit.
func (m Monkhouse) Value() (MonkhouseValue, error) {
	classical := CostOfEquity(m.RiskFree, m.Beta, m.Premium)
	err := cmp.Or(
		positive("cash_flow", m.CashFlow),
		amount("deductions", m.Deductions),
		amount("debt", m.Debt),
		share("risk_free", m.RiskFree),
		share("market_premium", m.Premium),
		share("cost of equity", classical),
		taxRate(m.TaxRate),
		share("payout", m.Payout),
		share("theta_distributed", m.ThetaDistributed),
		share("theta_retained", m.ThetaRetained),
	)
	if err != nil {
		return MonkhouseValue{}, err
	}
	v := MonkhouseValue{
		Gamma:         m.Gamma(),
		ClassicalCost: classical,
		Tax:           m.TaxRate * max(0, m.CashFlow-m.Deductions-m.RiskFree*m.Debt),
	}
	beforeTax := m.CashFlow - (1+m.RiskFree)*m.Debt
	v.CashToEquity = beforeTax - v.Tax
	if v.CashToEquity <= 0 {
		return MonkhouseValue{}, errors.New("cash_flow does not cover the tax and the debt, so equity has no value")
	}
	v.Equity = (v.CashToEquity + v.Gamma*v.Tax) / (1 + classical)
	v.FullUtilisation = beforeTax / (1 + classical)
	yields := CreditYields{
		Distributed:      m.Payout * v.Tax / v.Equity,
		Retained:         (1 - m.Payout) * v.Tax / v.Equity,
		ThetaDistributed: m.ThetaDistributed,
		ThetaRetained:    m.ThetaRetained,
	}
	v.CashCost = MonkhouseCAPM(m.RiskFree, m.Beta, m.Premium, yields)
	v.RetentionCost = (m.ThetaDistributed - m.ThetaRetained) * yields.Retained
	return v, nil
}

// WithTheta returns the value at the same γ, where a distributed credit is worth θ. Only the cost of
// retaining credits moves: since γ = F·θ + (1 − F)·θr, it is (θ − γ)·Tax/Equity, whatever F. θ is not clipped.
func (v MonkhouseValue) WithTheta(theta float64) MonkhouseValue {
	v.RetentionCost = (theta - v.Gamma) * v.Tax / v.Equity
	return v
}
