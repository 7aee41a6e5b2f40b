package utilisation_test

import (
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

// growingMarket is four quarters of listed equity in which every holder grows alike. From one quarter to another,
// a holder has a blank cell that hides half of its equity.
func growingMarket(blankHolder string, from, to market.Quarter) (holdings []utilisation.Holding) {
	for q := market.Quarter(8000); q < 8004; q++ {
		for holder, amount := range map[string]float64{
			"rest of world": 300, "households": 200, "pension funds": 250, "life insurance corporations": 50, "banks": 200,
		} {
			h := utilisation.Holding{Quarter: q, Listed: true, Holder: holder, Amount: amount * float64(q-7990)}
			if holder == blankHolder && q >= from && q <= to {
				h.Amount /= 2
				h.Blanks = 1
			}
			holdings = append(holdings, h)
		}
	}
	return holdings
}

func blankEffects(holdings []utilisation.Holding) map[string]utilisation.BlankEffect {
	byMeasure := map[string]utilisation.BlankEffect{}
	for _, e := range utilisation.BlankEffects(holdings, utilisation.Ranges(utilisation.Ownership(holdings), 8000, 8003)) {
		byMeasure[e.Measure] = e
	}
	return byMeasure
}

func TestBlankCellsAreSizedFromTheQuarterInWhichTheyStartOrEnd(t *testing.T) {
	const whole, halved = 500.0 / 800, 400.0 / 700
	for name, holdings := range map[string][]utilisation.Holding{
		"they start": growingMarket("households", 8002, 8003),
		"they end":   growingMarket("households", 8000, 8001),
	} {
		effect := blankEffects(holdings)["refined-listed"]
		Equal(t, name, effect.Holders, []string{"households"})
		Near(t, name, *effect.Shift, (whole-halved)/2, 1e-12)
	}
	if shift := *blankEffects(growingMarket("rest of world", 8002, 8003))["simple-listed"].Shift; shift >= 0 {
		t.Errorf("filling in foreign holdings moves the domestic share by %g", shift)
	}
	Equal(t, "blank in every quarter", blankEffects(growingMarket("households", 8000, 8003))["refined-listed"].Shift, nil)
}

func TestABlankHolderAffectsOnlyTheMeasuresThatCountIt(t *testing.T) {
	effects := blankEffects(growingMarket("banks", 8002, 8003))
	Equal(t, "the simple measure", effects["simple-listed"].Holders, []string{"banks"})
	Equal(t, "the refined measure", effects["refined-listed"].Holders, nil)
}
