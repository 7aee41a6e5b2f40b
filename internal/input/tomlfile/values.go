package tomlfile

import (
	"cmp"
	"encoding"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// firstWrongValue checks each value against the type of its setting, so that a mistake is explained in
// the user's terms and not in Go's. It leaves bad syntax and unknown keys to the decoder.
func firstWrongValue(text []byte, root reflect.Type) (line int, why string) {
	var parser unstable.Parser
	parser.Reset(text)
	table := root
	for parser.NextExpression() {
		node := parser.Expression()
		if node.Kind == unstable.KeyValue {
			why = checkPair(table, node)
		} else {
			var name string
			name, table, _ = resolve(root, node.Key())
			why = checkTable(name, table, node.Kind)
		}
		if why != "" {
			first := node.Key()
			first.Next()
			return parser.Shape(first.Node().Raw).Start.Line, why // Shape counts lines from the start, so it is slow
		}
	}
	return 0, ""
}

// resolve returns a key's name and the type of its setting, or nil where there is none. It reports a dotted key
// into a setting with its own unmarshaller, because the decoder would pass on the value and lose the rest of the key.
func resolve(table reflect.Type, key unstable.Iterator) (name string, setting reflect.Type, fault string) {
	var parts []string
	for key.Next() {
		part := string(key.Node().Data)
		parts = append(parts, part)
		table = fieldType(table, part)
		if table != nil && hasUnmarshaller(table) && !key.IsLast() {
			fault = cmp.Or(fault, "write weights such as these in braces, as "+part+" = { one = 2, other = 1 }")
		}
	}
	return strings.Join(parts, "."), table, fault
}

// checkPair checks a key and its value.
func checkPair(table reflect.Type, pair *unstable.Node) string {
	name, setting, fault := resolve(table, pair.Key())
	return cmp.Or(fault, checkValue(name, setting, pair.Value()))
}

func fieldType(table reflect.Type, name string) reflect.Type {
	for table != nil && table.Kind() == reflect.Slice {
		table = table.Elem()
	}
	if table == nil || table.Kind() != reflect.Struct {
		return nil
	}
	for field := range table.Fields() {
		tag, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		if !strings.EqualFold(tag, name) {
			continue
		}
		if field.Type.Kind() == reflect.Pointer {
			return field.Type.Elem()
		}
		return field.Type
	}
	return nil
}

func isTable(t reflect.Type) bool { return t.Kind() == reflect.Struct && !hasUnmarshaller(t) }

// hasUnmarshaller reports whether a setting accepts values of several types, and reports its own errors.
func hasUnmarshaller(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && reflect.PointerTo(t).Implements(reflect.TypeFor[unstable.Unmarshaler]())
}

func isTableList(t reflect.Type) bool { return t.Kind() == reflect.Slice && isTable(t.Elem()) }

func checkTable(name string, t reflect.Type, written unstable.Kind) string {
	switch {
	case t == nil, hasUnmarshaller(t) && written == unstable.Table:
	case isTable(t) && written == unstable.ArrayTable:
		return fmt.Sprintf("there is only one %s; write [%s]", name, name)
	case isTableList(t) && written == unstable.Table:
		return fmt.Sprintf("there can be several of %s; start each with [[%s]]", name, name)
	case !isTable(t) && !isTableList(t):
		return fmt.Sprintf("%s is a setting, not a table; write it as key = value", name)
	}
	return ""
}

func checkValue(name string, t reflect.Type, value *unstable.Node) string {
	switch {
	case t == nil, hasUnmarshaller(t):
		return ""
	case isTable(t) && value.Kind == unstable.InlineTable:
		return firstProblem(value, func(member *unstable.Node) string { return checkPair(t, member) })
	case isTable(t):
		return fmt.Sprintf("%s is a table; write [%s] on a line of its own, with its keys below", name, name)
	case t.Kind() == reflect.Slice && value.Kind == unstable.Array:
		return firstProblem(value, func(item *unstable.Node) string {
			return checkValue("each of "+name, t.Elem(), item)
		})
	case isTableList(t):
		return fmt.Sprintf("%s is a list of tables; start each with [[%s]]", name, name)
	case t.Kind() == reflect.Slice && reflect.PointerTo(t).Implements(reflect.TypeFor[unstable.Unmarshaler]()):
		return checkValue(name, t.Elem(), value) // one value may stand for the list
	case t.Kind() == reflect.Slice:
		return fmt.Sprintf("%s is a list; write it in brackets, as %s = [%s]",
			name, strings.TrimPrefix(name, "each of "), spelling(value))
	case value.Kind == unstable.Array || value.Kind == unstable.InlineTable:
		items := value.Children()
		if value.Kind == unstable.InlineTable || !items.Next() {
			return name + " takes one value, not a list"
		}
		return fmt.Sprintf("%s takes one value, not a list; write it with no brackets, as %s = %s",
			name, name, spelling(items.Node()))
	}
	return checkSingle(name, t, value)
}

func firstProblem(list *unstable.Node, check func(*unstable.Node) string) string {
	for items := list.Children(); items.Next(); {
		if why := check(items.Node()); why != "" {
			return why
		}
	}
	return ""
}

func spelling(value *unstable.Node) string {
	if value.Kind == unstable.String {
		return strconv.Quote(string(value.Data))
	}
	return string(value.Data)
}

func checkSingle(name string, t reflect.Type, value *unstable.Node) string {
	text := string(value.Data)
	if parser, ok := reflect.New(t).Interface().(encoding.TextUnmarshaler); ok {
		err := parser.UnmarshalText(value.Data)
		if err == nil {
			return ""
		}
		if date, isDate := isoDate(text); isDate && t.Name() == "Date" {
			return fmt.Sprintf("%v; write it as %s = %s", err, name, date)
		}
		return err.Error()
	}
	var wanted, example string
	switch t.Kind() {
	case reflect.String:
		if value.Kind != unstable.String {
			return fmt.Sprintf("%s is text; write it in quotes, as %q", name, text)
		}
	case reflect.Bool:
		if value.Kind != unstable.Bool {
			return name + " must be true or false, with no quotes"
		}
	case reflect.Float64:
		if value.Kind != unstable.Integer && value.Kind != unstable.Float {
			wanted = "a number"
			example = "1_500_000 or 1.5e6"
		}
	default:
		_, err := strconv.ParseInt(text, 0, t.Bits())
		isInteger := value.Kind == unstable.Integer && err == nil
		if !isInteger || (t.Kind() == reflect.Uint64 && text[0] == '-') {
			wanted = "a whole number, zero or more"
			example = "5"
		}
	}
	if wanted == "" {
		return ""
	}
	if plain := correctValue(text); value.Kind == unstable.String && isValue(plain) && !strings.Contains(plain, `"`) {
		example = plain
	}
	return fmt.Sprintf("%s must be %s; write it with no quotes, as %s", name, wanted, example)
}
