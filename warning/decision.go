package warning

// Warnings of a decision or a position.
var (
	OutsideEvidence  = decision.warns("outside_evidence", "γ = {gamma} is outside the interval of every line of evidence")
	RestsOnWarning   = decision.warns("rests_on_warning", "it rests on “{line}”, which has a warning: {cause}")
	LacksFigure      = decision.warns("lacks_figure", "{subject} gives weight to {id}, which cannot be had. {cause}")
	OverruledWeights = decision.warns("overruled_weights",
		"the lines of evidence have weights too, which give γ = {gamma}; the decision does not use them")
)
