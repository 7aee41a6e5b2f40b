package lines

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

type byID = map[string]notation.Rate

func number(v notation.Rate) notation.Weights { return notation.Weights{Number: &v} }

func on(weights byID) notation.Weights { return notation.Weights{ByID: weights} }

func bare(name string, v notation.Rate) settings.Judgement {
	return settings.Judgement{Name: name, Gamma: &v}
}

// deciding has a θ of 0.4 (0.2 to 0.6) from prices, a redemption rate of 0.45, and an F of 0.7 or 0.5.
func deciding(d *settings.Judgement, positions ...settings.Judgement) *Inputs {
	in := withTax(withFit(blank()))
	in.Dropoff.ThetaOverA = nil
	in.Settings.Decision = d
	in.Settings.Positions = positions
	return in
}

func combined(t *testing.T, in *Inputs) (g *gamma.Result, lacking []string) {
	t.Helper()
	g, gaps, err := Combine(*in)
	OK(t, err)
	for _, gap := range gaps {
		if gap.Code == warning.LacksFigure {
			lacking = append(lacking, gap.String())
		}
	}
	return g, lacking
}

func codes(d *gamma.Decision) (all []warning.Code) {
	for _, w := range d.WarningDetails {
		all = append(all, w.Code)
	}
	return all
}

func TestADecisionBesideItsPositions(t *testing.T) {
	theta := on(byID{MainTheta: 3, "redemption-balance": 1, ShareFutures: 0})
	g, lacking := combined(t, deciding(
		&settings.Judgement{Distribution: number(0.8), Theta: theta, Retained: 0.1, Round: 0.02, Reason: "Why."},
		settings.Judgement{Name: "A", Distribution: on(byID{balance: 1}), Theta: number(0.2)},
		bare("B", 0.5),
	))
	Equal(t, "what it lacks", lacking, nil)
	Near(t, "unrounded", g.Decision.Unrounded, 0.8*0.4125+0.2*0.1, 1e-12)
	Equal(t, "γ", g.Decision.Gamma, 0.36)
	Equal(t, "the reason", g.Decision.Reason, "Why.")
	Near(t, "a position", g.Positions[0].Gamma, 0.14, 1e-12)
	Near(t, "its break-even", g.Positions[0].BreakEven.Theta, 0.36/0.7, 1e-12)
	Equal(t, "the lines that hold it", g.Positions[0].BreakEven.Lines, []string{"Drop-off θ"})
	Equal(t, "the other", g.Positions[1].Name, "B")

	g, _ = combined(t, deciding(nil, bare("B", 0.5)))
	Equal(t, "the decision, with only a position", g.Decision, nil)
	Equal(t, "the position", g.Positions[0].Gamma, 0.5)
}

func TestAJudgementNamesTheFigureThatItLacks(t *testing.T) {
	in := deciding(
		&settings.Judgement{Distribution: number(0.8), Theta: on(byID{ShareFutures: 1})},
		settings.Judgement{Name: "A", Distribution: on(byID{accounts: 1}), Theta: number(0.2)},
		bare("B", 0.5),
	)
	in.Settings.Gamma.Distribution = on(byID{accounts: 1})
	in.Gaps = func(of ...plan.Section) []warning.Warning { return saying(fmt.Sprint("No ", of[0], ".")) }
	g, lacking := combined(t, in)
	Equal(t, "the decision", g.Decision, nil)
	Equal(t, "the positions", len(g.Positions), 1)
	Equal(t, "the gaps", len(lacking), 3)
	Contains(t, lacking[0], "the choice of distribution gives weight to accounts", string(plan.Accounts)+".")
	Contains(t, lacking[1], "the decision gives weight to futures", "No futures.")
	Contains(t, lacking[2], "the position of “A” gives weight to accounts")
}

