package utilisation_test

import (
	"math"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/utilisation"
)

func TestEachClassUsesWhatItsTaxAllows(t *testing.T) {
	for _, c := range []struct {
		class          utilisation.Class
		usable, factor float64
	}{
		{class: utilisation.Class{Name: "top rate", TaxRate: 0.47}, usable: 1, factor: 1},
		{class: utilisation.Class{Name: "fund", TaxRate: 0.15}, usable: 0.5, factor: 0.35 / 0.85},
		{class: utilisation.Class{Name: "exempt"}},
		{class: utilisation.Class{Name: "all used", TaxRate: 0.15, Usable: new(1.0)}, usable: 1, factor: 1},
		{class: utilisation.Class{Name: "none used", TaxRate: 0.2, Usable: new(0.0)}, factor: -0.25},
		{class: utilisation.Class{Name: "treaty", TaxRate: 0.2, Usable: new(0.1), Offshore: true}, usable: 0.1, factor: 0.1},
	} {
		c.class.Credits = 5
		classes := []utilisation.Class{c.class}
		before := asJSON(classes)
		r := Must(utilisation.Aggregate(classes, 0.3, true))
		Near(t, c.class.Name+", simple", r.Simple, c.usable, 1e-12)
		Near(t, c.class.Name+", wealth-weighted", r.WealthWeighted, c.usable, 1e-12)
		Near(t, c.class.Name+", Monkhouse", r.Market, c.factor, 1e-12)
		if (len(r.Warnings) > 0) != (c.factor < 0) || asJSON(classes) != before {
			t.Errorf("%s has warnings %q, and is now %s", c.class.Name, r.Warnings, asJSON(classes))
		}
	}
}

func TestBadClassesAreRefusedByName(t *testing.T) {
	good := utilisation.Class{Name: "good", Holdings: 1}
	for want, classes := range map[string][]utilisation.Class{
		"holdings or credits must be above zero": {{}, {Holdings: -1, Credits: 2}, {Holdings: 2, Credits: -1}, {Holdings: math.Inf(1)}},
		"the same of holdings and credits":       {{Credits: 1}, {Holdings: 1, Credits: 1}},
		"tax_rate is":                            {{Holdings: 1, TaxRate: 1}, {Holdings: 1, TaxRate: -0.1}},
		"usable is":                              {{Holdings: 1, Usable: new(1.1)}, {Holdings: 1, Usable: new(-0.1)}},
		"risk_aversion":                          {{Holdings: 1, RiskAversion: -1}, {Holdings: 1, RiskAversion: math.Inf(1)}},
		"cannot claim refunds":                   {{Holdings: 1, Offshore: true, Refundable: true}},
	} {
		for _, bad := range classes {
			bad.Name = "bad"
			_, err := utilisation.Aggregate([]utilisation.Class{good, bad}, 0.3, true)
			Refused(t, err, `class "bad"`, want)
		}
	}
	for _, rate := range []float64{0, 1} {
		_, err := utilisation.Aggregate([]utilisation.Class{good}, rate, true)
		Refused(t, err, "between 0 and 1")
	}
	_, err := utilisation.Aggregate(nil, 0.3, true)
	Refused(t, err, "at least one class")
}
