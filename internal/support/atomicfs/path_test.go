package atomicfs

import (
	"path/filepath"
	"testing"
)

func TestNewNamesThatDifferInCaseAreOneOnlyWhereTheDiskSaysSo(t *testing.T) {
	defer func(was bool) { ignoresCase = was }(ignoresCase)
	dir := t.TempDir()
	for _, ignoresCase = range []bool{true, false} {
		_, inside := Within(filepath.Join(dir, "Review"), filepath.Join(dir, "review", "report.xlsx"))
		if inside != ignoresCase {
			t.Errorf("where case is ignored: %t; they were taken for one: %t", ignoresCase, inside)
		}
	}
}
