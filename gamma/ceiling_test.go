package gamma

import "testing"

func TestTheCeilingIsTheRateOnTheSameMeasureOrElseTheFirstHighest(t *testing.T) {
	quantities := []Quantity{
		{ID: "ownership", Value: 0.9},
		{ID: "quoted", Value: 0.3, Redemption: true},
		{ID: "dividend", Value: 0.6, Redemption: true, Measure: "dividend"},
		{ID: "balance", Value: 0.4, Redemption: true, Measure: "balance"},
		{ID: "tied", Value: 0.6, Redemption: true},
	}
	for measure, want := range map[string]string{"balance": "balance", "accounts": "dividend", "": "dividend"} {
		if got := ceiling(quantities, measure); got.ID != want {
			t.Errorf("on the %q measure it is %s, want %s", measure, got.ID, want)
		}
	}
	if got := ceiling(quantities[:1], ""); got != nil {
		t.Errorf("with no redemption rate it is %+v", got)
	}
}
