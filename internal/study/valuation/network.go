package valuation

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/gamma/internal/support/notation"
	"example.com/gamma/wacc"
)

// Amounts is dollars for each year, or one sum for them all.
type Amounts = notation.Yearly[float64]

// Network is a model's [network] table. It has either Assets, or the base and lists that they would derive.
type Network struct {
	Years           int     `toml:"years" json:"years"`
	AssetBase       float64 `toml:"asset_base,omitempty" json:"asset_base"`
	TaxLosses       float64 `toml:"tax_losses" json:"tax_losses"`
	Capex           Amounts `toml:"capex,omitempty" json:"capex"`
	Depreciation    Amounts `toml:"depreciation,omitempty" json:"depreciation"`
	TaxDepreciation Amounts `toml:"tax_depreciation,omitempty" json:"tax_depreciation"`
	Opex            Amounts `toml:"opex" json:"opex"`

	Contributions Amounts                        `toml:"contributions,omitempty" json:"contributions,omitempty"`
	Inflation     notation.Yearly[notation.Rate] `toml:"inflation,omitempty" json:"inflation,omitempty"`
	CostsOfDebt   notation.Yearly[notation.Rate] `toml:"cost_of_debt,omitempty" json:"cost_of_debt,omitempty"`
	LastRevenue   *float64                       `toml:"last_revenue" json:"last_revenue,omitempty"`
	Customers     *float64                       `toml:"customers" json:"customers,omitempty"`
	Assets        []Asset                        `toml:"asset,omitempty" json:"asset,omitempty"`

	// These name tables whose figures are taken in when the model is read. A run keeps the figures, and
	// Readings to say where they came from, but no path that it could open.
	AssetsFile string   `toml:"assets_file,omitempty" json:"-"`
	YearsFile  string   `toml:"years_file,omitempty" json:"-"`
	Readings   []string `toml:"-" json:"readings,omitempty"`
}

// Asset is a wacc.AssetClass as a model file writes it.
type Asset struct {
	Name             string         `toml:"name" json:"name"`
	Opening          float64        `toml:"opening" json:"opening"`
	RemainingLife    *float64       `toml:"remaining_life" json:"remaining_life,omitempty"`
	Life             *float64       `toml:"life" json:"life,omitempty"`
	TaxOpening       float64        `toml:"tax_opening" json:"tax_opening"`
	TaxRemainingLife *float64       `toml:"tax_remaining_life" json:"tax_remaining_life,omitempty"`
	TaxLife          *float64       `toml:"tax_life" json:"tax_life,omitempty"`
	TaxMethod        wacc.TaxMethod `toml:"tax_method,omitempty" json:"tax_method,omitempty"`
	Capex            Amounts        `toml:"capex,omitempty" json:"capex,omitempty"`
	Contributions    Amounts        `toml:"contributions,omitempty" json:"contributions,omitempty"`
	Expensed         Amounts        `toml:"expensed,omitempty" json:"expensed,omitempty"`

	// These track the opening values year by year, in place of RemainingLife and TaxRemainingLife.
	OpeningDepreciation    Amounts `toml:"opening_depreciation,omitempty" json:"opening_depreciation,omitempty"`
	TaxOpeningDepreciation Amounts `toml:"tax_opening_depreciation,omitempty" json:"tax_opening_depreciation,omitempty"`
}

// capitalised returns the capex that enters the tax base. Lists that do not fit the years are refused
// when the model is valued.
func (a Asset) capitalised() Amounts {
	if len(a.Capex) == 0 || len(a.Expensed) == 0 {
		return a.Capex
	}
	left := make(Amounts, max(len(a.Capex), len(a.Expensed)))
	for t := range left {
		left[t] = a.Capex[t%len(a.Capex)] - a.Expensed[t%len(a.Expensed)]
	}
	return left
}

func (n Network) validateKeys() error {
	if n.Customers != nil && !(*n.Customers >= 1 && *n.Customers <= 1e10) {
		return fmt.Errorf("customers is %g; it must be 1 or more", *n.Customers)
	}
	if n.Opex == nil {
		return errors.New("opex is missing")
	}
	if len(n.Assets) == 0 {
		if n.Inflation != nil && n.LastRevenue == nil {
			return errors.New("inflation cannot be used without [[network.asset]] or " +
				"last_revenue, since the given amounts are nominal")
		}
		return nil
	}
	derived := func(key string, given bool) error {
		if given {
			return fmt.Errorf("network.%s cannot be used with [[network.asset]], from which it is derived", key)
		}
		return nil
	}
	err := cmp.Or(
		derived("depreciation", n.Depreciation != nil),
		derived("tax_depreciation", n.TaxDepreciation != nil),
		derived("asset_base", n.AssetBase != 0),
		derived("capex", n.Capex != nil),
		derived("contributions", n.Contributions != nil),
	)
	for i, a := range n.Assets {
		if slices.ContainsFunc(n.Assets[:i], func(other Asset) bool { return other.Name == a.Name && a.Name != "" }) {
			err = cmp.Or(err, fmt.Errorf("two assets have the name %q", a.Name))
		}
		if bad := a.validateLives(); bad != nil {
			err = cmp.Or(err, fmt.Errorf("asset %q: %w", a.Name, bad))
		}
	}
	return err
}

