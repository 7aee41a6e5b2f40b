package e2e

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	. "example.com/gamma/internal/support/testkit"
)

// warningsIn returns the warnings of a command's log.
func warningsIn(log string) (warnings []string) {
	for line := range strings.Lines(log) {
		var entry struct{ Level, Message string }
		if json.Unmarshal([]byte(line), &entry) == nil && entry.Level == "warn" {
			warnings = append(warnings, entry.Message)
		}
	}
	return warnings
}

// compactJSON gives a JSON document with one short value a line, under its path, and without its version.
func compactJSON(content []byte) string {
	var document map[string]any
	Must(0, json.Unmarshal(content, &document))
	delete(document, "version")
	var out bytes.Buffer
	for _, key := range slices.Sorted(maps.Keys(document)) {
		writeCompact(&out, key, document[key])
	}
	return out.String()
}

// writeCompact gives a long list as its ends and a hash of the rest.
func writeCompact(out *bytes.Buffer, path string, value any) {
	const longestLine, longestList = 400, 12
	line := oneLine(value)
	object, isObject := value.(map[string]any)
	list, isList := value.([]any)
	switch {
	case len(line) <= longestLine || !isObject && !isList:
		fmt.Fprintln(out, path, line)
	case isObject:
		short := map[string]any{}
		var long []string
		for _, key := range slices.Sorted(maps.Keys(object)) {
			if len(oneLine(object[key])) > longestLine/8 {
				long = append(long, key)
			} else {
				short[key] = object[key]
			}
		}
		if len(short) > 0 {
			fmt.Fprintln(out, path, oneLine(short))
		}
		for _, key := range long {
			writeCompact(out, path+"."+key, object[key])
		}
	case len(list) > longestList:
		hash := sha256.Sum256([]byte(line))
		fmt.Fprintf(out, "%s has %d, with the hash %x\n", path, len(list), hash[:6])
		writeCompact(out, path+"[first]", list[0])
		writeCompact(out, path+"[last]", list[len(list)-1])
	default:
		for i, element := range list {
			writeCompact(out, fmt.Sprintf("%s[%d]", path, i), element)
		}
	}
}

func oneLine(value any) string {
	var parts []string
	switch v := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			parts = append(parts, key+"="+oneLine(v[key]))
		}
		return "{" + strings.Join(parts, " ") + "}"
	case []any:
		for _, element := range v {
			parts = append(parts, oneLine(element))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case float64:
		return rounded(v)
	case string:
		return strconv.Quote(v)
	case nil:
		return "null"
	}
	return fmt.Sprint(value)
}

// rounded keeps the digits on which processors agree. The last bits of a sum of billions are about 1e-6.
func rounded(v float64) string {
	if math.Abs(v) < 1e-5 {
		return "0"
	}
	const offTies = 1 + 1e-9 // so that a short decimal such as 0.1234565 always rounds one way
	return strconv.FormatFloat(v*offTies, 'g', 6, 64)
}
