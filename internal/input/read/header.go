package read

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// maxHeaderRows is how many rows the names of the columns may be spread over.
const maxHeaderRows = 3

// joinedHeader is the names that several rows give the columns.
type joinedHeader struct {
	names []string
	// dropped holds the group headings that are in no name, each after the name below it.
	dropped []string
	// losesName is set if a cell that is an expected name becomes part of one that is not.
	losesName bool
}

// joinHeader makes one header of the row at and its neighbours, where names are broken over
// rows or stand under a group's heading. It returns the first and the last of the rows.
// They are joined if that gives more of the expected names, or as many and fills a gap.
func (l *layout) joinHeader(rows []rawRow, at int, e expected) (top, bottom int) {
	top = at
	bottom = at
	most := e.countNames(rows[at].Cells)
	for size := 2; size <= maxHeaderRows; size++ {
		for first := max(0, at-size+1); first <= at && first+size < len(rows); first++ {
			last := first + size - 1
			block := rows[first : last+1]
			if !couldBeHeader(block) {
				continue
			}
			joined := e.joinNames(block)
			if joined.losesName {
				continue
			}
			found := e.countNames(joined.names)
			data := rows[last+1].Cells
			growsDown := first == top && last == bottom+1 && continuesHeader(rows[last].Cells, data) &&
				!isUnitUnderYears(l.header.Cells, rows[last].Cells)
			growsUp := first == top-1 && last == bottom && found == 0 &&
				headsGap(rows[first].Cells, l.header.Cells, data)
			if found > most || found == most && (growsDown || growsUp) {
				top = first
				bottom = last
				most = found
				l.header = rawRow{Row: Row{Line: rows[first].Line, Cells: joined.names}}
				l.groups = joined.dropped
				l.matches = max(l.matches, found)
			}
		}
	}
	return top, bottom
}

// countNames counts the expected names in a header, with those that the config calls by number.
func (e expected) countNames(header []string) int {
	found := map[string]bool{}
	for i, name := range header {
		if name == "" {
			name = fmt.Sprintf("column_%d", i+1)
		}
		if folded := fold(name); e.known[folded] {
			found[folded] = true
		}
	}
	return len(found)
}

// couldBeHeader reports whether rows stand together and hold nothing but words and years.
func couldBeHeader(rows []rawRow) bool {
	for i, r := range rows {
		startsWithYear := i > 0 && isYear(r.Cells[0])
		if r.problem != nil || i > 0 && r.afterGap || startsWithYear || slices.ContainsFunc(r.Cells, isAmount) {
			return false
		}
	}
	return true
}

// continuesHeader reports whether a row has a gap where the data starts, and a word above a number.
func continuesHeader(cells, data []string) bool {
	var plain numbers
	for i, cell := range cells[:min(len(cells), len(data))] {
		if strings.ContainsFunc(cell, unicode.IsLetter) && !plain.isMissing(cell) && isFlaggedNumeral(data[i]) {
			start := slices.IndexFunc(data, func(cell string) bool { return cell != "" })
			return cells[start] == "" && !slices.ContainsFunc(cells, isFlaggedNumeral)
		}
	}
	return false
}

// isUnitUnderYears reports whether a row has one text, and no label for it, under all the years of a header.
func isUnitUnderYears(header, cells []string) bool {
	var under []string
	for i, name := range header[:min(len(header), len(cells))] {
		if isYear(name) {
			under = append(under, cells[i])
		}
	}
	if len(under) < 2 || cells[0] != "" || len(slices.Compact(under)) > 1 {
		return false
	}
	var plain numbers
	_, flag := cutFlag(under[0])
	return strings.ContainsFunc(under[0], unicode.IsLetter) && !plain.isMissing(under[0]) && flag == ""
}

// headsGap reports whether a row of several cells names a column of data that the header below leaves unnamed.
func headsGap(cells, header, data []string) bool {
	filled := 0
	fillsGap := false
	for i, cell := range cells[:min(len(cells), len(header), len(data))] {
		if cell != "" {
			filled++
			fillsGap = fillsGap || header[i] == "" && data[i] != ""
		}
	}
	return filled > 1 && fillsGap
}

// joinNames names each column by its cells in the rows, from the top down.
func (e expected) joinNames(rows []rawRow) joinedHeader {
	columns := 0
	for _, r := range rows {
		columns = max(columns, len(r.Cells))
	}
	years := map[string]int{}
	for _, r := range rows {
		for _, cell := range r.Cells {
			if isYear(cell) {
				years[cell]++
			}
		}
	}

	var joined joinedHeader
	left := make([]string, len(rows))
	for i := range columns {
		stack := make([]string, len(rows))
		for j, r := range rows {
			if i < len(r.Cells) && !isDashes(r.Cells[i]) {
				stack[j] = r.Cells[i]
			}
		}
		hasName := slices.ContainsFunc(stack, func(cell string) bool { return e.known[fold(cell)] })
		spreadGroups(stack, left)
		left = slices.Clone(stack)
		name, dropped := e.nameOf(slices.DeleteFunc(stack, func(cell string) bool { return cell == "" }), years)
		joined.losesName = joined.losesName || hasName && !e.known[fold(name)]
		joined.names = append(joined.names, name)
		if dropped != "" {
			joined.dropped = append(joined.dropped, name+", "+dropped)
		}
	}
	return joined
}

// spreadGroups gives a column the headings of the one on its left, where a heading
// is written once for several columns that each have a cell below it.
func spreadGroups(stack, left []string) {
	for j := 0; j < len(stack) && stack[j] == ""; j++ {
		if width(stack) > j+1 && width(left) > j+1 {
			stack[j] = left[j]
		}
	}
}

// nameOf joins a column's cells. Group headings are dropped from the top if that leaves an
// expected name, or a year that heads this column alone. A lower cell may be a unit and is
// kept, unless the name ends in it already.
func (e expected) nameOf(cells []string, years map[string]int) (name, dropped string) {
	if n := len(cells); n > 1 && fold(cells[n-1]) != "" && strings.HasSuffix(fold(cells[n-2]), fold(cells[n-1])) {
		cells = cells[:n-1]
	}
	for i := range cells {
		name = strings.Join(cells[i:], " ")
		if e.known[fold(name)] || years[name] == 1 {
			return name, strings.Join(cells[:i], " ")
		}
	}
	return strings.Join(cells, " "), ""
}

// isDashes reports whether a cell is only a line, or a dash that says that there is no unit.
func isDashes(cell string) bool {
	return cell != "" && strings.Trim(cell, "-–—−_=─═+:()[]| ") == "" && strings.ContainsAny(cell, "-–—−_=─═")
}

// isRule reports whether a row is a line drawn across the table, or has a dash for every cell.
func isRule(cells []string) bool {
	const shortestLine = "---"
	for _, cell := range cells {
		if cell != "" && (!isDashes(cell) || cells[0] == "" && len(cell) < len(shortestLine)) {
			return false
		}
	}
	return true
}
