package warning

// wording is how one kind of warning is put. A name in braces stands for that figure.
type wording struct {
	concerns part
	says     string // to the reader of a report, who runs no command
	hint     string // that follows it for the operator
	logged   string // in place of both, where the operator needs another sentence
}

// part is a part of a study that warnings concern.
type part string

const (
	fit         part = "fit"
	sample      part = "sample"
	futures     part = "futures"
	tax         part = "tax"
	utilisation part = "utilisation"
	line        part = "line"
	decision    part = "decision"
	gap         part = "gap"
	bridge      part = "bridge"
)

var catalogue = map[Code]wording{}

// warns defines a warning that is the same for everyone.
func (p part) warns(code Code, says string) Code { return p.define(code, wording{says: says}) }

func (p part) define(code Code, words wording) Code {
	words.concerns = p
	catalogue[code] = words
	return code
}

// Warnings of a regression.
var (
	EventsLeftOut  = fit.warns("events_left_out", "{events} events were left out for want of {input}")
	HorizonLeftOut = fit.warns("horizon_left_out", "{events} events were left out for want of {input}")
	MixedWindows   = fit.define("mixed_windows", wording{
		says: "the drop ends at the open, but the index's return runs to the close, so the windows are mixed",
		hint: "; peers have an overnight return",
	})
	OnlyPackage = fit.define("only_package", wording{
		says: "every dividend is fully franked at one rate, so FC is a fixed multiple of D and only the package " +
			"is identified",
		hint: "; add unfranked or partly franked dividends to estimate θ",
	})
	NoneFranked   = fit.warns("none_franked", "no dividend is franked, so θ is not identified")
	NoFirmChanged = fit.warns("no_firm_changed", "no firm's franking changed, so there is no θ within firms")
	NotConverged  = fit.warns("not_converged", "the fit did not converge: do not rely on it")
	ExactFit      = fit.warns("exact_fit",
		"half or more of the events lie exactly on the fit, as when many prices do not move: its errors mean "+
			"little")
	TiedFit          = fit.warns("tied_fit", "the LAD solution may not be unique")
	FailedReplicates = fit.warns("failed_replicates",
		"{failed} of {replicates} bootstrap replicates were singular or did not converge, and were left out: the "+
			"errors may be too small")
	NoErrors    = fit.warns("no_errors", "there are no standard errors: {cause}")
	FewClusters = fit.warns("few_clusters", "with only {firms} firms, the errors are unreliable")
	OneFirm     = fit.warns("one_firm",
		"θ rests on one firm, {firm}, without which it is not identified: no interval for it can be trusted")
	FewFirms = fit.define("few_firms", wording{
		says: "θ rests on {effective_firms} effective firms ({firms}), too few for its interval to hold",
		hint: "; least squares with cr2 errors allows for that",
	})
	FewFirmsWithCR2 = fit.define("few_firms_with_cr2", wording{
		says: "θ rests on {effective_firms} effective firms ({firms}), too few for most intervals to hold; CR2 " +
			"allows for that, but is still only approximate",
		logged: "θ rests on {effective_firms} effective firms ({firms}), too few for most intervals to hold; cr2 " +
			"allows for that, but is still only approximate",
	})
	ZeroA          = fit.warns("zero_a", "the estimate of a is zero, so θ/a is undefined")
	UnboundedRatio = fit.warns("unbounded_ratio",
		"the estimate of a cannot be told from zero, so the interval for θ/a is unbounded")
	RemovalStopped         = fit.warns("removal_stopped", "removal stopped after {steps} steps: {cause}")
	PairRemovalStopped     = fit.warns("pair_removal_stopped", "removal in pairs stopped after {steps} steps: {cause}")
	NoFitWithoutExclusions = fit.warns("no_fit_without_exclusions",
		"there is no fit without the study's exclusions: {cause}")
)

// Warnings of the sample.
var (
	UnmatchedExclusion = sample.define("unmatched_exclusion", wording{
		says: "the exclusion of {subject} matches no dividend",
		hint: "; check its code and ex-date",
	})
	NoCaps = sample.define("no_caps", wording{
		says: "the size filter was skipped: no market caps are loaded",
		hint: " (ingest market-caps)",
	})
	NoCapitalChanges = sample.define("no_capital_changes", wording{
		says: "the capital change filter was skipped: no splits or issues are loaded",
		hint: " (ingest capital-changes)",
	})
	NoAnnouncements = sample.define("no_announcements", wording{
		says: "the announcement filter was skipped: no announcements are loaded",
		hint: " (ingest announcements)",
	})
	StaleCaps = sample.define("stale_caps", wording{
		says: "{dividends} dividends were sized on market caps over {days} days old",
		hint: "; load later caps (ingest market-caps)",
	})
	UnknownSecurityType = sample.define("unknown_security_type", wording{
		says: "no dividend has the security type {type}",
		hint: "; check its spelling",
	})
	TableAsRead                  = sample.warns("table_as_read", "{note}")
	TableKeepsAnnouncementFilter = sample.warns("table_keeps_announcement_filter",
		"the event table was made with the announcement filter, and the rows that it left out stay out")
	TableLacksAnnouncements = sample.warns("table_lacks_announcements",
		"the announcement filter was skipped: the event table marks no announcements")
	TableLoosened = sample.warns("table_loosened",
		"a loosened filter has let rows in, and the table does not say whether its other exclusions or capital "+
			"changes would have covered them")
	DataFinding         = sample.warns("data_finding", "data check {check}: {finding}{others}")
	SlightFindings      = sample.warns("slight_findings", "suspected faults in the data that touch the sample: {findings}{largest}")
	UnmatchedAcceptance = sample.define("unmatched_acceptance", wording{
		says:   "the study accepts {entry}, which matches no finding",
		logged: "checks.accept has {entry}, which matches no finding",
	})
)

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

