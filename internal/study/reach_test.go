package study_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// plantable is a simulated market in which every third firm is stapled, and so is out of the main sample.
func plantable(t *testing.T, studyFile string) job.Study {
	t.Helper()
	prepared := scenario.Market{
		Files:     scenario.Shares + scenario.Futures,
		Firms:     30,
		Estimator: regress.OLS,
		Study:     studyFile,
		Change: func(m *market.Data) {
			for i, d := range m.Dividends {
				if d.Code[3]%3 == 0 {
					m.Dividends[i].SecurityType = "stapled"
				}
			}
		},
	}.Prepare(t)
	prepared.Settings.Fit.Bootstrap = 0
	prepared.Settings.Placebo.Bootstrap = 0
	prepared.Settings.Placebo.MainBootstrap = 0
	prepared.Settings.Futures.Estimator = regress.OLS
	return prepared
}

// copyOf returns a set whose dividends, prices, index and trades can be changed.
func copyOf(clean *evidence.Set) *evidence.Set {
	set := &evidence.Set{Batches: clean.Batches, Records: clean.Records}
	in := clean.Inputs()
	set.Bars = maps.Clone(in.Market.Prices)
	for code, bars := range set.Bars {
		set.Bars[code] = slices.Clone(bars)
	}
	set.Dividends = slices.Clone(set.Dividends)
	set.Index = slices.Clone(set.Index)
	set.Futures = slices.Clone(set.Futures)
	set.Caps = nil
	for _, c := range in.Market.Caps {
		set.Caps = append(set.Caps, evidence.MarketCap{Origin: set.Dividends[0].Origin, Cap: c})
	}
	return set
}

func repeatDividend(set *evidence.Set, d market.Dividend, _ market.Date) {
	again := set.Dividends[0]
	again.Dividend = d
	again.ExDate += 7
	set.Dividends = append(set.Dividends, again)
}

// splitShares doubles everything that is per share before a date, so that only the move on that date is wrong.
func splitShares(set *evidence.Set, d market.Dividend, on market.Date) {
	for i, bar := range set.Bars[d.Code] {
		if bar.Date < on {
			set.Bars[d.Code][i].Open *= 2
			set.Bars[d.Code][i].Close *= 2
		}
	}
	for i, other := range set.Dividends {
		if other.Code == d.Code && other.ExDate < on {
			set.Dividends[i].Cash *= 2
		}
	}
	for i, trade := range set.Futures {
		if trade.Code == d.Code && trade.Date < on {
			set.Futures[i].Price *= 2
			set.Futures[i].Strike *= 2
			set.Futures[i].Spot *= 2
		}
	}
}

func writeInCents(set *evidence.Set, d market.Dividend, _ market.Date) {
	at := slices.IndexFunc(set.Dividends, func(other evidence.Dividend) bool { return other.Dividend == d })
	set.Dividends[at].Cash *= 100
}

func mistypeExPrice(set *evidence.Set, d market.Dividend, _ market.Date) {
	for i, bar := range set.Bars[d.Code] {
		if bar.Date == d.ExDate {
			set.Bars[d.Code][i].Close *= 0.6
		}
	}
}

func loseMostPrices(set *evidence.Set, _ market.Dividend, on market.Date) {
	for code, bars := range set.Bars {
		set.Bars[code] = slices.DeleteFunc(bars, func(b market.Bar) bool { return b.Date == on && code > "ZAAC" })
	}
}

func loseIndexLevel(set *evidence.Set, _ market.Dividend, on market.Date) {
	set.Index = slices.DeleteFunc(set.Index, func(l evidence.Level) bool { return l.Date == on })
}

// estimates returns every number in the sections that estimate something, by its place in the JSON.
func estimates(r *study.Result) map[string]float64 {
	parts := map[string]any{
		"dropoff": r.Dropoff, "grid": r.Grid, "placebo": r.Placebo, "windows": r.Windows, "compared": r.Compared,
	}
	if r.Futures != nil {
		parts["futures"] = []any{r.Futures.Shares, r.Futures.Index, r.Futures.Carry}
	}
	if r.Gamma != nil {
		parts["lines"] = r.Gamma.Lines
	}
	var decoded any
	_ = json.Unmarshal(Must(json.Marshal(parts)), &decoded) // it was just encoded
	numbers := map[string]float64{}
	var walk func(place string, value any)
	walk = func(place string, value any) {
		switch v := value.(type) {
		case float64:
			numbers[place] = v
		case []any:
			for i, item := range v {
				walk(fmt.Sprintf("%s[%d]", place, i), item)
			}
		case map[string]any:
			for key, item := range v {
				walk(place+"."+key, item)
			}
		}
	}
	walk("", decoded)
	return numbers
}

