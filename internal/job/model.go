package job

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/internal/support/notation"
	"example.com/gamma/wacc"
)

// ReadModel reads a model file, with any file that it includes and any tables that it names. It refuses a model
// that cannot be valued. The result holds every figure, and names no file that would have to be opened again.
func ReadModel(file string) (valuation.Model, error) {
	keys, err := readModelKeys(file)
	if err != nil {
		return valuation.Model{}, err
	}
	m := keys.merged
	if err := readTables(file, m.Network, keys.own.Network); err != nil {
		return valuation.Model{}, fmt.Errorf("%s: %w", file, err)
	}
	if err := m.Validate(); err != nil {
		return valuation.Model{}, fmt.Errorf("%s: %w", file, err)
	}
	return m, nil
}

// readTables adds the figures of the model's tables to n. own has the keys of the model file itself, without any
// included defaults.
func readTables(model string, n, own *valuation.Network) error {
	if n == nil {
		return nil
	}
	assets, err := readTable(model, n.AssetsFile, source.ReadAssets)
	if err != nil {
		return fmt.Errorf("assets_file: %w", err)
	}
	years, err := readTable(model, n.YearsFile, source.ReadYears)
	if err != nil {
		return fmt.Errorf("years_file: %w", err)
	}
	if err := source.CheckUnits(&assets.report, &years.report); err != nil {
		return err
	}
	for _, row := range assets.rows {
		n.Assets = append(n.Assets, assetOf(row))
	}
	defaults := *n
	keepOwnLists(n, cmp.Or(own, &valuation.Network{}))
	if err := setYearlyLists(n, years.rows); err != nil {
		return fmt.Errorf("years_file: %w", err)
	}
	fillMissingLists(n, defaults)
	n.Readings = slices.Concat(n.Readings, assets.describe(), years.describe())
	n.AssetsFile = ""
	n.YearsFile = ""
	return nil
}

// modelTable is a table that a model names. It is empty if the model names none.
type modelTable[T any] struct {
	name   string
	hash   [sha256.Size]byte
	rows   []T
	report source.Report
}

func readTable[T any](model, name string, read func(table.File) ([]T, source.Report, error)) (modelTable[T], error) {
	if name == "" {
		return modelTable[T]{}, nil
	}
	content, err := tomlfile.Content(relativeTo(model, name))
	if err != nil {
		return modelTable[T]{}, err
	}
	rows, report, err := read(table.FromBytes(name, content))
	return modelTable[T]{name: name, hash: sha256.Sum256(content), rows: rows, report: report}, err
}

// describe says how the table was read. It returns nil if the model names no table.
func (t modelTable[T]) describe() []string {
	if t.name == "" {
		return nil
	}
	about := fmt.Sprintf("%s (SHA-256 %x): %s", t.name, t.hash, t.report.Brief())
	return []string{strings.Join(append([]string{about}, t.report.Warnings...), "; ")}
}

func nilIfNaN(v float64) *float64 {
	if math.IsNaN(v) {
		return nil
	}
	return &v
}

func assetOf(row source.AssetRow) valuation.Asset {
	a := valuation.Asset{
		Name:             row.Name,
		Opening:          row.Opening,
		RemainingLife:    nilIfNaN(row.RemainingLife),
		Life:             nilIfNaN(row.Life),
		TaxOpening:       *cmp.Or(nilIfNaN(row.TaxOpening), new(0.0)),
		TaxRemainingLife: nilIfNaN(row.TaxRemainingLife),
		TaxLife:          nilIfNaN(row.TaxLife),
		TaxMethod:        wacc.TaxMethod(row.TaxMethod),
	}
	if nilIfNaN(row.Capex) != nil {
		a.Capex = valuation.Amounts{row.Capex}
	}
	if nilIfNaN(row.Contributions) != nil {
		a.Contributions = valuation.Amounts{row.Contributions}
	}
	if nilIfNaN(row.Expensed) != nil {
		a.Expensed = valuation.Amounts{row.Expensed}
	}
	return a
}

