package catalog

import (
	"cmp"
	"database/sql"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

var (
	// runCondition matches a column that names runs, and the texts that it is compared to.
	runCondition = regexp.MustCompile(`(?i)\b(against|run_id|tags)"?\s*(?:==?|\bin\s*[(\[])((?:\s*,?\s*'[^']*')+)`)
	// turned matches the same the other way round, and tagTest a look into the list of tags.
	turned     = regexp.MustCompile(`(?i)('[^']*')\s*(?:==?|in)\s*(?:any\s*\()?(?:\w+\.)?"?(against|run_id|tags)\b`)
	tagTest    = regexp.MustCompile(`(?i)(?:contains|has)\s*\(\s*(?:\w+\.)?(tags)\s*,\s*('[^']*')`)
	quotedText = regexp.MustCompile(`'([^']*)'`)
)

// runWarnings warns of what makes runs drop out of an answer unseen: a damaged manifest, or a name that no run has.
func (snap *snapshot) runWarnings(query string, args []any) (warnings []string) {
	if !spansRuns.MatchString(query) {
		return nil
	}
	for _, id := range snap.lost {
		warnings = append(warnings, "run "+store.Short(id)+" cannot be read, and is left out; "+store.Remedy)
	}
	query = withArguments(query, args)
	conditions := slices.Concat(runCondition.FindAllStringSubmatch(query, -1), tagTest.FindAllStringSubmatch(query, -1))
	for _, match := range turned.FindAllStringSubmatch(query, -1) {
		conditions = append(conditions, []string{match[0], match[2], match[1]})
	}
	for _, match := range conditions {
		for _, text := range quotedText.FindAllStringSubmatch(match[2], -1) {
			warning := snap.checkName(strings.ToLower(match[1]), text[1])
			if warning != "" && !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	return warnings
}

// withArguments writes the texts among a query's arguments in place of their parameters, for reading only.
func withArguments(query string, args []any) string {
	values := map[string]string{}
	for i, arg := range args {
		name := strconv.Itoa(i + 1)
		if named, ok := arg.(sql.NamedArg); ok {
			name = named.Name
			arg = named.Value
		}
		if text, ok := arg.(string); ok {
			values[name] = Literal(text)
		}
	}
	marks := 0
	return parameterMark.ReplaceAllStringFunc(query, func(token string) string {
		switch {
		case token == "?":
			marks++
			return cmp.Or(values[strconv.Itoa(marks)], token)
		case strings.HasPrefix(token, "$"):
			return cmp.Or(values[token[1:]], token)
		case strings.HasPrefix(token, "--") || strings.HasPrefix(token, "/*"):
			return " "
		}
		return token
	})
}

// checkName returns a warning if no row can have that name in the column against, run_id or tags.
func (snap *snapshot) checkName(column, name string) string {
	ids := map[string]string{}
	if column != "run_id" {
		maps.Copy(ids, snap.tags)
	}
	if column == "against" {
		for back, ref := range []string{store.Current, store.Previous} {
			if back < len(snap.log) && !snap.log[back].Removed {
				ids[ref] = snap.log[back].Run
			}
		}
	}
	names := slices.Sorted(maps.Keys(ids))
	for _, run := range snap.runs {
		if column != "tags" && run.ID == name || column == "against" && store.Short(run.ID) == name {
			ids[name] = run.ID
		}
	}
	wasPublished := slices.ContainsFunc(snap.log, func(p store.Publication) bool { return p.Run == name })
	switch {
	case column == "against" && ids[name] != "" && ids[name] == snap.shown.ID:
		return fmt.Sprintf("%q is the run that is shown, so run_against_run has no rows for it", name)
	case ids[name] != "" || column == "run_id" && wasPublished:
		return ""
	case column == "run_id":
		return fmt.Sprintf("no run has the id %q; run_id takes a whole id, as the table runs has it", name)
	}
	return fmt.Sprintf("no run or tag is named %q; %s", name, fault.Suggest(name, names))
}
