package warning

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
