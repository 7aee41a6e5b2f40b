package embedded_test

import (
	"testing"

	"example.com/gamma/internal/support/embedded"
	. "example.com/gamma/internal/support/testkit"
)

func TestEveryLineEndBecomesOneLF(t *testing.T) {
	Contains(t, embedded.Text("<a\r\nb\rc\n\r\n>"), "<a\nb\nc\n\n>")
}
