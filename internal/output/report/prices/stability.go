package prices

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/output/chart"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/prose"
)

func removalTable(name, title string, path []dropoff.Removal, whole float64) *doc.Table {
	t := doc.NewTable(name, title)
	for i, step := range path {
		var names []string
		for _, e := range step.Removed {
			names = append(names, e.Code+" "+e.ExDate.String())
		}
		row := t.NewRow()
		row.Put("Step", doc.Count.Of(float64(i+1)))
		row.Put("Removed", doc.Text(strings.Join(names, " and ")))
		row.Put("DFBETAS", doc.Ratio.Of(step.Removed[0].DFBETAS))
		row.Put("a after", doc.Ratio.Of(step.A))
		row.Put("θ after", doc.Ratio.Of(step.Theta))
		row.Put("Change so far", doc.Ratio.Of(step.Theta-whole))
		interval := cmp.Or(step.Estimate, new(dropoff.Estimate))
		row.Put("95% low", doc.Ratio.Maybe(interval.Low))
		row.Put("95% high", doc.Ratio.Maybe(interval.High))
		t.Added = 2
	}
	return t
}

// InfluenceTables give θ as events, pairs of them and firms are left out.
func InfluenceTables(in *dropoff.InfluenceResult) (events, pairs, firms *doc.Table) {
	note := func(spec string) string {
		return fmt.Sprintf("With every event, θ is %s (%s). %s", doc.Ratio.Format(in.Theta), spec, prose.Sentence(in.Method))
	}
	events = removalTable("removals", "The most influential events, removed in turn", in.Removals, in.Theta).
		NoteForEach(note(in.Spec.String()), note(words.Spec(in.Spec))).
		Warn(in.WarningDetails...)
	pairs = removalTable("pairs", "Removal in pairs", in.Pairs, in.Theta)
	pairs.Note("Each step removes the event that most raises θ, whose DFBETAS is shown, and the one that most lowers it.")
	if in.Estimate != nil {
		events.Note("The intervals are for θ after each step, and use %s.", covarianceWords[in.Covariance])
	}
	firms = doc.NewTable("firms", "Each firm left out", "Firm", "Events", "θ without it", "Change in θ")
	for _, f := range in.Firms {
		change := doc.Ratio.Maybe(nil)
		if f.Theta != nil {
			change = doc.Ratio.Of(*f.Theta - in.Theta)
		}
		firms.Add(firms.Cite(doc.Text(f.Code), f.Error), doc.Whole(f.Events), doc.Ratio.Maybe(f.Theta), change)
	}
	return events, pairs, firms
}

func removalChart(in *dropoff.InfluenceResult) doc.Figure {
	start := dropoff.Removal{Theta: in.Theta, Estimate: in.Estimate}
	values := []float64{in.Theta - 0.05, in.Theta + 0.05}
	for _, step := range slices.Concat([]dropoff.Removal{start}, in.Removals, in.Pairs) {
		interval := cmp.Or(step.Estimate, new(dropoff.Estimate))
		values = append(values, step.Theta, chart.OrNaN(interval.Low), chart.OrNaN(interval.High))
	}
	steps := chart.Fit("Steps", 0, float64(max(5, len(in.Removals), len(in.Pairs))))
	c := chart.New("θ as the most influential dividends are removed", steps, chart.Fit("θ", values...), chart.Margin, 180)
	caption := "The regression is refitted after each step."
	hasBands := false
	draw := func(s chart.Series, name string, path []dropoff.Removal) {
		var points, lows, highs []chart.Point
		for i, step := range append([]dropoff.Removal{start}, path...) {
			points = append(points, chart.At(float64(i), step.Theta))
			if e := step.Estimate; e != nil && e.Low != nil {
				lows = append(lows, chart.At(float64(i), *e.Low))
				highs = append(highs, chart.At(float64(i), *e.High))
			}
		}
		if len(lows) > 1 {
			slices.Reverse(highs)
			c.Area(s, append(lows, highs...)...)
			hasBands = true
		}
		c.Line(s, points...)
		c.Key(s, name, false, true)
	}
	draw(0, "one dividend at each step", in.Removals)
	draw(1, "two at each step: one that raises θ and one that lowers it", in.Pairs)
	if hasBands {
		caption += " The shaded bands are 95% intervals, using " + covarianceWords[in.Covariance] + "."
	}
	return doc.Figure{Chart: c, Caption: caption}
}

