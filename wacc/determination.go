package wacc

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// TaxMethod is how new assets are depreciated for tax.
type TaxMethod string

// The methods. The empty one is StraightLine.
const (
	StraightLine TaxMethod = "straight-line"
	// Diminishing takes 2/TaxLife of the balance each year, and at most all of it. What is left of a
	// year's spending is written off in year ⌈Life⌉ of its depreciation, when its regulatory life ends.
	Diminishing TaxMethod = "diminishing"
)

// AssetClass is assets that share their lives. Amounts are in dollars of year 0. A life of zero means
// no depreciation, as for land.
type AssetClass struct {
	Name          string
	Opening       float64
	RemainingLife float64 // of the opening value
	Life          float64 // of new assets

	TaxOpening       float64
	TaxRemainingLife float64
	TaxLife          float64
	TaxMethod        TaxMethod

	Capex         []float64 // net of contributions and disposals, so it may be negative; optional
	Contributions []float64 // paid by customers, and added to the tax base only; optional
	// Expensed is the part of Capex that is deducted for tax in its own year, and so never enters the tax
	// base. It leaves the asset base as it is. Optional.
	Expensed []float64

	// OpeningDepreciation is each year's depreciation of Opening, in dollars of year 0, in place of RemainingLife.
	// TaxOpeningDepreciation is that of TaxOpening, in nominal dollars, in place of TaxRemainingLife. The regulator
	// calls this year-by-year tracking. Each is optional.
	OpeningDepreciation    []float64
	TaxOpeningDepreciation []float64
}

// Determination is a network described by its asset classes, after the Australian Energy Regulator's
// post-tax revenue model. They derive the lists that a [Network] takes, so there is one revenue model.
type Determination struct {
	Rates
	Gearing     float64
	TaxLosses   float64   // brought forward at the start
	Opex        []float64 // in dollars of year 0, one for each year
	Inflation   []float64 // optional, like the next two
	CostsOfDebt []float64
	LastRevenue *float64
	Assets      []AssetClass
}

// AssetRoll is one class, rolled forward.
type AssetRoll struct {
	Name  string      `json:"name"`
	Years []AssetYear `json:"years"`
}

// AssetYear is one year of the asset base and the tax base, in nominal dollars.
type AssetYear struct {
	Opening      float64 `json:"opening"`
	Indexation   float64 `json:"indexation"`
	Capex        float64 `json:"capex"`        // with half a year's return
	Depreciation float64 `json:"depreciation"` // straight-line; less Indexation, it is regulatory depreciation
	Closing      float64 `json:"closing"`

	TaxOpening      float64 `json:"tax_opening"`
	Contributions   float64 `json:"contributions"`
	TaxAdditions    float64 `json:"tax_additions"` // capex and contributions, less Expensed
	TaxDepreciation float64 `json:"tax_depreciation"`
	TaxClosing      float64 `json:"tax_closing"`
	Expensed        float64 `json:"expensed,omitempty"` // deducted at once, beside TaxDepreciation
}

// prices is what one year's amounts are converted by.
type prices struct {
	inflation float64 // f
	index     float64 // I = Π(1 + f), at the year's end
	halfYear  float64 // √(1 + r), where the real rate r = (1 + WACC)/(1 + f) − 1
}

// Value returns the revenue, with each class rolled forward.
func (d Determination) Value() (Revenue, error) {
	years := len(d.Opex)
	n := Network{
		Rates:       d.Rates,
		Gearing:     d.Gearing,
		TaxLosses:   d.TaxLosses,
		Opex:        slices.Clone(d.Opex),
		CostsOfDebt: d.CostsOfDebt,
		Inflation:   d.Inflation,
		LastRevenue: d.LastRevenue,

		Capex:           make([]float64, years),
		Depreciation:    make([]float64, years),
		TaxDepreciation: make([]float64, years),
		Contributions:   make([]float64, years),
	}
	if err := n.validateRates(); err != nil {
		return Revenue{}, err
	}
	byYear := make([]prices, years)
	index := 1.0
	for t := range years {
		f := inYear(d.Inflation, t, 0)
		index *= 1 + f
		wacc := vanilla.Rate(n.ratesIn(t), d.Gearing)
		byYear[t] = prices{inflation: f, index: index, halfYear: math.Sqrt((1 + wacc) / (1 + f))}
		n.Opex[t] *= index
	}

	var rolls []AssetRoll
	closing := 0.0
	for _, a := range d.Assets {
		if err := a.validate(years); err != nil {
			return Revenue{}, fmt.Errorf("asset %q: %w", a.Name, err)
		}
		roll := AssetRoll{Name: a.Name, Years: make([]AssetYear, years)}
		a.rollAssetBase(roll.Years, byYear)
		a.rollTaxBase(roll.Years, byYear)
		for t, y := range roll.Years {
			n.Capex[t] += y.Capex
			n.Depreciation[t] += y.Depreciation - y.Indexation
			n.TaxDepreciation[t] += y.TaxDepreciation + y.Expensed
			n.Contributions[t] += y.Contributions
		}
		n.AssetBase += a.Opening
		closing += roll.Years[years-1].Closing
		rolls = append(rolls, roll)
	}
	if err := n.validateAmounts(); err != nil {
		return Revenue{}, err
	}
	r, err := n.value()
	if err != nil {
		return Revenue{}, err
	}
	r.Assets = rolls
	r.close(closing) // as the classes have it, so that the check on capital does not rest on the blocks alone
	return r, nil
}