func TestWhatADecisionIsTold(t *testing.T) {
	told := func(in *Inputs) *gamma.Decision {
		g, _ := combined(t, in)
		return g.Decision
	}
	weighing := func(f, theta byID) *Inputs {
		return deciding(&settings.Judgement{Distribution: on(f), Theta: on(theta)})
	}
	Equal(t, "inside", codes(told(deciding(new(bare("", 0.3))))), nil)
	Equal(t, "outside", codes(told(deciding(new(bare("", 0.9))))), []warning.Code{warning.OutsideEvidence})

	sound := weighing(byID{balance: 1, dividend: 0}, byID{"redemption-balance": 1, MainTheta: 0})
	sound.Dropoff.WarningDetails = saying("of the fit")
	Equal(t, "with no weight on what is warned of", codes(told(sound)), nil)
	sound.Utilisation.Tax.WarningDetails = saying("of tax")
	Equal(t, "on tax", told(sound).Warnings, []string{
		"this relies on “Redemption, balance measure”, where of tax",
	})
	mixed := weighing(byID{dividend: 1}, byID{"redemption-balance": 1})
	Contains(t, told(mixed).Warnings[0], "Redemption, balance measure", "dividend")
	fitted := weighing(byID{Full: 1}, byID{MainTheta: 1})
	fitted.Dropoff.WarningDetails = saying("of the fit")
	Contains(t, told(fitted).Warnings[0], "“Drop-off θ”", "of the fit")
	Equal(t, "the default line's own F is not held against it", strings.Contains(told(fitted).Warnings[0], "equity"), false)
	Contains(t, told(weighing(byID{balance: 1}, byID{MainTheta: 1})).Warnings[0], "listed equity")

	weighted := deciding(nil)
	weighted.Settings.Gamma.Defaults = new(false)
	weighted.Settings.Gamma.Lines = []settings.LineSettings{
		{Name: "Warned", Theta: MainTheta, Distribution: balance, Weight: 1},
		{Name: "Sound", Theta: MainTheta, Distribution: Full, Weight: 1},
		{Name: "Unweighted", Theta: MainTheta, Distribution: dividend},
	}
	Equal(t, "from lines", codes(told(weighted)), []warning.Code{warning.RestsOnWarning})
	Contains(t, told(weighted).Warnings[0], "“Warned”")
	weighted.Settings.Decision = new(bare("", 0.3))
	Equal(t, "over lines", codes(told(weighted)), []warning.Code{warning.OverruledWeights})
}

func TestEachQuotedFigureIsAChoiceOfItsOwnKind(t *testing.T) {
	in := deciding(&settings.Judgement{Distribution: on(byID{"f": 1}), Theta: on(byID{"viewless": 1})})
	in.Settings.Gamma.Distribution = number(0.9)
	in.Settings.Gamma.Quoted = []settings.Quoted{
		quote(ShareFutures, 0.3),
		{ID: "f", Value: new(notation.Rate(0.6))},
		{ID: "viewless", Value: new(notation.Rate(0.5))},
	}
	g, _ := combined(t, in)
	ids := func(figures []gamma.Quantity) (all []string) {
		for _, q := range figures {
			all = append(all, q.ID)
		}
		return all
	}
	Equal(t, "F", ids(g.Choices.Distributions), []string{balance, dividend, "cumulative", Full, "f", statedID})
	Equal(t, "θ", ids(g.Choices.Thetas), []string{MainTheta, "redemption-balance", ShareFutures, "viewless"})
	Equal(t, "F of the drop-off", g.Lines[0].Distribution.Value, 0.9)
	Equal(t, "F of redemption", g.Lines[1].Distribution.Value, 0.7)
	in.Settings.Gamma.Distribution = on(byID{dividend: 1})
	g, _ = combined(t, in)
	Equal(t, "F of the drop-off, by id", g.Lines[0].Distribution.Value, 0.5)
}

