package datacheck_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/simulate"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func simulated(firms int, seed uint64) market.Data {
	s := simulate.Default()
	s.Firms, s.Years, s.Seed = firms, 4, seed
	return simulate.Market(s)
}

func findings(m market.Data) (lines []string) {
	for _, f := range datacheck.Run(evidence.Inputs{Market: m}, nil, release.Current) {
		lines = append(lines, fmt.Sprint(f.Check, " ", f.Subject(), " ", f.Message))
	}
	return lines
}

func TestACleanMarketRaisesNothing(t *testing.T) {
	for seed := range uint64(24) {
		if got := findings(simulated([]int{5, 25, 60, 150}[seed%4], seed)); got != nil {
			t.Errorf("seed %d: %q", seed, got)
		}
	}
}

func eachBar(m *market.Data, change func(code string, b *market.Bar)) {
	for code, bars := range m.Prices {
		for i := range bars {
			change(code, &bars[i])
		}
		slices.SortFunc(bars, func(a, b market.Bar) int { return int(a.Date - b.Date) })
		m.Prices[code] = slices.CompactFunc(bars, func(a, b market.Bar) bool { return a.Date == b.Date })
	}
}

func scaleFrom(m *market.Data, code string, from market.Date, factor float64) {
	for i, b := range m.Prices[code] {
		if b.Date >= from {
			m.Prices[code][i].Close = math.Round(100*b.Close*factor) / 100
		}
	}
}

// adjust scales the prices before each ex-date in a period, as vendors do.
func adjust(m *market.Data, applies func(market.Date) bool) {
	for _, d := range m.Dividends {
		bars := m.Prices[d.Code]
		if ex := slices.IndexFunc(bars, func(b market.Bar) bool { return b.Date >= d.ExDate }); ex > 0 && applies(d.ExDate) {
			factor := 1 - d.Cash/bars[ex-1].Close
			for i := range bars[:ex] {
				bars[i].Close *= factor
			}
		}
	}
}

func TestEachPlantedFaultIsFound(t *testing.T) {
	always := func(market.Date) bool { return true }
	early := func(applies func(market.Date) bool) func(*market.Data) {
		return func(m *market.Data) {
			eachBar(m, func(_ string, b *market.Bar) {
				if applies(b.Date) {
					b.Date--
				}
			})
		}
	}
	day, event := market.NewDate(2011, 5, 11), simulated(150, 1).Dividends[2]
	named := event.Code + " " + event.ExDate.String()
	for _, c := range []struct {
		plant func(*market.Data)
		want  string
		alone bool // it must be the only finding
	}{
		{func(m *market.Data) { adjust(m, always) }, "adjusted_prices  prices look already adjusted for dividends:", true},
		{func(m *market.Data) { adjust(m, func(d market.Date) bool { return d.IncomeYear() == 2011 }) }, "adjusted for dividends in 2011-12", true},
		{early(always), "misdated_prices  prices look dated a day early:", false},
		{early(always), "weekend_bars", false},
		{early(func(d market.Date) bool { return d.Time().In(evidence.SydneyTime()).IsDST() }), "a day early in daylight saving only", false},
		{func(m *market.Data) { eachBar(m, func(_ string, b *market.Bar) { b.Date++ }) }, "a day late", false},
		{func(m *market.Data) {
			for i := range m.Dividends {
				m.Dividends[i].Cash *= 100
			}
		}, "dividends look to be in cents", true},
		{func(m *market.Data) { eachBar(m, func(_ string, b *market.Bar) { b.Close *= 100 }) }, "prices look to be in cents", true},
		{func(m *market.Data) { m.Dividends[2].Cash *= 100 }, "cents_for_dollars " + named, true},
		{func(m *market.Data) { scaleFrom(m, event.Code, 0, 100) }, "cents_for_dollars " + event.Code + " its median", false},
		{func(m *market.Data) { scaleFrom(m, event.Code, day, 100) }, "cents_for_dollars " + event.Code + " 2011-05-11", false},
		{func(m *market.Data) { scaleFrom(m, event.Code, day, 0.5) }, "likely_split " + event.Code + " 2011-05-11", true},
		{func(m *market.Data) { scaleFrom(m, event.Code, event.ExDate, 0.65) }, "large_fall " + named, true},
		{func(m *market.Data) { again := event; again.ExDate++; m.Dividends = append(m.Dividends, again) }, "repeated_dividend " + named, true},
		{func(m *market.Data) {
			eachBar(m, func(code string, b *market.Bar) { b.Traded = b.Date != day || code < "ZAAK" })
		}, "thin_day 2011-05-11", true},
		{func(m *market.Data) {
			eachBar(m, func(_ string, b *market.Bar) { b.Traded = b.Date < day || b.Date > day+40 })
		}, "no securities have a price from then until 2011-06-20", true},
		{func(m *market.Data) {
			m.Index = slices.DeleteFunc(m.Index, func(l market.Level) bool { return l.Date == day })
		}, "index_gap 2011-05-11", true},
	} {
		m := simulated(150, 1)
		c.plant(&m)
		got := findings(m)
		if Contains(t, strings.Join(got, "\n"), c.want); c.alone && len(got) != 1 {
			t.Errorf("%s: %d findings: %.500q", c.want, len(got), got)
		}
	}
}

