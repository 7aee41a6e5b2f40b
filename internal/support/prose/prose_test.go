package prose_test

import (
	"testing"

	"example.com/gamma/internal/support/prose"
	. "example.com/gamma/internal/support/testkit"
)

func TestEveryLineEndBecomesOneLF(t *testing.T) {
	Contains(t, prose.WithLF("<a\r\nb\rc\n\r\n>"), "<a\nb\nc\n\n>")
}