// firstChange names an estimate that differs by more than rounding, or is "".
func firstChange(before, after map[string]float64) string {
	for _, place := range slices.Sorted(maps.Keys(before)) {
		if strings.Contains(place, "constants[1]") { // a constant in dollars depends on the scale that splitShares changes
			continue
		}
		if math.Abs(before[place]-after[place]) > 1e-7*(1+math.Abs(before[place])) {
			return place
		}
	}
	return ""
}

func TestAPlantedFaultThatChangesAnyEstimateReachesTheResult(t *testing.T) {
	faults := []struct {
		check datacheck.Kind
		plant func(set *evidence.Set, near market.Dividend, on market.Date)
	}{
		{datacheck.RepeatedListing, repeatDividend},
		{datacheck.LikelySplit, splitShares},
		{datacheck.LikelySplit, splitShares},
		{datacheck.CentsForDollars, writeInCents},
		{datacheck.LargeFall, mistypeExPrice},
		{datacheck.ThinDay, loseMostPrices},
		{datacheck.IndexGap, loseIndexLevel},
	}
	for i, run := range []struct {
		name    string
		section plan.Section
		change  func(*settings.Study)
		route   sample.Route // that some fault outside the main sample must take
	}{
		{"the main fit", plan.Fit, func(*settings.Study) {}, sample.ThroughVolatility},
		{"an earlier start", plan.Fit, func(s *settings.Study) { s.Fit.DaysBefore = 10 }, sample.ThroughSample},
		{"a horizon", plan.Fit, func(s *settings.Study) { s.Fit.Horizon = 10 }, sample.ThroughSample},
		{"futures", plan.Futures, func(*settings.Study) {}, sample.ThroughFutures},
		{"the placebo", plan.Placebo, func(*settings.Study) {}, sample.ThroughPlacebo},
		{"windows", plan.Windows, func(s *settings.Study) { s.Windows.Horizons = []int{10} }, sample.ThroughWindows},
		{"who is compared", plan.Compared, func(*settings.Study) {}, sample.ThroughPeers},
		{"a looser grid", plan.Grid, func(s *settings.Study) { s.Grid.SecurityTypes = [][]string{{"all"}} }, sample.ThroughGrid},
		{"the lines of evidence", plan.Gamma, func(*settings.Study) {}, sample.ThroughPeers},
	} {
		t.Run(run.name, func(t *testing.T) {
			t.Parallel()
			prepared := plantable(t, "")
			s := prepared.Settings
			s.Fit.Cov = regress.Firm
			run.change(&s)
			compute := func(set *evidence.Set) *study.Result {
				return Must(study.Run(t.Context(), s, set, []plan.Section{run.section}, nil))
			}
			clean := copyOf(prepared.DataSource.Set)
			cleanResult := compute(clean)
			OK(t, cleanResult.Require(run.section))
			before := estimates(cleanResult)
			random := rand.New(rand.NewPCG(31, uint64(i)))
			var routes []sample.Route
			for trial := range 3 * len(faults) {
				fault := faults[trial%len(faults)]
				near := clean.Dividends[random.IntN(len(clean.Dividends))].Dividend
				on := near.ExDate + market.Date(random.IntN(41)-20)
				if trial < len(faults) { // the day on which some other dividend goes ex
					on = clean.Dividends[random.IntN(len(clean.Dividends))].ExDate
				}
				for on.IsWeekend() {
					on++
				}
				set := copyOf(clean)
				fault.plant(set, near, on)
				r := compute(set)
				found := slices.DeleteFunc(slices.Clone(r.Checks), func(f sample.Finding) bool { return f.Check != fault.check })
				changed := firstChange(before, estimates(r))
				if len(found) > 0 && changed != "" && !slices.ContainsFunc(found, sample.Finding.IsOpen) {
					t.Errorf("%s changes %s, but does not reach the result", found[0].Label(), changed)
				}
				for _, f := range found {
					routes = append(routes, f.Routes...)
				}
			}
			if !slices.Contains(routes, run.route) {
				t.Errorf("no planted fault took the route %q, so the test shows nothing: %v", run.route, routes)
			}
		})
	}
}

func findingsOf(r *study.Result, kind datacheck.Kind) []sample.Finding {
	return slices.DeleteFunc(slices.Clone(r.Checks), func(f sample.Finding) bool { return f.Check != kind })
}

func dividendsOf(set *evidence.Set, code string) (own []market.Dividend) {
	for _, d := range set.Dividends {
		if d.Code == code {
			own = append(own, d.Dividend)
		}
	}
	return own
}

