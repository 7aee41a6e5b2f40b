package report

import (
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/tax"
	"example.com/gamma/internal/study"
)

// methodSection gives the formulas behind the evidence that the result has, and no others.
func methodSection(s *doc.Section, r *study.Result) {
	s.Say("γ = F × θ. Where the study gives a retained credit a value θr, γ = F × θ + (1 − F) × θr (Monkhouse 1993). " +
		"No estimate is forced to lie between 0 and 1.")
	tax.Method(s, r)
	if r.Dropoff != nil {
		dropoffMethod(s, r)
	}
	if r.Futures != nil {
		s.Subheading("Futures")
		s.Say("The share's price is carried to the future's expiry at the bank bill rate. Its excess over the future's " +
			"price is regressed on the dividends and credits that are due by then, all as shares of the price.")
	}
	if r.Valuations != nil {
		s.Subheading("Valuation")
		s.Say("Each WACC is paired with its own cash flow, following Officer (1994) and Hathaway (2004). " +
			"A regulated tax allowance is (1 − γ) × tax, where that tax includes the tax on the allowance. " +
			"A determination follows the structure of the Australian Energy Regulator's post-tax revenue model, " +
			"but has not been compared with that model's workbook.")
	}
}

func dropoffMethod(s *doc.Section, r *study.Result) {
	s.Subheading("The drop-off regression")
	s.Say("The regression is ΔP = a·D + θ·FC. D is the cash dividend, and the credit is FC = D × franked share × t/(1 − t), " +
		"at company tax rate t. ΔP is the cum price less the ex price, with the ex price divided by 1 plus a benchmark's " +
		"return. The benchmark is the price index, the accumulation index, or peers: the other firms that did not go " +
		"ex-dividend that day, weighted by size. θ/a states θ relative to the value of cash (Handley 2008, §2.4).")
	s.Say("Models 1 to 4 divide every term by D, the cum price, D × σ, or the cum price × σ. Here σ is the volatility of " +
		"daily excess returns over the year before. The models follow Australian regulatory practice as it is commonly " +
		"described. A constant, if there is one, is a number of dollars, a share of the cum price, or, to allow for " +
		"risk, a multiple of the cum price × σ.")
	if r.Compared != nil || !r.Settings.IsPlain() {
		s.Say("To compare each firm only with itself, the regression gains the term D·c, where c is the firm's mean FC/D, " +
			"weighted by D² after scaling. To allow for yield, size or volatility, it gains D·z for each, where z is " +
			"that trait's standardised logarithm. To start from an earlier day, ΔP takes that day's close, grown to the " +
			"cum day by the benchmark, in place of the cum price.")
	}
}
