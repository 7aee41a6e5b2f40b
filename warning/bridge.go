package warning

// Warnings of a bridge between two studies.
var (
	SampledOrders = bridge.warns("sampled_orders",
		"with {factors} {factors|factor|factors}, each factor's share is approximate: it is the mean over {orders} "+
			"sampled {orders|order|orders} of switching")
	JoinedFactors = bridge.warns("joined_factors",
		"one step covers {factors}, because changing them separately gives no result")
	NotValuedAtEnd = bridge.warns("not_valued_at_end",
		"{measure} is not bridged, because one side cannot be valued, as happens when its γ is outside 0 to 1")
	NotValuedOnTheWay = bridge.warns("not_valued_on_the_way",
		"{measure} is not bridged, because γ is outside 0 to 1 at an intermediate step")
	RecordDiffers = bridge.warns("record_differs",
		"{side} records {measure} as {recorded}, but its own inputs and settings give {computed}, which is used here")
	OneSidedMeasure = bridge.warns("one_sided_measure", "only {side} has {measure}, which is {value}, so it is not bridged")
	OneSidedModel   = bridge.warns("one_sided_model",
		"only {side} has the model “{model}” ({measure}), so it is not bridged; {other} has none of that name and kind")
)
