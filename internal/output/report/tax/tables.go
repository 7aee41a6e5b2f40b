// Package tax has the chapters on the distribution rate and on utilisation, from tax statistics, ownership and company accounts.
package tax

import (
	"fmt"
	"math"
	"slices"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

func taxTable(r utilisation.Rates) *doc.Table {
	t := doc.NewTable("tax", fmt.Sprintf("Tax statistics, %s to %s", r.From, r.To))
	add := func(name string, m utilisation.Measure) {
		row := t.NewRow()
		row.Put("Measure", doc.Text(name))
		row.Put("Credits distributed", doc.Billions.Maybe(m.Distributed))
		row.Put("Distribution rate", doc.Ratio.Maybe(m.DistributionRate))
		row.Put("Redemption rate", doc.Ratio.Maybe(m.RedemptionRate))
		row.Put("γ", doc.Ratio.Maybe(r.Gamma))
	}
	add("balance", r.Balance)
	add("dividend", r.Dividend)
	if r.Gamma != nil {
		t.Note("Companies paid %s of net tax, and investors redeemed %s of "+
			"credits; γ is their ratio under either measure.", doc.Billions.Format(*r.NetTax), doc.Billions.Format(*r.Redeemed))
	}
	if r.Gap != nil {
		t.Note("The two measures differ by %s, which the statistics do not explain.", doc.Billions.Format(*r.Gap))
	}
	if r.GammaAtLeast != nil {
		t.Note("Counting only the investors for whom there are figures, γ is at least %s.", doc.Ratio.Format(*r.GammaAtLeast))
	}
	return t.Warn(r.WarningDetails...)
}

func annualTable(tax *sections.TaxResult) *doc.Table {
	t := doc.NewTable("annual", "Distribution and redemption by year")
	for _, y := range tax.Annual {
		var running utilisation.Cumulative
		for _, c := range tax.Cumulative {
			if c.To == y.To {
				running = c
			}
		}
		if y.NetTax != nil {
			row := t.NewRow()
			row.Put("Year", doc.Text(y.To.String()))
			row.Put("Net tax", doc.Billions.Maybe(y.NetTax))
			row.Put("F, balance", doc.Ratio.Maybe(y.Balance.DistributionRate))
			row.Put("F, dividend", doc.Ratio.Maybe(y.Dividend.DistributionRate))
			row.Put("Gap", doc.Billions.Maybe(y.Gap))
			row.Put("Cumulative F, balance", doc.Ratio.Maybe(running.Balance))
			row.Put("Cumulative F, dividend", doc.Ratio.Maybe(running.Dividend))
			row.Put("γ", doc.Ratio.Maybe(y.Gamma))
		}
	}
	if n := len(tax.Cumulative); n > 0 {
		t.Note("A dash means that an input is missing; it is not counted as zero. The cumulative balance " +
			"measure runs from 1987-88, with balances before 1 July 2002 converted to tax paid.")
		if from := tax.Cumulative[n-1].DividendFrom; from != 0 {
			t.Note("The cumulative dividend measure runs from %s.", from)
		}
	}
	return t
}

var classNames = map[utilisation.Series]string{
	"redeemed_individuals_trusts": "Through trusts",
	"redeemed_individuals":        "Individuals",
	"redeemed_apra_funds":         "APRA funds",
	"redeemed_smsf":               "SMSFs",
	"redeemed_charities":          "Charities",
	"redeemed_life_offices":       "Life offices",
}

// classesWithFigures returns the classes of investor that have a figure in some year.
func classesWithFigures(tax *sections.TaxResult) []utilisation.ClassRedemption {
	return slices.DeleteFunc(slices.Clone(tax.Classes), func(class utilisation.ClassRedemption) bool {
		return !slices.ContainsFunc(tax.Annual, func(y utilisation.Rates) bool { return redeemedBy(class.Class, y) != nil })
	})
}

func redeemedBy(class utilisation.Series, year utilisation.Rates) *float64 {
	for _, c := range year.Classes {
		if c.Class == class {
			return c.Amount
		}
	}
	return nil
}

func classTable(tax *sections.TaxResult, classes []utilisation.ClassRedemption) *doc.Table {
	t := doc.NewTable("classes", "Credits redeemed, by investor class", "Year")
	for _, c := range classes {
		t.Columns = append(t.Columns, classNames[c.Class])
	}
	for _, y := range tax.Annual {
		row := []doc.Cell{doc.Text(y.To.String())}
		known := false
		for _, c := range classes {
			amount := redeemedBy(c.Class, y)
			row = append(row, doc.Billions.Maybe(amount))
			known = known || amount != nil
		}
		if known {
			t.Add(row...)
		}
	}
	return t
}

func revisionTable(tax *sections.TaxResult) *doc.Table {
	t := doc.NewTable("revisions", "Tax statistics that a later edition revised")
	for _, r := range tax.Revisions {
		row := t.NewRow()
		row.Put("Series", doc.Cell{Text: string(r.Used.Series), Words: r.Used.Series.Words()})
		row.Put("Year", doc.Text(r.Used.Year.String()))
		row.Put("Used", doc.Dollars.Of(r.Used.Amount))
		row.Put("From", doc.Text(r.Used.Source))
		row.Put("Replaced", doc.Dollars.Of(r.Replaced.Amount))
		row.Put("Which came from", doc.Text(r.Replaced.Source))
	}
	return t
}

// shareCells is in the order of utilisation.ShareMeasures.
func shareCells(listed, all utilisation.Shares) (cells []doc.Cell) {
	for _, s := range []utilisation.Shares{listed, all} {
		for _, v := range []*float64{s.Simple, s.SimpleNoGovernment, s.Refined, s.RefinedWithGovernment} {
			cells = append(cells, doc.Ratio.Maybe(v))
		}
	}
	return cells
}

func ownershipTable(o *sections.OwnershipResult) *doc.Table {
	t := doc.NewTable("ownership", "Domestic ownership of equity")
	values := shareCells(o.Listed, o.All)
	for i, name := range utilisation.ShareMeasures() {
		over := utilisation.ShareRange{Min: math.NaN(), Mean: math.NaN(), Max: math.NaN()}
		window := ""
		found := slices.IndexFunc(o.Ranges, func(r utilisation.ShareRange) bool { return r.Measure == name })
		if found >= 0 {
			over = o.Ranges[found]
			window = fmt.Sprintf("over the %s from %s to %s", words.Counted(over.Quarters, "quarter"), over.From, over.To)
		}
		if slices.ContainsFunc(o.BlankEffects, func(e utilisation.BlankEffect) bool { return e.Measure == name }) {
			window += fmt.Sprintf(", with blank cells in %d", over.QuartersBlanks)
		}
		row := t.NewRow()
		row.Put("Measure", t.Cite(words.Term(name), window))
		row.Put("At "+o.Quarter.String(), values[i])
		row.Put("Lowest", doc.Ratio.Of(over.Min))
		row.Put("Mean", doc.Ratio.Of(over.Mean))
		row.Put("Highest", doc.Ratio.Of(over.Max))
	}
	return t
}

func quarterTable(o *sections.OwnershipResult) *doc.Table {
	t := doc.NewTable("quarters", "Domestic ownership by quarter")
	for _, q := range o.Quarters {
		row := t.NewRow()
		row.Put("Quarter", doc.Text(q.Quarter.String()))
		for i, c := range shareCells(q.Listed, q.All) {
			row.Put(utilisation.ShareMeasures()[i], c)
		}
		row.Put("Blank cells, listed", doc.Whole(q.Listed.Blanks))
		row.Put("Blank cells, all", doc.Whole(q.All.Blanks))
	}
	return t
}

func investorTable(i *sections.Investors) *doc.Table {
	t := doc.NewTable("investors", "Utilisation by investor class", "Measure", "Before refunds", "With refunds")
	add := func(name string, before, after float64) {
		t.Add(doc.Text(name), doc.Ratio.Of(before), doc.Ratio.Of(after))
	}
	add("simple average (Handley §2.3)", i.Before.Simple, i.After.Simple)
	add("wealth-weighted (Handley §2.2)", i.Before.WealthWeighted, i.After.WealthWeighted)
	add("market factor (Monkhouse §5)", i.Before.Market, i.After.Market)
	for n, c := range i.Before.Classes {
		add(c.Name+": usable share", c.Usable, i.After.Classes[n].Usable)
	}
	return t.Warn(i.Before.WarningDetails...).Warn(i.After.WarningDetails...)
}

// Rows lists every headline figure of the section, for CSV.
func Rows(u sections.Utilisation) *doc.Table {
	t := doc.NewTable("main", "", "Figure", "From", "To", "Value")
	add := func(name string, from, to fmt.Stringer, v *float64) {
		t.Add(doc.Text(name), doc.Text(from.String()), doc.Text(to.String()), doc.Ratio.Maybe(v))
	}
	if x := u.Tax; x != nil {
		add("distribution-balance", x.From, x.To, x.Balance.DistributionRate)
		add("distribution-dividend", x.From, x.To, x.Dividend.DistributionRate)
		add(lines.RedemptionID("balance"), x.From, x.To, x.Balance.RedemptionRate)
		add(lines.RedemptionID("dividend"), x.From, x.To, x.Dividend.RedemptionRate)
		add("gamma", x.From, x.To, x.Gamma)
		add("net-tax", x.From, x.To, x.NetTax)
		add("redeemed", x.From, x.To, x.Redeemed)
		add("unexplained-gap", x.From, x.To, x.Gap)
	}
	if o := u.Ownership; o != nil {
		for i, c := range shareCells(o.Listed, o.All) {
			add(lines.OwnershipID(utilisation.ShareMeasures()[i]), o.Quarter, o.Quarter, c.Value)
		}
	}
	if a := u.Accounts; a != nil {
		add("distribution-accounts", a.Pooled.From, a.Pooled.To, a.Pooled.Rate)
		if all := a.WithExcluded; all != nil {
			add("distribution-accounts-without-exclusions", all.Pooled.From, all.Pooled.To, all.Pooled.Rate)
		}
	}
	if i := u.Investors; i != nil {
		addRates := func(r utilisation.InvestorRates, suffix string) {
			var undated market.Date
			add(lines.InvestorsID("simple"+suffix), undated, undated, &r.Simple)
			add(lines.InvestorsID("wealth-weighted"+suffix), undated, undated, &r.WealthWeighted)
			add(lines.InvestorsID("monkhouse"+suffix), undated, undated, &r.Market)
		}
		addRates(i.After, "")
		addRates(i.Before, "-before-refunds")
	}
	return t
}

// Tables are those of each kind of evidence that there is, with their warnings.
func Tables(u sections.Utilisation) (tables []*doc.Table, warnings []warning.Warning) {
	if u.Tax != nil {
		tables = append(tables, taxTable(u.Tax.Rates), annualTable(u.Tax), classTable(u.Tax, u.Tax.Classes), revisionTable(u.Tax))
		warnings = u.Tax.WarningDetails
	}
	if u.Ownership != nil {
		shares := ownershipTable(u.Ownership).Warn(u.Ownership.WarningDetails...)
		tables = append(tables, shares.Note("--format json gives every quarter."))
		warnings = slices.Concat(warnings, u.Ownership.WarningDetails)
	}
	if u.Accounts != nil {
		tables = append(tables, accountTable(u.Accounts), exclusionTable(u.Accounts))
		warnings = slices.Concat(warnings, u.Accounts.WarningDetails)
	}
	if u.Investors != nil {
		tables = append(tables, investorTable(u.Investors))
	}
	return tables, warnings
}
