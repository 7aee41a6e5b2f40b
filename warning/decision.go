package warning

// Warnings of a decision or a position.
var (
	OutsideEvidence  = decision.warns("outside_evidence", "γ = {gamma} is outside the interval of every estimate")
	RestsOnWarning   = decision.warns("rests_on_warning", "this relies on “{line}”, where {cause}")
	LacksFigure      = decision.warns("lacks_figure", "{subject} gives weight to {id}, which cannot be estimated. {cause}")
	OverruledWeights = decision.warns("overruled_weights",
		"the decision does not use the weights on the lines of evidence, which would give γ = {gamma}")
)
