package study

import (
	"context"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
)

// weighFindings completes the data checks once every other section has run, since a finding reaches the result if it
// can change any estimate that the run reports. The checks run alone are weighed against the study's whole report.
func (w *work) weighFindings(ctx context.Context, wanted []plan.Section) error {
	running := w.sectionsHeld()
	trades, accounts := w.Futures, w.Utilisation.Accounts
	if w.Checks != nil && slices.Equal(wanted, []plan.Section{plan.Checks}) {
		running = slices.DeleteFunc(Everything(), func(s plan.Section) bool { return slices.Contains(w.Settings.Skip, s) })
		// A section that cannot be computed has no estimates for a finding to reach.
		accounts, _ = sections.Accounts(w.inputs, w.Settings)
		if len(w.Checks) > 0 {
			trades, _ = sections.Futures(ctx, w.inputs, w.sample, pointsOnly(w.Settings))
		}
	}
	reported := reportedBy(w.Settings, running)
	reported.Decision = w.sensitivity()
	if trades != nil {
		reported.Trades = trades.Ledger
	}
	if w.Checks != nil {
		weighed, err := sample.Weigh(ctx, w.Checks, w.inputs, w.sample, w.Settings, reported)
		if err != nil {
			return err
		}
		w.Checks = weighed
	}
	if accounts != nil {
		w.Checks = append(w.Checks, reported.Decision.WeighAccounts(accounts.Findings)...)
	}
	return nil
}

// sectionsHeld returns the sections of the result that read market data.
func (r *Result) sectionsHeld() (held plan.Running) {
	add := func(section plan.Section, isHeld bool) {
		if isHeld {
			held = append(held, section)
		}
	}
	add(plan.Fit, r.Dropoff != nil)
	add(plan.Grid, r.Grid != nil)
	add(plan.Placebo, r.Placebo != nil)
	add(plan.Windows, r.Windows != nil)
	add(plan.Compared, r.Compared != nil)
	add(plan.Futures, r.Futures != nil)
	add(plan.Gamma, r.Gamma != nil && r.Dropoff != nil)
	return held
}

// reportedBy says which days around an ex-date the running sections read, and whether against peers.
func reportedBy(s settings.Study, running plan.Running) sample.Reported {
	r := sample.Reported{
		Sample: !running.Has(plan.Futures) || running.Has(plan.Fit, plan.Grid, plan.Placebo, plan.Windows, plan.Compared),
		Grid:   running.Has(plan.Grid),
	}
	main := sample.Days{First: -s.Fit.DaysBefore, Last: s.Fit.Horizon}
	isAgainstPeers := r.Sample && s.Spec().MarketAdjust && s.Fit.Benchmark == dropoff.Peers
	linesUsePeers := running.Has(plan.Gamma) && slices.ContainsFunc(lines.Windows(s), isPeerWindow)
	gridUsesPeers := r.Grid && (s.Fit.Benchmark == dropoff.Peers || slices.ContainsFunc(s.Grid.Windows, isPeerWindow))
	if isAgainstPeers {
		r.Peers = append(r.Peers, main)
	}
	if linesUsePeers || gridUsesPeers {
		r.Peers = append(r.Peers, sample.Days{})
	}
	if running.Has(plan.Placebo) {
		r.Placebo = placeboDays(main, s.Placebo)
		if s.Fit.Benchmark == dropoff.Peers {
			r.Peers = append(r.Peers, r.Placebo...)
		}
	}
	if running.Has(plan.Windows) {
		longest := sample.Days{First: main.First, Last: slices.Max(append([]int{main.Last}, s.Windows.Horizons...))}
		r.Windows = append(r.Windows, longest)
		if !slices.Contains(s.Skip, plan.Placebo) {
			r.Placebo = placeboDays(longest, s.Placebo)
			r.Peers = append(r.Peers, r.Placebo...)
		}
	}
	if running.Has(plan.Compared) {
		const earliestStart = 5 // days before the cum day, as in sections.FiveDaysBefore
		r.Windows = append(r.Windows, sample.Days{First: -earliestStart})
	}
	r.Peers = append(r.Peers, r.Windows...)
	return r
}

func isPeerWindow(w dropoff.Window) bool {
	return w == dropoff.ClosePeers || w == dropoff.OpenPeers || w == settings.AllWindows
}

