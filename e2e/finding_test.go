package e2e

import (
	"regexp"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
)

// reportOn runs a study in which investors can use 60% of credits, on a market whose θ at the open may differ.
func reportOn(t *testing.T, theta, thetaAtOpen float64, model string, windows ...dropoff.Window) (*study.Result, *document.Document) {
	s := simulate.Settings{A: 0.9, Theta: theta, Firms: 200, Years: 4, Seed: 1, OwnIndex: true}
	m := simulate.Market(s)
	set := &evidence.Set{Bars: m.Prices, Batches: []evidence.Batch{{ID: 1, Kind: evidence.Dividends}}}
	for _, d := range m.Dividends {
		set.Dividends = append(set.Dividends, evidence.Dividend{Dividend: d})
		for i, bar := range m.Prices[d.Code] {
			if bar.Date == d.ExDate {
				m.Prices[d.Code][i].Open -= (thetaAtOpen - theta) * d.Credit()
			}
		}
	}
	for _, level := range m.Index {
		set.Index = append(set.Index, evidence.Level{Level: level})
	}
	settings := Must(job.ReadStudy(Write(t, t.TempDir(), "s.toml", `
skip = ["placebo", "influence"]
fit = { bootstrap = 50 }
grid = { models = [1, 4], estimators = ["mm"], constants = ["none"] }
windows = { horizons = [1] }
valuation = { models = ["example:valuations/`+model+`.toml"] }
[gamma]
quoted = [{ id = "use", source = "a survey", value = 0.6, view = "utilisation" }]
line = [{ name = "Survey", theta = "use", distribution = "full" }, { name = "Prices", theta = "dropoff", distribution = "full" }]`)))
	settings.Grid.Windows = windows
	settings.Complete(nil)
	r := Must(study.Run(t.Context(), settings, set, study.Everything(), nil))
	return r, report.Whole(r, report.Run{})
}

func TestAFindingIsReversedWhereTheMarketIs(t *testing.T) {
	const unsettled = "share prices alone do not settle it"
	_, cheap := reportOn(t, 0.1, 0.9, "network", dropoff.ClosePeers, dropoff.OpenPeers)
	Contains(t, strings.Join(cheap.Answer, " "), "the market pays less than", "moves θ most is the window", "lowers the total allowed revenue")
	Contains(t, strings.Join(cheap.Cautions, " "), unsettled)

	r, dear := reportOn(t, 0.85, 0.85, "mckelly", dropoff.ClosePeers)
	Contains(t, strings.Join(dear.Answer, " "), "the market pays more than", "moves θ most is market adjustment", "raises the value of the firm", document.Ratio.Format(r.Dropoff.Theta.Value))
	if text := strings.Join(dear.Cautions, " "); strings.Contains(text, unsettled) {
		t.Errorf("the open agrees with the close, yet: %s", text)
	}
}

func TestNoIdentifierOrEscapeIsShown(t *testing.T) {
	_, d := reportOn(t, 0.4, 0.4, "determination", settings.AllWindows)
	shown := append(d.Answer, d.Cautions...)
	for _, s := range d.Sections {
		shown = append(shown, s.Gap)
		for _, p := range s.Parts {
			shown = append(shown, p.Paragraph)
			for _, table := range p.Tables {
				for _, row := range table.Rows {
					for _, c := range row {
						if p.Depth != document.Data {
							shown = append(append(append(shown, c.Text), table.Notes...), table.Columns...)
						}
					}
				}
			}
		}
	}
	raw := regexp.MustCompile(`[a-z]_[a-z]|\\u00|\\"|-listed\b|dropoff-|%!`)
	for _, text := range shown {
		if raw.MatchString(text) {
			t.Fatal(text)
		}
	}
}
