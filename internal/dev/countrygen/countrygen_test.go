package countrygen_test

import (
	"bytes"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/dev/countrygen"
	"github.com/forestcarbon/forestcarbon/internal/dev/refdata"
)

func TestTheBundledTablesAreThoseOfTheFacts(t *testing.T) {
	tables, err := countrygen.Tables(refdata.Path(t, "facts"))
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range tables {
		if !bytes.Equal(text, countries.Table(name)) {
			t.Errorf("%s is out of date; run: go run ./internal/dev/countrygen/generate ../shared/facts "+
				"internal/countries/data", name)
		}
	}
}
