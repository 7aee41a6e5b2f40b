package source

import (
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var codeChangeSchema = schema{
	fields: []field{
		{name: "old_code", meanings: means(vocabulary.OldCode), required: true},
		{name: "new_code", meanings: means(vocabulary.NewCode), required: true},
		datesField("date", vocabulary.RenamingDate).asRequired(),
	},
}

func readCodeChanges(s *scan) error {
	oldCode := s.column("old_code")
	newCode := s.column("new_code")
	date := s.column("date")
	became := map[market.Notice]string{}
	unchanged := 0
	err := s.each(func(r *cursor) bool {
		if r.text(date) == "" && strings.HasSuffix(vocabulary.Key(r.text(oldCode)), "code") {
			return false // the row under the ASX's merged headings
		}
		change := market.CodeChange{OldCode: r.code(oldCode), Date: r.date(date)}
		if r.ok() && (table.Missing(r.text(newCode)) || table.Dash(r.text(newCode))) {
			r.skipEmpty("no new code", change.OldCode)
			return false
		}
		change.NewCode = r.code(newCode)
		from := market.Notice{Code: change.OldCode, Date: change.Date}
		switch {
		case !r.ok():
		case change.NewCode == change.OldCode:
			unchanged++
		case became[from] == change.NewCode:
			r.remark(warning.RepeatedRows, "")
		case became[from] != "":
			r.fail(newCode, "%s becomes %s on %s, but an earlier line says that it becomes %s; keep one",
				change.OldCode, change.NewCode, change.Date, became[from])
		default:
			became[from] = change.NewCode
			s.out.CodeChanges = append(s.out.CodeChanges, evidence.CodeChange{Origin: r.origin(), CodeChange: change})
			return true
		}
		return false
	})
	if err != nil || unchanged == 0 {
		return err
	}
	if s.report.Rows == 0 && len(s.report.Rejected) == 0 {
		return s.refuse("it has no change of code: the old and new codes are the same in %s", plural(unchanged, "row"))
	}
	s.report.describe(newCode, "less "+plural(unchanged, "row")+" where the code stays the same")
	return nil
}
