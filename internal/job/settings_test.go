package job_test

import (
	"bytes"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
)

func read(t *testing.T, content string) (settings.Study, error) {
	return job.ReadStudy(Write(t, t.TempDir(), "s.toml", content))
}

func TestDatesAreReadBareOrQuoted(t *testing.T) {
	s := Must(read(t, "\ufeff[sample]\r\nfrom = 2010-07-01\r\nto = \"2013-06-30\"\r\nexclude = [{code = 'CBA', ex_date = 2012-08-20, reason = 'x'}]\r\n[utilisation]\r\nfrom = '2003-04'"))
	if s.Sample.From != market.NewDate(2010, 7, 1) || s.Sample.To != market.NewDate(2013, 6, 30) || s.Sample.Exclusions[0].ExDate != market.NewDate(2012, 8, 20) || s.Utilisation.From != 2003 {
		t.Errorf("%+v %+v", s.Sample, s.Utilisation)
	}
}

func TestImpossibleStudiesAreRefused(t *testing.T) {
	const quoted = "[[gamma.quoted]]\nid = 'q'\nsource = 's'\nvalue = 0.3\n"
	const line = "[[gamma.line]]\ntheta = 'q'\ndistribution = 'full'\n"
	for content, want := range map[string]string{
		"":                                 "empty",
		"[sample]\nfrom = 2010":            "line 2",
		"[utilisation]\nfrom = 2003":       "2003-04",
		"[sample]\nmax_yield = nan":        "(max_yield = nan)",
		"[sample]\nmax_yield = 10":         "max_yield is 10",
		"estimator = 'ols'":                `did you mean "fit.estimator"`,
		"[grid]\nmodels = []":              "at least one",
		"[checks]\naccept = ['thin_days']": `did you mean "thin_day"`,
		"[[sample.exclude]]\ncode = 'CBA'\nex_date = 2012-08-20":            "a reason",
		"[valuation]\nmodels = ['absent.toml']":                             "absent.toml",
		"[[gamma.line]]\ntheta = 'drop-off'\ndistribution = 'full'":         `did you mean "dropoff"`,
		"[[gamma.line]]\ntheta = 'investors-simple'\ndistribution = 'full'": "utilisation.class",
		quoted:        "in no [[gamma.line]]",
		quoted + line: "market-value or utilisation",
		quoted + "view = 'utilisation'\nlow = 0.4\nhigh = 0.5\n" + line: "either side",
	} {
		_, err := read(t, content)
		Refused(t, err, want)
	}
}

func run(t *testing.T, content string) *study.Result {
	s := Must(read(t, content))
	s.Complete(nil)
	return Must(study.Run(t.Context(), s, &evidence.Set{}, study.Everything(), nil))
}

const twoQuotes = `[gamma]
quoted = [{ id = "low", source = "s", value = -0.1, view = "market-value" }, { id = "high", source = "s", value = 0.5, view = "utilisation" }]
line = [{ theta = "low", distribution = "full" }, { theta = "high", distribution = "full" }]`

func TestAnEndOutsideZeroToOneIsNeitherClippedNorValued(t *testing.T) {
	r := run(t, twoQuotes)
	Near(t, "the low end", r.Gamma.Overall.Low, -0.1, 0)
	Contains(t, r.Why(plan.Valuation), "-0.100", "outside 0 to 1")
	if v := r.Summary.Valuations[0]; v.Low != nil || v.High.Gamma != 0.5 {
		t.Errorf("%+v", v)
	}
	var page bytes.Buffer
	OK(t, html.Write(&page, report.Whole(r, report.Run{})))
	Contains(t, page.String(), "-0.10 to 0.50", "outside 0 to 1")
}
