package worth

import (
	"math"
	"slices"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/wacc"
)

func networkTable(at string, n *wacc.Revenue) *doc.Table {
	t := doc.NewTable("blocks", "Building blocks"+at)
	for i, y := range n.Years {
		row := t.NewRow()
		row.Put("Year", doc.Whole(i+1))
		row.Put("Return on capital", doc.Dollars.Of(y.ReturnOnCapital))
		row.Put("Depreciation", doc.Dollars.Of(y.Depreciation))
		row.Put("Opex", doc.Dollars.Of(y.Opex))
		row.Put("Tax", doc.Dollars.Of(y.Tax))
		row.Put("Tax allowance", doc.Dollars.Of(y.Allowance))
		row.Put("Revenue", doc.Dollars.Of(y.Revenue))
		row.Put("Losses carried", doc.Dollars.Of(y.LossesCarried))
	}
	return t.Note("Total undiscounted revenue is %s, of which the tax allowance is %s.",
		doc.Dollars.Format(n.Total), doc.Dollars.Format(n.Allowance))
}

// networkTables gives a network in full at one γ.
func networkTables(at string, n *wacc.Revenue) []*doc.Table {
	return []*doc.Table{networkTable(at, n), presentTable(at, n), baseTable(at, n), taxBaseTable(at, n)}
}

func presentTable(at string, n *wacc.Revenue) *doc.Table {
	t := doc.NewTable("present-values", "Present values"+at)
	for i, y := range n.Years {
		row := t.NewRow()
		row.Put("Year", doc.Whole(i+1))
		row.Put("Cost of debt", doc.Percent.Of(y.CostOfDebt))
		row.Put("WACC", doc.Percent.Of(y.WACC))
		row.Put("Discount factor", doc.Fine.Of(y.Discount))
		row.Put("Revenue", doc.Dollars.Of(y.Revenue))
		row.Put("Present value", doc.Dollars.Of(y.Revenue*y.Discount))
		row.Put("Smoothed revenue", doc.Dollars.Maybe(y.Smoothed))
	}
	t.Note("The revenue has a present value of %s, at a cost of equity of %s.",
		doc.Dollars.Format(n.PresentValue), doc.Percent.Format(n.CostOfEquity))
	if n.X != nil {
		t.Note("X is %.5f%%: smoothed revenue is last year's × (1 + "+
			"inflation) × (1 − X), and has the same present value.", 100**n.X)
	}
	if n.Assets == nil { // the closing base follows from the given lists, so any lists would pass a check
		return t.Note("The closing asset base is %s.", doc.Dollars.Format(n.ClosingBase))
	}
	opening := n.Years[0].AssetBase
	verdict := "is recovered exactly"
	if math.Abs(n.Recovered-opening) > 1e-9*max(opening, n.PresentValue) {
		verdict = "is NOT recovered"
	}
	return t.Note("Check: capital %s. Revenue less opex, the tax allowance and capex, with "+
		"the classes' own closing values of %s, is worth %s; the opening base is %s.",
		verdict, doc.Dollars.Format(n.ClosingBase), doc.Dollars.Format(n.Recovered), doc.Dollars.Format(opening))
}

