package table

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
)

func randomText(random *rand.Rand, pieces []string, n int) string {
	var text strings.Builder
	for range n {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

func TestSplitterGivesWhatTheCSVReaderDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	plain := []string{"CBA", "1.5", ",", ",", ";", "|", "\t", " ", "\u00a0", "\u2003", "é", "\xa0", "\x00", "\n", "\n"}
	oddities := []string{"", "", `"`, "\"a,\nb\"", strings.Repeat("x", blockSize+1)}
	for round := range 200 {
		text := randomText(random, plain, random.IntN(2*blockSize)) + randomText(random, oddities, 1) +
			randomText(random, plain, random.IntN(200))
		separator := rune(",;|\t "[round%5])
		end := []error{io.EOF, io.ErrUnexpectedEOF}[round%2]
		source := func() io.Reader {
			return iotest.HalfReader(io.MultiReader(strings.NewReader(text), iotest.ErrReader(end)))
		}
		ours := newSplitter(source(), separator)
		standard := newCSV(source(), separator)
		for {
			got, line, err := ours.next()
			want, wantErr := standard.Read()
			if !errors.Is(err, wantErr) {
				t.Fatalf("round %d: got %v, want %v", round, err, wantErr)
			}
			if err != nil {
				break
			}
			if wantLine, _ := standard.FieldPos(0); line != wantLine || !slices.Equal(got, want) {
				t.Fatalf("round %d: got %q on line %d, want %q on line %d", round, got, line, want, wantLine)
			}
		}
	}
}

func TestPlainNumbersReadAsTheGeneralRulesSay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Split("00123456789.", "")
	for range 50_000 {
		cell := randomText(random, pieces, random.IntN(20))
		power := random.IntN(41) - 20
		want, err := strconv.ParseFloat(fmt.Sprint(cell, "e", power), 64)
		if got, ok := Short(cell, power); ok && (err != nil || got != want) {
			t.Fatalf("%q × 10^%d = %v, want %v, %v", cell, power, got, want, err)
		}
		var plain, signed NumberSurvey // a sign takes a cell the long way round
		plain.Add(cell)
		signed.Add("+" + cell)
		if plain.Mark() != signed.Mark() || plain.Ambiguous != strings.TrimPrefix(signed.Ambiguous, "+") {
			t.Fatalf("%q: got %+v, want %+v", cell, plain, signed)
		}
	}
}

func TestBareDatesSplitAsTheGeneralRulesSay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	pieces := strings.Split("0123456789012a-.", "")
	for range 5000 {
		cell := randomText(random, pieces, 4) + "-" + randomText(random, pieces, 2) + "-" + randomText(random, pieces, 2)
		got, _ := splitDate(cell)
		want, _ := splitDate("Mon " + cell) // a weekday takes it the long way round
		if isBareISO(cell) && !slices.Equal(got, want) {
			t.Fatalf("%q: got %q, want %q", cell, got, want)
		}
	}
}

func TestReadingAheadGivesTheSameRowsAndError(t *testing.T) {
	const lines = 50_000
	rows := func(yield func(Row, error) bool) {
		var cells []string
		for line := 1; line <= lines; line++ {
			cells = append(cells[:0], strconv.Itoa(line), "CBA")
			if !yield(Row{Line: line, Cells: cells}, nil) {
				return
			}
		}
		yield(Row{}, io.ErrUnexpectedEOF)
	}
	for _, stop := range []int{1, lines / 2, lines + 1} {
		count := 0
		for row, err := range readAhead(rows) {
			count++
			isRight := err == nil && row.Line == count && slices.Equal(row.Cells, []string{strconv.Itoa(count), "CBA"})
			if count > lines {
				isRight = errors.Is(err, io.ErrUnexpectedEOF)
			}
			if !isRight {
				t.Fatalf("row %d is %v, %v", count, row, err)
			}
			if count == stop {
				break
			}
		}
		if count != stop {
			t.Errorf("got %d rows, want %d", count, stop)
		}
	}
}
