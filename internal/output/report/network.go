package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/wacc"
)

func networkTable(at string, n *wacc.Revenue) *table {
	t := newTable(
		"blocks",
		"Building blocks"+at,
		"Year",
		"Return on capital",
		"Depreciation",
		"Opex",
		"Tax",
		"Tax allowance",
		"Revenue",
		"Losses carried",
	)
	for i, y := range n.Years {
		t.Add(
			whole(i+1),
			dollars.Of(y.ReturnOnCapital),
			dollars.Of(y.Depreciation),
			dollars.Of(y.Opex),
			dollars.Of(y.Tax),
			dollars.Of(y.Allowance),
			dollars.Of(y.Revenue),
			dollars.Of(y.LossesCarried),
		)
	}
	return t.Note(
		"In all, undiscounted: revenue %s, of which the tax allowance is %s.",
		dollars.Format(n.Total),
		dollars.Format(n.Allowance),
	)
}

// networkTables gives a network in full at one γ.
func networkTables(at string, n *wacc.Revenue) []*table {
	return []*table{networkTable(at, n), presentTable(at, n), baseTable(at, n), taxBaseTable(at, n)}
}

func presentTable(at string, n *wacc.Revenue) *table {
	t := newTable(
		"present-values",
		"Present values"+at,
		"Year",
		"Cost of debt",
		"WACC",
		"Discount factor",
		"Revenue",
		"Present value",
		"Smoothed revenue",
	)
	for i, y := range n.Years {
		t.Add(
			whole(i+1),
			percent.Of(y.CostOfDebt),
			percent.Of(y.WACC),
			document.Fine.Of(y.Discount),
			dollars.Of(y.Revenue),
			dollars.Of(y.Revenue*y.Discount),
			dollars.Maybe(y.Smoothed),
		)
	}
	t.Note(
		"The revenue has a present value of %s, at a cost of equity of %s.",
		dollars.Format(n.PresentValue),
		percent.Format(n.CostOfEquity),
	)
	if n.X != nil {
		t.Note("X is %.5f%%: smoothed revenue is last year's × (1 + "+
			"inflation) × (1 − X), and has the same present value.", 100**n.X)
	}
	if n.Assets == nil { // the closing base follows from the given lists, so any lists would pass a check
		return t.Note("The closing asset base is %s.", dollars.Format(n.ClosingBase))
	}
	opening := n.Years[0].AssetBase
	verdict := "is recovered exactly"
	if math.Abs(n.Recovered-opening) > 1e-9*max(opening, n.PresentValue) {
		verdict = "is NOT recovered"
	}
	return t.Note("Check: capital %s. Revenue less opex, the tax allowance and capex, with "+
		"the classes' own closing values of %s, is worth %s; the opening base is %s.",
		verdict, dollars.Format(n.ClosingBase), dollars.Format(n.Recovered), dollars.Format(opening))
}

// rolled adds a row for each year of all classes together, and then of each class if there are several.
func rolled(t *table, n *wacc.Revenue, amounts func(wacc.AssetYear) []float64) *table {
	add := func(name string, classes []wacc.AssetRoll) {
		for year := range n.Years {
			sums := make([]float64, len(t.Columns)-2)
			for _, class := range classes {
				floats.Add(sums, amounts(class.Years[year]))
			}
			row := []cell{text(name), whole(year + 1)}
			for _, sum := range sums {
				row = append(row, dollars.Of(sum))
			}
			t.Add(row...)
		}
	}
	if len(n.Assets) > 1 {
		add("All classes", n.Assets)
	}
	for i, class := range n.Assets {
		add(class.Name, n.Assets[i:i+1])
	}
	return t
}

func baseTable(at string, n *wacc.Revenue) *table {
	t := newTable(
		"asset-base",
		"The asset base rolled forward"+at,
		"Class",
		"Year",
		"Opening",
		"Indexation",
		"Capex",
		"Depreciation",
		"Closing",
	)
	return rolled(t, n, func(y wacc.AssetYear) []float64 {
		return []float64{y.Opening, y.Indexation, y.Capex, y.Depreciation, y.Closing}
	})
}

