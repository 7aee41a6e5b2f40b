package settings

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/gamma/data"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// keysOf lists the keys of a table as "table.key", with those of the tables within it.
func keysOf(table string, of reflect.Type) (keys []string) {
	for field := range of.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		key := strings.TrimPrefix(table+"."+name, ".")
		within := field.Type
		if within.Kind() == reflect.Slice || within.Kind() == reflect.Pointer {
			within = within.Elem()
		}
		switch {
		case name == "-":
		case within.Kind() == reflect.Struct && within.Name() != "Weights":
			keys = append(keys, keysOf(key, within)...)
		default:
			keys = append(keys, key)
		}
	}
	return keys
}

func TestTheExampleStudyShowsEveryKey(t *testing.T) {
	heading := regexp.MustCompile(`^(?:# )?\[+([a-z.]+)\]`)
	assignment := regexp.MustCompile(`^(?:# )?(\w+) = `)
	// These tables share a type with another, and refuse the keys that do not apply to them.
	refused := []string{
		"decision.response",
		"position.in_force",
		"utilisation.exclude.ex_date",
		"utilisation.exclude.from",
		"utilisation.exclude.to",
	}
	var table string
	var shown []string
	for line := range strings.Lines(string(Must(data.Files.ReadFile("study.toml")))) {
		if m := heading.FindStringSubmatch(line); m != nil {
			table = m[1] + "."
		} else if m := assignment.FindStringSubmatch(line); m != nil {
			shown = append(shown, table+m[1])
		}
	}
	for _, key := range keysOf("", reflect.TypeFor[Study]()) {
		if !slices.Contains(shown, key) && !slices.Contains(refused, key) {
			t.Errorf("data/study.toml lacks %s", key)
		}
	}
}

func TestEachTableRefusesWhatIsImpossible(t *testing.T) {
	OK(t, Default().ValidateTables())
	for want, change := range map[string]func(*Study){
		"upgrade Gamma":                       func(s *Study) { s.Method = release.Current + 1 },
		"not both":                            func(s *Study) { s.Sample = SampleSettings{From: 1, LastYears: 1} },
		"no spread":                           func(s *Study) { s.Fit.Bootstrap = 1 },
		"0 to 1,000,000":                      func(s *Study) { s.Placebo.Bootstrap = -1 },
		`cov has "frim"; did you mean "firm"`: func(s *Study) { s.Grid.Cov = "frim" },
		"periods.groups is 1":                 func(s *Study) { s.Periods.Groups = 1 },
		"influence.steps":                     func(s *Study) { s.Influence.Steps = -1 },
		"a horizon is 0":                      func(s *Study) { s.Windows.Horizons = []int{0} },
		"futures.estimator":                   func(s *Study) { s.Futures.Estimator = regress.FGLS },
		"before imputation":                   func(s *Study) { s.Utilisation.From = 1980 },
		"checks.accept":                       func(s *Study) { s.Checks.Accept = []string{"thin"} },
	} {
		s := Default()
		change(&s)
		Refused(t, s.ValidateTables(), want)
	}
}

func TestASettingIsUnusedOnlyWhereItsSectionRuns(t *testing.T) {
	for _, c := range []struct {
		key     string
		section plan.Section
		change  func(*Study)
	}{
		{"model", plan.Fit, func(s *Study) { s.Fit.Estimator, s.Fit.Model = regress.FGLS, 1 }},
		{"mm_scale_c", plan.Futures, func(s *Study) { s.Futures.Estimator, s.Fit.StepC = regress.OLS, 3 }},
		{"market_adjust", plan.Grid, func(s *Study) { s.Fit.MarketAdjust = false }},
		{"list of samples", plan.Placebo, func(s *Study) { s.Grid.MaxYields = []notation.Rate{0.05} }},
		{"periods.groups", plan.Periods, func(s *Study) { s.Periods.By, s.Periods.Groups = []string{"year"}, 4 }},
		{"company_tax_rate", plan.Tax, func(s *Study) { s.Utilisation.TaxRate = 0.25 }},
	} {
		s := Default()
		s.Complete(nil)
		Equal(t, c.key+" by default", s.Unused(plan.Running{c.section}), nil)
		c.change(&s)
		Contains(t, strings.Join(warning.Strings(s.Unused(plan.Running{c.section})), "\n"), c.key)
		Equal(t, c.key+" for another section", s.Unused(plan.Running{plan.Accounts}), nil)
	}
}