func TestASplitAfterTheLastExDateReachesOnlyTheRunsThatReadItsDay(t *testing.T) {
	prepared := plantable(t, "")
	set := copyOf(prepared.DataSource.Set)
	last := dividendsOf(set, "ZAAA")[3]
	splitShares(set, last, last.ExDate+7)
	reaches := func(horizon int, method release.Method) bool {
		s := prepared.Settings
		s.Fit.Horizon = horizon
		s.Method = method
		return findingsOf(Must(study.Run(t.Context(), s, set, []plan.Section{plan.Fit}, nil)), datacheck.LikelySplit)[0].Reaches
	}
	Equal(t, "on the ex-day", reaches(0, release.Current), false)
	Equal(t, "to the day before the split", reaches(4, release.Current), false)
	Equal(t, "to the day of the split", reaches(5, release.Current), true)
	Equal(t, "as the last release recorded it", reaches(5, release.Method3), false)
}

func TestRepeatedDividendsOutsideTheSampleMoveTheFuturesAndTheDecision(t *testing.T) {
	prepared := plantable(t, "[decision]\ndistribution = 0.8\ntheta = { futures = 3, dropoff = 1 }")
	set := copyOf(prepared.DataSource.Set)
	const stapled = "ZAAE"
	for _, d := range dividendsOf(set, stapled) {
		repeatDividend(set, d, 0)
	}
	run := func(s settings.Study, section plan.Section) *study.Result {
		return Must(study.Run(t.Context(), s, set, []plan.Section{section}, nil))
	}
	r := run(prepared.Settings, plan.Gamma)
	fault, isFound := r.LargestFault()
	Equal(t, "whether a fault is found", isFound, true)
	Equal(t, "the figure", fault.Figure, sample.FuturesTheta)
	Near(t, "the futures' θ", *fault.With, r.Futures.Shares.Theta.Value, 1e-9)

	// Excluding the same trades in the study must give the same figures as leaving them out.
	together := r.OpenFindings()[0].Together
	s := prepared.Settings
	for _, d := range dividendsOf(set, stapled) {
		s.Futures.Exclusions = append(s.Futures.Exclusions, settings.Exclusion{Code: stapled, ExDate: d.ExDate, Reason: "twice"})
	}
	without := run(s, plan.Gamma)
	Near(t, "θ without them", *sample.Largest(together.Effects(), sample.FuturesTheta).Without, without.Futures.Shares.Theta.Value, 1e-9)
	Near(t, "γ without them", *sample.Largest(together.Effects(), sample.DecisionGamma).Without, without.Decision().Gamma, 1e-9)
	if math.Abs(without.Decision().Gamma-r.Decision().Gamma) < 0.01 {
		t.Error("the repeats do not move γ, so the test shows nothing")
	}
	Equal(t, "the checks alone", len(run(prepared.Settings, plan.Checks).OpenFindings()), len(r.OpenFindings()))

	s = prepared.Settings
	s.Sample.Exclusions = []settings.Exclusion{{Code: stapled, Reason: "twice"}}
	if len(run(s, plan.Gamma).OpenFindings()) == 0 {
		t.Error("an exclusion from the sample accepts dividends that the futures still price")
	}
	s.Futures.Exclusions = s.Sample.Exclusions
	Equal(t, "open once excluded from both", len(run(s, plan.Gamma).OpenFindings()), 0)
}

func TestAFallThatTheRobustFitResistsIsMeasuredInTheGridsLeastSquares(t *testing.T) {
	prepared := plantable(t, "")
	s := prepared.Settings
	s.Fit.Estimator = regress.MM
	set := copyOf(prepared.DataSource.Set)
	d := dividendsOf(set, "ZAAA")[3]
	mistypeExPrice(set, d, 0)
	run := func() *study.Result {
		return Must(study.Run(t.Context(), s, set, []plan.Section{plan.Fit, plan.Grid}, nil))
	}
	r := run()
	headline, _ := r.LargestFault()
	inGrid, _ := r.LargestFault(sample.GridTheta)
	if inGrid.Shift() < 0.1 || headline.Shift() > inGrid.Shift()/5 {
		t.Fatalf("the main θ moves by %g, and the grid's by %g", headline.Shift(), inGrid.Shift())
	}
	thetaOfCell := func(r *study.Result) float64 {
		for _, cell := range r.Grid.Cells {
			if cell.Spec.String() == inGrid.Spec.String() {
				return cell.Theta.Value
			}
		}
		return math.NaN()
	}
	Near(t, "the cell with it", *inGrid.With, thetaOfCell(r), 1e-9)
	s.Sample.Exclusions = []settings.Exclusion{{Code: d.Code, ExDate: d.ExDate, Reason: "a wrong price"}}
	r = run()
	Near(t, "the cell without it", *inGrid.Without, thetaOfCell(r), 1e-9)
	Equal(t, "whether the exclusion accepts it", findingsOf(r, datacheck.LargeFall)[0].Accepted, true)
}

