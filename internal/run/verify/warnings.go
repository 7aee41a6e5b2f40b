package verify

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/warning"
)

// This file compares the warnings of an earlier release with today's. Since that release they may have been
// reworded, grouped, added or withdrawn, so they are matched by code and not by position:
//
//   - a warning that the release did not have is left out;
//   - one that it had, and that the record lacks, is a difference, and so is a changed figure in one;
//   - any other recorded text that is not given today is named as unconfirmed.

// warningKeys hold the warnings of a part of a result: a list and its details, or one warning and its detail.
var warningKeys = []string{"warnings", "warning_details", "warning", "warning_detail"}

// listedWarning is one warning of a record or a recomputation.
type listedWarning struct {
	place  compare.Pair
	text   string
	detail warning.Warning // empty in the first two releases, which recorded no codes
}

func (w listedWarning) quoted() json.RawMessage {
	text, _ := json.Marshal(w.text) // a string can always be written
	return text
}

// listed pairs the texts at a place with their details. Either may be a list or a single value.
func listed(place compare.Pair, texts, details json.RawMessage) ([]listedWarning, error) {
	asList := func(value json.RawMessage) json.RawMessage {
		if compare.IsList(value) || string(value) == "null" {
			return value
		}
		return json.RawMessage("[" + string(value) + "]")
	}
	var warnings warning.List
	err := cmp.Or(json.Unmarshal(asList(texts), &warnings.Warnings), json.Unmarshal(asList(details), &warnings.WarningDetails))
	if err != nil {
		return nil, err
	}
	if details != nil && len(warnings.Warnings) != len(warnings.WarningDetails) {
		return nil, fmt.Errorf("%d warnings, with details of %d", len(warnings.Warnings), len(warnings.WarningDetails))
	}
	all := make([]listedWarning, len(warnings.Warnings))
	for i, text := range warnings.Warnings {
		all[i] = listedWarning{place: place.Item(i), text: text}
		if details != nil {
			all[i].detail = warnings.WarningDetails[i]
		}
	}
	return all, nil
}

// earlierWarnings compares the warnings of one object. members holds those of its warningKeys that it has.
func (c *comparison) earlierWarnings(object compare.Pair, members map[string]compare.Pair) {
	match := func(textKey, detailKey string) {
		place := object.Member(textKey)
		texts := members[textKey]
		details := members[detailKey]
		if texts.From == nil && !c.keys.Has(object.Field, textKey) { // the release gave no warnings here
			return
		}
		recorded, err := listed(place, texts.From, details.From)
		if err != nil {
			c.Differ(ResultFile, place.Key, err.Error(), "warnings, each with its details")
			return
		}
		recomputed, _ := listed(place, texts.To, details.To) // they have just been written
		c.matchWarnings(object.Field, recorded, recomputed)
	}
	if len(members) > 0 {
		match("warnings", "warning_details")
		match("warning", "warning_detail")
	}
}

// earlierGaps compares the reasons why sections are missing, section by section.
func (c *comparison) earlierGaps(p compare.Pair) {
	type gap struct {
		Section string          `json:"section"`
		Advice  string          `json:"advice"`
		Detail  warning.Warning `json:"detail"`
	}
	var sections []string
	bySection := func(list json.RawMessage) (map[string][]listedWarning, error) {
		var gaps []gap
		err := json.Unmarshal(list, &gaps)
		grouped := map[string][]listedWarning{}
		for i, g := range gaps {
			if grouped[g.Section] == nil {
				sections = append(sections, g.Section)
			}
			own := listedWarning{place: p.Item(i).Member("advice"), text: g.Advice, detail: g.Detail}
			grouped[g.Section] = append(grouped[g.Section], own)
		}
		return grouped, err
	}
	recorded, err := bySection(p.From)
	if err != nil {
		c.differ(difference(p))
		return
	}
	recomputed, _ := bySection(p.To) // it has just been written
	slices.Sort(sections)
	for _, section := range slices.Compact(sections) {
		c.matchWarnings(p.Field, recorded[section], recomputed[section])
	}
}

