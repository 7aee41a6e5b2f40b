package datacheck_test

import (
	"math"
	"slices"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/datacheck"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

// touched returns the dividends that the findings of one kind affect.
func touched(m market.Data, kind datacheck.Kind, method release.Method) []dropoff.Event {
	panel := dropoff.NewPanel(m)
	found := datacheck.Run(evidence.Inputs{Market: m}, panel, method)
	return slices.DeleteFunc(panel.Ledger(dropoff.Rules{}).Events, func(e dropoff.Event) bool {
		return !slices.ContainsFunc(found, func(f datacheck.Finding) bool { return f.Check == kind && f.Affects(e) })
	})
}

func TestAFindingTouchesOnlyWhatItCanChange(t *testing.T) {
	dividends := simulated(60, 1).Dividends
	monday := dividends[slices.IndexFunc(dividends, func(d market.Dividend) bool {
		return d.Code > "ZAAK" && (d.ExDate - 1).IsWeekend()
	})]
	inSummer := func(d market.Date) bool { return d.Time().In(evidence.SydneyTime()).IsDST() }
	for kind, c := range map[datacheck.Kind]struct {
		plant func(*market.Data)
		may   func(dropoff.Event) bool
	}{
		datacheck.WeekendBars: {
			plant: func(m *market.Data) {
				saturday := market.Bar{Date: monday.ExDate - 2, Close: m.Prices[monday.Code][0].Close}
				m.Prices[monday.Code] = append(m.Prices[monday.Code], saturday)
				eachBar(m, func(string, *market.Bar) {})
			},
			may: func(e dropoff.Event) bool { return e.Code == monday.Code && e.ExDate == monday.ExDate },
		},
		datacheck.MisdatedPrices: {
			plant: func(m *market.Data) {
				*m = simulated(150, 1)
				eachBar(m, func(_ string, b *market.Bar) {
					if inSummer(b.Date) {
						b.Date--
					}
				})
			},
			may: func(e dropoff.Event) bool { return inSummer(e.ExDate) },
		},
		datacheck.ThinDay: {
			plant: func(m *market.Data) {
				m.Dividends = append(m.Dividends, market.Dividend{Code: "ZAAA", ExDate: monday.ExDate, Cash: 0.01})
				eachBar(m, func(code string, b *market.Bar) { b.Traded = b.Date != monday.ExDate || code < "ZAAK" })
			},
			may: func(e dropoff.Event) bool { return !(e.CumPrice > 0 && e.ExPrice > 0) },
		},
		datacheck.NotDaily: {
			plant: func(m *market.Data) {
				isLost := func(d market.Date) bool { return d%2 == 0 && (d.IncomeYear() == 2009 || d.IncomeYear() == 2011) }
				m.Index = slices.DeleteFunc(m.Index, func(l market.Level) bool { return isLost(l.Date) })
				for code, bars := range m.Prices {
					m.Prices[code] = slices.DeleteFunc(bars, func(b market.Bar) bool { return isLost(b.Date) })
				}
			},
			may: func(e dropoff.Event) bool { return e.ExDate.IncomeYear() != 2010 },
		},
	} {
		m := simulated(60, 1)
		c.plant(&m)
		cannot := func(e dropoff.Event) bool { return !c.may(e) }
		if now := touched(m, kind, release.Current); len(now) == 0 || slices.ContainsFunc(now, cannot) {
			t.Errorf("%s touches %d events", kind, len(now))
		}
		if !slices.ContainsFunc(touched(m, kind, release.Method2), cannot) {
			t.Errorf("%s no longer touches what it did under the earlier method", kind)
		}
	}
}

func TestASplitAcrossADayWithNoTradeIsInNoVolatility(t *testing.T) {
	m := simulated(60, 1)
	day := market.NewDate(2011, 5, 11)
	scaleFrom(&m, "ZAAA", day, 0.5)
	if len(touched(m, datacheck.LikelySplit, release.Current)) == 0 {
		t.Error("a split between two days' trades touches nothing")
	}
	m.Prices["ZAAA"] = slices.DeleteFunc(m.Prices["ZAAA"], func(b market.Bar) bool { return b.Date == day })
	Equal(t, "events", len(touched(m, datacheck.LikelySplit, release.Current)), 0)
}

func namedAsOffSteps(m market.Data, method release.Method) (codes []string) {
	for _, f := range datacheck.Run(evidence.Inputs{Market: m}, nil, method) {
		if f.Check == datacheck.RestatedPrices && f.From != 0 {
			codes = append(codes, f.Code)
		}
	}
	return codes
}

func TestPriceStepsAreJudgedAgainstTheOtherFirmsOfTheTime(t *testing.T) {
	// For two years, up to 40% of a firm's closes have a third decimal.
	loose := func() market.Data {
		m := simulated(60, 2)
		for code, bars := range m.Prices {
			for i, bar := range bars {
				if bar.Date.IncomeYear() < 2011 && i%20 < int(code[3])%9 {
					bars[i].Close = math.Round(1000*bar.Close+float64(1+i%4)) / 1000
				}
			}
		}
		return m
	}
	Equal(t, "named", namedAsOffSteps(loose(), release.Current), nil)
	if namedAsOffSteps(loose(), release.Method2) == nil {
		t.Error("the earlier method names nobody")
	}
	for _, factor := range []float64{2, 3, 10} {
		for _, last := range []string{"ZAAC", "ZABP"} { // 3 of the 60, and 42
			m := loose()
			var want []string
			eachBar(&m, func(code string, b *market.Bar) {
				if code <= last {
					b.Close /= factor
					want = append(want, code)
				}
			})
			slices.Sort(want)
			want = slices.Compact(want)
			got := namedAsOffSteps(m, release.Current)
			// Halving leaves a price that is then under $2 on its steps.
			if 10*len(got) < 6*len(want) || factor > 2 && len(got) != len(want) || slices.Max(got) > last {
				t.Errorf("%g-for-1 of %d firms: names %v", factor, len(want), got)
			}
		}
	}
}