func TestAnExclusionAcceptsASplitOnlyIfItLeavesNoDividendThatTheSplitAffects(t *testing.T) {
	prepared := plantable(t, "")
	set := copyOf(prepared.DataSource.Set)
	set.Futures = nil
	splitShares(set, market.Dividend{Code: "ZAAA"}, market.NewDate(2010, 1, 13))
	for exclusion, wantAccepted := range map[string]bool{
		"2010-01-12..2010-01-14=the days around it": false,
		"2010-01-12..2010-06-30=one of its events":  false,
		"2010-01-12..2011-06-30=all of its events":  true,
		"ZAAA=the firm":     true,
		"ZAAB=another firm": false,
	} {
		s := prepared.Settings
		s.Sample.Exclusions = []settings.Exclusion{Must(settings.ParseExclusion(exclusion))}
		f := findingsOf(Must(study.Run(t.Context(), s, set, []plan.Section{plan.Checks}, nil)), datacheck.LikelySplit)[0]
		Equal(t, exclusion, f.Accepted, wantAccepted)
	}
}

func TestTheFirmsThatACheckNamesAreLeftOutTogether(t *testing.T) {
	restated := []string{"ZAAA", "ZAAB", "ZAAC", "ZAAD", "ZAAE", "ZAAF", "ZAAG", "ZAAH"}
	prepared := scenario.Market{Files: scenario.Shares, Change: func(m *market.Data) {
		for _, code := range restated {
			for i := range m.Prices[code] {
				m.Prices[code][i].Open /= 3
				m.Prices[code][i].Close /= 3
			}
		}
	}}.Prepare(t)
	r := Must(prepared.Run(t.Context(), plan.Fit))
	found := findingsOf(r, datacheck.RestatedPrices)
	together := found[0].Together
	Equal(t, "firms", together.Firms, len(restated))
	Near(t, "θ with them", *together.Theta, r.Dropoff.Theta.Value, 1e-6)

	exclusion := Must(settings.ParseExclusion(strings.Join(restated, ",") + "=restated"))
	prepared.Settings.Sample.Exclusions = []settings.Exclusion{exclusion}
	after := Must(prepared.Run(t.Context(), plan.Fit, plan.Gamma))
	Near(t, "θ without them", *together.ThetaWithoutFirms, after.Dropoff.Theta.Value, 1e-6)
	Equal(t, "their events", together.FirmEvents, r.Dropoff.Events-after.Dropoff.Events)
	Equal(t, "open once excluded, though they are still peers", len(after.OpenFindings()), 0)
	if math.Abs(after.Dropoff.Theta.Value-*together.Theta) < 0.02 {
		t.Error("the restatement does not move θ, so the test shows nothing")
	}
}

func TestAMistypedBalanceReachesTheDecisionUnlessItsFirmOrYearIsLeftOut(t *testing.T) {
	const accounts = `code,year,opening,closing,distributed
AAA,2018-19,1000,1100,400
AAA,2019-20,1100,1200,400
AAA,2020-21,1200,13000,400
BBB,2018-19,500,550,450
BBB,2019-20,550,600,450
BBB,2020-21,600,650,450
`
	run := func(choices string) *study.Result {
		m := scenario.Market{Files: scenario.National, Study: choices + "\n[decision]\ndistribution = 'accounts'\ntheta = 0.6"}
		prepared := m.Prepare(t)
		dir := m.Write(t)
		Write(t, dir, "franking-accounts.csv", accounts)
		prepared.DataSource = Must(job.ReadData(t.Context(), dir, source.Options{}))
		return Must(prepared.Run(t.Context(), plan.Gamma))
	}
	r := run("")
	fault, _ := r.LargestFault()
	Equal(t, "the finding", fault.Findings[0].Label(), "account_outlier AAA 2021-06-30")
	Equal(t, "the figure", fault.Figure, sample.AccountsDistribution)
	Near(t, "F without the firm", *fault.Without, 0.9, 1e-12)
	onGamma, _ := r.LargestFault(sample.DecisionGamma)
	Near(t, "γ without the firm", *onGamma.Without, 0.54, 1e-12)
	Refused(t, job.Strict(r), "account_outlier AAA")
	for _, choices := range []string{
		"[utilisation]\naccounts_to = '2019-20'",
		"[[utilisation.exclude]]\ncode = 'AAA'\nreason = 'mistyped'",
		"[checks]\naccept = ['account_outlier AAA']",
	} {
		r := run(choices)
		Equal(t, choices, len(r.Checks), 1)
		OK(t, job.Strict(r))
	}
}
