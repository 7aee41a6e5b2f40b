package report

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/check"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/prose"
)

// summaryTable is the headline figures, as every format shows them.
func summaryTable(s study.Summary) *table {
	t := newTable("summary", "Summary", "Figure", "Value", "Low", "High", "Low and high are")
	none := ratio.Maybe(nil)
	if s.Events > 0 {
		t.Add(text("Events kept"), whole(s.Events), none, none, text(""))
	}
	for i, e := range []*dropoff.Estimate{s.A, s.Theta, s.ThetaOverA} {
		if e != nil {
			t.Add(text([...]string{"a", "θ", "θ/a"}[i]), ratio.Of(e.Value), ratio.Maybe(e.Low), ratio.Maybe(e.High), text("a 95% interval"))
		}
	}
	for i, r := range []*gamma.Range{s.MarketValue, s.Utilisation, s.Gamma} {
		if r != nil {
			t.Add(text([...]string{"γ, market-value view", "γ, utilisation view", "γ range"}[i]), none, ratio.Of(r.Low), ratio.Of(r.High), text(r.LowLine+"; "+r.HighLine))
		}
	}
	for _, v := range s.Valuations {
		low, high := headlineCells(v.Low), headlineCells(v.High)
		for i, name := range []string{"vanilla WACC", "before-tax WACC", v.Measure} {
			if low[i].Value != nil || high[i].Value != nil {
				t.Add(text(v.Name+": "+name), none, low[i], high[i], text("at each end of the γ range"))
			}
		}
	}
	return t
}

func headlineCells(h *valuation.Headline) []cell {
	if h == nil {
		return []cell{percent.Maybe(nil), percent.Maybe(nil), dollars.Maybe(nil)}
	}
	return []cell{percent.Maybe(h.VanillaWACC), percent.Maybe(h.BeforeTaxWACC), dollars.Of(h.Value)}
}

func span(r *gamma.Range) string {
	if low, high := ratio.Format(r.Low), ratio.Format(r.High); low != high {
		return low + " to " + high
	}
	return ratio.Format(r.Low)
}

func roundDollars(v float64) string {
	if v >= 1e7 {
		return message.NewPrinter(language.English).Sprintf("$%.1fm", v/1e6)
	}
	return dollars.Format(v)
}

// answer gives the result in plain sentences.
func answer(r *study.Result) (sentences []string) {
	for i, view := range []*gamma.Range{r.Gamma.MarketValue, r.Gamma.Utilisation} {
		if view == nil {
			continue
		}
		ends := fmt.Sprintf("“%s” sets the low end, and “%s” the high end.", view.LowLine, view.HighLine)
		if view.LowLine == view.HighLine {
			ends = fmt.Sprintf("That is from “%s”.", view.LowLine)
		}
		width := span(view)
		if view.OuterLow == nil {
			width += ", with no bound on its sampling error"
		} else if outer := span(&gamma.Range{Low: *view.OuterLow, High: *view.OuterHigh}); outer != width {
			width += " (" + outer + " with " + "each line's interval)"
		}
		sentences = append(sentences, fmt.Sprintf("If γ is %s, it is %s. %s",
			[...]string{"what the market pays for credits", "the share of credits that investors can use"}[i], width, ends))
	}
	if r.Gamma.Weighted != nil {
		sentences = append(sentences, weightedSentence(r.Gamma.Weighted))
	}
	if d := r.Dropoff; d != nil && d.Theta != nil {
		s := fmt.Sprintf("In %s ex-dividend events, a dollar of cash is priced at a = %s, and a dollar of credit at θ = %s",
			count.Format(float64(d.Events)), ratio.Format(d.A.Value), ratio.Format(d.Theta.Value))
		if d.Theta.Low != nil {
			s += fmt.Sprintf(" (95%% interval %s to %s)", ratio.Format(*d.Theta.Low), ratio.Format(*d.Theta.High))
		}
		if s += "."; r.Grid != nil && r.Grid.Theta != nil {
			s += fmt.Sprintf(" Other specifications put θ between %s and %s.", ratio.Format(r.Grid.Theta.Min), ratio.Format(r.Grid.Theta.Max))
		}
		sentences = append(sentences, s)
	}
	for _, v := range r.Summary.Valuations {
		if v.Low != nil && v.High != nil {
			sentences = append(sentences, valuationSentence(v))
		}
	}
	return sentences
}

