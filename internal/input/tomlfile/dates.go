package tomlfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// dateKeys hold a date, an income year or a quarter.
var dateKeys = []string{"from", "to", "ex_date", "quarter", "ownership_from", "ownership_to", "accounts_from", "accounts_to"}

// quoteBareValues puts quotes round the values that the decoder would not pass to our own parsers. It
// would refuse a bare 2010-07-01, and take a bare 2010 for a count of days.
func quoteBareValues(text []byte) []byte {
	var bare []unstable.Range
	eachValue(text, func(parser *unstable.Parser, node *unstable.Node, key string) {
		isNumber := node.Kind == unstable.Integer || node.Kind == unstable.Float
		isNumberAsDate := isNumber && slices.Contains(dateKeys, key)
		if node.Kind == unstable.LocalDate || isNumberAsDate {
			bare = append(bare, parser.Range(node.Data))
		}
	})
	var quoted []byte
	var copied uint32
	for _, r := range bare {
		quoted = append(quoted, text[copied:r.Offset]...)
		copied = r.Offset + r.Length
		quoted = fmt.Appendf(quoted, `"%s"`, text[r.Offset:copied])
	}
	return append(quoted, text[copied:]...)
}

// eachValue visits each single value, with the last part of its key, as far as the text is TOML.
func eachValue(text []byte, visit func(parser *unstable.Parser, node *unstable.Node, key string)) {
	var parser unstable.Parser
	var walk func(node *unstable.Node, key string)
	walk = func(node *unstable.Node, key string) {
		switch node.Kind {
		case unstable.KeyValue:
			for parts := node.Key(); parts.Next(); {
				key = strings.ToLower(string(parts.Node().Data))
			}
			walk(node.Value(), key)
		case unstable.Array, unstable.InlineTable:
			for children := node.Children(); children.Next(); {
				walk(children.Node(), key)
			}
		default:
			visit(&parser, node, key)
		}
	}
	for parser.Reset(text); parser.NextExpression(); { // the decoder reports any error
		walk(parser.Expression(), "")
	}
}
