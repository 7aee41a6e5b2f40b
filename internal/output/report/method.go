package report

import (
	doc "example.com/gamma/internal/output/document"
)

func methodSection(s *doc.Section) {
	s.Say("γ = F × θ, plus (1 − F) × the value of a retained credit where the " +
		"study gives one (Monkhouse 1993). Nothing is clipped to 0 to 1, and " +
		"one γ is given only by the author's own decision or weights.")
	s.Say("Drop-off. ΔP is the cum price less the ex price, the latter divided by 1 plus " +
		"a benchmark's return: that of the price index, the accumulation index, or " +
		"peers, which are the other firms that did not go ex, weighted by size. D is " +
		"the cash dividend, and FC = D × franked share × t/(1 − t). " +
		"Models 1 to 4 divide every term by D, the cum price, D·σ, or the cum price × σ, " +
		"where σ is the volatility of daily excess returns over the year before. " +
		"They are after Australian regulatory practice as it is commonly " +
		"described. Huber, MM and LAD limit the pull of outliers. " +
		"θ/a states θ relative to the value of cash (Handley 2008, §2.4). Prices around " +
		"ex-dates may reflect short-term traders rather than the market as a whole.")
	s.Say("Who is compared. Within firms, the regression gains the term D·c, where c is the firm's mean FC/D, weighted " +
		"by D² after scaling. With traits, it gains D·z for each, where z is the standardised logarithm of yield, size " +
		"or σ. From earlier days, ΔP starts not from the cum price, but from that day's close, grown to the cum day by " +
		"the benchmark.")
	s.Say("Futures. The gap between a share's price, carried to expiry at the " +
		"bank bill rate, and its future's is regressed on the dividends and " +
		"credits due by then, all as shares of the price.")
	s.Say("Tax statistics. With net company tax T, the balance measure of credits " +
		"distributed is T less the rise in franking account balances. " +
		"The dividend measure is the credits on franked dividends, less those that companies received. A " +
		"redemption rate is credits redeemed over credits distributed, on the same measure.")
	s.Say("Ownership. The simple share is 1 less the rest of the world's share. The refined share " +
		"sets households, pension funds and life insurers against the rest of the world. " +
		"Both assume that residents can use every credit, and foreigners none.")
	s.Say("Valuation. Each WACC is paired with its own cash flow, after Officer (1994) and " +
		"Hathaway (2004). A regulated tax allowance is (1 − γ) × tax, where that tax includes " +
		"the tax on the allowance. A determination is after the Australian Energy Regulator's " +
		"post-tax revenue model; it has not been compared with that model's workbook.")
}
