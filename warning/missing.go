package warning

// Reasons why part of a result is absent.
var (
	Failed          = gap.warns("failed", "{cause}")
	NoEventHasInput = gap.warns("no_event_has_input", "no event has {input}")
	Skipped         = gap.warns("skipped", "the study's settings skip this analysis")
	NoMarket        = gap.define("no_market", wording{
		says: "a drop-off study needs dividends, prices and an index",
		hint: "; add the missing data: {commands}",
	})
	NotLoaded = gap.define("not_loaded", wording{
		says:   "{need}, which are not among the inputs",
		logged: "{need}: add {kind} data",
	})
	NotInEventTable = gap.define("not_in_event_table", wording{
		says: "{need}, which an event table lacks",
		logged: "{need}, and --events reads no database: quote the figures in the study file, or load everything " +
			"and leave out --events",
	})
	NothingToCheck   = gap.warns("nothing_to_check", "no data is loaded, so there is nothing to check")
	TableHasNoPrices = gap.define("table_has_no_prices", wording{
		says: "an event table has no daily prices to check",
		hint: "; use files of dividends, prices and an index instead",
	})
	TableHasNoOtherDays = gap.define("table_has_no_other_days", wording{
		says: "the placebo needs prices on other days, which an event table lacks",
		hint: "; use files of dividends, prices and an index instead",
	})
	EmptyPeriod = gap.define("empty_period", wording{
		says: "no dividend went ex in the period",
		hint: "; widen --from and --to",
	})
	AllLeftOut = gap.define("all_left_out", wording{
		says: "every dividend was left out ({reasons})",
		hint: `; "estimate events" lists them`,
	})
	NoFutures = gap.define("no_futures", wording{
		says:   "no futures are among the inputs",
		logged: "to estimate θ from futures too, add futures and rates data",
	})
	NoRates = gap.define("no_rates", wording{
		says: "futures need interest rates",
		hint: ": add rates data",
	})
	FuturesNeedMarket = gap.define("futures_need_market", wording{
		says: "futures need the market's dividends, prices and index",
		hint: ": add those files to the data",
	})
	NoTradesInPeriod = gap.define("no_trades_in_period", wording{
		says: "no futures were traded in the period",
		hint: "; widen --from and --to",
	})
	LinesAbsent    = gap.warns("lines_absent", "the range does not include {lines}. {cause}")
	NoDistribution = gap.define("no_distribution", wording{
		says: "no distribution rate is available, so the default lines assume F = 1, and their γ equals θ",
		hint: "; add tax or franking-accounts data",
	})
	PartlyAbsent = gap.warns("partly_absent", "the reason is that {cause}")
	NotCovered   = gap.warns("not_covered",
		"the loaded figures do not cover the study's window, or lack a sector or year that it needs")
	NoFit      = gap.warns("no_fit", "the regression ({specification}) cannot be fitted: {cause}")
	NoPlainFit = gap.warns("no_plain_fit",
		"the drop-off lines use the regression without controls or an earlier start, which failed: {cause}")
	NoInfluence     = gap.warns("no_influence", "influence cannot be measured: {cause}")
	NoWeightedGamma = gap.warns("no_weighted_gamma",
		"there is no weighted γ, because a line that has weight is missing")
	NothingToValue = gap.define("nothing_to_value", wording{
		says: "valuation needs a range for γ, and a model",
		hint: " under [valuation] in the study file",
	})
	NotValued = gap.warns("not_valued",
		"nothing is valued at γ = {gamma}, because it is outside 0 to 1")
	ModelFailed = gap.warns("model_failed", "{model} cannot be valued: {cause}")
)
