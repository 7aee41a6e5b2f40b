package prices

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/regress"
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

func accuracyCells(a *dropoff.Accuracy) (bias, rmse, coverage doc.Cell) {
	if a == nil {
		return doc.Ratio.Maybe(nil), doc.Ratio.Maybe(nil), doc.Share.Maybe(nil)
	}
	return doc.Ratio.Of(a.Bias), doc.Ratio.Of(a.RMSE), doc.Share.Maybe(a.Coverage)
}

func putAccuracy(row doc.Row, of string, a *dropoff.Accuracy) {
	bias, rmse, coverage := accuracyCells(a)
	row.Put(of+" bias", bias)
	row.Put(of+" RMSE", rmse)
	row.Put(of+" coverage", coverage)
}

// PlaceboTable starts each row with what putChoices writes of its specification.
func PlaceboTable(results []dropoff.PlaceboResult, s settings.Study, putChoices func(doc.Row, dropoff.Spec)) *doc.Table {
	t := doc.NewTable("placebo", "Placebo: days when nothing went ex")
	t.Note("%s", placeboNote(s, results))
	for _, p := range results {
		shifts := doc.Whole(p.Shifts)
		if p.Failed > 0 {
			shifts = t.Cite(shifts, fmt.Sprintf("%d shifts failed; the first because %s", p.Failed, p.Error))
		}
		row := t.NewRow()
		putChoices(row, p.Spec)
		row.Put("Shifts", shifts)
		putAccuracy(row, "θ", p.Theta)
		putAccuracy(row, "a", p.A)
	}
	return t
}

// placeboNote says what a placebo is, and how its intervals were made.
func placeboNote(s settings.Study, results []dropoff.PlaceboResult) string {
	var main string
	var others []string
	for _, p := range results {
		how := string(p.Covariance) + " errors"
		if p.Covariance == regress.Bootstrap {
			how = fmt.Sprintf("%d bootstrap draws a shift", p.Replicates)
		}
		if s.IsMain(p.Spec) {
			main = how
		} else if own := how + " for " + words.For(p.Estimator); !slices.Contains(others, own) {
			others = append(others, own)
		}
	}
	note := fmt.Sprintf("Each event is moved by %d to %d trading days, each way. The truth there is a = θ = 0. "+
		"Coverage is the share of 95%% intervals that hold zero.", s.Placebo.Nearest, s.Placebo.Farthest)
	if main != "" {
		note += " The main specification's intervals use " + main + "."
	}
	if others != nil {
		note += " Other rows use " + strings.Join(others, ", ") + "."
	}
	if s.Fit.Benchmark != dropoff.Index || s.Fit.Horizon > 0 {
		note += " The main window is " + words.Window(s.Spec()) + "."
	}
	return note
}

// StabilitySection writes the chapter on periods, influence and the placebo.
func StabilitySection(s *doc.Section, r *study.Result) {
	var figures []doc.Figure
	if r.Dropoff != nil {
		figures = yearChart(r.Dropoff)
	}
	if r.Influence != nil {
		figures = append(figures, removalChart(r.Influence))
	}
	s.Draw(append(figures, placeboChart(r)...)...)
	if r.Dropoff != nil {
		s.Show(periodTable(r.Dropoff))
	}
	if r.Influence != nil {
		events, pairs, firms := InfluenceTables(r.Influence)
		s.Show(events.First(5, words.InWorkbook), firms.First(5, words.InWorkbook))
		s.Fold("Both removal paths in full", events, pairs)
	}
	if r.Placebo != nil {
		if main := mainPlacebos(r); len(main) > 0 { // the other choices are the same in every row
			s.Show(PlaceboTable(main, r.Settings, putModel).Note("With %s.", otherChoices(main[0].Spec)))
		}
		s.Fold("The placebo in full", PlaceboTable(r.Placebo, r.Settings, PutSpec))
	}
}
