package settings

import (
	"cmp"
	"fmt"

	"example.com/gamma/market"
	"example.com/gamma/regress"
)

// FuturesSettings give the regression on futures. A date that is not set is the sample's.
type FuturesSettings struct {
	Estimator regress.Estimator      `toml:"estimator" json:"estimator"`
	Cov       regress.CovarianceKind `toml:"cov" json:"cov"`
	From      market.Date            `toml:"from" json:"from"`
	To        market.Date            `toml:"to" json:"to"`
	// SecurityTypes are the types of share whose trades are kept. Nil means all.
	SecurityTypes []string `toml:"security_types,omitempty" json:"security_types,omitempty"`
	// Exclusions remove trades, as futures.Covered reads them.
	Exclusions []Exclusion `toml:"exclude" json:"exclude,omitempty"`
}

// FuturesMethod is how the trades are fitted.
func (s Study) FuturesMethod() regress.Method {
	return regress.Method{Estimator: s.Futures.Estimator, ScaleC: s.Fit.ScaleC, StepC: s.Fit.StepC}
}

func defaultFutures() FuturesSettings { return FuturesSettings{Estimator: regress.MM} }

func (s Study) validateFutures() error {
	f := s.Futures
	if f.SecurityTypes != nil && len(f.SecurityTypes) == 0 {
		return fmt.Errorf("futures.security_types is empty; for every type, give %q", AllTypes)
	}
	estimators := []regress.Estimator{regress.OLS, regress.Huber, regress.MM, regress.LAD}
	return cmp.Or(
		Among("futures.estimator", estimators, f.Estimator),
		s.Inference(f.Cov).Validate(f.Estimator),
		window("futures", f.From, f.To, 0),
		validateExclusions("futures", f.Exclusions),
	)
}
