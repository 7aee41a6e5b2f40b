// Package valuation holds valuation models and values them, with package wacc, at any γ.
package valuation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/gamma/internal/support/setting"
	"example.com/gamma/wacc"
)

// Model is a model file. It has exactly one of Perpetuity, Project, Monkhouse and Network.
type Model struct {
	Name       string        `toml:"name" json:"name"`
	Source     string        `toml:"source" json:"source,omitempty"`
	Gamma      *setting.Rate `toml:"gamma" json:"gamma,omitempty"`
	TaxRate    *setting.Rate `toml:"tax_rate" json:"tax_rate"`
	CostOfDebt *setting.Rate `toml:"cost_of_debt" json:"cost_of_debt,omitempty"`
	Gearing    *setting.Rate `toml:"gearing" json:"gearing,omitempty"`
	Equity     equity        `toml:"equity" json:"equity"`

	Perpetuity *perpetuity `toml:"perpetuity" json:"perpetuity,omitempty"`
	Project    *project    `toml:"project" json:"project,omitempty"`
	Monkhouse  *monkhouse  `toml:"monkhouse" json:"monkhouse,omitempty"`
	Network    *network    `toml:"network" json:"network,omitempty"`
}

type equity struct {
	Cost          *setting.Rate `toml:"cost" json:"cost,omitempty"`
	RiskFree      *setting.Rate `toml:"risk_free" json:"risk_free,omitempty"`
	Beta          *float64      `toml:"beta" json:"beta,omitempty"`
	MarketPremium *setting.Rate `toml:"market_premium" json:"market_premium,omitempty"`
	CreditYield   setting.Rate  `toml:"market_credit_yield" json:"market_credit_yield,omitempty"`
}

type perpetuity struct {
	Income float64 `toml:"operating_income" json:"operating_income"`
	Debts  []debt  `toml:"debt" json:"debt,omitempty"`
}

type debt struct {
	Name            string        `toml:"name" json:"name"`
	Face            float64       `toml:"face" json:"face"`
	Coupon          *setting.Rate `toml:"coupon" json:"coupon,omitempty"`
	Yield           *setting.Rate `toml:"yield" json:"yield"`
	Years           float64       `toml:"years" json:"years"`
	PaymentsPerYear int           `toml:"payments_per_year" json:"payments_per_year,omitempty"`
}

type project struct {
	Years             int          `toml:"years" json:"years"`
	Revenue           []float64    `toml:"revenue" json:"revenue"`
	Costs             []float64    `toml:"costs" json:"costs"`
	Inflation         setting.Rate `toml:"inflation" json:"inflation"`
	Capex             float64      `toml:"capex" json:"capex"`
	DepreciationYears int          `toml:"depreciation_years" json:"depreciation_years"`
	Residual          float64      `toml:"residual" json:"residual"`
	TaxLosses         string       `toml:"tax_losses" json:"tax_losses"`
	Loan              struct {
		Amount    float64        `toml:"amount" json:"amount"`
		Repayment wacc.Repayment `toml:"repayment" json:"repayment"`
		Years     int            `toml:"years" json:"years"`
		Principal []float64      `toml:"principal" json:"principal,omitempty"`
	} `toml:"loan" json:"loan"`
	Simulation *struct {
		SD    float64 `toml:"sd" json:"sd"`
		Draws int     `toml:"draws" json:"draws"`
		Seed  uint64  `toml:"seed" json:"seed"`
	} `toml:"simulation" json:"simulation,omitempty"`
}

type monkhouse struct {
	CashFlow         float64       `toml:"cash_flow" json:"cash_flow"`
	Deductions       float64       `toml:"deductions" json:"deductions"`
	Debt             float64       `toml:"debt" json:"debt"`
	Payout           *setting.Rate `toml:"payout" json:"payout"`
	ThetaDistributed *setting.Rate `toml:"theta_distributed" json:"theta_distributed"`
	ThetaRetained    setting.Rate  `toml:"theta_retained" json:"theta_retained"`
}

type network struct {
	Years           int       `toml:"years" json:"years"`
	AssetBase       float64   `toml:"asset_base" json:"asset_base"`
	TaxLosses       float64   `toml:"tax_losses" json:"tax_losses"`
	Capex           []float64 `toml:"capex" json:"capex"`
	Depreciation    []float64 `toml:"depreciation" json:"depreciation"`
	TaxDepreciation []float64 `toml:"tax_depreciation" json:"tax_depreciation"`
	Opex            []float64 `toml:"opex" json:"opex"`
}