func taxBaseTable(at string, n *wacc.Revenue) *table {
	t := newTable(
		"tax-base",
		"The tax base rolled forward"+at,
		"Class",
		"Year",
		"Opening",
		"Additions",
		"Depreciation",
		"Closing",
	)
	expenses := slices.ContainsFunc(n.Assets, func(class wacc.AssetRoll) bool {
		return slices.ContainsFunc(class.Years, func(y wacc.AssetYear) bool { return y.Expensed > 0 })
	})
	if expenses {
		t.Columns = append(t.Columns, "Expensed")
		t.Added = 1
		t.Note("Capex that is expensed is deducted for tax in its own year, beside the depreciation. " +
			"It is not among the additions.")
	}
	return rolled(t, n, func(y wacc.AssetYear) []float64 {
		amounts := []float64{y.TaxOpening, y.TaxAdditions, y.TaxDepreciation, y.TaxClosing}
		if expenses {
			amounts = append(amounts, y.Expensed)
		}
		return amounts
	})
}

// worthTables say what γ is worth to a network, where there is more than one γ to compare.
func worthTables(v valuation.Result) []*table {
	if len(v.Worth) < 2 {
		return nil
	}
	columns := []string{
		"Evidence",
		"γ",
		"Revenue",
		"Change",
		"From the tax allowance",
		"From the return on equity",
		"From other blocks",
	}
	worth := newTable("worth", "What γ is worth: "+v.Name, columns...)
	columns = slices.Clone(columns)
	columns[2] = "Present value"
	present := newTable("worth-present", "The same in present value", columns...)
	hasCustomers := v.Model.Network.Customers != nil
	if hasCustomers {
		worth.Columns = append(worth.Columns, "A customer a year")
	}
	for _, w := range v.Worth {
		if w.Effect == nil {
			worth.Note("“%s” is not valued: %s.", w.Name, w.Error)
			continue
		}
		name := w.Name
		if w.Point != "" {
			name += " (" + w.Point + ")"
		}
		row := func(level float64, c valuation.Change) []cell {
			return []cell{
				text(name),
				ratio.Of(w.Gamma),
				dollars.Of(level),
				dollars.Of(c.Total),
				dollars.Of(c.Allowance),
				dollars.Of(c.ReturnOnEquity),
				dollars.Of(c.Other),
			}
		}
		nominal := row(w.Revenue, w.Change)
		if hasCustomers {
			nominal = append(nominal, cents.Maybe(w.PerCustomer))
		}
		worth.Add(nominal...)
		present.Add(row(w.PresentValue, w.PresentChange)...)
	}
	if v.Model.MovesWithTheta() {
		worth.Note("Changes are from the first row. A line of evidence sets the market " +
			"premium by its own θ; a bare γ takes θ = γ/F, with the model's F.")
	} else {
		worth.Note("Changes are from the first row. The model holds the cost of equity fixed; " +
			"with a premium measured from cash returns, that overstates them.")
	}
	present.Note("Each present value is at that row's own WACC. The changes are all " +
		"discounted at the first row's, so that they can be compared.")
	return []*table{worth, present, pairTable(v)}
}

func pairTable(v valuation.Result) *table {
	t := newTable(
		"pairs",
		"Consistent pairs of θ and the CAPM: "+v.Name,
		"Pairing",
		"θ",
		"γ",
		"τ",
		"Cost of equity",
		"Revenue",
		"Change",
	)
	none := ratio.Maybe(nil)
	for _, p := range v.Pairs {
		row := []cell{t.Cite(text(p.Name), p.Error), ratio.Maybe(p.Theta), none, ratio.Maybe(p.Tau), none, none, none}
		if p.Effect != nil {
			row = append(
				row[:2],
				ratio.Of(p.Gamma),
				ratio.Maybe(p.Tau),
				percent.Of(p.CostOfEquity),
				dollars.Of(p.Revenue),
				dollars.Of(p.Change.Total),
			)
		}
		t.Add(row...)
	}
	if len(v.Pairs) > 0 {
		t.Note("The standard CAPM values a dollar of cash at a dollar, " +
			"while a drop-off estimates θ beside its own a. " +
			"Handley (2008, §2.5) grants that joining the two is inconsistent; each other row mends that in one way.")
	}
	return t
}