func TestWhichEstimatesAreTestedTogether(t *testing.T) {
	const closing, opening = "dropoff-close-peers", "dropoff-open-peers"
	in := deciding(nil, settings.Judgement{Name: "A", Distribution: number(1), Theta: on(byID{MainTheta: 0})})
	Equal(t, "those sampled", SampledIDs(in.Settings), []string{closing, opening, ShareFutures})
	in.Settings.Positions[0].Theta = on(byID{MainTheta: 1})
	in.Settings.Gamma.Quoted = []settings.Quoted{quote(ShareFutures, 0.3)}
	Equal(t, "with the main θ, and an id taken", SampledIDs(in.Settings), []string{MainTheta, closing, opening})

	in.Sampled = []gamma.Sampled{
		{ID: MainTheta, Theta: 0.4, Influence: map[string]float64{"A": 0.1}},
		{ID: closing, Theta: 0.2, Influence: map[string]float64{"B": 0.3}},
		{ID: opening, Theta: 0.7, Influence: map[string]float64{"C": 0.4}},
	}
	g, _ := combined(t, in)
	Equal(t, "those tested", g.Together.IDs, []string{closing, opening})
	Near(t, "Q", g.Together.Q, math.Pow(0.5/math.Hypot(0.3, 0.4), 2), 1e-12)
	in.Sampled = in.Sampled[:2]
	g, _ = combined(t, in)
	Equal(t, "with one", g.Together, nil)
}

func TestWhichJudgementsAreValid(t *testing.T) {
	with := func(f, theta notation.Weights) settings.Study {
		return deciding(new(bare("", 0.4)), settings.Judgement{Name: "A", Distribution: f, Theta: theta}).Settings
	}
	f := number(0.7)
	OK(t, Validate(with(f, on(byID{MainTheta: 1, ShareFutures: 0}))))
	Refused(t, Validate(with(f, on(byID{balance: 1}))), "the position of “A”: theta", `"balance"`)
	Refused(t, Validate(with(on(byID{MainTheta: 1}), f)), "distribution", `"dropoff"`)
	Refused(t, Validate(with(f, on(byID{MainTheta: -1}))), "the weight of dropoff is -1")
	Refused(t, Validate(with(f, on(byID{}))), "add to 0")
	Refused(t, Validate(with(f, notation.Weights{})), "give both")
	Refused(t, Validate(with(f, on(byID{"investors-simple": 1}))), "“A”", "[[utilisation.class]]")
	s := with(f, f)
	s.Gamma.Distribution = on(byID{MainTheta: 1})
	Refused(t, Validate(s), "distribution", `"dropoff"`)
}

func TestAWindowOfOwnershipBeyondTheDataWarnsItsLines(t *testing.T) {
	short := warning.New(warning.ShortOwnership)
	in := blank()
	in.Utilisation.Ownership = &sections.OwnershipResult{}
	in.Utilisation.Ownership.Ranges = []utilisation.ShareRange{{Measure: "simple-all", From: 8000, To: 8001}}
	in.Utilisation.Ownership.WarningDetails = append(saying("of a quarter"), short)
	Equal(t, "the warnings", in.Figures()["ownership-simple-all"].Warnings, []warning.Warning{short})
}

func TestRedemptionIsToldOfAnyFButItsOwn(t *testing.T) {
	isTold := func(f notation.Weights, weight notation.Rate) bool {
		theta := on(byID{"redemption-balance": weight, MainTheta: 1})
		g, _ := combined(t, deciding(&settings.Judgement{Distribution: f, Theta: theta}))
		return warning.Has(g.Decision.WarningDetails, warning.RedemptionAtOtherF)
	}
	Equal(t, "its own", isTold(on(byID{balance: 1}), 1), false)
	Equal(t, "its own, as a number", isTold(number(0.7), 1), false)
	Equal(t, "all paid out", isTold(on(byID{Full: 1}), 1), true)
	Equal(t, "with no weight", isTold(on(byID{Full: 1}), 0), false)
}

func TestEveryFigureHasAName(t *testing.T) {
	named := map[string]bool{"": true}
	for _, e := range table {
		if named[e.Name()] {
			t.Errorf("%s has no name of its own: %q", e.ID, e.Name())
		}
		named[e.Name()] = true
	}
}

func TestACountIsNotWrittenAsAYear(t *testing.T) {
	in := blank()
	Equal(t, "now", in.count(2018), "2,018")
}
