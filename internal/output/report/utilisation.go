package report

import (
	"fmt"
	"strings"

	"example.com/gamma/internal/study"
	"example.com/gamma/utilisation"
)

func taxTable(r utilisation.Rates) *Table {
	t := newTable(fmt.Sprintf("Tax statistics, %s to %s", r.From, r.To), "Measure", "Credits distributed", "Distribution rate", "Redemption rate", "γ")
	for i, m := range []utilisation.Measure{r.Balance, r.Dividend} {
		t.add(text([...]string{"balance", "dividend"}[i]), billions.maybe(m.Distributed), ratio.maybe(m.DistributionRate), ratio.maybe(m.RedemptionRate), ratio.maybe(r.Gamma))
	}
	if r.Gamma != nil {
		t.note("Companies paid %s of net tax, and investors redeemed %s of credits; γ is their ratio under either measure.", billions.format(*r.NetTax), billions.format(*r.Redeemed))
	}
	if r.Gap != nil {
		t.note("The two measures differ by %s, which the statistics do not explain.", billions.format(*r.Gap))
	}
	if r.GammaAtLeast != nil {
		t.note("From the figures that there are, γ is at least %s.", ratio.format(*r.GammaAtLeast))
	}
	return t.warn(r.Warnings...)
}

func annualTable(tax *study.TaxResult) *Table {
	t := newTable("Distribution and redemption by year", "Year", "Net tax", "F, balance", "F, dividend", "Gap", "Cumulative F, balance", "Cumulative F, dividend", "γ")
	for _, y := range tax.Annual {
		var running utilisation.Cumulative
		for _, c := range tax.Cumulative {
			if c.To == y.To {
				running = c
			}
		}
		if y.NetTax != nil {
			t.add(text(y.To.String()), billions.maybe(y.NetTax), ratio.maybe(y.Balance.DistributionRate), ratio.maybe(y.Dividend.DistributionRate), billions.maybe(y.Gap),
				ratio.maybe(running.Balance), ratio.maybe(running.Dividend), ratio.maybe(y.Gamma))
		}
	}
	if n := len(tax.Cumulative); n > 0 {
		t.note("A dash is a figure whose inputs are not loaded; none is counted as zero. The cumulative balance measure runs from 1987-88, with balances before 1 July 2002 converted to tax paid.")
		if from := tax.Cumulative[n-1].DividendFrom; from != 0 {
			t.note("The cumulative dividend measure runs from %s.", from)
		}
	}
	return t
}

var classNames = strings.NewReplacer("redeemed_individuals_trusts", "Through trusts", "redeemed_individuals", "Individuals", "redeemed_apra_funds", "APRA funds",
	"redeemed_smsf", "SMSFs", "redeemed_charities", "Charities", "redeemed_life_offices", "Life offices")

func classTable(tax *study.TaxResult) *Table {
	t := newTable("Credits redeemed, by investor class", "Year")
	for _, c := range tax.Classes {
		t.Columns = append(t.Columns, classNames.Replace(string(c.Class)))
	}
	for _, y := range tax.Annual {
		row, known := []cell{text(y.To.String())}, false
		for _, c := range y.Classes {
			row, known = append(row, billions.maybe(c.Amount)), known || c.Amount != nil
		}
		if known {
			t.add(row...)
		}
	}
	return t
}

func revisionTable(tax *study.TaxResult) *Table {
	t := newTable("Revised figures", "Series", "Year", "Used", "From", "Replaced", "Which came from")
	for _, r := range tax.Revisions {
		t.add(text(r.Used.Series), text(r.Used.Year.String()), dollars.of(r.Used.Amount), text(r.Used.Source), dollars.of(r.Replaced.Amount), text(r.Replaced.Source))
	}
	return t
}

func shareCells(s utilisation.Shares) []cell {
	return []cell{ratio.maybe(s.Simple), ratio.maybe(s.SimpleNoGovernment), ratio.maybe(s.Refined), ratio.maybe(s.RefinedWithGovernment)}
}

