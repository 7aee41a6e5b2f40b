// Package scenario gives tests a small simulated data folder with a quick study of it.
package scenario

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/simulate"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// Groups of files, to be joined with +.
const (
	Shares   = "dividends index market-caps prices "
	National = "tax ownership "
	Futures  = "futures rates "
	Accounts = "franking-accounts "
)

// QuickStudy makes every section small.
const QuickStudy = `
fit = { bootstrap = 30 }
grid = { models = [4], estimators = ["ols"], constants = ["none"], windows = [] }
periods = { by = ["year"] }
windows = { horizons = [1] }
influence = { steps = 2 }
placebo = { farthest = 12, bootstrap = 3, main_bootstrap = 3 }
valuation = { models = ["example:valuations/network.toml"] }
`

const accounts = `code,year,closing,distributed
ZAAA,2009-10,100,50
ZAAA,2010-11,110,60
ZAAA,2011-12,125,70
ZAAC,2009-10,20,30
ZAAC,2010-11,28,30
ZAAC,2011-12,31,35
`

// Market is a simulated market and its study. Zero values stand for the defaults.
type Market struct {
	Files        string             // the kinds of data that there are
	Theta        float64            // 0.4
	FuturesTheta float64            // the same as Theta
	Firms, Years int                // 40 and 2
	Change       func(*market.Data) // before any futures are priced
	Estimator    regress.Estimator
	Models       []string // the example models that are valued, by name: "network"
	Study        string   // TOML that follows QuickStudy
}

// Write makes a folder of the market's data, and returns it.
func (m Market) Write(t testing.TB) string {
	t.Helper()
	s := simulate.Settings{
		A:     0.9,
		Theta: cmp.Or(m.Theta, 0.4),
		Firms: cmp.Or(m.Firms, 40),
		Years: cmp.Or(m.Years, 2),
		Seed:  1,
	}
	data := simulate.Market(s)
	if m.Change != nil {
		m.Change(&data)
	}
	futures := s
	futures.Theta = cmp.Or(m.FuturesTheta, s.Theta)
	files := slices.Concat(simulate.Files(data, s.String()), simulate.FuturesFiles(data, futures), simulate.National())
	files = append(files, atomicfs.Bytes("franking-accounts.csv", []byte(accounts)))
	dir := t.TempDir()
	for _, file := range files {
		if slices.Contains(strings.Fields(m.Files), strings.TrimSuffix(file.Name, ".csv")) {
			var content bytes.Buffer
			testkit.OK(t, file.Write(&content))
			testkit.Write(t, dir, file.Name, content.String())
		}
	}
	return dir
}

// Prepare reads the market and its study, as --data and --study do.
func (m Market) Prepare(t testing.TB) job.Study {
	t.Helper()
	data := &job.DataSource{Set: &evidence.Set{}}
	if m.Files != "" {
		data = testkit.Must(job.ReadData(t.Context(), m.Write(t), source.Options{}))
	}
	text := QuickStudy
	if m.Models != nil {
		text = strings.Replace(text, "network", strings.Join(m.Models, `.toml", "example:valuations/`), 1)
	}
	settings := testkit.Must(job.ReadStudy(testkit.Write(t, t.TempDir(), "scenario.toml", text+m.Study)))
	settings.Fit.Estimator = cmp.Or(m.Estimator, settings.Fit.Estimator)
	settings.Complete(nil)
	return job.Study{Settings: settings, DataSource: data}
}

// Run computes every section of the study.
func (m Market) Run(t testing.TB) *study.Result {
	t.Helper()
	return testkit.Must(m.Prepare(t).Run(t.Context(), study.Everything()...))
}
