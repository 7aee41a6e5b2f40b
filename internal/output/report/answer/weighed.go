package answer

import (
	"slices"

	"example.com/gamma/gamma"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
)

// This file has the figures that a decision or a position rests on, which need not be those of any line.

// weighedFigures returns each θ and F that some parties give weight to, once. A stated number is not one.
func weighedFigures(r *study.Result, whose ...gamma.Decision) (figures []gamma.Quantity) {
	add := func(q gamma.Quantity, weight float64) {
		isListed := slices.ContainsFunc(figures, func(other gamma.Quantity) bool { return other.ID == q.ID })
		if weight > 0 && q.ID != "" && !isListed {
			figures = append(figures, q)
		}
	}
	for _, d := range whose {
		for _, w := range slices.Concat(d.ThetaWeights, d.DistributionWeights) {
			add(w.Quantity, w.Weight)
		}
		if !d.FromLines {
			continue
		}
		for _, l := range r.Gamma.Lines {
			add(l.Theta, l.Weight)
			add(l.Distribution, l.Weight)
		}
	}
	return figures
}

func decisionFigures(r *study.Result) []gamma.Quantity {
	if d := r.Decision(); d != nil {
		return weighedFigures(r, *d)
	}
	return nil
}

// figuresUsed returns those of the lines, and then those of the decision. One may come twice.
func figuresUsed(r *study.Result) (figures []gamma.Quantity) {
	for _, l := range r.Lines() {
		figures = append(figures, l.Theta, l.Distribution)
	}
	return append(figures, decisionFigures(r)...)
}

func weighedSourceTable(r *study.Result) *doc.Table {
	t := doc.NewTable("weighted-sources", "Where each figure that has weight comes from")
	figures := r.Figures()
	for _, q := range weighedFigures(r, Parties(r)...) {
		interval := "none"
		if q.Low != nil {
			interval = words.Between(*q.Low, *q.High) + " (" + q.Interval + ")"
		} else if q.Unbounded {
			interval = "unbounded"
		}
		row := t.NewRow()
		row.Put("Figure", figureCell(r, q.ID))
		row.Put("Source", doc.Cell{Text: q.Source, Words: figures[q.ID].SourceInWords(words.For)})
		row.Put("Period", doc.Text(periodOf(q)))
		row.Put("SE", doc.Ratio.Maybe(q.SE))
		row.Put("Interval", doc.Text(interval))
	}
	return t
}