func ownershipTable(o *study.OwnershipResult) *Table {
	t := newTable("Domestic ownership of equity", "Measure", "At "+o.Quarter.String(), "Lowest", "Mean", "Highest")
	values := append(shareCells(o.Listed), shareCells(o.All)...)
	for i, name := range utilisation.ShareMeasures() {
		row := []cell{text(name), values[i], ratio.maybe(nil), ratio.maybe(nil), ratio.maybe(nil)}
		for _, r := range o.Ranges {
			if r.Measure != name {
				continue
			}
			window := fmt.Sprintf("over the %d quarters from %s to %s", r.Quarters, r.From, r.To)
			if r.QuartersBlanks > 0 {
				window += fmt.Sprintf(", of which %d have blank cells", r.QuartersBlanks)
			}
			row[0], row[2], row[3], row[4] = t.cite(row[0], window), ratio.of(r.Min), ratio.of(r.Mean), ratio.of(r.Max)
		}
		t.add(row...)
	}
	return t.warn(o.Warnings...)
}

func quarterTable(o *study.OwnershipResult) *Table {
	t := newTable("Domestic ownership by quarter", append(append([]string{"Quarter"}, utilisation.ShareMeasures()...), "Blank cells, listed", "Blank cells, all")...)
	for _, q := range o.Quarters {
		t.add(append(append(append([]cell{text(q.Quarter.String())}, shareCells(q.Listed)...), shareCells(q.All)...), whole(q.Listed.Blanks), whole(q.All.Blanks))...)
	}
	return t
}

func accountTable(a *utilisation.AccountRates) *Table {
	t := newTable("Distribution from company accounts", "Company", "From", "To", "Credits distributed", "Rise in balance", "Distribution rate")
	pooled := a.Pooled
	pooled.Code = "pooled"
	for _, p := range append([]utilisation.Payout{pooled}, a.Firms...) {
		t.add(text(p.Code), text(p.From.String()), text(p.To.String()), dollars.of(p.Distributed), dollars.of(p.Rise), ratio.maybe(p.Rate))
	}
	return t.warn(a.Warnings...)
}

func investorTable(i *study.Investors) *Table {
	t := newTable("Utilisation by investor class", "Measure", "Before refunds", "With refunds")
	t.add(text("simple average (Handley §2.3)"), ratio.of(i.Before.Simple), ratio.of(i.After.Simple))
	t.add(text("wealth-weighted (Handley §2.2)"), ratio.of(i.Before.WealthWeighted), ratio.of(i.After.WealthWeighted))
	t.add(text("market factor (Monkhouse §5)"), ratio.of(i.Before.Market), ratio.of(i.After.Market))
	for n, c := range i.Before.Classes {
		t.add(text(c.Name+": usable share"), ratio.of(c.Usable), ratio.of(i.After.Classes[n].Usable))
	}
	return t.warn(i.Before.Warnings...).warn(i.After.Warnings...)
}

// utilisationRows lists every headline figure of the section, for CSV.
func utilisationRows(u study.Utilisation) *Table {
	t := newTable("", "Figure", "From", "To", "Value")
	add := func(name string, from, to fmt.Stringer, v *float64) {
		t.add(text(name), text(from.String()), text(to.String()), ratio.maybe(v))
	}
	if x := u.Tax; x != nil {
		for i, v := range []*float64{x.Balance.DistributionRate, x.Dividend.DistributionRate, x.Balance.RedemptionRate, x.Dividend.RedemptionRate, x.Gamma, x.NetTax, x.Redeemed, x.Gap} {
			add([...]string{"distribution-balance", "distribution-dividend", "redemption-balance", "redemption-dividend", "gamma", "net-tax", "redeemed", "unexplained-gap"}[i], x.From, x.To, v)
		}
	}
	if o := u.Ownership; o != nil {
		for i, c := range append(shareCells(o.Listed), shareCells(o.All)...) {
			add("ownership-"+utilisation.ShareMeasures()[i], o.Quarter, o.Quarter, c.value)
		}
	}
	if a := u.Accounts; a != nil {
		add("distribution-accounts", a.Pooled.From, a.Pooled.To, a.Pooled.Rate)
	}
	if i := u.Investors; i != nil {
		for n, v := range []float64{i.After.Simple, i.After.WealthWeighted, i.After.Market, i.Before.Simple, i.Before.WealthWeighted, i.Before.Market} {
			t.add(text("investors-"+[...]string{"simple", "wealth-weighted", "monkhouse"}[n%3]+[...]string{"", "-before-refunds"}[n/3]), text(""), text(""), ratio.of(v))
		}
	}
	return t
}
