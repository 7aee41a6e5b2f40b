package words

import (
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
)

func TestPhrases(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{got: Between(0.25, 0.4), want: "0.250 to 0.400"},
		{got: Between(0.4001, 0.4004), want: "0.400"},
		{got: Counted(1, "firm"), want: "1 firm"},
		{got: Counted(2018, "event"), want: "2,018 events"},
		{got: Listed(nil), want: ""},
		{got: Listed([]string{"size"}), want: "size"},
		{got: Listed([]string{"yield", "size", "σ"}), want: "yield, size and σ"},
		{got: For("no_trade"), want: "no trade"},
		{got: For("rates"), want: "interest rates"},
		{got: AppendixName(2), want: "Appendix C"},
	} {
		Equal(t, "the phrase", c.got, c.want)
	}
}

func TestASpecificationIsNamedByWhatSetsItApart(t *testing.T) {
	s := dropoff.DefaultSpec()
	Equal(t, "the usual window", Window(s), "close, price index")
	Equal(t, "another", Window(s.In(dropoff.OpenPeers)), "open, peers")
	Equal(t, "no choices of its own", OwnChoices(s), "")
	s.Horizon = 5
	s.MarketAdjust = false
	Equal(t, "a later day", Window(s), "day 5, no benchmark")
	s.Controls.Firm = true
	Equal(t, "a control", OwnChoices(s), "within firms")
}
