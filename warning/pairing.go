package warning

// Warnings of how a study pairs its F and θ, and of figures that it asks for but cannot have.
var (
	RedemptionAtOtherF = decision.warns("redemption_at_other_f",
		"“{line}” was measured with F = {own}, which gives credits redeemed over tax paid of {redeemed}; "+
			"pairing it with F = {distribution} gives {gamma} instead")
	NoLines    = gap.warns("no_lines", "{lines} cannot be estimated. {cause}")
	NoControls = gap.define("no_controls", wording{
		says: "this θ needs a main specification with controls or an earlier start, and the study has neither",
		hint: "; set controls or days_before under [fit], or use the id dropoff",
	})
	NoRiskConstant = gap.define("no_risk_constant", wording{
		says: "the main specification's estimator cannot take the risk constant",
		hint: "; choose another estimator under [fit]",
	})
	CrossCheckWithoutLine = gap.define("cross_check_without_line", wording{
		says: "{id} is named as a cross-check, but no line of evidence uses it, so it is not shown as one",
		hint: "; add a [[gamma.line]] with that theta",
	})
	NotEstimated = gap.warns("not_estimated", "the prices that are loaded give no estimate of this θ")
)
