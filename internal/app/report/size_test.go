package report

import (
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
)

func TestTheLargestExamplesAreSmallEnoughToSend(t *testing.T) {
	t.Parallel()
	for example, limit := range map[string]int{"finland": 2e6, "world": 5e6} {
		if size := len(pageOf(t, projecttest.Example(t, example)).html(t)); size > limit {
			t.Errorf("the report on %s has %d bytes, and may have %d", example, size, limit)
		}
	}
}
