package report

import (
	"slices"

	"example.com/gamma/internal/study/valuation"
)

// ValueSideBySide is [Value] for a list of γs. It leads with the dollars between them.
func ValueSideBySide(v valuation.Result, simulation string) Output {
	steps := v.Steps()
	t := newTable("side-by-side", "Side by side: "+v.Name)
	for _, s := range steps {
		row := t.NewRow()
		row.Put("γ", ratio.Of(s.Gamma))
		row.Put(measureHeading(v), dollars.Of(s.Value))
		row.Put("Change from the first", dollars.Of(s.FromFirst))
		row.Put("Change from the row above", dollars.Of(s.FromPrevious))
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