// placeboDays returns the days that a window covers as the placebo moves it earlier and later.
func placeboDays(window sample.Days, p settings.PlaceboSettings) []sample.Days {
	return []sample.Days{
		{First: window.First - p.Farthest, Last: window.Last - p.Nearest},
		{First: window.First + p.Nearest, Last: window.Last + p.Farthest},
	}
}

// sensitivity returns the slopes of the decision's γ = F·θ + (1 − F)·θr, or nil where there is no decision.
func (r *Result) sensitivity() *sample.Sensitivity {
	d := r.Decision()
	if d == nil {
		return nil
	}
	slopes := &sample.Sensitivity{Gamma: d.Unrounded, Futures: map[futures.Underlying]float64{}}
	if d.FromLines {
		total := 0.0
		for _, l := range r.Lines() {
			total += l.Weight
		}
		for _, l := range r.Lines() {
			addSlope(slopes, r.Settings, l.Theta.ID, l.Weight/total*l.Distribution.Value)
			addSlope(slopes, r.Settings, l.Distribution.ID, l.Weight/total*(l.Theta.Value-l.Retained))
		}
		return slopes
	}
	for _, theta := range d.ThetaWeights {
		addSlope(slopes, r.Settings, theta.ID, theta.Share*weightedMean(d.DistributionWeights))
	}
	for _, f := range d.DistributionWeights {
		addSlope(slopes, r.Settings, f.ID, f.Share*(weightedMean(d.ThetaWeights)-d.Retained))
	}
	return slopes
}

func weightedMean(weights []gamma.Weighting) (mean float64) {
	for _, w := range weights {
		mean += w.Share * w.Value
	}
	return mean
}

// addSlope records ∂γ/∂x for the θ or F with that id, if the data checks cover it.
func addSlope(to *sample.Sensitivity, s settings.Study, id string, slope float64) {
	switch entry := lines.Lookup(s, id); {
	case slope == 0:
	case entry.Section == plan.Accounts:
		to.Accounts += slope
	case entry.Section == plan.Futures && id == lines.IndexFutures:
		to.Futures[futures.Index] += slope
	case entry.Section == plan.Futures:
		to.Futures[futures.Share] += slope
	case entry.Family == lines.DropOff && id == "dropoff-controlled":
		to.Dropoffs = append(to.Dropoffs, sample.DropoffSlope{Spec: s.Spec(), Slope: slope})
	case entry.Family == lines.DropOff:
		spec := entry.Spec(s.Plain().Spec())
		to.Dropoffs = append(to.Dropoffs, sample.DropoffSlope{Spec: spec, IsRatio: id == "dropoff-ratio", Slope: slope})
	}
}

// Fault is an open finding, or all the open findings of one check, with what leaving out their data does to a figure.
type Fault struct {
	sample.Effect
	// Findings has one entry, unless the check's findings move the figure more together than any does alone.
	Findings []sample.Finding
}

// LargestFault returns the unaccepted finding that moves one of some figures most, and false if none moves any. With
// no figures given, it takes the headline ones: the drop-off's θ, the futures' θ, F from accounts, and the decision's γ.
func (r *Result) LargestFault(on ...sample.Figure) (Fault, bool) {
	if len(on) == 0 {
		on = []sample.Figure{sample.DropoffTheta, sample.FuturesTheta, sample.AccountsDistribution, sample.DecisionGamma}
	}
	if r.Futures != nil && r.Dropoff == nil && r.Grid == nil { // the run does not report the drop-off
		on = slices.DeleteFunc(slices.Clone(on), func(f sample.Figure) bool { return f == sample.DropoffTheta })
	}
	open := r.OpenFindings()
	var largest Fault
	for _, f := range open {
		if effect := sample.Largest(f.Effects(), on...); len(on) > 0 && effect.Shift() > largest.Shift() {
			largest = Fault{Effect: effect, Findings: []sample.Finding{f}}
		}
	}
	for _, f := range open {
		if f.Together == nil {
			continue
		}
		const noticeably = 1.05 // more than the largest alone, so that one finding is named where it explains the move
		if effect := sample.Largest(f.Together.Effects(), on...); len(on) > 0 && effect.Shift() > noticeably*largest.Shift() {
			isOther := func(other sample.Finding) bool { return other.Check != f.Check }
			largest = Fault{Effect: effect, Findings: slices.DeleteFunc(slices.Clone(open), isOther)}
		}
	}
	return largest, largest.Findings != nil
}
