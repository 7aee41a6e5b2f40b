package verify

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/run/compare"
)

// difference returns a pair of values of results.json as a difference.
func difference(p compare.Pair) Difference {
	return Difference{File: ResultFile, Change: shortened(p.Change()), field: p.Field}
}

// dollarChange matches the field of a difference between two revenues. It has their rounding error,
// however small it is itself, so it is held to a hundredth of a cent.
var dollarChange = regexp.MustCompile(`^valuations\..*\.(present_)?change\.`)

func leastTolerance(p compare.Pair) float64 {
	if dollarChange.MatchString(p.Field) {
		return 1e-4
	}
	return 0
}

// value compares a recorded value, p.From, with the recomputed one, p.To.
func (c *comparison) value(p compare.Pair) {
	both := func(is func(json.RawMessage) bool) bool { return is(p.From) && is(p.To) }
	switch {
	case string(p.From) == string(p.To):
	case both(compare.IsObject):
		c.object(p)
	case both(compare.IsList):
		c.list(p)
	case both(compare.IsText):
		c.text(p)
	case !c.sameNumber(p.Change(), leastTolerance(p)):
		c.differ(difference(p))
	}
}

func (c *comparison) object(p compare.Pair) {
	warnings := map[string]compare.Pair{}
	for member := range p.Parts() {
		switch {
		case c.isEarlier() && !isAuthors(member) && slices.Contains(warningKeys, member.Name):
			warnings[member.Name] = member // with today's codes, even where the release recorded none
		case member.From == nil && !c.keys.Has(p.Field, member.Name):
		default:
			c.value(member)
		}
	}
	c.earlierWarnings(p, warnings)
}

func (c *comparison) list(p compare.Pair) {
	if c.isEarlier() && p.Field == "missing" {
		c.earlierGaps(p)
		return
	}
	if p.Field == "checks" {
		p.To = c.withoutLaterChecks(p.To)
	}
	const mostExtra = 20 // items of the record that are listed as differences
	extra := 0
	for item := range p.Parts() {
		if item.To == nil {
			extra++
		}
		if extra > mostExtra {
			return
		}
		c.value(item)
	}
}

// withoutLaterChecks leaves out the findings of data checks that the record's release did not run.
func (c *comparison) withoutLaterChecks(findings json.RawMessage) json.RawMessage {
	var kept []string
	for item := range compare.Documents(nil, findings).Parts() {
		var finding struct {
			Check string `json:"check"`
		}
		_ = json.Unmarshal(item.To, &finding) // it has just been written
		if c.keys.HasCheck(finding.Check) {
			kept = append(kept, string(item.To))
		}
	}
	return json.RawMessage("[" + strings.Join(kept, ",") + "]")
}

func (c *comparison) text(p compare.Pair) {
	recorded := compare.Text(p.From)
	recomputed := compare.Text(p.To)
	switch {
	case recorded == recomputed, p.Field == "version":
	case p.Field == "sample.sha256": // of nine digits, the last of which rounding error can turn
		c.Unconfirmed = append(c.Unconfirmed, difference(p))
	case isAuthors(p) || strings.TrimSpace(recorded) == "":
		c.differ(difference(p))
	case isSentence(p) || c.isEarlier() && c.isRelabelled(recorded, recomputed):
		c.reword(difference(p))
	default:
		c.differ(difference(p))
	}
}

// isAuthors reports whether the value came from the run's author or data, and not from the program.
func isAuthors(p compare.Pair) bool {
	return strings.HasPrefix(p.Field, "settings.") || strings.HasPrefix(p.Field, "inputs.")
}

// isSentence reports whether the program's own sentences stand there, which another version may word differently.
func isSentence(p compare.Pair) bool {
	names := []string{
		"warnings", "warning", "advice", "message", "error", "note", "source", "null", "text", "of", "shown", "for_readers",
	}
	return slices.Contains(names, p.Name) || p.Field == "influence.method"
}

// identifier matches an id, a choice, a date or a security's code. Those are never reworded.
var identifier = regexp.MustCompile(`^([a-z\d_.-]*|[A-Z\d.-]+)$`)

// isRelabelled reports whether a label has been reworded throughout: the recorded one is nowhere in the recomputed
// result, and the recomputed one is nowhere in the record. So one line's label cannot be passed off as another's.
func (c *comparison) isRelabelled(recorded, recomputed string) bool {
	if identifier.MatchString(recorded) || identifier.MatchString(recomputed) {
		return false
	}
	return !c.recomputedTexts()[recorded] && !c.recordedTexts()[recomputed]
}

// textsOf returns every string in a document, other than those under keys that the record's release lacked.
func (c *comparison) textsOf(document json.RawMessage) map[string]bool {
	texts := map[string]bool{}
	compare.Documents(document, nil).Walk(func(p compare.Pair) bool {
		parent := strings.TrimSuffix(strings.TrimSuffix(p.Field, p.Name), ".")
		if p.Field != "" && !c.keys.Has(parent, p.Name) {
			return false
		}
		if compare.IsText(p.From) {
			texts[compare.Text(p.From)] = true
		}
		return true
	})
	return texts
}

// laterSettings files, as a difference, each recorded setting that the record's own method did not have.
func (c *comparison) laterSettings(p compare.Pair) {
	const lacking = "no such setting in its method"
	for part := range p.Parts() {
		isKnown := compare.IsList(p.From) || c.keys.Has(p.Field, part.Name)
		value := compare.Text(part.From)
		if isKnown && (value == "" || c.keys.HasValue(part.Field, value)) {
			c.laterSettings(part)
			continue
		}
		c.Differ(ResultFile, part.Key, part.Change().From, lacking)
	}
}
