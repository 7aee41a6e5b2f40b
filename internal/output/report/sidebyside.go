package report

import (
	"slices"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/worth"
	"example.com/gamma/internal/study/valuation"
)

// ValueSideBySide is [Value] for a list of γs. It leads with the dollars between them.
func ValueSideBySide(v valuation.ModelResult, simulation string) Output {
	steps := v.Steps()
	t := doc.NewTable("side-by-side", "Side by side: "+v.Name)
	for _, s := range steps {
		row := t.NewRow()
		row.Put("γ", doc.Ratio.Of(s.Gamma))
		row.Put(worth.MeasureHeading(v), doc.Dollars.Of(s.Value))
		row.Put("Change from the first", doc.Dollars.Of(s.FromFirst))
		row.Put("Change from the row above", doc.Dollars.Of(s.FromPrevious))
	}
	o := Value(v, simulation)
	o.Value = struct {
		valuation.ModelResult
		Steps []valuation.Step `json:"side_by_side"`
	}{ModelResult: v, Steps: steps}
	first := &o.Document.Sections[0].Parts[0]
	first.Tables = slices.Insert(first.Tables, 0, t)
	return o
}
