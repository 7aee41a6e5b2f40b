package tax

import (
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
)

// Method adds to a report's method appendix how F and θ are measured from the evidence that the run has.
func Method(s *doc.Section, r *study.Result) {
	u := r.Utilisation
	if u.Accounts != nil {
		s.Subheading("Company accounts")
		s.Say("A company's franking account rises with the tax that it pays, and falls with the credits that it distributes. " +
			"The credits that it created in a year are therefore those distributed plus the rise in the balance. " +
			"F = Σ distributed / (Σ distributed + Σ (closing balance − opening balance)), summed over every company and year " +
			"that the study includes, so each company counts in proportion to the credits that it created.")
		s.Say("Where the accounts give no opening balance, the previous year's closing balance is used. Where they give " +
			"franked dividends in place of credits, the credits are the dividends × t/(1 − t), at that year's company tax rate t. " +
			"A company whose code changed is one company. A balance in a foreign currency is converted at the latest rate on " +
			"or within 7 days before its 30 June, and a year's credits at the mean of that income year's rates.")
	}
	if u.Tax != nil {
		s.Subheading("Tax statistics")
		s.Say("Let T be net company tax, and R the credits that investors redeemed. On the balance measure, the credits " +
			"distributed are T less the rise in franking balances. On the dividend measure, they are franked dividends × t/(1 − t), " +
			"less the credits that companies received. On either, F is the credits distributed over T, and the redemption " +
			"rate is R over the credits distributed, so their product is R/T.")
	}
	if u.Ownership != nil {
		s.Subheading("Ownership")
		s.Say("Each measure is a domestic share of equity, and assumes that residents can use every credit and foreigners none. " +
			"Below, A is the equity of all holders, W that of the rest of the world, G that of general government, and E that of " +
			"households, pension funds and life insurers. Each measure is computed for listed equity alone, and for listed and " +
			"unlisted equity together. Over several quarters, θ is the mean of the quarterly shares.")
		s.Show(ownershipFormulas())
	}
	if u.Investors != nil {
		s.Subheading("Classes of investor")
		s.Say("A class with tax rate t can use a share α of its credits. The simple average weights α by the credits that each " +
			"class receives (Handley 2008, §2.3). The wealth-weighted average weights it by holdings over risk aversion (§2.2). " +
			"The market factor weights each resident class's (α − t)/(1 − t), and each offshore class's α, by holdings over " +
			"risk aversion × (1 − t) (Monkhouse 1993, §5).")
	}
}

func ownershipFormulas() *doc.Table {
	t := doc.NewTable("ownership-formulas", "Measures of ownership", "Measure", "Formula")
	t.Add(doc.Text("Simple"), doc.Text("(A − W) / A"))
	t.Add(doc.Text("Simple, without government"), doc.Text("(A − G − W) / (A − G)"))
	t.Add(doc.Text("Refined"), doc.Text("E / (E + W)"))
	t.Add(doc.Text("Refined, with government"), doc.Text("(E + G) / (E + G + W)"))
	return t
}