// Validate refuses a model that cannot be valued.
func (m Model) Validate() error {
	_, err := m.at(cmp.Or(value(m.Gamma), 0.5), true)
	return err
}

func value(r *setting.Rate) float64 { return float64(*cmp.Or(r, new(setting.Rate))) }

func need[T any](field string, v *T) error {
	if v == nil {
		return fmt.Errorf("%s is missing", field)
	}
	return nil
}

// unused refuses a key that would otherwise be ignored without a word.
func unused(field string, v *setting.Rate, reason string) error {
	if v != nil {
		return fmt.Errorf("%s cannot be used %s", field, reason)
	}
	return nil
}

// validateKeys checks which keys are present. Package wacc checks their values.
func (m Model) validateKeys() error {
	kinds := slices.DeleteFunc([]bool{m.Perpetuity != nil, m.Project != nil, m.Monkhouse != nil, m.Network != nil}, func(b bool) bool { return !b })
	if len(kinds) != 1 {
		return errors.New("a model needs exactly one of [perpetuity], [project], [monkhouse] and [network]")
	}
	var err error
	switch {
	case m.Monkhouse != nil:
		const reason = "in a Monkhouse model"
		err = cmp.Or(need("monkhouse.payout", m.Monkhouse.Payout), need("monkhouse.theta_distributed", m.Monkhouse.ThetaDistributed),
			unused("gamma", m.Gamma, reason), unused("gearing", m.Gearing, reason), unused("cost_of_debt", m.CostOfDebt, reason),
			unused("equity.cost", m.Equity.Cost, reason))
	case m.Network != nil:
		err = cmp.Or(need("gearing", m.Gearing), need("cost_of_debt", m.CostOfDebt))
	case m.Perpetuity != nil && len(m.Perpetuity.Debts) > 0:
		err = unused("cost_of_debt", m.CostOfDebt, "with a list of debts, which gives it")
		for _, d := range m.Perpetuity.Debts {
			err = cmp.Or(err, need(fmt.Sprintf("yield of debt %q", d.Name), d.Yield))
		}
	case value(m.Gearing) != 0 || m.Project != nil && m.Project.Loan.Amount != 0:
		err = need("cost_of_debt", m.CostOfDebt)
	case m.Perpetuity != nil && m.Gearing == nil:
		err = unused("cost_of_debt", m.CostOfDebt, "without gearing")
	}
	return cmp.Or(need("tax_rate", m.TaxRate), err, m.validateEquity())
}

func (m Model) validateEquity() error {
	e := m.Equity
	if e.Cost != nil {
		if e.RiskFree != nil || e.Beta != nil || e.MarketPremium != nil || e.CreditYield != 0 {
			return errors.New("equity.cost cannot be used with the CAPM's inputs; give one or the other")
		}
		return nil
	}
	err := cmp.Or(need("equity.cost (or equity.risk_free)", e.RiskFree), need("equity.beta", e.Beta), need("equity.market_premium", e.MarketPremium))
	err = cmp.Or(err,
		fraction("equity.risk_free", value(e.RiskFree)),
		fraction("equity.market_premium", value(e.MarketPremium)),
		fraction("equity.market_credit_yield", float64(e.CreditYield)),
	)
	if e.CreditYield != 0 {
		err = cmp.Or(err, need("gamma, at which equity.market_credit_yield is valued,", m.Gamma))
	}
	return err
}

// costOfEquity does not move with the γ being tried: any grossing up is at the file's own γ.
func (m Model) costOfEquity() float64 {
	e := m.Equity
	if e.Cost != nil {
		return value(e.Cost)
	}
	return wacc.CostOfEquity(value(e.RiskFree), *e.Beta, wacc.GrossUp(value(e.MarketPremium), float64(e.CreditYield), value(m.Gamma)))
}

// everyYear stretches a list of one amount over all the years.
func everyYear(field string, values []float64, years int) ([]float64, error) {
	switch {
	case years < 1 || years > 200:
		return nil, fmt.Errorf("years is %d; it must be 1 to 200", years)
	case len(values) == 1:
		return slices.Repeat(values, years), nil
	case len(values) != years:
		return nil, fmt.Errorf("%s has %d values; give one for each of the %d years, or one for all, as [1000]", field, len(values), years)
	}
	return values, nil
}

func fraction(field string, v float64) error {
	if v < 0 || v > 1 {
		return fmt.Errorf(`%s is %g; it must be 0 to 1, as 0.06 or "6%%"`, field, v)
	}
	return nil
}
