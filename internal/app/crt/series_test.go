package crt

import (
	"fmt"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
)

func seriesOf(t *testing.T) (*Tables, func(identifiers string) (string, error)) {
	s := storetest.Lock(t, t.TempDir())
	tables := fill(t, s, Options{Run: paper.Store(t, s).ID})
	return tables, func(identifiers string) (string, error) {
		var text strings.Builder
		_, err := tables.WriteSeries(&text, read.File{Name: "map.csv", Data: []byte(identifiers)})
		return text.String(), err
	}
}

func TestASeriesALine(t *testing.T) {
	_, write := seriesOf(t)
	got, err := write(`uid,category,subdivision,quantity,comment
007,4.A.,,net_co2,
B-2,4.A.1,mire,losses,"peat #1
losses"
,4.A,,area,
C,4.A,,organic_soil,
`)
	storetest.Must(t, err)
	const want = `#4.A net_co2 2001-2002# 007 -55.000000 -55.000000
#peat 1 losses# B-2 -1.000000 -1.000000
#4.A organic_soil 2001-2002# C NE,NO NE,NO
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestASmallFigureKeepsItsDigits(t *testing.T) {
	for value, want := range map[float64]string{
		2.6e-7:   "0.0000002600", // t N2O per kg burnt
		-0.00123: "-0.001230",
		-1e-13:   "0.000000",
	} {
		if got := number(value).String(); got != want {
			t.Errorf("%g is written as %s", value, got)
		}
	}
}

func TestEveryRowOfTheTemplateNamesASeries(t *testing.T) {
	tables, write := seriesOf(t)
	var template strings.Builder
	storetest.Must(t, tables.WriteTemplate(&template))
	rows := strings.Split(strings.TrimSpace(template.String()), "\n")
	for i := 1; i < len(rows); i++ {
		rows[i] = fmt.Sprint("id", i, rows[i])
	}
	got, err := write(strings.Join(rows, "\n"))
	storetest.Must(t, err)
	if strings.Count(got, "\n") != len(rows)-1 || len(rows) < 10*18 {
		t.Errorf("got %d lines", strings.Count(got, "\n"))
	}
}

func TestAMapLosesNoRowAndNoSubdivision(t *testing.T) {
	_, write := seriesOf(t)
	got, err := write("uid,category,subdivision,quantity,comment\nU1,4.A,,gains,\n\nU2,4.A.1,mire,gains,\n")
	if strings.Count(got, "\n") != 2 {
		t.Errorf("got %q and %v", got, err)
	}
	_, err = write("uid,category,region,quantity\nU1,4.A.1,mire,gains\n")
	if !strings.Contains(fmt.Sprint(err), "may be meant by region") {
		t.Errorf("got %v", err)
	}
}

func TestTotalsAreReadAsAnInputIs(t *testing.T) {
	cases := []struct{ text, want string }{
		{
			"Totals, all sectors\nyear,total_co2_eq_kt\n2023,53100\n2024*,52000\n2025,..\n",
			"map[2023:53100 2024:52000] <nil>",
		},
		{"year\ttotal_co2_eq_kt\n2023\t53.100\n", "may mark decimals or thousands; write it"},
		{"Emissions, Mt CO2 eq\nyear,total_co2_eq_kt\n2023,53.1\n", "give them in kt"},
		{"year,total_co2_eq_kt\n2023,1\n2023,2\n", "duplicate key"},
		{"year,total\n2023,1\n", "missing or empty"},
	}
	for _, c := range cases {
		totals, _, err := ReadTotals(read.File{Name: "t", Data: []byte(c.text)})
		if got := fmt.Sprint(totals, " ", err); !strings.Contains(got, c.want) {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestTheFaultsOfAMapAreListedTogether(t *testing.T) {
	_, write := seriesOf(t)
	got, err := write("uid,category,subdivision,quantity\na,4.A,,net_c02\nA,4.A,,area\nb c,4.A,,area\n" +
		"d,4.A.1,mira,area\ne,5.B,,area\n")
	if got != "" || len(fault.Of(err)) != 5 {
		t.Fatalf("wrote %q, with %v", got, err)
	}
	for _, want := range []string{
		"map.csv:2", `did you mean "net_co2"`, "also on line 2", "holds a space", `did you mean "mire"`,
		`no category "5.B"`,
	} {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in:\n%v", want, err)
		}
	}
}
