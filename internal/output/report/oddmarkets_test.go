package report_test

import (
	"slices"

	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// oddMarket is some evidence on which the usual sentences would be false.
type oddMarket struct {
	name string
	scenario.Market
	first       []string // on the first page
	says, never []string // anywhere in the report
}

const (
	shares   = scenario.Shares
	national = scenario.National
	traded   = scenario.Futures
)

// franked keeps the dividends that are franked to that extent.
func franked(percent float64) func(*market.Data) {
	return func(m *market.Data) {
		m.Dividends = slices.DeleteFunc(m.Dividends, func(d market.Dividend) bool { return d.FrankingPct != percent })
	}
}

// keeping gives all but the first dividends a type of security that no drop-off takes, though futures do.
func keeping(n int) func(*market.Data) {
	return func(m *market.Data) {
		for i := n; i < len(m.Dividends); i++ {
			m.Dividends[i].SecurityType = "stapled"
		}
	}
}

// keepingUnlike keeps one dividend of the first firm, which franks fully, and one that is not franked.
func keepingUnlike(m *market.Data) {
	keeping(1)(m)
	i := slices.IndexFunc(m.Dividends, func(d market.Dividend) bool { return d.FrankingPct == 0 })
	m.Dividends[i].SecurityType = market.Ordinary
}

func frankedByHalf(m *market.Data) {
	for i := range m.Dividends {
		m.Dividends[i].FrankingPct = 50
	}
}

func frankedByTurns(m *market.Data) {
	for i := range m.Dividends {
		m.Dividends[i].FrankingPct = float64(100 * (i % 2))
	}
}

// repeatingDividends lists every dividend again, a day later.
func repeatingDividends(m *market.Data) {
	for _, d := range slices.Clone(m.Dividends) {
		if d.FrankingPct > 0 {
			d.ExDate++
			m.Dividends = append(m.Dividends, d)
		}
	}
}

func thinAndRepeated(m *market.Data) {
	frankedByTurns(m)
	repeatingDividends(m)
}

const (
	fewFirms   = "too few firms"
	impossible = "An estimate of θ is impossible."
	noGamma    = "No estimate of γ"
	noF        = "No distribution rate is available."
)

var (
	tests      = []string{"Null hypothesis", "the test that", "The test that", "consistent with any pair"}
	difference = []string{"market pays less", "market pays more"}
	noTheta    = slices.Concat(difference, []string{"the test that", "moves θ most", "value a dollar of credit"})
)

var oddMarkets = []oddMarket{
	{name: "negative θ", Market: scenario.Market{Files: shares + national, Theta: -2}, first: []string{impossible}, never: difference},
	{name: "θ above 1", Market: scenario.Market{Files: shares + national, Theta: 3}, first: []string{impossible}, never: difference},
	{
		name:   "all fully franked",
		Market: scenario.Market{Files: shares, Change: franked(100)},
		first:  []string{noGamma, "Every dividend is fully franked"},
		never:  noTheta,
	},
	{name: "all fully franked, with tax", Market: scenario.Market{Files: shares + national, Change: franked(100)}, never: noTheta},
	{
		name:   "none franked",
		Market: scenario.Market{Files: shares, Change: franked(0)},
		first:  []string{noGamma, "No dividend is franked"},
		never:  noTheta,
	},
	{name: "one firm", Market: scenario.Market{Files: shares + national, Firms: 1, Years: 5}, never: slices.Concat(noTheta, tests)},
	{
		name:   "one firm whose franking varies",
		Market: scenario.Market{Files: shares + national + traded, Firms: 1, Years: 8, Change: frankedByTurns},
		first:  []string{fewFirms},
		never:  slices.Concat(difference, tests),
	},
	{
		name:   "four firms",
		Market: scenario.Market{Files: shares + national, Firms: 4, Years: 4},
		first:  []string{fewFirms},
		never:  slices.Concat(difference, tests),
	},
	{
		name:   "repeated dividends",
		Market: scenario.Market{Files: shares + national, Change: repeatingDividends},
		first:  []string{"suspected fault"},
	},
	{
		name:   "everything that makes an answer unsafe",
		Market: scenario.Market{Files: shares, Firms: 2, Years: 8, Change: thinAndRepeated},
		first:  []string{"simulated", fewFirms, "suspected fault", noF},
	},
	{
		name:   "a decision on the accounts of two firms",
		Market: scenario.Market{Files: shares + scenario.Accounts, Study: `decision = { distribution = "accounts", theta = "dropoff" }`},
		first:  []string{"accounts of too few firms"},
		never:  []string{"and accounts are simulated"},
	},
	{
		name:   "a decision that sets F to 1 where none is measured",
		Market: scenario.Market{Files: shares, Study: `decision = { distribution = "full", theta = "dropoff" }`},
		first:  []string{noF},
	},
	{
		name: "a decision on redemption, and a position with retained credits",
		Market: scenario.Market{Files: "tax ", Study: `decision = { distribution = "balance", theta = "redemption-balance" }
position = [{ name = "Theirs", distribution = 0.7, theta = 0.5, retained_theta = 0.5 }]`},
		first: []string{"leaves out some classes of investor"},
		says:  []string{"It values a retained credit at 0.50."},
	},
	{
		name: "an undated quote beside old data",
		Market: scenario.Market{Files: "tax ", Study: `decision = { distribution = "balance", theta = "theirs" }
gamma = { quoted = [{ id = "theirs", source = "a review", value = 0.6, view = "utilisation" }] }`},
		says:  []string{"Some of the evidence is old", "age of a quoted figure is not known"},
		never: []string{"None that this answer uses"},
	},
	{name: "one year", Market: scenario.Market{Files: shares + national, Years: 1}, never: []string{"the test that"}},
	{name: "drop-offs alone", Market: scenario.Market{Files: shares}, first: []string{"θ = ", noF}, never: []string{"over quarters"}},
	{
		name:   "futures alone",
		Market: scenario.Market{Files: shares + traded, Change: keeping(0)},
		first:  []string{"θ = ", "to the 0 dividends"},
		never:  tests,
	},
	{name: "futures and one drop-off", Market: scenario.Market{Files: shares + traded, Change: keeping(1)}, never: tests},
	{name: "futures and two drop-offs", Market: scenario.Market{Files: shares + traded + national, Change: keeping(2)}, never: tests},
	{name: "futures and two unlike drop-offs", Market: scenario.Market{Files: shares + traded, Change: keepingUnlike}, never: tests},
	{
		name:   "futures and a fit that fails",
		Market: scenario.Market{Files: shares + traded + national, Change: frankedByHalf},
		first:  []string{"No regression can be fitted"},
		never:  noTheta,
	},
	{
		name:   "futures on fully franked firms",
		Market: scenario.Market{Files: shares + traded, Change: franked(100)},
		first:  []string{noGamma},
		never:  noTheta,
	},
	{
		name: "futures with exclusions",
		Market: scenario.Market{Files: shares + traded, Study: `sample = { exclude = [{ codes = ["ZAAA", "ZAAB"], reason = "a takeover" }] }
futures = { exclude = [{ codes = ["ZAAB", "NONE"], reason = "crossings" }] }`},
		says: []string{"excludes ZAAA", "NONE", "crossings"},
	},
	{name: "tax alone", Market: scenario.Market{Files: "tax"}, never: []string{"sampling error", "what the market pays"}},
	{name: "ownership alone", Market: scenario.Market{Files: "ownership"}, first: []string{"θ = "}, never: []string{"sampling error"}},
	{name: "accounts alone", Market: scenario.Market{Files: scenario.Accounts}, first: []string{noGamma, "Company accounts"}, never: noTheta},
	{
		name: "quoted figures alone",
		Market: scenario.Market{Study: `[gamma]
quoted = [
  { id = "paid", source = "a paper", value = 0.2, se = 0.05, view = "market-value" },
  { id = "used", source = "a survey", value = 0.6, low = 0.5, high = 0.7, view = "utilisation" },
]
line = [{ theta = "paid", distribution = "full", weight = 1 }, { theta = "used", distribution = "full", weight = 3 }]`},
		first: []string{"weighted mean"},
		says:  []string{"The market pays less"},
	},
	{
		name: "a decision on lines that agree",
		Market: scenario.Market{Files: shares + national + traded, Study: `[decision]
distribution = { balance = 1, full = 1 }
theta = { dropoff-close-peers = 2, dropoff-open-peers = 1, futures = 1 }
round = 0.05
in_force = 0.4
reason = "Prices decide."` + positions},
		says:  []string{"They do.", "Pooled, θ is", "standard error of", "raise revenue by"},
		never: []string{"They do not", "outside the interval of every"},
	},
	{
		name:   "lines that do not agree",
		Market: scenario.Market{Files: shares + national + traded, FuturesTheta: -1, Study: positions},
		says:   []string{"They do not.", "disagree by more than chance", "It would allow revenue of"},
		never:  []string{"Pooled, θ", "The decision is"},
	},
	{
		name: "a bare γ outside every interval",
		Market: scenario.Market{
			Files: national,
			Study: "decision = { gamma = 0.97, round = 0.05 }\nposition = [{ name = 'Alike', gamma = 0.95 }]",
		},
		first: []string{"outside the interval of every"},
		says:  []string{"leave γ unchanged, and leave revenue unchanged"},
		never: []string{"no weight", "standard error of"},
	},
	{
		name: "a decision on an impossible θ",
		Market: scenario.Market{
			Files: shares + national,
			Theta: 3,
			Study: "decision = { distribution = 0.2, theta = 'dropoff', retained_theta = 0.1 }" + positions,
		},
		first: []string{impossible, "plus retained credits"},
		says:  []string{"retained credits valued at 0.10"},
	},
	{
		name: "line weights, with none at an end",
		Market: scenario.Market{Files: national, Study: `[gamma]
line = [
  { name = "Low", theta = "redemption-balance", distribution = "dividend" },
  { name = "Middle", theta = "ownership-refined-all", distribution = "balance", weight = 3 },
  { name = "High", theta = "ownership-simple-all", distribution = "full", weight = 1 },
]`},
		first: []string{"weighted mean of the estimates below, resting on share ownership"},
		never: []string{"do not depend on F"},
	},
	{
		name: "a bare γ beside a decision at another F",
		Market: scenario.Market{Files: national, Models: []string{"determination"}, Study: `decision = { distribution = 1, theta = 0.5 }
position = [{ name = "Same", gamma = 0.5 }, { name = "Higher", gamma = 0.55 }]`},
		first: []string{"Both are stated"},
		says:  []string{"At the same rate as the decision, this γ would leave revenue unchanged"},
	},
	{
		name: "a decision on figures that no line has",
		Market: scenario.Market{Files: shares + national, Study: `[gamma]
line = [{ name = "Mine", theta = "redemption-dividend", distribution = "dividend", retained_theta = 0.2 }]
quoted = [
  { id = "old", source = "A paper", value = 0.35, se = 0.1, from = 2001-07-01, to = 2010-09-30 },
  { id = "bare", source = "A speech", value = 0.4 },
]
[decision]
distribution = "full"
theta = { old = 1, bare = 1, dropoff = 1, redemption-balance = 1 }`},
		first: []string{"quoted figures and other evidence"},
		says:  []string{"July 2001 to September 2010", "The age of a quoted figure is not known", "measured with another F"},
		never: []string{"“dropoff”"},
	},
	{
		name: "rounded rates from accounts and ownership",
		Market: scenario.Market{Files: national + scenario.Accounts, Study: `[decision]
distribution = "accounts"
theta = "ownership-refined-all"
round_distribution = 0.05
round_theta = 0.05
in_force = 0.4`},
		first: []string{"rests on company accounts; θ, their value, on share ownership."},
		says:  []string{"up from 0.40", "F is rounded from", "within the range of what investors can use"},
	},
	{
		name: "LAD",
		Market: scenario.Market{
			Files:     shares + national,
			Estimator: regress.LAD,
			Study:     "decision = { distribution = 0.8, theta = { dropoff-close-peers = 1, dropoff-open-peers = 1 } }",
		},
		says:  []string{"LAD estimator gives no covariance"},
		never: []string{"Sampling error alone", "Pooled, θ"},
	},
}

const positions = `
[[position]]
name = "Networks"
distribution = "balance"
theta = "redemption-balance"
[[position]]
name = "Consumers"
gamma = 0.585
[[position]]
name = "Owners"
distribution = 0.7
theta = 0.2
retained_theta = 0.1
[[position]]
name = "Users"
distribution = "full"
theta = { ownership-simple-all = 1, ownership-refined-all = 3 }
round = 0.1
[[position]]
name = "Late"
gamma = 0
`
