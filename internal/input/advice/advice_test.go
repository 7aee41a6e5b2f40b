package advice

import (
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

func TestSettingsAreWordedAsFlagsOrAsKeys(t *testing.T) {
	folder := InFolder("dividends/a.csv")
	for got, want := range map[string]string{
		Style{}.Use(Column("amount", "Div 2"), Unit.To("cents")): `use --map "amount=Div 2" --unit cents`,
		Style{}.Use(Ignore.To("Tax ($m)"), SkipBadRows.To("")):   `use --ignore 'Tax ($m)' --skip-bad-rows`,
		Style{}.UseOneOf(Unit.To("cents"), Unit.To("dollars")):   `use --unit cents or --unit dollars`,
		folder.UseOneOf(DateOrder.To("dmy"), DateOrder.To("mdy")): `add date_order = "dmy" or date_order = "mdy" ` +
			`under ["dividends/a.csv"] in reading.toml`,
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheLinesToAddAreValidTOML(t *testing.T) {
	const path, heading = `odd "name".csv`, "Div \\ \"2\"\x01"
	text := InFolder(path).Lines(Column("amount", heading), Ignore.To("A"), Column("code", "1"), Ignore.To("B"), SkipBadRows.To(""))
	_, lines, _ := strings.Cut(text, "\n")
	var entries map[string]struct {
		Map         map[string]string
		Ignore      []string
		SkipBadRows bool `toml:"skip_bad_rows"`
	}
	if err := toml.Unmarshal([]byte(lines), &entries); err != nil {
		t.Fatal(err, lines)
	}
	if e := entries[path]; e.Map["amount"] != heading || e.Map["code"] != "1" || len(e.Ignore) != 2 || !e.SkipBadRows {
		t.Errorf("%s gave %+v", lines, entries)
	}
}
