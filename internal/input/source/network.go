package source

import (
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// AssetRow is one asset class of a determination. A number that is not given is NaN.
type AssetRow struct {
	Line                                  int
	Name, TaxMethod                       string
	Opening, RemainingLife, Life          float64
	TaxOpening, TaxRemainingLife, TaxLife float64
	Capex, Contributions, Expensed        float64 // for every year

	rounding float64 // of Opening, as it is written
}

// YearRow is some of one year's figures: the network's, or with Asset those of one class. A number
// that is not given is NaN.
type YearRow struct {
	Line, Year                     int
	Asset                          string
	Opex, Inflation, CostOfDebt    float64
	Capex, Contributions, Expensed float64
	Depreciation, TaxDepreciation  float64

	OpeningDepreciation, TaxOpeningDepreciation float64 // of a class's opening values
}

var (
	assetSchema = schema{
		allowsUnread: true, // readModelTable refuses them instead
		fields: []field{
			{name: "name", required: true, meanings: means(vocabulary.AssetClass)},
			moneyField("opening", ofTotals).asRequired(),
			numberField("remaining_life"),
			numberField("life"),
			moneyField("tax_opening", ofTotals),
			numberField("tax_remaining_life"),
			numberField("tax_life"),
			{name: "tax_method"},
			moneyField("capex", ofTotals),
			moneyField("contributions", ofTotals),
			moneyField("expensed", ofTotals),
		},
	}
	yearSchema = schema{
		allowsUnread: true, // readModelTable refuses them instead
		fields: []field{
			numberField("year").asRequired(),
			{name: "asset", meanings: means(vocabulary.AssetClass)},
			moneyField("opex", ofTotals),
			numberField("inflation"),
			numberField("cost_of_debt"),
			moneyField("capex", ofTotals),
			moneyField("contributions", ofTotals),
			moneyField("depreciation", ofTotals),
			moneyField("tax_depreciation", ofTotals),
			moneyField("opening_depreciation", ofTotals),
			moneyField("tax_opening_depreciation", ofTotals),
			moneyField("expensed", ofTotals),
		},
	}
)

// readModelTable refuses a column of numbers that it does not know, since that would leave a figure out of the model.
// read returns false for a row that it leaves out, and withoutTotals takes out those that add up others.
func readModelTable[T any](
	file table.File,
	kind schema,
	maxRows int,
	read func(*cursor) (T, bool),
	withoutTotals func(*sourceFile, []T) ([]T, error),
) ([]T, Report, error) {
	var rows []T
	report, err := scanFile(file, Options{noFlags: true}, maxRows, inTable(kind, func(s *scan) error {
		for _, u := range s.unread.columns {
			if u.numbers > 0 && u.header != "" {
				return s.refuse("column %q is not known; the columns are %s",
					u.header, strings.Join(kind.names(), ", "))
			}
		}
		return collect(s, &rows, func(r *cursor) (T, bool) {
			row, isKept := read(r)
			if !isKept || !r.ok() {
				return row, false
			}
			r.measureAmounts()
			return row, true
		})
	}), func(s *scan) (err error) {
		rows, err = withoutTotals(s.sourceFile, rows)
		return err
	})
	return rows, report, err
}

// ReadAssets reads a table of asset classes. Its units are not checked until [CheckUnits].
func ReadAssets(file table.File) ([]AssetRow, Report, error) {
	return readModelTable(file, assetSchema, maxAssets, readAsset, withoutAssetTotals)
}

func readAsset(r *cursor) (AssetRow, bool) {
	if !slices.ContainsFunc(r.row.Filled(), func(cell string) bool { return !table.Dash(cell) }) { // a rule
		return AssetRow{}, false
	}
	taxOpening := r.column("tax_opening")
	if taxOpening.present() && table.Missing(r.text(taxOpening)) && r.number(r.column("tax_remaining_life")) > 0 {
		r.remark(warning.NoTaxBase, "")
	}
	return AssetRow{
		Line:             r.row.Line,
		Name:             readName(r, "name"),
		TaxMethod:        strings.Join(vocabulary.Words(r.text(r.column("tax_method"))), "-"),
		Opening:          r.required(r.column("opening"), r.price("opening")),
		RemainingLife:    r.number(r.column("remaining_life")),
		Life:             r.number(r.column("life")),
		TaxOpening:       r.price("tax_opening"),
		TaxRemainingLife: r.number(r.column("tax_remaining_life")),
		TaxLife:          r.number(r.column("tax_life")),
		Capex:            r.dollars(r.column("capex")), // net of contributions and disposals, so it may be negative
		Contributions:    r.price("contributions"),
		Expensed:         r.price("expensed"),
		rounding:         r.amount(r.column("opening")).rounding,
	}, true
}

// ReadYears reads a table of a determination's yearly figures.
func ReadYears(file table.File) ([]YearRow, Report, error) {
	return readModelTable(file, yearSchema, maxStatistics, readYear, withoutSpendingTotals)
}

// withoutSpendingTotals does what withoutYearTotals does, and also removes totals of the amount expensed. Only an asset
// class has such an amount, so in any other row it must be the total of the classes.
func withoutSpendingTotals(f *sourceFile, rows []YearRow) ([]YearRow, error) {
	const rounding = 0.005
	kept, err := withoutYearTotals(f, rows)
	if err != nil {
		return nil, err
	}
	ofClasses := map[int]float64{}
	for _, row := range kept {
		if row.Asset != "" {
			ofClasses[row.Year] += zeroIfNaN(row.Expensed)
		}
	}
	for i, row := range kept {
		if row.Asset != "" || math.IsNaN(row.Expensed) {
			continue
		}
		total := ofClasses[row.Year]
		if math.Abs(row.Expensed-total) > rounding*total {
			return nil, f.refuse("line %d: the amount expensed has no asset class, "+
				"and is not the sum of the classes in year %d; "+
				"name its class in the column asset, or if the model has no classes, add it to tax_depreciation",
				row.Line, row.Year)
		}
		if total > 0 {
			f.warn(warning.TotalExpensed, warning.Line(row.Line), warning.Count("year", row.Year))
		}
		kept[i].Expensed = math.NaN()
	}
	return kept, nil
}

func readYear(r *cursor) (YearRow, bool) {
	if label := r.text(r.column("year")); isTotalName(label) {
		r.warn(warning.TotalAsYear, warning.Line(r.row.Line), warning.Quoted("name", label))
		return YearRow{}, false
	}
	year := r.number(r.column("year"))
	if !(year >= 1 && year <= 200) || year != math.Round(year) {
		r.fail(r.column("year"), "years are counted from 1; number this row that way, or delete it if it is a total")
	}
	asset := readName(r, "asset")
	ofClass := func(name string) float64 {
		v := r.price(name)
		if asset == "" && v > 0 {
			r.fail(r.column(name), "%s belongs to an asset class; name the class in the column asset, "+
				"or leave the cell blank if it is a total", name)
		}
		return v
	}
	return YearRow{
		Line:            r.row.Line,
		Year:            int(year),
		Asset:           asset,
		Opex:            r.price("opex"),
		Inflation:       readYearlyRate(r, "inflation"),
		CostOfDebt:      readYearlyRate(r, "cost_of_debt"),
		Capex:           r.dollars(r.column("capex")), // net of contributions and disposals, so it may be negative
		Contributions:   r.price("contributions"),
		Expensed:        r.price("expensed"),
		Depreciation:    r.dollars(r.column("depreciation")),
		TaxDepreciation: r.price("tax_depreciation"),

		OpeningDepreciation:    ofClass("opening_depreciation"),
		TaxOpeningDepreciation: ofClass("tax_opening_depreciation"),
	}, true
}

// readName composes any accents, so that a class has one name in files from different systems.
func readName(r *cursor, field string) string {
	return strings.Clone(norm.NFC.String(r.text(r.column(field))))
}

// readYearlyRate reads a fraction, or a percentage that the cell or its heading marks as one.
func readYearlyRate(r *cursor, name string) float64 {
	c := r.column(name)
	n, given := r.parse(c)
	switch {
	case !given:
		return math.NaN()
	case n.Unit == table.Percent:
		return n.Times10(-2)
	case saysPercent(c.header) && math.Abs(n.Times10(0)) < 0.2 && n.Times10(0) != 0:
		r.fail(c, "%s could be a percentage or a fraction; write it with a %% sign", r.text(c))
	case saysPercent(c.header):
		return n.Times10(-2)
	}
	return n.Times10(0)
}