// Warnings of the tax statistics.
var (
	BackwardWindow    = tax.warns("backward_window", "the window must run forward, from {first_year} or later")
	MissingSeries     = tax.warns("missing_series", "{series} is missing for {years}, {consequence}")
	MissingRedemption = tax.warns("missing_redemption",
		"{series} is {state} for {years}, so there is no redemption rate or γ: without it they would be too low")
	MissingMinorClasses = tax.warns("missing_minor_classes",
		"there are no figures for {classes}, so the redemption rates, and the γ of the lines that use them, are "+
			"too low by what those investors redeemed")
	SmallCompanyRate = tax.warns("small_company_rate",
		"small companies have franked below 30% since 2016-17, so the dividend measure, at 30%, is somewhat too "+
			"high")
	RateOutOfRange = tax.define("rate_out_of_range", wording{
		says: "a rate is outside 0 to 1, and is shown as computed",
		hint: "; check the units of the figures",
	})
	ConvertedBalance = tax.warns("converted_balance",
		"the balance of {year} was published as frankable dividends, and is converted to tax paid at t/(1 − t)")
)

// Warnings of ownership, company accounts and investor classes.
var (
	BlankCells = utilisation.warns("blank_cells",
		"{quarter} has {cells} blank cells, so the holdings of their sectors are too low")
	ShortOwnership   = utilisation.warns("short_ownership", "ownership is asked for from {asked}, but runs only from {loaded}")
	PartialOwnership = utilisation.define("partial_ownership", wording{
		says: "the shares of all equity need both the listed and the unlisted table, each with the rest of the " +
			"world",
		hint: " (ingest ownership)",
	})
	IncompleteAccount = utilisation.warns("incomplete_account",
		"{firm} {year} is left out: it lacks an opening balance or the credits distributed")
	EarlyAccount = utilisation.warns("early_account",
		"{firm} {year} is left out: balances before 1 July 2002 were not kept in tax paid")
	OverDistribution = utilisation.warns("over_distribution",
		"{firm} distributed no less than the credits it created, so its rate is above 1 or undefined")
	NegativeFactor = utilisation.warns("negative_factor",
		"{class} is taxed on more credits than it can use, so its factor is below zero")
)

// Warnings of a line of evidence.
var (
	MixedMeasures = line.define("mixed_measures", wording{
		says: "F is on the {distribution_measure} measure, but the redemption rate is on the {theta_measure} " +
			"measure, so their product is not R/T",
		hint: "; use one measure for both",
	})
	MixedScopes = line.define("mixed_scopes", wording{
		says: "θ is for {theta_scope} equity, but F is for {distribution_scope} equity",
		hint: "; company franking accounts give a listed F (ingest franking-accounts)",
	})
	DisjointPeriods = line.warns("disjoint_periods",
		"the periods of θ ({theta_period}) and F ({distribution_period}) do not overlap")
	DistantPeriods = line.warns("distant_periods",
		"the middles of the periods of θ ({theta_period}) and F ({distribution_period}) are {years} years apart")
	AboveRedemption = line.warns("above_redemption",
		"the market value is above the redemption rate {redemption} ({measure}), which should bound it, and so is "+
			"the whole of its interval")
	AboveRedemptionUntested = line.warns("above_redemption_untested",
		"the market value is above the redemption rate {redemption} ({measure}), which should bound it; it has no "+
			"interval by which to judge that")
	OutsideZeroToOne   = line.warns("outside_zero_to_one", "{quantity} is {value}, outside 0 to 1; it is not clipped")
	OpenAndCloseDiffer = line.warns("open_and_close_differ",
		"the same dividends give a θ of {open} at the open and {close} at the close, so share prices alone do not settle it")
	RetainedAboveDistributed = line.warns("retained_above_distributed",
		"a retained credit is valued above a distributed one")
	PlainLine = line.warns("plain_line",
		"the main fit has controls or an earlier start, which no default line takes, so this θ is without them")
	UnboundedInterval = line.warns("unbounded_interval", "its interval is unbounded")
)

