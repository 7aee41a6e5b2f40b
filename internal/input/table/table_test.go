package table_test

import (
	"archive/zip"
	"bytes"
	"io"
	"math"
	"os"
	"strings"
	"testing"

	"example.com/gamma/internal/input/table"
	. "example.com/gamma/internal/support/testkit"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		cell string
		mark byte
		want float64
		unit table.Unit
	}{
		{"1.25", '.', 1.25, table.Bare}, {".5", '.', 0.5, table.Bare}, {"$1,234.50", '.', 1234.5, table.Dollars}, {"A$ 2", '.', 2, table.Dollars},
		{"125c", '.', 125, table.Cents}, {"12.5 cps", '.', 12.5, table.Cents}, {"1.234,5", ',', 1234.5, table.Bare}, {"1 234,5", ',', 1234.5, table.Bare},
		{"(3.5)", '.', -3.5, table.Bare}, {"−2", '.', -2, table.Bare}, {"-$4", '.', -4, table.Dollars}, {"1.5E-3", '.', 0.0015, table.Bare},
		{"$1.2bn", '.', 1.2e9, table.Dollars}, {"77,5 %", ',', 77.5, table.Percent}, {"1'000.5", '.', 1000.5, table.Bare},
	} {
		if n, err := table.ParseNumber(c.cell, c.mark); err != nil || n.Times10(0) != c.want || n.Unit != c.unit {
			t.Errorf("%q = %v %q, %v; want %v %q", c.cell, n.Times10(0), n.Unit, err, c.want, c.unit)
		}
	}
	for cell, why := range map[string]string{"US$1": "Australian", "1.2 NZD": "Australian", "£3": "Australian", "12p": "Australian", "1,25": "decimal mark",
		"1.2.3": "decimal mark", "Inf": "not a number", "0x10": "not a number", "1e999": "too large", "--1": "not a number", "$5c": "not a number", "1-2": "not a number"} {
		_, err := table.ParseNumber(cell, '.')
		Refused(t, err, why)
	}
	if got := Must(table.ParseNumber("1.15", '.')).Times10(-2); got != 0.0115 {
		t.Errorf("1.15 cents = %v dollars; a change of unit must not add rounding error", got)
	}
}

func TestDates(t *testing.T) {
	dayFirst := table.Dates{Order: table.DayFirst}
	for cell, want := range map[string]string{
		"2012-08-20": "2012-08-20", "20120820": "2012-08-20", "2012/8/20": "2012-08-20", "20/8/12": "2012-08-20", "20.08.2012": "2012-08-20", "1/7/97": "1997-07-01",
		"20-Aug-12": "2012-08-20", "Aug 20, 2012": "2012-08-20", "Monday, 20th August 2012": "2012-08-20", "20AUG2012": "2012-08-20", "2012-08-20 23:59:59": "2012-08-20",
		// Midnight in Sydney is 14:00 UTC in winter, and 13:00 in daylight saving.
		"2012-08-19T14:00:00Z": "2012-08-20", "2012-08-19T13:59:59Z": "2012-08-19", "2012-01-19 13:00:00+00:00": "2012-01-20", "2012-08-20T00:00:00+10:00": "2012-08-20",
		"2012-08-19 11:00 PM -0400": "2012-08-20",
	} {
		if got, err := dayFirst.Parse(cell); err != nil || got.String() != want {
			t.Errorf("%q = %s, %v; want %s", cell, got, err, want)
		}
	}
	for cell, why := range map[string]string{"5 Jul": "lack a year", "2012-02-30": "exists", "41141": "serial", "0012-08-20": "1950", "soon": "not a date", "": "not a date"} {
		_, err := dayFirst.Parse(cell)
		Refused(t, err, why)
	}
}

func TestAColumnSettlesItsDateOrder(t *testing.T) {
	order := func(cells ...string) (table.DateOrder, error) {
		var survey table.DateSurvey
		for i, cell := range cells {
			survey.Add(cell, i+1)
		}
		return survey.Order()
	}
	if got := Must(order("01/02/2012", "13/02/2012")); got != table.DayFirst {
		t.Errorf("order = %q", got)
	}
	if got := Must(order("01/02/2012", "02/13/2012")); got != table.MonthFirst {
		t.Errorf("order = %q", got)
	}
	_, err := order("01/02/2012", "03/04/2012")
	Refused(t, err, "month first", "line 1")
	_, err = order("13/02/2012", "02/13/2012")
	Refused(t, err, "line 1", "line 2")
}

