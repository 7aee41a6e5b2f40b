package e2e

import (
	"bytes"
	"cmp"
	"encoding/json"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/text"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/simulate"
	"example.com/gamma/internal/support/atomicfs"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// oddMarket is some evidence on which the usual sentences would be false.
type oddMarket struct {
	model        string // the example that is valued, if not the network
	name         string
	files        string  // the kinds of data that there are
	theta        float64 // 0 for 0.4
	futuresTheta float64 // 0 for the same
	estimator    regress.Estimator
	firms, years int                // 0 for 40 and 2
	change       func(*market.Data) // before any futures are priced
	study        string
	says, never  []string // anywhere in the report
}

const (
	shares   = "dividends index market-caps prices "
	national = "tax ownership "
	traded   = "futures rates "
	oddStudy = `
fit = { bootstrap = 30 }
grid = { models = [4], estimators = ["ols"], constants = ["none"], windows = [] }
periods = { by = ["year"] }
windows = { horizons = [1] }
influence = { steps = 2 }
placebo = { farthest = 12, bootstrap = 3, main_bootstrap = 3 }
valuation = { models = ["example:valuations/network.toml"] }
`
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

var (
	tests      = []string{"Null hypothesis", "the test that", "The test that", "consistent with any pair"}
	difference = []string{"the market pays less", "the market pays more"}
	noTheta    = slices.Concat(difference, []string{"the test that", "moves θ most", "value a dollar of credit"})
)

var oddMarkets = []oddMarket{
	{name: "negative θ", files: shares + national, theta: -2, says: []string{"cannot be the value of a credit"}, never: difference},
	{name: "θ above 1", files: shares + national, theta: 3, says: []string{"cannot be the value of a credit"}, never: difference},
	{name: "all fully franked", files: shares, change: franked(100), says: []string{"no γ", "All are fully franked"}, never: noTheta},
	{name: "all fully franked, with tax", files: shares + national, change: franked(100), never: noTheta},
	{name: "none franked", files: shares, change: franked(0), says: []string{"no γ", "None is franked"}, never: noTheta},
	{name: "one firm", files: shares + national, firms: 1, years: 5, never: slices.Concat(noTheta, tests)},
	{
		name:   "one firm whose franking varies",
		files:  shares + national + traded,
		firms:  1,
		years:  8,
		change: frankedByTurns,
		says:   []string{"too few to rely on"},
		never:  slices.Concat(difference, tests),
	},
	{name: "four firms", files: shares + national, firms: 4, years: 4, says: []string{"too few to rely on"}, never: slices.Concat(difference, tests)},
	{name: "one year", files: shares + national, years: 1, never: []string{"A single year has fewer", "the test that"}},
	{name: "drop-offs alone", files: shares, says: []string{"puts θ at", "F is set to 1"}, never: []string{"puts γ at", "over quarters"}},
	{name: "futures alone", files: shares + traded, change: keeping(0), says: []string{"puts θ at", "“Futures θ”", "keeps 0 of"}, never: tests},
	{name: "futures and one drop-off", files: shares + traded, change: keeping(1), says: []string{"“Futures θ”"}, never: tests},
	{name: "futures and two drop-offs", files: shares + traded + national, change: keeping(2), says: []string{"“Futures θ”"}, never: tests},
	{name: "futures and two unlike drop-offs", files: shares + traded, change: keepingUnlike, says: []string{"“Futures θ”"}, never: tests},
	{name: "futures and a fit that fails", files: shares + traded + national, change: frankedByHalf, says: []string{"no drop-off regression"}, never: noTheta},
	{name: "futures on fully franked firms", files: shares + traded, change: franked(100), says: []string{"no γ", "futures value a fully"}, never: noTheta},
	{
		name:  "futures with exclusions",
		files: shares + traded,
		study: `sample = { exclude = [{ codes = ["ZAAA", "ZAAB"], reason = "a takeover" }] }
futures = { exclude = [{ codes = ["ZAAB", "NONE"], reason = "crossings" }] }`,
		says: []string{
			"sample excludes ZAAA, but the futures", "NONE from the futures matches no trade", "ZAAB, NONE: crossings",
			"the wider interval", "Without any one firm",
		},
		never: []string{"drop-off alone", "want of an interest rate"},
	},
	{name: "tax alone", files: "tax", says: []string{"no measure of its error"}, never: []string{"sampling error", "what the market pays for credits"}},
	{name: "ownership alone", files: "ownership", says: []string{"puts θ at", "over quarters"}, never: []string{"sampling error"}},
	{name: "accounts alone", files: "franking-accounts", says: []string{"no γ", "From company accounts"}, never: noTheta},
	{
		name: "quoted figures alone",
		study: `[gamma]
quoted = [
  { id = "paid", source = "a paper", value = 0.2, se = 0.05, view = "market-value" },
  { id = "used", source = "a survey", value = 0.6, low = 0.5, high = 0.7, view = "utilisation" },
]
line = [{ theta = "paid", distribution = "full", weight = 1 }, { theta = "used", distribution = "full", weight = 3 }]`,
		says: []string{"With F set to 1", "the market pays less", "own weights"},
	},
	{
		name:  "a decision on lines that agree",
		files: shares + national + traded,
		study: `[decision]
distribution = { balance = 1, full = 1 }
theta = { dropoff-close-peers = 2, dropoff-open-peers = 1, futures = 1 }
round = 0.05
reason = "Prices decide."` + positions,
		says:  []string{"lines agree within", "Pooled, θ is", "standard error of", "higher than", "1 more position"},
		never: []string{"do not agree", "outside the interval of every"},
	},
	{
		name:         "lines that do not agree",
		files:        shares + national + traded,
		futuresTheta: -1,
		study:        positions,
		says:         []string{"do not agree", "that makes the"},
		never:        []string{"Pooled, θ", "lines agree within", "author's judgement"},
	},
	{
		name:  "a bare γ outside every interval",
		files: national,
		study: "decision = { gamma = 0.97, round = 0.05 }\nposition = [{ name = 'Alike', gamma = 0.95 }]",
		says:  []string{"outside the interval of every", "No reason is given", "That gives the same"},
		never: []string{"has no weight", "standard error of"},
	},
	{
		name:  "a decision on a line with a warning",
		files: shares + national,
		theta: 3,
		study: "decision = { distribution = 0.2, theta = 'dropoff', retained_theta = 0.1 }" + positions,
		says:  []string{"it rests on “Drop-off θ”, which has a warning", "retained credit at 0.100"},
	},
	{
		name:  "line weights, with none at an end",
		files: national,
		study: `[gamma]
line = [
  { name = "Low", theta = "redemption-balance", distribution = "dividend" },
  { name = "Middle", theta = "ownership-refined-all", distribution = "balance", weight = 3 },
  { name = "High", theta = "ownership-simple-all", distribution = "full", weight = 1 },
]`,
		says:  []string{"“Low” (which has no weight) sets the low end", "author's judgement"},
		never: []string{"“High” (which", "redemption stays"},
	},
	{
		name:  "a bare γ beside a decision at another F",
		files: national,
		study: `decision = { distribution = 1, theta = 0.5 }
position = [{ name = "Same", gamma = 0.5 }, { name = "Higher", gamma = 0.55 }]`,
		model: "determination",
		says:  []string{"valued at the model's F of", "like the decision, it would be the same"},
	},
	{
		name:  "a decision on figures that no line has",
		files: shares + national,
		study: `[gamma]
line = [{ name = "Mine", theta = "redemption-dividend", distribution = "dividend", retained_theta = 0.2 }]
quoted = [
  { id = "old", source = "A paper", value = 0.35, se = 0.1, from = 2001-07-01, to = 2010-09-30 },
  { id = "bare", source = "A speech", value = 0.4 },
]
[decision]
distribution = "full"
theta = { old = 1, bare = 1, dropoff = 1, redemption-balance = 1 }`,
		says: []string{
			"share prices in",
			"the figure quoted from A paper in September 2010",
			"July 2001 to September 2010",
			"whose age the study does not give",
			"it pairs “Redemption, balance measure” with F = 1.000",
			"was measured with another F",
		},
		never: []string{"“dropoff”"},
	},
	{
		name:      "LAD",
		files:     shares + national,
		estimator: regress.LAD,
		study:     "decision = { distribution = 0.8, theta = { dropoff-close-peers = 1, dropoff-open-peers = 1 } }",
		says:      []string{"LAD gives no joint errors"},
		never:     []string{"Sampling error alone", "Pooled, θ"},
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

// write makes a folder of the market's data, and returns it.
func (odd oddMarket) write(t *testing.T) string {
	s := simulate.Settings{
		A:     0.9,
		Theta: cmp.Or(odd.theta, 0.4),
		Firms: cmp.Or(odd.firms, 40),
		Years: cmp.Or(odd.years, 2),
		Seed:  1,
	}
	m := simulate.Market(s)
	if odd.change != nil {
		odd.change(&m)
	}
	dir := t.TempDir()
	accounts := atomicfs.Bytes("franking-accounts.csv", []byte(frankingAccounts))
	futures := s
	futures.Theta = cmp.Or(odd.futuresTheta, s.Theta)
	all := slices.Concat(simulate.Files(m, s.String()), simulate.FuturesFiles(m, futures), simulate.National())
	for _, file := range append(all, accounts) {
		if slices.Contains(strings.Fields(odd.files), strings.TrimSuffix(file.Name, ".csv")) {
			var content bytes.Buffer
			OK(t, file.Write(&content))
			Write(t, dir, file.Name, content.String())
		}
	}
	return dir
}

// prepared reads the market and its study, as --data and --study do.
func (odd oddMarket) prepared(t *testing.T) job.Study {
	given := &job.DataSource{Set: &evidence.Set{}}
	if odd.files != "" {
		given = Must(job.ReadData(t.Context(), odd.write(t), source.Options{}))
	}
	text := strings.Replace(oddStudy, "network", cmp.Or(odd.model, "network"), 1) + odd.study
	settings := Must(job.ReadStudy(Write(t, t.TempDir(), "odd.toml", text)))
	settings.Fit.Estimator = cmp.Or(odd.estimator, settings.Fit.Estimator)
	settings.Complete(nil)
	return job.Study{Settings: settings, DataSource: given}
}

// published is what a report wrote.
type published struct {
	page     string
	result   *study.Result // read back from results.json
	warnings []string      // as the command gives them
}

// publish writes the report in every format.
func publish(t *testing.T, prepared job.Study) published {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "report")
	output, err := job.Report{Study: prepared, Folder: folder}.Run(t.Context())
	OK(t, err)
	OK(t, text.Write(&bytes.Buffer{}, output.Document))
	Must(json.Marshal(output.Value))
	for _, name := range []string{"brief.docx", "report.docx", "report.xlsx"} {
		Must(os.Stat(filepath.Join(folder, name)))
	}
	p := published{page: string(Must(os.ReadFile(filepath.Join(folder, "report.html"))))}
	p.warnings = warning.Strings(output.Warnings)
	OK(t, json.Unmarshal(Must(os.ReadFile(filepath.Join(folder, "results.json"))), &p.result))
	return p
}

var (
	unread = regexp.MustCompile(`(?s)<script.*?</script>|<style.*?</style>|<svg.*?</svg>`)
	tag    = regexp.MustCompile(`<[^>]*>`)
	broken = regexp.MustCompile(`.{0,60}(NaN|\bInf\b|%!|<nil>|\b1 (dividend|event|firm|trade|contract|specification)s\b).{0,60}`)
)

func words(markup string) string {
	return html.UnescapeString(tag.ReplaceAllString(unread.ReplaceAllString(markup, ""), ""))
}

// parts returns the words of each match of the pattern's one group.
func parts(markup, pattern string) (found []string) {
	for _, match := range regexp.MustCompile(`(?s)`+pattern).FindAllStringSubmatch(markup, -1) {
		found = append(found, words(match[1]))
	}
	return found
}

func TestOddMarkets(t *testing.T) {
	t.Parallel()
	for _, odd := range oddMarkets {
		t.Run(odd.name, func(t *testing.T) {
			t.Parallel()
			p := publish(t, odd.prepared(t))
			p.checkFirstPage(t)
			said := words(strings.ReplaceAll(p.page, "</t", "|</t"))
			for _, want := range odd.says {
				if !strings.Contains(said, want) {
					t.Errorf("it does not say %q", want)
				}
			}
			for _, wrong := range odd.never {
				if strings.Contains(said, wrong) {
					t.Errorf("it says %q", wrong)
				}
			}
			for _, wrong := range broken.FindAllString(said, -1) {
				t.Errorf("it says %q", wrong)
			}
		})
	}
}

func TestAboveTheRedemptionRateIsSaidOnceAndOnlyBeyondTheInterval(t *testing.T) {
	t.Parallel()
	for se, want := range map[string]int{"0.09": 0, "0.001": 1} { // the rate is 0.424
		study := `[gamma]
quoted = [
  { id = "one", source = "s", value = 0.43, se = ` + se + `, view = "market-value" },
  { id = "two", source = "s", value = 0.44, se = ` + se + `, view = "market-value" },
]
line = [{ theta = "one", distribution = "balance" }, { theta = "two", distribution = "balance" }]`
		p := publish(t, oddMarket{files: "tax", firms: 1, study: study}.prepared(t))
		if got := strings.Count(strings.Join(p.cautions(), " "), "above the redemption rate"); got != want {
			t.Errorf("with an error of %s it is said %d times, want %d", se, got, want)
		}
	}
}
