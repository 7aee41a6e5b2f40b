package bridge

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/settings"
)

// difference is one setting, kind of data or model in which the sides differ.
type difference struct {
	key      string             // as fit.model
	kind     evidence.Kind      // if it is data
	model    *dispute.ModelPair // if it is a model that both sides have
	from, to string
}

func (d difference) name() string {
	if d.model != nil {
		return "model: " + d.model.From.Name
	}
	return cmp.Or(d.key, string(d.kind))
}

// settingValues holds a study's settings as JSON, by table and key.
type settingValues map[string]json.RawMessage

func valuesOf(s settings.Study) (settingValues, error) {
	text, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	var tables settingValues
	if err := json.Unmarshal(text, &tables); err != nil {
		return nil, err
	}
	values := settingValues{}
	for name, content := range tables {
		var keys settingValues
		if !bytes.HasPrefix(content, []byte("{")) || json.Unmarshal(content, &keys) != nil {
			values[name] = content
		}
		for key, value := range keys {
			values[name+"."+key] = value
		}
	}
	maps.DeleteFunc(values, func(key string, v json.RawMessage) bool {
		isBlank := string(v) == `""` && records.IsDescriptive(key)
		isUnset := string(v) == "0" && (key == "decision.round" || key == "decision.retained_theta")
		isEmptyList := string(v) == "[]" && key != records.CrossChecksKey
		return string(v) == "null" || isEmptyList || isBlank || isUnset
	})
	return values, nil
}

func (v settingValues) settings() (s settings.Study, err error) {
	for path, value := range v {
		document := string(value)
		for _, name := range slices.Backward(strings.Split(path, ".")) {
			document = fmt.Sprintf("{%q:%s}", name, document)
		}
		if err := json.Unmarshal([]byte(document), &s); err != nil {
			return s, err
		}
	}
	s.Complete(nil)
	return s, nil
}

// describeSetting writes a setting for people. A list of tables, such as exclusions or lines, is given by
// the words that name each.
func describeSetting(value json.RawMessage) string {
	var list []struct{ Name, Reason, ID, Theta, Study string }
	var weights map[string]float64
	if json.Unmarshal(value, &weights) == nil && len(weights) > 0 {
		var each []string
		for _, id := range slices.Sorted(maps.Keys(weights)) {
			each = append(each, fmt.Sprint(id, " ", weights[id]))
		}
		return strings.Join(each, ", ")
	}
	if !bytes.HasPrefix(value, []byte("[{")) {
		return cmp.Or(records.Readable(string(value)), "not set")
	}
	_ = json.Unmarshal(value, &list) // a key that is not text names nothing
	var names []string
	for _, item := range list {
		names = append(names, cmp.Or(item.Name, item.Reason, item.ID, item.Theta, item.Study, "unnamed"))
	}
	return firstFew(names)
}

// describeExclusions names what each exclusion takes out, with its reason.
func describeExclusions(value json.RawMessage) string {
	var exclusions []settings.Exclusion
	_ = json.Unmarshal(value, &exclusions) // an absent value has none
	var each []string
	for _, x := range exclusions {
		each = append(each, fmt.Sprintf("%s (%s)", x.Subject(), strings.TrimSuffix(x.Reason, ".")))
	}
	return cmp.Or(firstFew(each), "none")
}

// differingValues writes, for each side, the values within a table, or a list of tables, in which the sides differ.
func differingValues(first, second json.RawMessage) (from, to string) {
	const longestText = 40 // a longer one, such as a response, is only said to have changed
	var before, after []string
	for item := range compare.Documents(first, second).Parts() {
		name := strings.ReplaceAll(item.Name, "_", " ")
		if compare.IsList(first) {
			name = describeSetting(json.RawMessage("["+string(item.From)+"]")) + ":"
		}
		for _, c := range compare.Changes(item.From, item.To) {
			was := describeSetting([]byte(c.From))
			now := describeSetting([]byte(c.To))
			if min(len(was), len(now)) > longestText {
				was = "as first written"
				now = "changed"
			}
			place := strings.TrimSpace(name + " " + strings.ReplaceAll(c.Key, "_", " "))
			before = append(before, place+" "+was)
			after = append(after, place+" "+now)
		}
	}
	return firstFew(before), firstFew(after)
}

func firstFew(names []string) string {
	const most = 3
	if len(names) > most {
		return fmt.Sprintf("%s; and %d more", strings.Join(names[:most], "; "), len(names)-most)
	}
	return strings.Join(names, "; ")
}

func settingDifferences(from, to settingValues) (all []difference) {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(from)), maps.Keys(to))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		if key == "name" || key == modelsKey || bytes.Equal(from[key], to[key]) {
			continue
		}
		d := difference{key: key, from: describeSetting(from[key]), to: describeSetting(to[key])}
		if strings.HasSuffix(key, ".exclude") {
			d.from = describeExclusions(from[key])
			d.to = describeExclusions(to[key])
		}
		if d.from == d.to && compare.IsList(from[key]) { // lists of the same names, such as lines that differ in their weights
			d.from, d.to = differingValues(from[key], to[key])
		}
		all = append(all, d)
	}
	return all
}

// movesPoints reports whether a difference can move a point estimate of θ or a line's γ, or a value at one.
func (d difference) movesPoints() bool { return d.key == "" || records.MovesPoints(d.key) }

// movesPrices reports whether a difference calls for the market to be priced again.
func (d difference) movesPrices() bool {
	return d.key == "method" || d.kind == evidence.EventTable || slices.Contains(evidence.MarketKinds(), d.kind)
}

// dataDifferences compares what is in force, so the same data filed in other ways is no difference.
func dataDifferences(from, to side) (all []difference) {
	add := func(kind evidence.Kind, isSame bool) {
		if !isSame {
			d := difference{kind: kind}
			d.from, d.to = compareData(kind, from, to).describe()
			all = append(all, d)
		}
	}
	hasTable := from.inputs.Events != nil || to.inputs.Events != nil
	if hasTable {
		sameEvent := func(a, b dropoff.Event) bool { return fmt.Sprint(a) == fmt.Sprint(b) } // in which NaN equals NaN
		add(evidence.EventTable, slices.EqualFunc(from.inputs.Events, to.inputs.Events, sameEvent))
	}
	for _, kind := range evidence.Kinds() {
		switch {
		case hasTable && kind != evidence.Firms && slices.Contains(evidence.MarketKinds(), kind):
		case kind == evidence.Prices:
			add(kind, maps.EqualFunc(from.inputs.Market.Prices, to.inputs.Market.Prices, slices.Equal))
		default:
			add(kind, from.Set.InForce(kind).Digest(kind) == to.Set.InForce(kind).Digest(kind))
		}
	}
	return all
}
