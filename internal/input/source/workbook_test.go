package source_test

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	. "example.com/gamma/internal/support/testkit"
)

func TestScalingCommasChangeOnlyWhatIsShown(t *testing.T) {
	var cases []outcome
	for _, c := range []struct {
		unit, format string
		held         float64
		warning      string
	}{
		{unit: "($m)", format: `$0.0,"bn"`, held: 84500},
		{unit: "($m)", format: `0.0,\b\n`, held: 84500},
		{unit: "($m)", format: `0.0,`, held: 84500, warning: "$84,500,000,000"},
		{unit: "($m)", format: `#,##0,.0`, held: 84500, warning: "$84,500,000,000"},
		{unit: "($m)", format: `#,##0,"k"`, held: 84500, warning: "$84,500,000,000"},
		{unit: "($m)", format: `#,##0,,`, held: 84.5e9, warning: "$84,500,000,000"},
		{unit: "($m)", format: `0.0,,"m"`, held: 84.5e9},
		{unit: "($m)", format: `0.0,,M`, held: 84.5e9},
		{unit: "($m)", format: `0.0,,,"bn"`, held: 84.5e9},
		{unit: "($bn)", format: `0.0,`, held: 84500, warning: "$84,500,000,000"},
		{unit: "($'000)", format: `#,##0,_);(#,##0,);"-"`, held: 84.5e6, warning: "--unit"},
		{unit: "($'000)", format: `0.0,,"bn"`, held: 84.5e6},
		{unit: "", format: `#,##0,,`, held: 84.5e9},
		{unit: "", format: `[<1000000]0,"k";[<1000000000]0,,"m";0.0,,,"bn"`, held: 84.5e9},
		{unit: "", format: `[<1000]0"m";0.0,"bn"`, held: 84500},
	} {
		rows := [][]any{{"code", "date", "Market cap " + c.unit}, {"AAA", day(6, 29), c.held}}
		cases = append(cases, outcome{
			name:    c.unit + c.format,
			content: edited(rows, shownAs("C2", c.format)),
			records: "AAA 2012-06-29 84500000000",
			warning: c.warning,
		})
	}
	expect(t, evidence.MarketCaps, cases)
}

func oneDividend(amount any) [][]any {
	return [][]any{{"code", "ex_date", "amount", "franking_pct"}, {"WES", day(2, 21), amount, 100}}
}

const seventyCents = "WES 2012-02-21 0.7 100 0 ordinary"

func TestAValuePicksItsFormatsSection(t *testing.T) {
	var cases []outcome
	for format, held := range map[string]float64{
		`[>=100]0.0"c";$0.00`:               0.7,
		`[Red][>=10]0.0"c";$0.00`:           70,
		`[<10]$0.00;0.0"c"`:                 70,
		`[>100]0"c";[<0.1]0"c";$0.00`:       0.7,
		`[=0]"nil";[<>70]$0.00;0"c";"text"`: 70,
		`0"c;";$0.00;"-"`:                   70,
		`[>5]"USD "0.00;0.00`:               0.7,
	} {
		cases = append(cases, outcome{
			name:    format,
			content: edited(oneDividend(held), shownAs("C2", format)),
			records: seventyCents,
		})
	}
	expect(t, evidence.Dividends, cases)
}

// withCell gives a workbook whose amount is written as the XML of a cell's attributes and content.
func withCell(cell string) string {
	book := Workbook(Sheet{Name: "Data", Rows: oneDividend(9)})
	parts := map[string][]byte{}
	for _, part := range Must(zip.NewReader(bytes.NewReader(book), int64(len(book)))).File {
		content := string(Must(io.ReadAll(Must(part.Open()))))
		if before, rest, found := strings.Cut(content, `<c r="C2"`); found {
			_, after, _ := strings.Cut(rest, "</c>")
			content = before + `<c r="C2" ` + cell + "</c>" + after
		}
		parts[part.Name] = []byte(content)
	}
	return string(Zip(parts))
}

func TestACellHasOneValue(t *testing.T) {
	const raised = `<r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>`
	cases := []outcome{{name: "true", content: withCell(`t="b"><v>1</v>`), refusal: `"TRUE" is not a number`}}
	for _, cell := range []string{
		`t="inlineStr"><v>3</v><is><t>0.7</t></is>`,
		`t="inlineStr"><is><t>0.7</t></is><v>3</v>`,
		`t="inlineStr"><v>0.7</v>`,
		`t="n"><v>0.7</v><is><t>3</t></is>`,
		`><is><t>0.7</t></is>`,
		`t="inlineStr"><is><r><t>0.</t></r><r><t>7</t></r></is>`,
		`t="inlineStr"><is><r><t>0.7</t></r>` + raised + `</is>`,
	} {
		cases = append(cases, outcome{name: cell, content: withCell(cell), records: seventyCents})
	}
	expect(t, evidence.Dividends, cases)
}

func TestWhatIsHiddenIsWarnedOfIfItIsRead(t *testing.T) {
	rows := oneDividend(0.7)
	rows[0] = append(rows[0], "note")
	for want, hide := range map[string]func(*excelize.File) error{
		"line 2) is hidden":            func(f *excelize.File) error { return f.SetRowVisible("Data", 2, false) },
		"hidden columns were read (C)": func(f *excelize.File) error { return f.SetColVisible("Data", "C", false) },
		"":                             func(f *excelize.File) error { return f.SetColVisible("Data", "E", false) },
	} {
		content := edited(rows, func(f *excelize.File) { OK(t, hide(f)) })
		records, warnings, err := read(evidence.Dividends, "given", content, source.Options{})
		OK(t, err)
		Contains(t, records, seventyCents)
		Contains(t, strings.Join(warnings, ""), want)
		if want == "" && strings.Contains(strings.Join(warnings, ""), "hidden") {
			t.Errorf("a column that was not read is warned of: %q", warnings)
		}
	}
}

func TestACreditMayBeRounded(t *testing.T) {
	const head = "code,ex_date,amount,franking_pct,credit\nWES,2022-02-21,"
	const record = "WES 2022-02-21 "
	expect(t, evidence.Dividends, []outcome{
		{name: "three places", content: head + "0.02,100,0.009", records: record + "0.02 100 0 ordinary"},
		{name: "two places", content: head + "0.03,100,0.01", records: record + "0.03 100 0 ordinary"},
		{name: "to nothing", content: head + "0.01,100,0.00", records: record + "0.01 100 0 ordinary"},
		{name: "one place", content: head + "0.8,50,0.2", records: record + "0.8 50 0 ordinary"},
		{name: "exact at a small company's rate", content: head + "0.3,100,0.1", records: record + "0.3 100 0.25 ordinary"},
		{name: "wrongly", content: head + "0.02,100,0.011", refusal: "does not agree with"},
		{name: "none", content: head + "0.1,100,0", refusal: "does not agree with"},
	})
	const events = "code,ex_date,dividend,franking_pct,cum_price,ex_price,credit\nWES,2012-02-21,0.03,100,10,9,0.01"
	got, report, err := source.ReadEvents(table.FromBytes("e", []byte(events)), source.Options{})
	OK(t, err)
	Near(t, "the event's credit", got[0].Credit, 0.03*0.3/0.7, 1e-12)
	Contains(t, strings.Join(report.Warnings, ""), "rounding")
}
