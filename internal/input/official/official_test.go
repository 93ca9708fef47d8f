package official

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook has sheets whose rows are lines, and whose cells, from column B on, are split by |.
func workbook(t *testing.T, year int, submission string, sheets map[string]string) []byte {
	file := excelize.NewFile()
	for name, rows := range sheets {
		_, err := file.NewSheet(name)
		must(t, err)
		for i, line := range strings.Split(fmt.Sprintf("Title|%d\n|%s\n|Utopia\n%s", year, submission, rows), "\n") {
			must(t, file.SetSheetRow(name, fmt.Sprint("B", i+1), new(strings.Split(line, "|"))))
		}
	}
	content, err := file.WriteToBuffer()
	must(t, err)
	return content.Bytes()
}

func forest(figures string) map[string]string {
	return map[string]string{"Table4": "4.A. Forest land (5)|" + figures}
}

func TestAnArchiveGivesEachYearAndKeysGiveNoFigure(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, content := range map[string][]byte{
		"crt/2021.xlsx": workbook(t, 2021, "S", forest("-10|NE,NO|C")),
		"crt/2022.xlsx": workbook(t, 2022, "S", forest("-20|1|NO")),
		"readme.txt":    []byte("Notes"),
	} {
		member, err := archive.Create(name)
		must(t, err)
		_, err = member.Write(content)
		must(t, err)
	}
	must(t, archive.Close())

	var s Submission
	must(t, s.Add("all.zip", packed.Bytes()))
	const want = "[{2021 net_co2_t -10000} {2022 net_co2_t -20000} {2022 net_co2e_t 8000} " +
		"{2022 other_gases_co2e_t 28000} {2022 ch4_co2e_t 28000}]"
	if got := fmt.Sprint(s.Reported()); got != want || !Holds(packed.Bytes()) {
		t.Errorf("got %s", got)
	}
}

func TestClearedForestIsTheSumOfItsKindsOfWetland(t *testing.T) {
	toColumnS := strings.Repeat("|", 17)
	sheets := forest("1")
	sheets["Table4.D"] = "4.D.2. Land converted to wetlands" + toColumnS + "99\n" +
		"4.D.2.b.i. Forest land converted to flooded land" + toColumnS + "2\n" +
		"4.D.2.c.i. Forest land converted to other wetlands" + toColumnS + "3"
	var s Submission
	must(t, s.Add("a.xlsx", workbook(t, 2022, "S", sheets)))
	if got, _ := s.ClearedCO2(2022, "4.D"); got != (Figure{Value: 5}) {
		t.Errorf("got %v", got)
	}
}

func TestAConfidentialKindOfWetlandLeavesTheirSumUnknown(t *testing.T) {
	toColumnS := strings.Repeat("|", 17)
	for _, figures := range [][2]string{{"C", "3"}, {"3", "C"}, {"NO", "C"}} {
		sheets := forest("1")
		sheets["Table4.D"] = "4.D.2.b.i. Forest land converted to flooded land" + toColumnS + figures[0] + "\n" +
			"4.D.2.c.i. Forest land converted to other wetlands" + toColumnS + figures[1]
		var s Submission
		must(t, s.Add("a.xlsx", workbook(t, 2022, "S", sheets)))
		if got, _ := s.ClearedCO2(2022, "4.D"); got != (Figure{Keys: "C"}) {
			t.Errorf("%v: got %v", figures, got)
		}
	}
}

func TestWorkbooksThatDoNotBelongAreRefused(t *testing.T) {
	for want, second := range map[string][]byte{
		"this is of T (Utopia)":    workbook(t, 2021, "T", forest("-10")),
		"has -11 kt CO2 in 2022":   workbook(t, 2022, "S", forest("-11")),
		"no workbook with a sheet": []byte("year,value\n"),
		"older CRF":                workbook(t, 2021, "S", map[string]string{"Table4": "A. Forest land|1"}),
	} {
		var s Submission
		must(t, s.Add("a.xlsx", workbook(t, 2022, "S", forest("-10"))))
		if err := s.Add("b.xlsx", second); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