// rolled writes a row for each year: of all classes together if there are several, and then of each class.
// put receives a function that sums an amount over the row's classes.
func rolled(t *doc.Table, n *wacc.Revenue, put func(row doc.Row, sum func(amount) doc.Cell)) *doc.Table {
	add := func(name string, classes []wacc.AssetRoll) {
		for year := range n.Years {
			row := t.NewRow()
			row.Put("Class", doc.Text(name))
			row.Put("Year", doc.Whole(year+1))
			put(row, func(of amount) doc.Cell {
				total := 0.0
				for _, class := range classes {
					total += of(class.Years[year])
				}
				return doc.Dollars.Of(total)
			})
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

type amount func(wacc.AssetYear) float64

func baseTable(at string, n *wacc.Revenue) *doc.Table {
	t := doc.NewTable("asset-base", "The asset base rolled forward"+at)
	return rolled(t, n, func(row doc.Row, sum func(amount) doc.Cell) {
		row.Put("Opening", sum(func(y wacc.AssetYear) float64 { return y.Opening }))
		row.Put("Indexation", sum(func(y wacc.AssetYear) float64 { return y.Indexation }))
		row.Put("Capex", sum(func(y wacc.AssetYear) float64 { return y.Capex }))
		row.Put("Depreciation", sum(func(y wacc.AssetYear) float64 { return y.Depreciation }))
		row.Put("Closing", sum(func(y wacc.AssetYear) float64 { return y.Closing }))
	})
}

func taxBaseTable(at string, n *wacc.Revenue) *doc.Table {
	t := doc.NewTable("tax-base", "The tax base rolled forward"+at)
	expenses := slices.ContainsFunc(n.Assets, func(class wacc.AssetRoll) bool {
		return slices.ContainsFunc(class.Years, func(y wacc.AssetYear) bool { return y.Expensed > 0 })
	})
	if expenses {
		t.Added = 1
		t.Note("Capex that is expensed is deducted for tax in its own year, beside the depreciation. " +
			"It is not among the additions.")
	}
	return rolled(t, n, func(row doc.Row, sum func(amount) doc.Cell) {
		row.Put("Opening", sum(func(y wacc.AssetYear) float64 { return y.TaxOpening }))
		row.Put("Additions", sum(func(y wacc.AssetYear) float64 { return y.TaxAdditions }))
		row.Put("Depreciation", sum(func(y wacc.AssetYear) float64 { return y.TaxDepreciation }))
		row.Put("Closing", sum(func(y wacc.AssetYear) float64 { return y.TaxClosing }))
		if expenses {
			row.Put("Expensed", sum(func(y wacc.AssetYear) float64 { return y.Expensed }))
		}
	})
}

// worthTables say what γ is worth to a network, where there is more than one γ to compare.
func worthTables(v valuation.ModelResult) []*doc.Table {
	if len(v.Worth) < 2 {
		return nil
	}
	worth := doc.NewTable("worth", "What γ is worth: "+v.Name)
	present := doc.NewTable("worth-present", "What γ is worth in present value: "+v.Name)
	for _, w := range v.Worth {
		if w.Effect == nil {
			worth.Note("“%s” is not valued: %s.", w.Name, w.Error)
			continue
		}
		name := w.Name
		if w.Point != "" {
			name += " (" + w.Point + ")"
		}
		put := func(row doc.Row, heading string, level float64, c valuation.Change) {
			row.Put("Evidence", doc.Text(name))
			row.Put("γ", doc.Ratio.Of(w.Gamma))
			row.Put(heading, doc.Dollars.Of(level))
			row.Put("Change", doc.Dollars.Of(c.Total))
			row.Put("From the tax allowance", doc.Dollars.Of(c.Allowance))
			row.Put("From the return on equity", doc.Dollars.Of(c.ReturnOnEquity))
			row.Put("From other blocks", doc.Dollars.Of(c.Other))
		}
		put(present.NewRow(), "Present value", w.PresentValue, w.PresentChange)
		nominal := worth.NewRow()
		put(nominal, "Revenue", w.Revenue, w.Change)
		if v.Model.Network.Customers != nil {
			nominal.Put("A customer a year", doc.Cents.Maybe(w.PerCustomer))
		}
	}
	if v.Model.MovesWithTheta() {
		worth.Note("Changes are from the first row. The market risk premium uses each row's own θ, " +
			"or γ divided by the model's F where a row has only a γ.")
	} else {
		worth.Note("Changes are from the first row. The cost of equity is held fixed, which overstates the changes " +
			"if the market risk premium was measured from cash returns alone.")
	}
	present.Note("Each present value is at that row's own WACC. The changes are all " +
		"discounted at the first row's, so that they can be compared.")
	return []*doc.Table{worth, present, pairTable(v)}
}