func valuationSentence(v study.ValuationSummary) string {
	goes := func(low, high string) string {
		if low == high {
			return "is " + low
		}
		return "goes from " + low + " to " + high
	}
	s := fmt.Sprintf("In the model “%s”, across the γ range the %s %s", v.Name, v.Measure, goes(roundDollars(v.Low.Value), roundDollars(v.High.Value)))
	if v.Low.VanillaWACC != nil {
		s += fmt.Sprintf(", and the before-tax WACC %s", goes(percent.Format(*v.Low.BeforeTaxWACC), percent.Format(*v.High.BeforeTaxWACC)))
	}
	return s + "."
}

// cautions lists the warnings that bear on the answer, gravest first.
func cautions(r *study.Result) (out []string) {
	add := func(prefix string, warnings ...string) {
		for _, w := range warnings {
			if w = prose.Sentence(prefix + w); !slices.Contains(out, w) {
				out = append(out, w)
			}
		}
	}
	open := r.OpenFindings()
	var named []string
	for _, f := range open {
		if f.Subject() == "" && f.Check != check.RejectedRows {
			add("", f.Message)
		} else if f.InSample {
			named = append(named, f.Subject())
		}
	}
	if r.Dropoff != nil {
		add("in the main regression, ", r.Dropoff.Warnings...)
	}
	for _, gap := range r.Missing {
		if gap.Section == study.Gamma || gap.Section == study.Valuation && len(r.Settings.Valuation.Models) > 0 {
			add("", gap.Advice)
		}
	}
	if len(open) > 0 {
		message := fmt.Sprintf("suspected faults in the data: %d", len(open))
		if len(named) > 3 {
			named = append(named[:3], fmt.Sprintf("%d more", len(named)-3))
		}
		if named != nil {
			message += ". Those in the sample: " + strings.Join(named, ", ")
		}
		add("", message)
	}
	var warnings []string
	lines := map[string][]string{}
	for _, l := range r.Gamma.Lines {
		for _, w := range l.Warnings {
			if lines[w] == nil {
				warnings = append(warnings, w)
			}
			lines[w] = append(lines[w], "“"+l.Name+"”")
		}
	}
	for _, w := range warnings {
		add("in "+strings.Join(lines[w], " and ")+", ", w)
	}
	if tax := r.Utilisation.Tax; tax != nil {
		add("", tax.Warnings...)
	}
	if r.Sample != nil {
		add("", r.Sample.Warnings...)
	}
	return out
}

// Done is what "estimate report" prints.
func Done(r *study.Result, run Run, folder string) Output {
	t := summaryTable(r.Summary)
	warnings := cautions(r)
	closing := newTable("notes", "Warnings")
	closing.Notes = warnings
	where := newTable("notes", "Report: "+folder+"/report.html")
	where.Note("Beside it are report.xlsx, results.json and run.json, and the ledger and grid where there are any.")
	if run.ID != 0 {
		where.Note("This is run %d; \"%s\" recomputes it.", run.ID, run.Reproduce)
	}
	if run.Changes != nil {
		where.Note("Since run %d: %s", run.Previous, changeSentence(*run.Changes))
	}
	run.Changes = nil // run.json has them
	o := newOutput(struct {
		ListedRun
		Folder   string   `json:"folder"`
		Warnings []string `json:"warnings"`
	}{ListedRun{run, r.Summary}, folder, append([]string{}, warnings...)}, r.Simulation, t, closing, where)
	o.Warnings = warnings
	return o
}
