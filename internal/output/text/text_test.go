package text

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/testkit"
)

func rendered(t *document.Table, width int) string {
	s := &document.Section{}
	s.Show(t)
	return Page{Width: width}.Render(&document.Document{Sections: []*document.Section{s}})
}

func TestWrap(t *testing.T) {
	for _, c := range []struct {
		text  string
		width int
		want  []string
	}{
		{text: "one two three", width: 7, want: []string{"one two", "three"}},
		{text: "so that θ = 0.41 here", width: 12, want: []string{"so that", "θ = 0.41", "here"}},
		{text: "a long name [1]", width: 12, want: []string{"a long", "name [1]"}},
		{text: "reports/latest/report.html", width: 20, want: []string{"reports/latest/", "report.html"}},
		{text: "abcdefgh", width: 3, want: []string{"abc", "def", "gh"}},
		{text: "株式会社 配当", width: 8, want: []string{"株式会社", "配当"}},
		{text: "cafe\u0301 noir", width: 9, want: []string{"cafe\u0301 noir"}},
		{text: "add:\nunit = 1", width: 20, want: []string{"add:", "unit = 1"}},
		{text: "red\x1b[31m", width: 20, want: []string{"red [31m"}},
	} {
		testkit.Equal(t, c.text, Wrap(c.text, c.width), c.want)
	}
}

func TestAWideTableWrapsAndThenFolds(t *testing.T) {
	table := document.NewTable("lines", "Lines", "Line", "Events kept", "θ", "95% low", "95% high")
	ratio := document.Ratio.Of
	table.Add(document.Text("Drop-off θ, open against peers"), document.Whole(2018), ratio(0.4), ratio(0.2), ratio(0.6))
	table.Add(document.Text("Futures"), document.Whole(410), ratio(0.1), ratio(-0.1), ratio(0.3))
	for width, want := range map[int]string{
		80: `Lines
  Line                            Events kept      θ  95% low  95% high
  Drop-off θ, open against peers        2,018  0.400    0.200     0.600
  Futures                                 410  0.100   -0.100     0.300
`,
		54: `Lines
                        Events            95%    95%
  Line                    kept      θ     low   high
  Drop-off θ, open       2,018  0.400   0.200  0.600
   against peers
  Futures                  410  0.100  -0.100  0.300
`,
		42: `Lines
                             Events
  Line                         kept      θ
  Drop-off θ, open against    2,018  0.400
   peers
  Futures                       410  0.100

  More columns of the same rows:
                                95%    95%
  Line                          low   high
  Drop-off θ, open against    0.200  0.600
   peers
  Futures                    -0.100  0.300
`,
	} {
		got := rendered(table, width)
		testkit.Equal(t, fmt.Sprintf("at %d columns:\n%s", width, got), wordsByLine(got), wordsByLine(want))
	}
}

func TestColumnsBeyondTheLastPanelAreNamed(t *testing.T) {
	table := document.NewTable("files", "", "ID", "First", "Second", "Third", "Fourth")
	table.Add(document.Whole(1))
	for _, letter := range []string{"a", "b", "c", "d"} {
		table.Rows[0] = append(table.Rows[0], document.Text(strings.Repeat(letter, 64)))
	}
	d := &document.Document{Sections: []*document.Section{{}}}
	d.Sections[0].Show(table)
	got := Page{Width: 80, MostPanels: 2}.Render(d)
	testkit.Contains(t, got, "1  aaaa", "1  bbbb", "(--full shows them): “Third”, “Fourth”.")
	testkit.Equal(t, "the third column is shown", strings.Contains(got, "cccc"), false)
}

func wordsByLine(text string) (lines [][]string) {
	for line := range strings.Lines(text) {
		lines = append(lines, strings.Fields(line))
	}
	return lines
}

func TestColumnsAlignByDisplayWidth(t *testing.T) {
	table := document.NewTable("firms", "", "Firm", "n")
	table.Add(document.Text("株式会社"), document.Whole(1))
	table.Add(document.Text("BHP"), document.Whole(20))
	testkit.Equal(t, "the table", rendered(table, 80), "  Firm       n\n  株式会社   1\n  BHP       20\n")
}

func TestAnyTableFitsAndKeepsEveryNumber(t *testing.T) {
	phrase := rapid.StringMatching(`([a-zθ株/]{1,12} ){0,12}([a-f]{64})?`)
	rapid.Check(t, func(t *rapid.T) {
		table := document.NewTable("any", phrase.Draw(t, "title")).Note("%s", phrase.Draw(t, "note"))
		isNumeric := rapid.SliceOfN(rapid.Bool(), 1, 14).Draw(t, "columns")
		for range isNumeric {
			table.Columns = append(table.Columns, phrase.Draw(t, "heading"))
		}
		var numbers []string
		for range rapid.IntRange(1, 4).Draw(t, "rows") {
			var row []document.Cell
			for _, isNumber := range isNumeric {
				cell := document.Text(phrase.Draw(t, "text"))
				if isNumber {
					cell = document.Dollars.Of(1e9 + float64(len(numbers)))
					numbers = append(numbers, cell.String())
				}
				row = append(row, cell)
			}
			table.Add(row...)
		}
		width := rapid.IntRange(40, 120).Draw(t, "width")
		got := rendered(table, width)
		for line := range strings.SplitSeq(got, "\n") {
			if Width(line) > width {
				t.Fatalf("a line takes %d columns:\n%s", Width(line), got)
			}
		}
		for _, number := range numbers {
			if !strings.Contains(got, number) {
				t.Fatalf("%s is missing:\n%s", number, got)
			}
		}
	})
}

func TestEmptyColumnsAreDroppedBeforeATableIsFolded(t *testing.T) {
	table := document.NewTable("t", "", "Window", "Placebo", "Coverage", "Estimate")
	table.Add(document.Text("close"), document.Ratio.Maybe(nil), document.Blank(), document.Ratio.Of(0.4))
	section := &document.Section{}
	section.Show(table)
	d := &document.Document{Sections: []*document.Section{section}}
	testkit.Contains(t, Page{Width: 30, MostPanels: 2}.Render(d), "  Window  Estimate\n", "“Placebo”", "“Coverage”")
	testkit.Contains(t, Page{Width: 30}.Render(d), "More columns")
}
