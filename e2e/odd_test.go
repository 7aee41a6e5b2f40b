package e2e

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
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

func figure(v float64) string { return fmt.Sprintf("%.3f", v) }