func (c *comparison) matchWarnings(field string, recorded, recomputed []listedWarning) {
	isLater := func(w listedWarning) bool {
		return w.detail.Code != "" && !c.keys.HasWarning(field, string(w.detail.Code))
	}
	recomputed = slices.DeleteFunc(recomputed, isLater)
	recorded = c.withoutWithdrawn(recorded, recomputed)
	if len(recorded) > 0 && recorded[0].detail.Code == "" {
		c.matchByPosition(recorded, recomputed)
		return
	}
	for _, group := range lists.GroupBy(slices.Concat(recorded, recomputed), listedWarning.code) {
		hasOtherCode := func(w listedWarning) bool { return w.code() != group[0].code() }
		was := slices.DeleteFunc(slices.Clone(recorded), hasOtherCode)
		is := slices.DeleteFunc(slices.Clone(recomputed), hasOtherCode)
		if len(was) > 0 && isLater(was[0]) {
			c.differ(difference(was[0].place.With(was[0].quoted(), nil)))
			continue
		}
		c.matchByPosition(was, is)
		if len(was) == len(is) {
			c.matchFigures(was, is)
		}
	}
}

func (w listedWarning) code() warning.Code { return w.detail.Code }

func (w listedWarning) hasSameText(other listedWarning) bool { return w.text == other.text }

// matchByPosition sets aside the warnings whose text is unchanged, and pairs the rest in order.
func (c *comparison) matchByPosition(recorded, recomputed []listedWarning) {
	isCut := len(recorded) < kindsThatMustBeRecorded(recomputed)
	var unmatched []listedWarning
	rest := slices.Clone(recomputed)
	for _, w := range recorded {
		if i := slices.IndexFunc(rest, w.hasSameText); i >= 0 {
			rest = slices.Delete(rest, i, i+1)
		} else {
			unmatched = append(unmatched, w)
		}
	}
	for i, w := range unmatched {
		pair := w.place.With(w.quoted(), nil)
		if i < len(rest) {
			pair.To = rest[i].quoted()
			c.text(pair)
		} else {
			c.reword(difference(pair))
		}
	}
	for _, w := range rest[min(len(rest), len(unmatched)):] {
		absent := difference(w.place.With(nil, w.quoted()))
		if isCut {
			c.differ(absent)
		} else {
			c.reword(absent)
		}
	}
}

// kindsThatMustBeRecorded counts the kinds of warning that the release must also have given. One that only passes on
// its cause does not count, since the cause may be a later warning.
func kindsThatMustBeRecorded(warnings []listedWarning) int {
	own := slices.DeleteFunc(slices.Clone(warnings), func(w listedWarning) bool {
		return slices.ContainsFunc(w.detail.Figures, func(f warning.Figure) bool { return f.Name == "cause" })
	})
	return len(lists.GroupBy(own, listedWarning.code))
}

// matchFigures compares the numbers in each pair of warnings that still quote the same things.
func (c *comparison) matchFigures(recorded, recomputed []listedWarning) {
	for i, w := range recorded {
		now := recomputed[i].detail.Figures
		if !slices.EqualFunc(w.detail.Figures, now, func(a, b warning.Figure) bool { return a.Name == b.Name }) {
			continue
		}
		for j, figure := range w.detail.Figures {
			if figure.Value != nil && now[j].Value != nil {
				from, _ := json.Marshal(figure.Value) // both came from JSON
				to, _ := json.Marshal(now[j].Value)
				c.value(w.place.Member(figure.Name).With(from, to))
			}
		}
	}
}

// withoutWithdrawn files a line's warning under the erratum that withdraws it, and returns the other warnings.
func (c *comparison) withoutWithdrawn(recorded, recomputed []listedWarning) []listedWarning {
	erratum := slices.IndexFunc(c.errata, func(e release.Erratum) bool { return e.ID == release.RedemptionWarning })
	i := slices.IndexFunc(recorded, func(w listedWarning) bool {
		return w.place.Field == "gamma.lines.warnings" && slices.Contains(c.redemptionWarnings, w.text)
	})
	isStillGiven := slices.ContainsFunc(recomputed, func(w listedWarning) bool {
		return w.code() == warning.AboveRedemption || w.code() == warning.AboveRedemptionUntested
	})
	if erratum < 0 || i < 0 || isStillGiven {
		return recorded
	}
	c.correct(c.errata[erratum], difference(recorded[i].place.With(recorded[i].quoted(), nil)))
	return slices.Delete(recorded, i, i+1)
}
