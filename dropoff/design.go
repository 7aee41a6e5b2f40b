package dropoff

import (
	"maps"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/gamma/regress"
	"example.com/gamma/warning"
)

// firmNumbers numbers the firms of some samples in order of code. Fits that share them, and a seed,
// share their bootstrap draws.
type firmNumbers map[string]int

func numberFirms(samples ...[]Event) firmNumbers {
	numbers := firmNumbers{}
	for _, events := range samples {
		for i := range events {
			numbers[events[i].cluster()] = 0
		}
	}
	for i, code := range slices.Sorted(maps.Keys(numbers)) {
		numbers[code] = i
	}
	return numbers
}

// sample is events in order, with all that every specification works out alike from them.
type sample struct {
	events     []Event
	numbers    firmNumbers
	firm, date []int // of each event
	firms      int   // that have one

	taxRate                 float64
	leastCredit, mostCredit float64 // FC/D
	unpriced                *Event  // the first that lacks a price, a dividend or a credit

	mutex   sync.Mutex
	designs map[Spec]regress.Problem
	parts   map[Spec]usablePart
}

// usablePart is the events of a sample that have every input of some specifications, and word of the others.
type usablePart struct {
	sample   *sample
	warnings []warning.Warning
}

// usableBy returns the part of the sample that a specification can use, which is found once for all that
// have the same needs.
func (s *sample) usableBy(spec Spec) (*sample, []warning.Warning, error) {
	spec = spec.simplestWithSameNeeds()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	part, isFound := s.parts[spec]
	if !isFound {
		events, warnings, err := spec.usable(s.events)
		if err != nil {
			return nil, nil, err
		}
		part = usablePart{sample: s, warnings: warnings}
		if len(events) < len(s.events) {
			part.sample = newSample(events, s.numbers)
		}
		s.parts[spec] = part
	}
	return part.sample, slices.Clone(part.warnings), nil
}

// design returns the specification's regression, which is built once for all the estimators but FGLS.
// Its columns are shared, and must not be written to.
func (s *sample) design(spec Spec) regress.Problem {
	if spec.Estimator != regress.FGLS {
		spec.Estimator = regress.OLS
		spec = spec.resolved()
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	problem, isBuilt := s.designs[spec]
	if !isBuilt {
		problem = spec.problem(s)
		s.designs[spec] = problem
	}
	problem.X = slices.Clone(problem.X) // the caller may leave a column out
	return problem
}

func newSample(events []Event, numbers firmNumbers) *sample {
	s := &sample{events: events, numbers: numbers, firm: make([]int, len(events)), date: make([]int, len(events))}
	s.designs = map[Spec]regress.Problem{}
	s.parts = map[Spec]usablePart{}
	for i := range events {
		e := &events[i]
		s.firm[i] = numbers[e.cluster()]
		s.date[i] = int(e.ExDate)
		if s.unpriced == nil && !(e.CumPrice > 0 && e.ExPrice > 0 && e.Dividend > 0 && e.Credit >= 0) {
			s.unpriced = e
		}
	}
	s.firms = distinct(s.firm, len(numbers))
	s.leastCredit, s.mostCredit = creditSpread(events, "")
	if len(events) > 0 {
		s.taxRate = commonestTaxRate(events)
	}
	return s
}

func sampleOf(events []Event) *sample { return newSample(sorted(events), numberFirms(events)) }

// Problem returns the scaled regression of the events, row for row, with the regressors D, FC, any
// controls and any constant. The specification must be valid.
func (s Spec) Problem(events []Event) regress.Problem {
	return s.resolved().problem(newSample(events, numberFirms(events)))
}

func (s Spec) problem(of *sample) regress.Problem {
	n := len(of.events)
	drop := make([]float64, n)
	cash := make([]float64, n)
	credit := make([]float64, n)
	p := regress.Problem{Y: drop, X: [][]float64{cash, credit}, Firm: of.firm, Date: of.date}
	var constant []float64
	if s.Constant != NoConstant {
		constant = make([]float64, n)
	}
	for i := range of.events {
		e := &of.events[i]
		scale := s.scale(e)
		drop[i] = s.drop(e) / scale
		cash[i] = e.Dividend / scale
		credit[i] = e.Credit / scale
		switch s.Constant {
		case DollarConstant:
			constant[i] = 1 / scale
		case ReturnConstant:
			constant[i] = e.CumPrice / scale
		case RiskConstant:
			constant[i] = e.CumPrice * e.Volatility / scale
		}
	}
	for _, control := range s.Controls.Names() {
		term := control.factor(of.events, cash, credit)
		floats.Mul(term, cash)
		p.X = append(p.X, term)
	}
	if constant != nil {
		p.X = append(p.X, constant)
	}
	if s.Estimator == regress.FGLS {
		p.Variance = varianceRegressors(of.events)
	}
	return p
}

// varianceRegressors are those of FGLS's equation for ln residual²: 1, ln cap share, ln(D + FC) and ln Pcum.
func varianceRegressors(events []Event) [][]float64 {
	var one, size, grossed, price []float64
	for _, e := range events {
		one = append(one, 1)
		size = append(size, math.Log(e.CapShare))
		grossed = append(grossed, math.Log(e.Dividend+e.Credit))
		price = append(price, math.Log(e.CumPrice))
	}
	return [][]float64{one, size, grossed, price}
}
