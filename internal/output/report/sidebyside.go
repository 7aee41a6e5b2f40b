package report

import (
	"slices"

	"example.com/gamma/internal/study/valuation"
)

// ValueSideBySide is [Value] for a list of γs. It leads with the dollars between them.
func ValueSideBySide(v valuation.Result, simulation string) Output {
	steps := v.Steps()
	t := newTable("side-by-side", "Side by side: "+v.Name,
		"γ", measureHeading(v), "Change from the first", "Change from the row above")
	for _, s := range steps {
		t.Add(ratio.Of(s.Gamma), dollars.Of(s.Value), dollars.Of(s.FromFirst), dollars.Of(s.FromPrevious))
	}
	o := Value(v, simulation)
	o.Value = struct {
		valuation.Result
		Steps []valuation.Step `json:"side_by_side"`
	}{Result: v, Steps: steps}
	first := &o.Document.Sections[0].Parts[0]
	first.Tables = slices.Insert(first.Tables, 0, t)
	return o
}
