package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// forestRow is a value with an interval. NaN leaves either out.
type forestRow struct {
	label            string
	series           chart.Series
	value, low, high float64
}

var viewSeries = map[gamma.View]chart.Series{gamma.MarketValue: 0, gamma.Utilisation: 1}

const (
	decisionSeries chart.Series = 2
	positionSeries chart.Series = 3
)

// forest draws a row for each estimate, over the range if one is given.
func forest(title, axis string, rows []forestRow, shaded *gamma.Range) *chart.Chart {
	values := []float64{0, 1}
	n := float64(len(rows))
	for _, row := range rows {
		values = append(values, row.value, row.low, row.high)
	}
	c := chart.New(title, chart.Fit(axis, values...), chart.Axis{Max: n}, 14, 29*n)
	if shaded != nil {
		ShadeRange(c, shaded)
	}
	for i, row := range rows {
		y := n - float64(i) - 0.7
		c.Divide(n - float64(i))
		c.Label(chart.At(row.middle(), y+0.27), row.label)
		c.Across(row.series, 4, row.label, row.low, row.high, y)
		c.Dots(row.series, 4, 1, chart.Named(row.label, row.value, y))
	}
	key := func(series chart.Series, name string) {
		if slices.ContainsFunc(rows, func(row forestRow) bool { return row.series == series }) {
			c.Key(series, name, true, false)
		}
	}
	key(viewSeries[gamma.MarketValue], "market-value view")
	key(viewSeries[gamma.Utilisation], "utilisation view")
	key(chart.Neutral, "published")
	key(decisionSeries, "the author's judgement")
	key(positionSeries, "a party's position")
	return c
}

// middle is where the row's label belongs: over its value, or else its interval.
func (row forestRow) middle() float64 {
	if math.IsNaN(row.value) {
		return (row.low + row.high) / 2
	}
	return row.value
}

func lineRow(label string, view gamma.View, value float64, low, high *float64) forestRow {
	return forestRow{label: label, series: viewSeries[view], value: value, low: chart.OrNaN(low), high: chart.OrNaN(high)}
}

func publishedRow(p lines.Published) forestRow {
	row := forestRow{
		label:  strings.TrimSuffix(p.Study+", "+p.Period, ", "),
		series: chart.Neutral,
		value:  p.Low,
		low:    p.Low,
		high:   p.High,
	}
	if p.Bound != "" {
		row.label += ": " + p.Bound + " " + fmt.Sprint(p.Low)
	}
	if p.Low != p.High {
		row.value = math.NaN()
	}
	return row
}

// partyRows are the decision, and as many positions as the first page has.
func partyRows(g *gamma.Result) (rows []forestRow) {
	add := func(d gamma.Decision, series chart.Series) {
		rows = append(rows, forestRow{
			label:  PartyName(d) + ": γ = " + doc.Ratio.Format(d.Gamma),
			series: series,
			value:  d.Gamma,
			low:    math.NaN(),
			high:   math.NaN(),
		})
	}
	if g.Decision != nil {
		add(*g.Decision, decisionSeries)
	}
	for _, p := range g.Positions[:min(len(g.Positions), mostPositionsFirst)] {
		add(p, positionSeries)
	}
	return rows
}

func gammaChart(r *study.Result) doc.Figure {
	rows := partyRows(r.Gamma)
	for _, l := range r.Gamma.Lines {
		rows = append(rows, lineRow(l.Name+": γ = "+doc.Ratio.Format(l.Gamma), l.Theta.View, l.Gamma, l.Low, l.High))
	}
	for _, p := range r.Published {
		if p.Quantity == "γ" {
			rows = append(rows, publishedRow(p))
		}
	}
	c := forest("γ by line of evidence", "γ, the value of a credit created", rows, r.Gamma.Overall)
	caption := "A bar is that line's own interval, or a published range. The darker shading is the overall range." +
		LighterShading(r.Gamma)
	if d := r.Gamma.Decision; d != nil {
		c.Line(decisionSeries, chart.Named(PartyName(*d), d.Gamma, 0), chart.Named(PartyName(*d), d.Gamma, c.Y.Max-0.7))
		caption += " The upright line is the decision."
	}
	if rest := len(r.Gamma.Positions) - mostPositionsFirst; rest > 0 {
		caption += " " + morePositions(rest)
	}
	return doc.Figure{Chart: c, Caption: caption}
}