func TestAListedSplitIsNoFinding(t *testing.T) {
	m, day := simulated(60, 1), market.NewDate(2011, 5, 11)
	scaleFrom(&m, "ZAAA", day, 0.5)
	m.CapitalChanges = []market.Notice{{Code: "ZAAA", Date: day}}
	if got := findings(m); got != nil {
		t.Errorf("%q", got)
	}
}

// restate changes the closes of some firms, with no rounding, and returns their codes.
func restate(m *market.Data, change func(code string, bars []market.Bar)) []string {
	codes := []string{"ZAAC", "ZABD", "ZACQ"}
	for _, code := range codes {
		change(code, m.Prices[code])
	}
	return codes
}

func TestAFirmsOwnFaultNamesTheFirm(t *testing.T) {
	scale := func(factor float64) func(*market.Data) func(string, []market.Bar) {
		return func(*market.Data) func(string, []market.Bar) {
			return func(_ string, bars []market.Bar) {
				for i := range bars {
					bars[i].Close *= factor
				}
			}
		}
	}
	adjusted := func(m *market.Data) func(string, []market.Bar) {
		return func(code string, bars []market.Bar) {
			own := market.Data{Prices: map[string][]market.Bar{code: bars}}
			own.Dividends = slices.DeleteFunc(slices.Clone(m.Dividends), func(d market.Dividend) bool { return d.Code != code })
			adjust(&own, func(market.Date) bool { return true })
		}
	}
	for name, fault := range map[string]func(*market.Data) func(string, []market.Bar){
		"adjusted": adjusted, "3-for-1": scale(1.0 / 3), "4-for-1": scale(0.25), "1-for-5": scale(5),
	} {
		m := simulated(150, 2)
		codes := restate(&m, fault(&m))
		var named []string
		for _, f := range datacheck.Run(evidence.Inputs{Market: m}, nil, release.Current) {
			if f.Check == datacheck.RestatedPrices {
				named = append(named, f.Code)
			}
		}
		if !slices.Equal(named, codes) {
			t.Errorf("%s: names %v, want %v", name, named, codes)
		}
	}
}

func TestPaddedAndSparseDataAreFound(t *testing.T) {
	m := simulated(150, 2)
	for code, bars := range m.Prices {
		var padded []market.Bar
		for day, level := range m.Index[1:] {
			if at, traded := slices.BinarySearchFunc(bars, level.Date, func(b market.Bar, d market.Date) int { return int(b.Date - d) }); traded && (code > "ZAAE" || day%4 == 0) {
				padded = append(padded, bars[at])
			} else if padded != nil {
				last := padded[len(padded)-1].Close
				padded = append(padded, market.Bar{Date: level.Date, Traded: true, Open: last, Close: last})
			}
		}
		m.Prices[code] = padded
	}
	Contains(t, strings.Join(findings(m), "\n"), "padded_prices ZAAA")

	for _, spacing := range []market.Date{2, 7, 14} {
		m = simulated(60, 2)
		m.Index = slices.DeleteFunc(m.Index, func(l market.Level) bool { return l.Date%spacing != m.Dividends[0].ExDate%spacing })
		for code, bars := range m.Prices {
			m.Prices[code] = slices.DeleteFunc(bars, func(b market.Bar) bool { return b.Date%spacing != m.Dividends[0].ExDate%spacing })
		}
		Contains(t, strings.Join(findings(m), "\n"), "not_daily")
	}
}