// Warnings of a decision or a position.
var (
	OutsideEvidence  = decision.warns("outside_evidence", "γ = {gamma} is outside the interval of every line of evidence")
	RestsOnWarning   = decision.warns("rests_on_warning", "it rests on “{line}”, which has a warning: {cause}")
	LacksFigure      = decision.warns("lacks_figure", "{subject} gives weight to {id}, which cannot be had. {cause}")
	OverruledWeights = decision.warns("overruled_weights",
		"the lines of evidence have weights too, which give γ = {gamma}; the decision does not use them")
)

// Reasons why part of a result is absent.
var (
	Failed          = gap.warns("failed", "{cause}")
	NoEventHasInput = gap.warns("no_event_has_input", "no event has {input}")
	Skipped         = gap.warns("skipped", "the study skips it")
	NoMarket        = gap.define("no_market", wording{
		says: "a drop-off study needs dividends, prices and an index",
		hint: ": load them with {commands}",
	})
	NotLoaded = gap.define("not_loaded", wording{
		says:   "{need}, which are not among the inputs",
		logged: `{need}: load them with "ingest {kind}"`,
	})
	NotInEventTable = gap.define("not_in_event_table", wording{
		says: "{need}, which an event table lacks",
		logged: "{need}, and --events reads no database: quote the figures in the study file, or load everything " +
			"and leave out --events",
	})
	NothingToCheck   = gap.warns("nothing_to_check", "no data is loaded, so there is nothing to check")
	TableHasNoPrices = gap.define("table_has_no_prices", wording{
		says: "an event table has no daily prices to check",
		hint: `; load the market with "ingest"`,
	})
	TableHasNoOtherDays = gap.define("table_has_no_other_days", wording{
		says: "the placebo needs prices on other days, which an event table lacks",
		hint: `; load the market with "ingest"`,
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
		logged: `to estimate θ from futures too, load them with "ingest futures" and "ingest rates"`,
	})
	NoRates = gap.define("no_rates", wording{
		says: "futures need interest rates",
		hint: `: load them with "ingest rates"`,
	})
	FuturesNeedMarket = gap.define("futures_need_market", wording{
		says: "futures need the market's dividends, prices and index",
		hint: `: load them with "ingest dir"`,
	})
	NoTradesInPeriod = gap.define("no_trades_in_period", wording{
		says: "no futures were traded in the period",
		hint: "; widen --from and --to",
	})
	LinesAbsent    = gap.warns("lines_absent", "the range lacks {lines}. {cause}")
	NoDistribution = gap.define("no_distribution", wording{
		says: "no distribution rate could be had, so the default lines take F = 1, and their γ is θ itself",
		hint: `; "ingest tax" adds one`,
	})
	PartlyAbsent = gap.warns("partly_absent", "why: {cause}")
	NotCovered   = gap.warns("not_covered",
		"the loaded figures do not cover the study's window, or lack a sector or year that it needs")
	NoFit           = gap.warns("no_fit", "the regression ({specification}) cannot be fitted: {cause}")
	NoInfluence     = gap.warns("no_influence", "influence cannot be measured: {cause}")
	NoWeightedGamma = gap.warns("no_weighted_gamma",
		"there is no weighted γ, because a line that has weight is missing")
	NothingToValue = gap.define("nothing_to_value", wording{
		says: "valuation needs a γ range, and a model",
		hint: " under [valuation] in the study file",
	})
	NotValued = gap.warns("not_valued",
		"nothing is valued at γ = {gamma}, which is outside 0 to 1 and is not clipped")
	ModelFailed = gap.warns("model_failed", "{model} cannot be valued: {cause}")
)

// Warnings of a bridge between two studies.
var (
	SampledOrders = bridge.warns("sampled_orders",
		"with {factors} factors, the shares are means over {orders} sampled orders of switching, and not exact")
	JoinedFactors  = bridge.warns("joined_factors", "{factors} are one step, since switching them apart gives no result")
	NotValuedAtEnd = bridge.warns("not_valued_at_end",
		"{measure} is not bridged, since a side cannot value it there, as when γ is outside 0 to 1")
	NotValuedOnTheWay = bridge.warns("not_valued_on_the_way", "{measure} is not bridged, since on the way γ leaves 0 to 1")
	RecordDiffers     = bridge.warns("record_differs",
		"{side} records {measure} as {recorded}, but its own inputs and settings give {computed}, which is used here")
	OneSidedMeasure = bridge.warns("one_sided_measure", "only {side} has {measure}, which is {value}, so it is not bridged")
	OneSidedModel   = bridge.warns("one_sided_model",
		"only {side} has the model “{model}” ({measure}), so it is not bridged; {other} has none of that name and kind")
)