// writtenOff is the share of an amount that a straight line takes in the k-th year of a life, from 1.
// A last part-year takes what is left.
func writtenOff(k int, life float64) float64 {
	if life == 0 {
		return 0
	}
	return min(1, float64(k)/life) - min(1, float64(k-1)/life)
}

// earlierWrittenOff is the coming year's depreciation of what was added in each year so far.
func earlierWrittenOff(added []float64, life float64) (sum float64) {
	for s, amount := range added {
		sum += amount * writtenOff(len(added)-s, life)
	}
	return sum
}

// leftAtEndOfLife is what diminishing value would leave, after the coming year, of the spending whose
// life ends in it: that spending × (1 − rate)^⌈life⌉. A life of zero never ends. The rule is from the
// Australian Energy Regulator's Roll forward model handbook (April 2020).
func leftAtEndOfLife(added []float64, rate, life float64) float64 {
	last := int(math.Ceil(life))
	if last == 0 || last > len(added) {
		return 0
	}
	return added[len(added)-last] * math.Pow(1-rate, float64(last))
}

// rollAssetBase works in real dollars. Capex enters at the year's end, and is depreciated from the next.
func (a AssetClass) rollAssetBase(years []AssetYear, byYear []prices) {
	var added []float64
	balance := a.Opening
	opening := a.Opening
	for t, p := range byYear {
		onOpening := inYear(a.OpeningDepreciation, t, a.Opening*writtenOff(t+1, a.RemainingLife))
		depreciation := onOpening + earlierWrittenOff(added, a.Life)
		capex := inYear(a.Capex, t, 0) * p.halfYear
		added = append(added, capex)
		balance += capex - depreciation

		y := &years[t]
		y.Opening = opening
		y.Indexation = p.inflation * opening
		y.Capex = capex * p.index
		y.Depreciation = depreciation * p.index
		y.Closing = balance * p.index
		opening = y.Closing
	}
}

// rollTaxBase works at historical cost. TaxMethod does not apply to the opening value.
func (a AssetClass) rollTaxBase(years []AssetYear, byYear []prices) {
	var added []float64
	balance := a.TaxOpening
	ofNewAssets := 0.0 // the part of the balance that was added
	for t, p := range byYear {
		onNewAssets := earlierWrittenOff(added, a.TaxLife)
		if a.TaxMethod == Diminishing && a.TaxLife > 0 {
			rate := min(1, 2/a.TaxLife)
			onNewAssets = ofNewAssets*rate + leftAtEndOfLife(added, rate, a.Life)
		}
		y := &years[t]
		y.TaxOpening = balance
		y.Contributions = inYear(a.Contributions, t, 0) * p.index
		expensed := inYear(a.Expensed, t, 0)
		y.Expensed = expensed * p.index
		y.TaxAdditions = (inYear(a.Capex, t, 0)-expensed)*p.index + y.Contributions
		onOpening := inYear(a.TaxOpeningDepreciation, t, a.TaxOpening*writtenOff(t+1, a.TaxRemainingLife))
		y.TaxDepreciation = onOpening + onNewAssets
		y.TaxClosing = balance + y.TaxAdditions - y.TaxDepreciation

		added = append(added, y.TaxAdditions)
		ofNewAssets += y.TaxAdditions - onNewAssets
		if slices.Min(added) >= 0 { // then a balance below zero is only the rounding error of a write-off
			ofNewAssets = max(0, ofNewAssets)
		}
		balance = y.TaxClosing
	}
}

func (a AssetClass) validate(years int) error {
	if a.TaxMethod != "" && a.TaxMethod != StraightLine && a.TaxMethod != Diminishing {
		return fmt.Errorf("tax_method is %q; it must be straight-line or diminishing", a.TaxMethod)
	}
	const longest = 1000 // years
	err := cmp.Or(
		amount("opening", a.Opening),
		amount("tax_opening", a.TaxOpening),
		within("remaining_life", a.RemainingLife, 0, longest),
		within("life", a.Life, 0, longest),
		within("tax_remaining_life", a.TaxRemainingLife, 0, longest),
		within("tax_life", a.TaxLife, 0, longest),
		optionalYearly("capex", a.Capex, years, -largestAmount, largestAmount),
		optionalYearly("contributions", a.Contributions, years, 0, largestAmount),
		optionalYearly("expensed", a.Expensed, years, 0, largestAmount),
		tracked("opening_depreciation", a.OpeningDepreciation, years, a.Opening),
		tracked("tax_opening_depreciation", a.TaxOpeningDepreciation, years, a.TaxOpening),
	)
	if err != nil {
		return err
	}
	if a.OpeningDepreciation != nil && a.RemainingLife != 0 {
		return errors.New("give remaining_life or opening_depreciation, not both")
	}
	if a.TaxOpeningDepreciation != nil && a.TaxRemainingLife != 0 {
		return errors.New("give tax_remaining_life or tax_opening_depreciation, not both")
	}
	for t, expensed := range a.Expensed {
		if capex := max(0, inYear(a.Capex, t, 0)); expensed > capex {
			return fmt.Errorf("expensed in year %d is %g; it is a part of that year's capex, so it must be 0 to %g",
				t+1, expensed, capex)
		}
	}
	return nil
}

// tracked checks a yearly list that depreciates an opening value. It allows for figures that were rounded.
func tracked(field string, depreciation []float64, years int, opening float64) error {
	if err := optionalYearly(field, depreciation, years, 0, largestAmount); err != nil {
		return err
	}
	total := 0.0
	for _, v := range depreciation {
		total += v
	}
	const rounding = 0.001
	if total > opening*(1+rounding) {
		return fmt.Errorf("%s adds to %.6g, which is more than the opening value of %.6g", field, total, opening)
	}
	return nil
}
