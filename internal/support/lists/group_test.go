package lists

import (
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestGroupsKeepTheOrderOfFirstAppearance(t *testing.T) {
	length := func(word string) int { return len(word) }
	Equal(t, "the groups", GroupBy([]string{"cum", "ex", "day", "a", "of"}, length), [][]string{{"cum", "day"}, {"ex", "of"}, {"a"}})
	Equal(t, "those of nothing", GroupBy(nil, length), nil)
}
