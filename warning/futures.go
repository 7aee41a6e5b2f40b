package warning

// Warnings about futures.
var (
	Collinear = futures.warns("collinear",
		"dividends and credits have a correlation of {correlation}, so a and θ cannot be estimated separately; "+
			"rely on the package, which is their combined value")
	WrongCarry = futures.define("wrong_carry", wording{
		says: "trades with no dividend before expiry have a median gap of {median_gap}, not zero, so the cost " +
			"of carry is wrong or dividends are missing",
		hint: "; check the rates and the spot prices",
	})
	NoTradeKept      = futures.warns("no_trade_kept", "every trade is excluded, so θ cannot be estimated from futures")
	IndexWithoutCaps = futures.define("index_without_caps", wording{
		says: "an index's dividends are built from market caps, and no market caps are loaded",
		hint: "; add market-caps data",
	})
	NoFuturesFit = futures.warns("no_futures_fit", "the regression cannot be fitted: {cause}")
	FewContracts = futures.warns("few_contracts",
		"with only {contracts} {contracts|contract|contracts}, the standard errors are unreliable")
	ExcludedButTraded = futures.define("excluded_but_traded", wording{
		says: "the drop-off sample excludes {subjects}, but the matching futures trades are still used",
		hint: "; to leave them out too, repeat the exclusion under [[futures.exclude]]",
	})
	UnmatchedTradeExclusion = futures.define("unmatched_trade_exclusion", wording{
		says: "the exclusion of {subject} from the futures matches no trade",
		hint: "; check its code and dates",
	})
	TradesWithoutRates = futures.define("trades_without_rates", wording{
		says: "{trades} of {all}, dated {dates}, {trades|is|are} excluded because no interest rate is available; " +
			"the rates run from {rates}",
		hint: "; add rates data",
	})
)