// setYearlyLists fills the network's yearly lists from a table. A row that names an asset gives figures for that asset.
func setYearlyLists(n *valuation.Network, rows []source.YearRow) error {
	byAsset := map[string][]source.YearRow{}
	for _, row := range rows {
		isKnown := slices.ContainsFunc(n.Assets, func(a valuation.Asset) bool { return a.Name == row.Asset })
		if row.Asset != "" && !isKnown {
			return fmt.Errorf("line %d: there is no asset named %q; name a class, or delete the row if it is a total",
				row.Line, row.Asset)
		}
		if row.Year > n.Years {
			return fmt.Errorf("line %d is for year %d, but years is %d", row.Line, row.Year, n.Years)
		}
		byAsset[row.Asset] = append(byAsset[row.Asset], row)
	}
	capex := func(r source.YearRow) float64 { return r.Capex }
	contributions := func(r source.YearRow) float64 { return r.Contributions }
	expensed := func(r source.YearRow) float64 { return r.Expensed }
	opening := func(r source.YearRow) float64 { return r.OpeningDepreciation }
	taxOpening := func(r source.YearRow) float64 { return r.TaxOpeningDepreciation }
	opex := func(r source.YearRow) float64 { return r.Opex }
	inflation := func(r source.YearRow) float64 { return r.Inflation }
	costOfDebt := func(r source.YearRow) float64 { return r.CostOfDebt }
	depreciation := func(r source.YearRow) float64 { return r.Depreciation }
	taxDepreciation := func(r source.YearRow) float64 { return r.TaxDepreciation }
	err := cmp.Or( // the first error
		setList(&n.Opex, "opex", n.Years, rows, opex),
		setList(&n.Inflation, "inflation", n.Years, rows, inflation),
		setList(&n.CostsOfDebt, "cost_of_debt", n.Years, rows, costOfDebt),
		setList(&n.Depreciation, "depreciation", n.Years, rows, depreciation),
		setList(&n.TaxDepreciation, "tax_depreciation", n.Years, rows, taxDepreciation),
		setList(&n.Capex, "capex", n.Years, byAsset[""], capex),
		setList(&n.Contributions, "contributions", n.Years, byAsset[""], contributions),
	)
	for i := range n.Assets {
		if a := &n.Assets[i]; a.Name != "" {
			err = cmp.Or(err,
				setList(&a.Capex, "capex of "+a.Name, n.Years, byAsset[a.Name], capex),
				setList(&a.Contributions, "contributions of "+a.Name, n.Years, byAsset[a.Name], contributions),
				setList(&a.Expensed, "expensed of "+a.Name, n.Years, byAsset[a.Name], expensed),
				setList(&a.OpeningDepreciation, "opening_depreciation of "+a.Name, n.Years, byAsset[a.Name], opening),
				setList(&a.TaxOpeningDepreciation, "tax_opening_depreciation of "+a.Name, n.Years, byAsset[a.Name], taxOpening),
			)
		}
	}
	return err
}

// setList sets a yearly list from one column. The column must have one value for every year, or be empty.
func setList[T float64 | notation.Rate](
	into *notation.Yearly[T],
	key string,
	years int,
	rows []source.YearRow,
	column func(source.YearRow) float64,
) error {
	byYear := map[int]float64{}
	for _, row := range rows {
		v := column(row)
		if math.IsNaN(v) {
			continue
		}
		if earlier, isSet := byYear[row.Year]; isSet && earlier != v {
			return fmt.Errorf("line %d gives %s a second value for year %d", row.Line, key, row.Year)
		}
		byYear[row.Year] = v
	}
	if len(byYear) > 0 && *into != nil {
		return fmt.Errorf("%s is given twice; keep it in one place", key)
	}
	for year := 1; year <= years && len(byYear) > 0; year++ {
		v, isSet := byYear[year]
		if !isSet {
			return fmt.Errorf("%s is missing for year %d", key, year)
		}
		*into = append(*into, T(v))
	}
	return nil
}
