package formulas

import (
	"cmp"
	"fmt"

	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/utilisation"
)

// investors writes the study's investor classes as utilisation.Aggregate weighs them.
func (d *derivation) investors(rates sections.Investors, given settings.UtilisationSettings) {
	d.title("θ from the study's investor classes")
	companyRate := onSheet(derivationName, d.labelled("Company tax rate", input(percent, float64(given.TaxRate))))
	s := d.newDataSheet(investorsName, "Classes of investor, and the share of credits that each can use",
		wide("Class"), wide("Holdings"), wide("Credits"), narrow("Tax rate, t"), narrow("Usable share, if given"),
		narrow("Offshore (1 or 0)"), narrow("Refundable (1 or 0)"), narrow("Risk aversion"),
		wide("Weight: credits"), wide("Weight: holdings over risk aversion"), wide("Weight: that over 1 − t"),
		narrow("Usable before refunds"), narrow("Factor before refunds"),
		narrow("Usable with refunds"), narrow("Factor with refunds"))
	factor := func(usable string) string { return fmt.Sprintf("IF(F#=1,%[1]s,(%[1]s-D#)/(1-D#))", usable) }
	for i, c := range given.Classes {
		holdings := float64(c.Holdings)
		credits := float64(c.Credits)
		aversion := cmp.Or(c.RiskAversion, 1)
		tolerance := cmp.Or(holdings, credits) / aversion
		before := rates.Before.Classes[i]
		after := rates.After.Classes[i]
		s.add(
			text(c.Name),
			input(exact, holdings),
			input(exact, credits),
			input(percent, float64(c.TaxRate)),
			maybeInput(ratio, (*float64)(c.Usable)),
			input(identifier, oneIf(c.Offshore)),
			input(identifier, oneIf(c.Refundable)),
			input(exact, aversion),
			computed(exact, "IF(C#>0,C#,B#)", cmp.Or(credits, holdings)),
			computed(exact, "IF(B#>0,B#,C#)/H#", tolerance),
			computed(exact, "J#/(1-D#)", tolerance/(1-float64(c.TaxRate))),
			computed(ratio, "IF(ISNUMBER(E#),E#,IF(F#=1,0,MIN(1,D#/"+companyRate+")))", before.Usable),
			computed(ratio, factor("L#"), before.Factor),
			computed(ratio, "IF(G#=1,1,L#)", after.Usable),
			computed(ratio, factor("N#"), after.Factor),
		)
	}
	isClean := d.textCount(s.columns("B", "H"))
	regime := func(r utilisation.InvestorRates, suffix, words, usable, factor string) {
		mean := func(method, label, weights, values string, value float64) {
			formula := fmt.Sprintf("SUMPRODUCT(%s,%s)/SUM(%[1]s)", s.column(weights), s.column(values))
			address := d.labelled(label+", "+words, computed(ratio, onlyIf(isClean, formula), value))
			d.provide(lines.InvestorsID(method+suffix), address)
		}
		mean("simple", "Credits used over credits received", "I", usable, r.Simple)
		mean("wealth-weighted", "Usable shares weighted by wealth", "J", usable, r.WealthWeighted)
		mean("monkhouse", "Monkhouse's weighted factors", "K", factor, r.Market)
	}
	regime(rates.After, "", "with refunds", "N", "O")
	regime(rates.Before, "-before-refunds", "before refunds", "L", "M")
	d.say("The classes are on the sheet “" + investorsName + "”.")
}
