package valuation

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.com/gamma/internal/support/notation"
	"example.com/gamma/wacc"
)

// Equity gives the cost of equity, or the CAPM's inputs.
type Equity struct {
	Cost          *notation.Rate `toml:"cost" json:"cost,omitempty"`
	RiskFree      *notation.Rate `toml:"risk_free" json:"risk_free,omitempty"`
	Beta          *float64       `toml:"beta" json:"beta,omitempty"`
	MarketPremium *notation.Rate `toml:"market_premium" json:"market_premium,omitempty"`
	CreditYield   notation.Rate  `toml:"market_credit_yield" json:"market_credit_yield,omitempty"`
	// Distribution is F. With it, the premium moves with θ, which for a bare γ is γ/F.
	Distribution *notation.Rate `toml:"distribution" json:"distribution,omitempty"`

	// For Brennan's CAPM:
	TaxPenalty          *notation.Rate `toml:"tax_penalty" json:"tax_penalty,omitempty"`
	DividendYield       *notation.Rate `toml:"dividend_yield" json:"dividend_yield,omitempty"`
	MarketDividendYield *notation.Rate `toml:"market_dividend_yield" json:"market_dividend_yield,omitempty"`
}

func (e Equity) validate(gamma *notation.Rate) error {
	if e.Cost != nil {
		if e != (Equity{Cost: e.Cost}) {
			return errors.New("equity.cost cannot be used with the CAPM's inputs; give one or the other")
		}
		return nil
	}
	err := cmp.Or(
		need("equity.cost (or equity.risk_free)", e.RiskFree),
		need("equity.beta", e.Beta),
		need("equity.market_premium", e.MarketPremium),
		fraction("equity.risk_free", value(e.RiskFree)),
		fraction("equity.market_premium", value(e.MarketPremium)),
		fraction("equity.market_credit_yield", float64(e.CreditYield)),
		fraction("equity.distribution", value(e.Distribution)),
		fraction("equity.dividend_yield", value(e.DividendYield)),
		fraction("equity.market_dividend_yield", value(e.MarketDividendYield)),
	)
	switch {
	case err != nil:
		return err
	case e.Distribution != nil && *e.Distribution == 0:
		return errors.New("equity.distribution is 0; it must be above zero, since θ = γ/F")
	case e.Distribution != nil && e.CreditYield == 0:
		return errors.New("equity.market_credit_yield is missing; with " +
			"equity.distribution, θ times that is added to the premium")
	case e.Distribution == nil && e.CreditYield != 0 && gamma == nil:
		return need("gamma, at which equity.market_credit_yield is valued,", gamma)
	case math.Abs(value(e.TaxPenalty)) > 1:
		return fmt.Errorf("equity.tax_penalty is %g; it must be -1 to 1", value(e.TaxPenalty))
	case e.TaxPenalty != nil || e.DividendYield != nil || e.MarketDividendYield != nil:
		return cmp.Or(
			need("equity.dividend_yield", e.DividendYield),
			need("equity.market_dividend_yield", e.MarketDividendYield),
		)
	}
	return nil
}

// conditions are all that may differ between two valuations of a model.
type conditions struct {
	Point
	own bool     // it is the file's own γ
	tau *float64 // in place of the file's tax penalty
}

// MovesWithTheta reports whether the model's value depends on a point's θ as well as on its γ.
func (m Model) MovesWithTheta() bool { return m.Equity.Distribution != nil }

// costOfEquity adds credits to a cash premium at the point's θ, if the file gives F (Officer eq. 17;
// Monkhouse eq. 7.1). Otherwise it adds them at the file's own γ, and does not move.
func (m Model) costOfEquity(p conditions) float64 {
	e := m.Equity
	if e.Cost != nil {
		return value(e.Cost)
	}
	creditValue := value(m.Gamma)
	if e.Distribution != nil {
		creditValue = *cmp.Or(p.OwnTheta(), new(p.Gamma/value(e.Distribution)))
	}
	premium := wacc.GrossUp(value(e.MarketPremium), float64(e.CreditYield), creditValue)
	penalty := wacc.TaxPenalty{
		Tau:                 *cmp.Or(p.tau, new(value(e.TaxPenalty))),
		DividendYield:       value(e.DividendYield),
		MarketDividendYield: value(e.MarketDividendYield),
	}
	return penalty.CostOfEquity(value(e.RiskFree), *e.Beta, premium)
}
