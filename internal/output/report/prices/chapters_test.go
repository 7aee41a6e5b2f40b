package prices_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// chapterText returns all that a reader sees in the chapters on prices.
func chapterText(r *study.Result) string {
	s := &doc.Section{}
	prices.DropoffSection(s, r)
	prices.GridSection(s, r)
	prices.ComparedSection(s, r)
	prices.StabilitySection(s, r)
	prices.WindowChapter(s, r)
	prices.FuturesSection(s, r, words.InWorkbook)
	s.PutToReaders()
	return strings.Join((&doc.Document{Sections: []*doc.Section{s}}).Words(), "\n")
}

func franked(percent float64) func(*market.Data) {
	return func(m *market.Data) {
		m.Dividends = slices.DeleteFunc(m.Dividends, func(d market.Dividend) bool { return d.FrankingPct != percent })
	}
}

func TestTheChaptersSayOnlyWhatHolds(t *testing.T) {
	const (
		shares       = scenario.Shares
		national     = scenario.Shares + scenario.National
		givesGamma   = "gives a γ of"
		valuesCredit = "value a dollar of credit"
		premium      = "consistent with a risk premium"
	)
	for _, c := range []struct {
		name        string
		market      scenario.Market
		says, never []string
	}{
		{
			name:   "no risk premium, and futures that price credits",
			market: scenario.Market{Files: national + scenario.Futures},
			says: []string{
				"no evidence of a risk premium", "Futures on shares " + valuesCredit, "special dividend", "only as a cross-check",
				"White SE", "The shaded bands are 95% intervals", "The value of cash, a, is",
			},
			never: []string{premium, "near zero", "default tuning", "no weight"},
		},
		{
			name:   "no distribution rate",
			market: scenario.Market{Files: shares},
			says:   []string{valuesCredit},
			never:  []string{givesGamma},
		},
		{
			name:   "θ above 1",
			market: scenario.Market{Files: national, Theta: 3},
			says:   []string{"outside 0 to 1"},
			never:  []string{givesGamma, valuesCredit},
		},
		{
			name:   "all fully franked",
			market: scenario.Market{Files: national + scenario.Futures, Change: franked(100)},
			says:   []string{"All the dividends are fully franked", "Their franking differs too little", "the whole sample gives no θ"},
			never:  []string{givesGamma, valuesCredit, "risk constant", "moves θ most"},
		},
		{
			name:   "none franked",
			market: scenario.Market{Files: national + scenario.Futures, Change: franked(0)},
			says:   []string{"None of the dividends is franked", "none of their dividends is franked"},
			never:  []string{givesGamma, valuesCredit, "The package is"},
		},
		{
			name:   "four firms",
			market: scenario.Market{Files: national, Firms: 4, Years: 4},
			says:   []string{"too few to rely on", "No test of equal θ is given, because the estimates rest on too few firms"},
			never:  []string{givesGamma, valuesCredit, premium, "by more than chance", "stays within"},
		},
		{
			name:   "FGLS",
			market: scenario.Market{Files: shares, Estimator: regress.FGLS},
			says:   []string{"FGLS estimator cannot take a risk constant", "These are by FGLS"},
			never:  []string{"under each constant"},
		},
		{
			name: "exclusions, and a decision on ownership",
			market: scenario.Market{Files: national, Study: `sample = { exclude = [{ code = "ZAAA", reason = "a takeover" }] }
decision = { distribution = 0.8, theta = "ownership-refined-all" }`},
			says: []string{"Without the study's exclusions, θ is", "a takeover", "the decision's distribution rate", "no weight"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			text := chapterText(c.market.Run(t))
			Contains(t, text, c.says...)
			for _, phrase := range c.never {
				if strings.Contains(text, phrase) {
					t.Errorf("it says %q", phrase)
				}
			}
		})
	}
}

func TestTheOpeningCarriesThetaIntoTheDecisionsGamma(t *testing.T) {
	t.Parallel()
	r := scenario.Market{Files: scenario.Shares, Study: "decision = { distribution = 0.5, theta = 'dropoff' }"}.Run(t)
	s := &doc.Section{}
	prices.DropoffSection(s, r)
	theta := r.Dropoff.Theta.Value
	Contains(t, s.Parts[0].Paragraph, fmt.Sprintf("θ = %.2f", theta), fmt.Sprintf("gives a γ of %.2f.", 0.5*theta))
	Equal(t, "it says that there is no weight", strings.Contains(s.Parts[0].Paragraph, "no weight"), false)
}
