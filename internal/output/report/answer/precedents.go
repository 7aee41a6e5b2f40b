package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
)

// PrecedentsSection is the chapter that sets the result among earlier decisions and published estimates.
func PrecedentsSection(s *doc.Section, r *study.Result) {
	if len(r.Published) == 0 {
		return
	}
	s.Say("%s", precedentsLead(r))
	s.Draw(gammaPrecedents(r), thetaPrecedents(r))
	s.Fold("Each precedent, with its source", publishedTable(r.Published))
}

func precedentsLead(r *study.Result) string {
	const forComparison = "Precedents are given for comparison, and do not affect this report's figures."
	var values []float64
	for _, p := range r.Published {
		if p.Quantity == "γ" && p.Method == "decision" && p.Bound == "" {
			values = append(values, p.Low, p.High)
		}
	}
	if values == nil {
		return forComparison
	}
	span := &gamma.Range{Low: slices.Min(values), High: slices.Max(values)}
	lead := "The earlier decisions listed here set γ at " + words.ShortRange(span.Low, span.High) + "."
	if d := r.Decision(); d != nil {
		lead += " This decision lies " + sideOf(d.Gamma, span) + " that range."
	}
	return lead + " " + forComparison
}

// publishedFigure writes a point, a range or a bound.
func publishedFigure(p lines.Published) string {
	return strings.TrimSpace(p.Bound + " " + words.ShortRange(p.Low, p.High))
}

func publishedRow(p lines.Published) chart.ForestRow {
	row := chart.ForestRow{
		Label:   strings.TrimSuffix(p.Study+", "+p.Period, ", "),
		Series:  chart.Neutral,
		Value:   math.NaN(),
		Low:     math.NaN(),
		High:    math.NaN(),
		Figures: []string{publishedFigure(p)},
	}
	switch {
	case p.Bound == "at least":
		row.Low = p.Low
	case p.Bound == "up to":
		row.High = p.High
	case p.Low == p.High:
		row.Value = p.Low
	default:
		row.Low = p.Low
		row.High = p.High
	}
	return row
}

// byMethod groups the precedents for γ or for θ by their method, each in the order of its last year of data.
func byMethod(published []lines.Published, quantity string) (groups []chart.ForestGroup) {
	type method struct{ name, heading string }
	methods := []method{
		{name: "decision", heading: "Decisions"},
		{name: "review", heading: "Reviews"},
		{name: string(lines.DropOff), heading: "Drop-off studies"},
		{name: string(lines.Derivatives), heading: "Futures and other derivatives"},
		{name: string(lines.Utilisation), heading: "Redemption and ownership"},
		{name: "", heading: "Others"},
	}
	sorted := slices.Clone(published)
	slices.SortStableFunc(sorted, func(a, b lines.Published) int { return cmp.Compare(a.LastYear(), b.LastYear()) })
	for _, m := range methods {
		group := chart.ForestGroup{Name: m.heading}
		for _, p := range sorted {
			if p.Quantity == quantity && p.Method == m.name {
				group.Rows = append(group.Rows, publishedRow(p))
			}
		}
		if group.Rows != nil {
			groups = append(groups, group)
		}
	}
	return groups
}

func gammaPrecedents(r *study.Result) doc.Figure {
	forest := chart.Forest{Title: "Precedents for γ", Axis: "γ", Columns: []string{"γ"}, Include: []float64{0, 1}}
	forest.Groups = byMethod(r.Published, "γ")
	if d := r.Decision(); d != nil {
		forest.References = []chart.Reference{{Label: "Decision", At: d.Gamma}}
	} else if r.Gamma != nil {
		main := r.Gamma.Main.Overall
		forest.Bands = []chart.ForestBand{{Label: "Main range", Low: main.Low, High: main.High, Series: chart.Neutral}}
	}
	return doc.Figure{Chart: forest.Chart(), Caption: "A bar is a published range, and an arrow is a bound."}
}

func thetaPrecedents(r *study.Result) doc.Figure {
	forest := chart.Forest{Title: "Precedents for θ", Axis: "θ", Columns: []string{"θ"}, Include: []float64{0, 1}}
	own := chart.ForestGroup{Name: "This report"}
	for _, row := range mainRows(r, "") {
		label := row.Label
		if row.Theta.Redemption {
			label = row.Name // its θ is not credits redeemed over tax paid
		}
		if row.Theta.To != 0 {
			label += fmt.Sprintf(", to %d", row.Theta.To.Time().Year())
		}
		own.Rows = append(own.Rows, chart.ForestRow{
			Label:   label,
			Value:   row.Theta.Value,
			Low:     chart.OrNaN(row.Theta.Low),
			High:    chart.OrNaN(row.Theta.High),
			Series:  viewSeries[row.Theta.View],
			Figures: []string{words.Short(row.Theta.Value)},
		})
	}
	slices.SortStableFunc(own.Rows, func(a, b chart.ForestRow) int { return cmp.Compare(b.Value, a.Value) })
	if own.Rows != nil {
		forest.Groups = []chart.ForestGroup{own}
	}
	forest.Groups = append(forest.Groups, byMethod(r.Published, "θ")...)
	return doc.Figure{Chart: forest.Chart(), Caption: "Published studies are in the order of their last year of data."}
}

func publishedTable(published []lines.Published) *doc.Table {
	t := doc.NewTable("published", "Published estimates, for comparison only")
	for _, p := range published {
		low := doc.Ratio.Of(p.Low)
		high := doc.Ratio.Of(p.High)
		switch p.Bound {
		case "at least":
			low = doc.Formatted(publishedFigure(p), p.Low)
			high = doc.Formatted("–", p.High)
		case "up to":
			low = doc.Formatted("–", p.Low)
			high = doc.Formatted(publishedFigure(p), p.High)
		}
		row := t.NewRow()
		row.Put("Study", doc.Text(p.Study))
		row.Put("Period", doc.Text(p.Period))
		row.Put("Of", doc.Text(p.Quantity))
		row.Put("Low", low)
		row.Put("High", high)
		row.Put("Note", doc.Text(p.Note))
		row.Put("Source", doc.Text(p.Source))
		row.Put("Method", doc.Text(p.Method))
	}
	note := "The list is not complete. Figures up to 2008 are as Handley reports them, and later ones are from each " +
		"source's abstract, summary or catchwords."
	if slices.ContainsFunc(published, func(p lines.Published) bool { return p.Own }) {
		note += " Those that the author added are as the author gives them."
	}
	return t.Note("%s", note)
}
