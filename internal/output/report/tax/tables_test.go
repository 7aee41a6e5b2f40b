package tax

import (
	"strings"
	"testing"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/sections"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/utilisation"
)

func shown(row []doc.Cell) (texts []string) {
	for _, c := range row {
		texts = append(texts, c.String())
	}
	return texts
}

func TestEachShareOfOwnershipStandsUnderItsOwnName(t *testing.T) {
	var quarter utilisation.QuarterShares
	quarter.Quarter = 8100
	quarter.Listed = utilisation.Shares{Simple: new(0.1), SimpleNoGovernment: new(0.2), Refined: new(0.3), RefinedWithGovernment: new(0.4)}
	quarter.All = utilisation.Shares{Simple: new(0.5), SimpleNoGovernment: new(0.6), Refined: new(0.7), RefinedWithGovernment: new(0.8)}
	o := &sections.OwnershipResult{Quarters: []utilisation.QuarterShares{quarter}}
	table := quarterTable(o)
	for i, share := range utilisation.Ranges(o.Quarters, quarter.Quarter, quarter.Quarter) {
		Equal(t, "the heading", table.Columns[1+i], share.Measure)
		Equal(t, share.Measure, *table.Rows[0][1+i].Value, share.Mean)
	}
	Equal(t, "the columns", len(table.Columns), 11)
}

func TestAMissingFigureIsADashAndNeverZero(t *testing.T) {
	rates := utilisation.Rates{Balance: utilisation.Measure{Distributed: new(2.5e9), DistributionRate: new(0.7)}}
	table := taxTable(rates)
	Equal(t, "the balance measure", shown(table.Rows[0]), []string{"balance", "$2.5bn", "0.700", "–", "–"})
	Equal(t, "the dividend measure", shown(table.Rows[1]), []string{"dividend", "–", "–", "–", "–"})
	Equal(t, "the notes", table.Notes, nil)
}

func TestEveryClassOfInvestorHasAHeading(t *testing.T) {
	for _, series := range utilisation.AllSeries() {
		isRedeemed := strings.HasPrefix(string(series), "redeemed_")
		Equal(t, string(series), classNames[series] != "", isRedeemed)
	}
}

func TestNoChartIsDrawnOfNothing(t *testing.T) {
	var empty curve
	empty.add(2010, nil)
	Equal(t, "the figures", len(timeChart("", "", "", "", []curve{empty})), 0)
}