// WritesOff reports whether, within the model's years, diminishing value writes off anything because a
// regulatory life has ended.
func (m Model) WritesOff() bool {
	if m.Network == nil {
		return false
	}
	return slices.ContainsFunc(m.Network.Assets, func(a Asset) bool { return a.writesOff(m.Network.Years) })
}

func (a Asset) writesOff(years int) bool {
	if a.TaxMethod != wacc.Diminishing || a.Life == nil || a.TaxLife == nil {
		return false
	}
	if *a.TaxLife <= 2 { // the first year's rate is 100%, which leaves nothing
		return false
	}
	endsInTime := func(amounts Amounts) bool {
		first := slices.IndexFunc(amounts, func(v float64) bool { return v != 0 })
		return first >= 0 && float64(first+1)+math.Ceil(*a.Life) <= float64(years)
	}
	return endsInTime(a.capitalised()) || endsInTime(a.Contributions)
}

// lists stretches yearly keys over the years, and keeps the first error.
type lists struct {
	years int
	err   error
}

func over[T float64 | notation.Rate](l *lists, key string, given notation.Yearly[T]) []float64 {
	values, err := given.Over(key, l.years)
	l.err = cmp.Or(l.err, err)
	return values
}

// Determination returns the network's inputs, a value for each year. The model must be valid.
func (m Model) Determination(rates wacc.Rates) (wacc.Determination, error) {
	n := m.Network
	l := &lists{years: n.Years}
	d := wacc.Determination{
		Rates:       rates,
		Gearing:     value(m.Gearing),
		TaxLosses:   n.TaxLosses,
		Opex:        over(l, "opex", n.Opex),
		Inflation:   over(l, "inflation", n.Inflation),
		CostsOfDebt: over(l, "cost_of_debt", n.CostsOfDebt),
		LastRevenue: n.LastRevenue,
	}
	orZero := func(life *float64) float64 { return *cmp.Or(life, new(0.0)) }
	for i, a := range n.Assets {
		name := className(a, i)
		d.Assets = append(d.Assets, wacc.AssetClass{
			Name:             name,
			Opening:          a.Opening,
			RemainingLife:    orZero(a.RemainingLife),
			Life:             orZero(a.Life),
			TaxOpening:       a.TaxOpening,
			TaxRemainingLife: orZero(a.TaxRemainingLife),
			TaxLife:          orZero(a.TaxLife),
			TaxMethod:        a.TaxMethod,
			Capex:            over(l, fmt.Sprintf("asset %q: capex", name), a.Capex),
			Contributions:    over(l, fmt.Sprintf("asset %q: contributions", name), a.Contributions),
			Expensed:         over(l, fmt.Sprintf("asset %q: expensed", name), a.Expensed),

			OpeningDepreciation:    over(l, fmt.Sprintf("asset %q: opening_depreciation", name), a.OpeningDepreciation),
			TaxOpeningDepreciation: over(l, fmt.Sprintf("asset %q: tax_opening_depreciation", name), a.TaxOpeningDepreciation),
		})
	}
	return d, l.err
}

func (m Model) networkAt(rates wacc.Rates) (wacc.Revenue, error) {
	d, err := m.Determination(rates)
	if err != nil {
		return wacc.Revenue{}, err
	}
	if d.Assets != nil {
		return d.Value()
	}
	l := &lists{years: m.Network.Years}
	n := wacc.Network{
		Rates:           rates,
		Gearing:         d.Gearing,
		AssetBase:       m.Network.AssetBase,
		TaxLosses:       d.TaxLosses,
		Capex:           over(l, "capex", m.Network.Capex),
		Depreciation:    over(l, "depreciation", m.Network.Depreciation),
		TaxDepreciation: over(l, "tax_depreciation", m.Network.TaxDepreciation),
		Contributions:   over(l, "contributions", m.Network.Contributions),
		Opex:            d.Opex,
		CostsOfDebt:     d.CostsOfDebt,
		Inflation:       d.Inflation,
		LastRevenue:     d.LastRevenue,
	}
	if l.err != nil {
		return wacc.Revenue{}, l.err
	}
	return n.Value()
}

// IsDetermination reports whether a model is a network with more to it than given lists and one cost of debt.
func (m Model) IsDetermination() bool {
	n := m.Network
	if n == nil {
		return false
	}
	return n.Assets != nil || n.CostsOfDebt != nil || n.Contributions != nil || n.LastRevenue != nil ||
		m.Equity.Distribution != nil
}
