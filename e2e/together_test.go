package e2e

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

func TestTheFirmsThatACheckNamesAreLeftOutTogether(t *testing.T) {
	t.Parallel()
	restated := []string{"ZAAA", "ZAAB", "ZAAC", "ZAAD", "ZAAE", "ZAAF", "ZAAG", "ZAAH"}
	prepared := oddMarket{files: shares, change: func(m *market.Data) {
		for _, code := range restated {
			for i := range m.Prices[code] {
				m.Prices[code][i].Open /= 3
				m.Prices[code][i].Close /= 3
			}
		}
	}}.prepared(t)
	isRestated := func(f sample.Finding) bool { return f.Check == datacheck.RestatedPrices && f.IsOpen() }
	r := Must(prepared.Run(t.Context(), plan.Fit))
	found := slices.DeleteFunc(slices.Clone(r.Checks), func(f sample.Finding) bool { return !isRestated(f) })
	Equal(t, "findings", len(found), len(restated))
	together := found[0].Together
	Equal(t, "firms", together.Firms, len(restated))
	Near(t, "θ with them", *together.Theta, r.Dropoff.Theta.Value, 1e-6)

	for _, code := range restated {
		exclusion := Must(settings.ParseExclusion(code + "=restated"))
		prepared.Settings.Sample.Exclusions = append(prepared.Settings.Sample.Exclusions, exclusion)
	}
	without := Must(prepared.Run(t.Context(), plan.Fit)).Dropoff
	Near(t, "θ without them", *together.ThetaWithoutFirms, without.Theta.Value, 1e-6)
	Equal(t, "their events", together.FirmEvents, r.Dropoff.Events-without.Events)
	if math.Abs(without.Theta.Value-*together.Theta) < 0.02 {
		t.Error("the restatement does not move θ, so the test shows nothing")
	}
	clause := "without the 8 firms that this check names, θ is " + figure(without.Theta.Value)
	Contains(t, strings.Join(warning.Strings(report.Events(r).Warnings), "\n"), clause)
}

func TestChecksWithNoDividendsLeadWithThatAndCountTheRest(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	var prices strings.Builder
	prices.WriteString("code,date,close\n")
	for _, first := range "ABCDEFGH" {
		for _, second := range "ABCDEFGH" {
			code := "Z" + string(first) + string(second)
			prices.WriteString(code + ",2012-08-20,10\n" + code + ",2012-08-21,5\n")
		}
	}
	u.run("ingest prices", Write(u, u.dir, "prices.csv", prices.String()))
	lines := strings.Split(u.run("ingest check"), "\n")
	Contains(t, lines[0], "No dividends")
	if len(lines) > 15 {
		t.Errorf("it prints %d lines", len(lines))
	}
	Equal(t, "findings", len(decode[struct{ Findings []sample.Finding }](u, "ingest check").Findings), 64)
}
