package warning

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
