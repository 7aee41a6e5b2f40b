package valuation

// Step is a model's value at one of several γs, with the dollars from the others.
type Step struct {
	Gamma        float64 `json:"gamma"`
	Value        float64 `json:"value"`
	FromFirst    float64 `json:"change_from_first"`
	FromPrevious float64 `json:"change_from_previous"`
}

// Steps sets the cases side by side, in their order. The first has no change.
func (r ModelResult) Steps() (steps []Step) {
	for i, c := range r.Cases {
		previous := r.Cases[max(0, i-1)]
		steps = append(steps, Step{
			Gamma:        c.Gamma,
			Value:        c.Value,
			FromFirst:    c.Value - r.Cases[0].Value,
			FromPrevious: c.Value - previous.Value,
		})
	}
	return steps
}
