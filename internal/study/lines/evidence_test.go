package lines

import (
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

func rowsByID(e *gamma.Evidence) map[string]gamma.EvidenceRow {
	rows := map[string]gamma.EvidenceRow{}
	for _, row := range e.Rows {
		rows[row.Theta.ID] = row
	}
	return rows
}

func TestEvidenceIsComparedAtTheDecisionsF(t *testing.T) {
	in := deciding(&settings.Judgement{Distribution: number(0.9), Theta: on(byID{"ours": 3, MainTheta: 1})})
	ours := quote("ours", 0.8)
	ours.View = gamma.Utilisation
	in.Settings.Gamma.Quoted = []settings.Quoted{ours}
	g, _ := combined(t, in)
	rows := rowsByID(g.Evidence)

	Near(t, "the drop-off", rows[MainTheta].Gamma, 0.9*0.4, 1e-15)
	Near(t, "its upper end", *rows[MainTheta].High, 0.9*0.6, 1e-15)
	Near(t, "its line", g.Lines[0].Gamma, 0.7*0.4, 1e-15)
	Near(t, "redemption keeps its own F", rows["redemption-balance"].Gamma, 0.7*0.45, 1e-15)
	Equal(t, "the share of a θ that has no line", rows["ours"].Share, 0.75)
	Near(t, "the main range reaches that θ", g.Evidence.Main.Utilisation.High, 0.72, 1e-15)
}

func TestADecisionIsNotOutsideTheEvidenceThatItIsMadeFrom(t *testing.T) {
	isOutside := func(method release.Method, j settings.Judgement) bool {
		in := deciding(&j)
		in.Settings.Method = method
		in.Settings.Gamma.Quoted = []settings.Quoted{quote("ours", 0.83)}
		g, _ := combined(t, in)
		return warning.Has(g.Decision.WarningDetails, warning.OutsideEvidence)
	}
	j := settings.Judgement{Distribution: number(0.9), Theta: on(byID{"ours": 1})}
	Equal(t, "as an earlier release recorded it", isOutside(release.Method3, j), true)
	Equal(t, "now", isOutside(release.Current, j), false)
	j.RoundTheta = 0.1
	j.Round = 0.05
	Equal(t, "when rounded", isOutside(release.Current, j), false)
	j.Theta = number(0.83)
	Equal(t, "with a stated θ", isOutside(release.Current, j), true)
}

func TestAWeightedThetaIsNeverACrossCheck(t *testing.T) {
	roleOfDropoff := func(d *settings.Judgement, positions ...settings.Judgement) gamma.Role {
		in := deciding(d, positions...)
		in.Settings.Gamma.CrossChecks = &[]string{MainTheta}
		g, _ := combined(t, in)
		row := rowsByID(g.Evidence)[MainTheta]
		Equal(t, "the row's role", row.Role, g.Lines[0].Role)
		Equal(t, "it has a reason", row.Reason != "", row.Role == gamma.CrossCheck)
		return row.Role
	}
	weighs := settings.Judgement{Name: "A", Distribution: number(0.8), Theta: on(byID{MainTheta: 1})}
	ignores := settings.Judgement{Distribution: number(0.8), Theta: on(byID{MainTheta: 0, "redemption-balance": 1})}
	Equal(t, "with no decision", roleOfDropoff(nil), gamma.CrossCheck)
	Equal(t, "weighted by the decision", roleOfDropoff(&weighs), gamma.Main)
	Equal(t, "weighted only by a position", roleOfDropoff(&ignores, weighs), gamma.CrossCheck)
}

func TestACrossCheckThatIsInNoLineIsWarnedOf(t *testing.T) {
	in := withTax(withFit(blank(settings.LineSettings{Theta: MainTheta, Distribution: Full})))
	for id, want := range map[string]bool{MainTheta: false, ShareFutures: false, "redemption-balance": true} {
		in.Settings.Gamma.CrossChecks = &[]string{id}
		_, gaps, _ := Combine(*in)
		Equal(t, id, warning.Has(gaps, warning.CrossCheckWithoutLine), want)
	}
}

func TestRedemptionIsShownOnceOnlyIfBothMeasuresAgree(t *testing.T) {
	row := func(measure string, f, theta, share float64) gamma.EvidenceRow {
		line := gamma.Line{
			Name:         measure,
			Distribution: gamma.Quantity{Value: f},
			Theta:        gamma.Quantity{ID: RedemptionID(measure), Value: theta},
		}
		return gamma.EvidenceRow{Estimate: gamma.Estimate{Line: line}, Share: share, Label: redemptionLabel}
	}
	merged := mergeRedemption([]gamma.EvidenceRow{row(balance, 0.7, 0.5, 0.1), row(dividend, 0.5, 0.7, 0.4)})
	Equal(t, "the rows", merged, []gamma.EvidenceRow{row(dividend, 0.5, 0.7, 0.5)})
	apart := mergeRedemption([]gamma.EvidenceRow{row(balance, 0.7, 0.5, 0), row(dividend, 0.5, 0.6, 0)})
	Equal(t, "the labels of two rows", []string{apart[0].Label, apart[1].Label}, []string{balance, dividend})
}

func TestPricesAreSaidToKeepFallingOnlyIfTheyDo(t *testing.T) {
	reason := func(atOpen, atClose float64) string {
		in := withFit(blank())
		for window, a := range map[dropoff.Window]float64{dropoff.OpenPeers: atOpen, dropoff.ClosePeers: atClose} {
			fit := dropoff.Result{Converged: true, A: &dropoff.Estimate{Value: a}}
			in.Windows = append(in.Windows, sections.WindowResult{Window: window, Result: fit})
		}
		return whyOpenIsCrossCheck(*in)
	}
	Contains(t, reason(0.72, 0.93), "have not finished falling", "0.72", "0.93")
	Equal(t, "where they rise again", strings.Contains(reason(0.93, 0.9), "falling"), false)
}

func TestTheStudysOwnPrecedentsFollowTheBuiltInOnes(t *testing.T) {
	s := settings.Default()
	builtIn := len(Must(PublishedFor(s)))
	s.Published = []settings.Precedent{
		{Study: "Ours", Quantity: "gamma", Low: number(0.5).Number, Bound: "at least"},
		{Study: "Theirs", Cash: number(0.8).Number, Franked: number(1.05).Number, TaxRate: number(0.3).Number},
	}
	own := Must(PublishedFor(s))[builtIn:]
	Equal(t, "a bound", own[0], Published{Study: "Ours", Quantity: "γ", Low: 0.5, High: 0.5, Bound: "at least", Own: true})
	Near(t, "θ from drop-offs, as in Handley §2.5", own[1].Low, 0.58, 0.005)
}
