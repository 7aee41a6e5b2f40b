package source

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// AssetRow is one asset class of a determination. A number that is not given is NaN.
type AssetRow struct {
	Line                                  int
	Name, TaxMethod                       string
	Opening, RemainingLife, Life          float64
	TaxOpening, TaxRemainingLife, TaxLife float64
	Capex, Contributions                  float64 // for every year

	rounding float64 // of Opening, as it is written
}

// YearRow is some of one year's figures: the network's, or with Asset those of one class. A number
// that is not given is NaN.
type YearRow struct {
	Line, Year                    int
	Asset                         string
	Opex, Inflation, CostOfDebt   float64
	Capex, Contributions          float64
	Depreciation, TaxDepreciation float64
}

func total(name string) field { return field{name: name, sort: money, subject: ofTotals} }

func figure(name string) field { return field{name: name, sort: numbers} }

var (
	assetSchema = schema{
		mostRows: 1000,
		fields: []field{
			{name: "name", required: true, meanings: means(vocabulary.AssetClass)},
			total("opening").needed(),
			figure("remaining_life"),
			figure("life"),
			total("tax_opening"),
			figure("tax_remaining_life"),
			figure("tax_life"),
			{name: "tax_method"},
			total("capex"),
			total("contributions"),
		},
	}
	yearSchema = schema{
		mostRows: mostStatistics,
		fields: []field{
			figure("year").needed(),
			{name: "asset", meanings: means(vocabulary.AssetClass)},
			total("opex"),
			figure("inflation"),
			figure("cost_of_debt"),
			total("capex"),
			total("contributions"),
			total("depreciation"),
			total("tax_depreciation"),
		},
	}
)

// readModelTable refuses a column of numbers that it does not know, since that would leave a figure out of the model.
// read returns false for a row that it leaves out, and withoutTotals takes out those that add up others.
func readModelTable[T any](
	file table.File,
	kind schema,
	read func(*scan) (T, bool),
	withoutTotals func(*scan, []T) ([]T, error),
) ([]T, Report, error) {
	s, err := newScan(file, Options{noFlags: true})
	if err != nil {
		return nil, Report{}, err
	}
	defer s.book.Close()
	if err := s.open(kind); err != nil {
		return nil, Report{}, err
	}
	for _, u := range s.watch.columns {
		if u.numbers > 0 && u.header != "" {
			var names []string
			for _, f := range kind.fields {
				names = append(names, f.name)
			}
			return nil, Report{}, s.refuse(
				"column %q is not known; the columns are %s",
				u.header,
				strings.Join(names, ", "),
			)
		}
	}
	var rows []T
	err = s.each(func() bool {
		row, isKept := read(s)
		if !isKept || !s.ok() {
			return false
		}
		rows = append(rows, row)
		s.measureAmounts()
		return true
	})
	err = cmp.Or(err, s.finish())
	if err == nil {
		rows, err = withoutTotals(s, rows)
	}
	return rows, s.report, err
}

// ReadAssets reads a table of asset classes. Its units are not checked until [CheckUnits].
func ReadAssets(file table.File) ([]AssetRow, Report, error) {
	return readModelTable(file, assetSchema, readAsset, withoutAssetTotals)
}

func readAsset(s *scan) (AssetRow, bool) {
	if !slices.ContainsFunc(s.row.Filled(), func(cell string) bool { return !table.Dash(cell) }) { // a rule
		return AssetRow{}, false
	}
	taxOpening := s.column("tax_opening")
	if taxOpening.present() && table.Missing(s.text(taxOpening)) && s.number(s.column("tax_remaining_life")) > 0 {
		s.remark("with a tax_remaining_life but no tax_opening: its tax base is taken as zero")
	}
	return AssetRow{
		Line:             s.row.Line,
		Name:             s.name("name"),
		TaxMethod:        strings.Join(vocabulary.Words(s.text(s.column("tax_method"))), "-"),
		Opening:          s.given(s.column("opening"), s.price("opening")),
		RemainingLife:    s.number(s.column("remaining_life")),
		Life:             s.number(s.column("life")),
		TaxOpening:       s.price("tax_opening"),
		TaxRemainingLife: s.number(s.column("tax_remaining_life")),
		TaxLife:          s.number(s.column("tax_life")),
		Capex:            s.price("capex"),
		Contributions:    s.price("contributions"),
		rounding:         s.amount(s.column("opening")).rounding,
	}, true
}

// ReadYears reads a table of a determination's yearly figures.
func ReadYears(file table.File) ([]YearRow, Report, error) {
	return readModelTable(file, yearSchema, readYear, withoutYearTotals)
}

func readYear(s *scan) (YearRow, bool) {
	if label := s.text(s.column("year")); isTotalName(label) {
		s.warn("line %d (%q) is a total, and not a year: left out", s.row.Line, label)
		return YearRow{}, false
	}
	year := s.number(s.column("year"))
	if !(year >= 1 && year <= 200) || year != math.Round(year) {
		s.fail(s.column("year"), "years are counted from 1; number this row so, or delete it if it is a total")
	}
	return YearRow{
		Line:            s.row.Line,
		Year:            int(year),
		Asset:           s.name("asset"),
		Opex:            s.price("opex"),
		Inflation:       s.yearlyRate("inflation"),
		CostOfDebt:      s.yearlyRate("cost_of_debt"),
		Capex:           s.price("capex"),
		Contributions:   s.price("contributions"),
		Depreciation:    s.dollars(s.column("depreciation")),
		TaxDepreciation: s.price("tax_depreciation"),
	}, true
}

// name composes any accents, so that a class has one name in files from different systems.
func (s *scan) name(field string) string {
	return strings.Clone(norm.NFC.String(s.text(s.column(field))))
}

// yearlyRate reads a fraction, or a percentage that the cell or its heading marks as one.
func (s *scan) yearlyRate(name string) float64 {
	c := s.column(name)
	n, given := s.parse(c)
	switch {
	case !given:
		return math.NaN()
	case n.Unit == table.Percent:
		return n.Times10(-2)
	case saysPercent(c.header) && math.Abs(n.Times10(0)) < 0.2 && n.Times10(0) != 0:
		s.fail(c, "%s could be a percentage or a fraction; write it with a %% sign", s.text(c))
	case saysPercent(c.header):
		return n.Times10(-2)
	}
	return n.Times10(0)
}
