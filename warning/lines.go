package warning

// Warnings of a line of evidence.
var (
	MixedMeasures = line.define("mixed_measures", wording{
		says: "F is on the {distribution_measure} measure, but the redemption rate is on the {theta_measure} " +
			"measure, so their product is not credits redeemed over tax paid",
		hint: "; use one measure for both",
	})
	MixedScopes = line.define("mixed_scopes", wording{
		says: "θ is for {theta_scope} equity, but F is for {distribution_scope} equity",
		hint: "; pair a listed θ with the F of company franking accounts, and a θ for all equity with that of tax statistics",
	})
	DisjointPeriods = line.warns("disjoint_periods",
		"the periods of θ ({theta_period}) and F ({distribution_period}) do not overlap")
	DistantPeriods = line.warns("distant_periods",
		"the periods of θ ({theta_period}) and F ({distribution_period}) are centred {years} {years|year|years} apart")
	AboveRedemption = line.warns("above_redemption",
		"a credit should not be worth more than the share of credits that is redeemed, but the whole interval of θ is "+
			"above the redemption rate of {redemption} ({measure})")
	AboveRedemptionUntested = line.warns("above_redemption_untested",
		"a credit should not be worth more than the share of credits that is redeemed, but θ is above the redemption "+
			"rate of {redemption} ({measure}); θ has no interval, so this may be chance")
	OutsideZeroToOne   = line.warns("outside_zero_to_one", "{quantity} is {value}, outside 0 to 1, and is shown unadjusted")
	OpenAndCloseDiffer = line.warns("open_and_close_differ",
		"the same dividends give a θ of {open} at the open and {close} at the close, so share prices alone do not settle θ")
	RetainedAboveDistributed = line.warns("retained_above_distributed",
		"a retained credit is valued above a distributed one")
	PlainLine = line.warns("plain_line",
		"like every default line, this θ is estimated without the main specification's controls or earlier start")
	UnboundedInterval = line.warns("unbounded_interval", "the estimate is too imprecise to have a finite interval")
)