func readAll(file table.File) (rows int, err error) {
	book, err := file.Open()
	if err != nil {
		return 0, err
	}
	defer book.Close()
	for _, err := range book.Rows(book.Sheets[0]) {
		if err != nil {
			return rows, err
		}
		rows++
	}
	return rows, nil
}

// rezip copies a workbook, passing its first sheet through change.
func rezip(workbook []byte, change func(w *zip.Writer, name string, content []byte)) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range Must(zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))).File {
		if strings.HasSuffix(part.Name, "sheet1.xml") {
			change(w, part.Name, Must(io.ReadAll(Must(part.Open()))))
		} else {
			Must(0, w.Copy(part))
		}
	}
	Must(0, w.Close())
	return out.Bytes()
}

func TestFilesThatCannotBeTrustedAreRefused(t *testing.T) {
	workbook := Workbook(Sheet{Name: "a", Rows: [][]any{{"x", "y"}, {1, 2}, {3, 4}}})
	long := Gzip([]byte(strings.Repeat("a,b\n1,2\n", 50_000)))
	for why, content := range map[string][]byte{
		"empty":           {},
		"save it as .xls": {0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1},
		"1 MiB a line":    []byte("a,b\n" + strings.Repeat("x", 1<<20+1) + "\n"),
		"line 2: a quote": []byte("a,b,c\n1,\"2,3\n4,5,6\n7,8,9\n"),
		"cut short":       long[:len(long)-20],
		"web page":        []byte("<!DOCTYPE html><title>404</title>"),
		"not a table":     {1, 2, 0, 0, 3, 0, 0, 0, 9, 9, 9, 9, 9, 9, 9, 9, 9},
		"damaged":         []byte("PAR1 but nothing more PAR1"),
		"sheet1.xml": rezip(workbook, func(w *zip.Writer, name string, content []byte) {
			Must(Must(w.Create(name)).Write(content[:bytes.LastIndex(content, []byte("<row"))]))
		}),
		"512 MiB": rezip(workbook, func(w *zip.Writer, name string, _ []byte) {
			Must(w.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: 513 << 20}))
		}),
	} {
		_, err := readAll(table.FromBytes("f", content))
		Refused(t, err, "f: ", why)
	}
}

func TestAFileOverTheLimitIsRefusedUnread(t *testing.T) {
	path := Write(t, t.TempDir(), "big.csv", "a,b\n")
	OK(t, os.Truncate(path, 4<<30+1)) // sparse
	file := Must(new(table.Files).Expand([]string{path}, nil))[0]
	_, err := file.SHA256()
	Refused(t, err, "4 GiB")
	_, err = readAll(file)
	Refused(t, err, "4 GiB")
}

func TestExpandOpensFoldersArchivesAndStandardInput(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "b/2.csv", "a,b\n")
	Write(t, dir, ".DS_Store", "x")
	Write(t, dir, "README.txt", "x")
	Write(t, dir, "a.zip", string(Zip(map[string][]byte{"in/1.csv.gz": Gzip([]byte("a,b\n1,2\n")), "__MACOSX/._1.csv": {0}})))
	var opened table.Files
	defer opened.Close()
	files := Must(opened.Expand([]string{dir, "-"}, strings.NewReader("a,b\r1,2\r3,4")))
	var got []string
	for _, f := range files {
		got = append(got, strings.TrimPrefix(f.Name, dir)+":"+strings.Repeat("r", Must(readAll(f))))
	}
	if want := "/a.zip/in/1.csv.gz:rr /b/2.csv:r standard input:rrr"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzCells(f *testing.F) {
	for _, seed := range []string{"$1,234.5", "125c", "(1e3)", "20/8/12", "Aug 20, 2012 3:04 pm +10", "2025 Q3", "41141.5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		for _, mark := range []byte(".,") {
			if n, err := table.ParseNumber(cell, mark); err == nil && (math.IsNaN(n.Times10(9)) || math.IsInf(n.Times10(9), 0)) {
				t.Errorf("%q is not finite", cell)
			}
		}
		for _, order := range []table.DateOrder{"", table.DayFirst, table.MonthFirst, table.YearFirst} {
			if d, err := (table.Dates{Order: order, Epoch: 693594}).ParseMonth(cell); err == nil && (d.Time().Year() < 1949 || d.Time().Year() > 2101) {
				t.Errorf("%q is %s", cell, d)
			}
		}
	})
}