// methodOf puts one of the study's lines under the methods of data/published.toml.
func methodOf(r *study.Result, theta gamma.Quantity) lines.Family {
	if theta.View == gamma.Utilisation { // a quoted one too
		return lines.Utilisation
	}
	return lines.Lookup(r.Settings, theta.ID).Family
}

// thetaCharts set the study's values of θ among the published ones: a chart for each method, in order of period.
func thetaCharts(r *study.Result) (figures []doc.Figure) {
	type dated struct {
		forestRow
		lastYear int
	}
	for _, method := range []string{"drop-off", "derivatives", "utilisation", "quoted"} {
		var all []dated
		for _, p := range r.Published {
			if p.Quantity == "θ" && p.Method == method {
				all = append(all, dated{forestRow: publishedRow(p), lastYear: p.LastYear()})
			}
		}
		for _, l := range r.Gamma.Lines {
			q := l.Theta
			row := lineRow(l.Name, q.View, q.Value, q.Low, q.High)
			lastYear := math.MaxInt
			if q.From != 0 && q.To != 0 {
				lastYear = q.To.Time().Year()
				row.label += fmt.Sprintf(", %d to %d", q.From.Time().Year(), lastYear)
			}
			if string(methodOf(r, q)) == method {
				all = append(all, dated{forestRow: row, lastYear: lastYear})
			}
		}
		slices.SortStableFunc(all, func(a, b dated) int { return cmp.Compare(a.lastYear, b.lastYear) })
		var rows []forestRow
		for _, d := range all {
			rows = append(rows, d.forestRow)
		}
		if rows != nil {
			figures = append(figures, doc.Figure{
				Chart:   forest("θ from "+method+" evidence", "θ, the value of a credit distributed", rows, nil),
				Caption: "In order of the last year of data; a study whose years are not known comes last.",
			})
		}
	}
	return figures
}

// ageTable says how old each of the study's own inputs was when it was run.
func ageTable(r *study.Result, now time.Time) *doc.Table {
	t := doc.NewTable("ages", "How old the evidence is", "Evidence", "From", "To", "Years since")
	add := func(name string, from, to market.Date) {
		years := math.Round(float64(market.DateOf(now)-to)/36.525) / 10
		if to != 0 {
			t.Add(doc.Text(name), doc.Text(from.String()), doc.Text(to.String()), doc.Exact.Of(years))
		}
	}
	if r.Sample != nil {
		add("Dividends and prices", r.Sample.From, r.Sample.To)
	}
	if r.Futures != nil && r.Futures.Shares != nil {
		add("Futures on shares", r.Futures.Shares.From, r.Futures.Shares.To)
	}
	u := r.Utilisation
	if u.Tax != nil {
		add("Tax statistics", u.Tax.From.Start(), u.Tax.To.End())
	}
	used := figuresUsed(r)
	for _, q := range used {
		if lines.Lookup(r.Settings, q.ID).Section == plan.Ownership {
			add("Ownership, as used", q.From, q.To)
			break
		}
	}
	if u.Accounts != nil && len(u.Accounts.Firms) > 0 {
		add("Company franking accounts", u.Accounts.Pooled.From.Start(), u.Accounts.Pooled.To.End())
	}
	for _, quoted := range r.Settings.Gamma.Quoted {
		if !slices.ContainsFunc(used, func(q gamma.Quantity) bool { return q.ID == quoted.ID }) {
			continue
		}
		name := figureName(r, quoted.ID) + ", from " + quoted.Source
		add(name, quoted.From, quoted.To)
		if quoted.To == 0 {
			t.Add(doc.Text(name), doc.Text(quoted.From.String()), doc.Text("not given"), doc.Exact.Maybe(nil))
		}
	}
	return t
}

// EvidenceSection gives the lines, and how old they were at the time of the run.
func EvidenceSection(s *doc.Section, r *study.Result, now time.Time) {
	if r.Gamma == nil {
		s.Show(ageTable(r, now), publishedTable(r.Published))
		return
	}
	s.Say("Each line multiplies a distribution rate F, the share of credits that " +
		"companies pay out, by a θ, the value of a credit once it is paid out.")
	s.Draw(append([]doc.Figure{gammaChart(r)}, thetaCharts(r)...)...)
	s.Attach(LineRows(r.Gamma, warning.Warning.ForReader))
	s.Show(
		rangeTable(r.Gamma),
		lineTable(r.Gamma),
		sourceTable(r),
		ageTable(r, now),
		publishedTable(r.Published),
	)
}
