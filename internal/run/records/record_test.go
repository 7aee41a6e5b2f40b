package records

import (
	"testing"

	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func TestARecordThatNamesNoMethodIsOfTheFirst(t *testing.T) {
	recorded := Must(Record{Result: []byte(`{"settings": {"fit": {"model": 2}}}`)}.Parse())
	Equal(t, "the method", recorded.Settings.Method, release.Method1)
	Equal(t, "a recorded setting", recorded.Settings.Fit.Model, 2)
	Equal(t, "a newer one", recorded.Settings.Futures.Estimator, regress.MM)
}

func TestOnlyASettingThatDiffersIsInherited(t *testing.T) {
	s := settings.Default()
	s.Name = "theirs"
	s.Fit.Estimator = regress.OLS
	Equal(t, "those inherited", Inherited(s, settings.Default()), []string{"fit.estimator = ols"})
}
