package warning

// Warnings of futures.
var (
	Collinear = futures.warns("collinear",
		"its dividends and credits correlate at {correlation}, so it cannot tell a from θ; rely on the package")
	WrongCarry = futures.define("wrong_carry", wording{
		says: "trades with no dividend before expiry have a median gap of {median_gap}, not zero, so the cost " +
			"of carry is wrong or dividends are missing",
		hint: "; check the rates and the spot prices",
	})
	NoTradeKept      = futures.warns("no_trade_kept", "no trade is kept, so futures give no θ")
	IndexWithoutCaps = futures.define("index_without_caps", wording{
		says: "an index's dividends are built from market caps, and none are loaded",
		hint: " (ingest market-caps)",
	})
	ExclusionsSkipFutures = futures.warns("exclusions_skip_futures",
		"the study's exclusions apply to the drop-off alone, and not to futures")
	NoFuturesFit      = futures.warns("no_futures_fit", "there is no fit: {cause}")
	FewContracts      = futures.warns("few_contracts", "with only {contracts} contracts, the errors are unreliable")
	ExcludedButTraded = futures.define("excluded_but_traded", wording{
		says: "the drop-off sample excludes {subjects}, but the futures are still used",
		hint: "; to leave them out too, add the same under [[futures.exclude]]",
	})
	UnmatchedTradeExclusion = futures.define("unmatched_trade_exclusion", wording{
		says: "the exclusion of {subject} from the futures matches no trade",
		hint: "; check its code and dates",
	})
	TradesWithoutRates = futures.define("trades_without_rates", wording{
		says: "{trades} of {all} trades, dated {dates}, are left out for want of an interest rate; the rates run " +
			"from {rates}",
		hint: " (ingest rates)",
	})
)