// thetasAfterRemoval returns θ at each step of both paths, and without each firm.
func thetasAfterRemoval(in *dropoff.InfluenceResult) (thetas []float64) {
	for _, step := range slices.Concat(in.Removals, in.Pairs) {
		thetas = append(thetas, step.Theta)
	}
	for _, firm := range in.Firms {
		if firm.Theta != nil {
			thetas = append(thetas, *firm.Theta)
		}
	}
	return thetas
}

// influenceOpening gives the range of θ under every removal, and that of γ.
func influenceOpening(r *study.Result) string {
	if r.Influence == nil || thetasAfterRemoval(r.Influence) == nil {
		return ""
	}
	thetas := thetasAfterRemoval(r.Influence)
	finding := "Removing the most influential dividends, or any one firm, gives a θ of " + rangeOf(thetas...) + "."
	return prose.Joined(finding, dropoffGammaSentence(r, thetas...))
}

// driftSentence sets the path of single removals against the whole sample's interval.
func driftSentence(r *study.Result) string {
	in := r.Influence
	if len(in.Removals) == 0 {
		return ""
	}
	removed := "the most influential dividend"
	if len(in.Removals) > 1 {
		removed = fmt.Sprintf("the %d most influential dividends", len(in.Removals))
	}
	text := fmt.Sprintf("Without %s, θ is %s.", removed, words.Short(in.Removals[len(in.Removals)-1].Theta))
	if !hasReliableTheta(r.Dropoff) || r.Dropoff.Theta.Low == nil {
		return text
	}
	outside := slices.IndexFunc(in.Removals, func(step dropoff.Removal) bool { return !r.Dropoff.Theta.Covers(step.Theta) })
	if outside < 0 {
		return text + " At every step it stays within the whole sample's 95% interval."
	}
	return fmt.Sprintf("%s It leaves the whole sample's 95%% interval at step %d.", text, outside+1)
}

// firmSentence names the firm that moves θ most, and any without which there is no θ.
func firmSentence(in *dropoff.InfluenceResult) string {
	var largest, needed string
	var essential []string
	for _, firm := range in.Firms { // largest change first
		switch {
		case firm.Theta == nil:
			essential = append(essential, firm.Code)
		case largest == "":
			largest = fmt.Sprintf("Leaving out %s, the firm with the largest effect, gives a θ of %s.", firm.Code, words.Short(*firm.Theta))
		}
	}
	if essential != nil {
		needed = "There is no θ without " + strings.Join(essential, ", or without ") + "."
		largest = strings.Replace(largest, "the firm with", "the other firm with", 1)
	}
	return prose.Joined(needed, largest)
}

func influencePart(s *doc.Section, r *study.Result) {
	if r.Influence == nil {
		return
	}
	const mostRows = 10
	events, pairs, firms := InfluenceTables(r.Influence)
	s.Subheading("Influential dividends and firms")
	sayAll(s, driftSentence(r), firmSentence(r.Influence))
	s.Draw(removalChart(r.Influence))
	s.Fold("The dividends and firms that move θ most", events.First(mostRows, words.InWorkbook), firms.First(mostRows, words.InWorkbook))
	s.Attach(pairs)
}

// StabilitySection writes the chapter on periods, influence and the placebo.
func StabilitySection(s *doc.Section, r *study.Result) {
	if opening := prose.Joined(influenceOpening(r), equalitySentence(r.Dropoff)); opening != "" {
		sayAll(s, opening, measuredAs(r))
	}
	periodPart(s, r.Dropoff)
	influencePart(s, r)
	placeboPart(s, r)
}
