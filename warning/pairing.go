package warning

// Warnings of how a study pairs its F and θ.
var (
	RedemptionAtOtherF = decision.warns("redemption_at_other_f",
		"it pairs “{line}” with F = {distribution}, which gives {gamma}; that θ was measured with F = {own}, "+
			"and credits redeemed over tax paid are {redeemed}")
	NoLines = gap.warns("no_lines", "{lines} cannot be had. {cause}")
)
