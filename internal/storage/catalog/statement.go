package catalog

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// Statement is a user's SELECT, and the file that it is from.
type Statement struct {
	File, SQL string
	// PlanOnce spares a long query the second plan that the driver makes of whatever reads Parquet. It is for
	// the program's own: it can have no parameters, its columns need distinct names, and its faults have no line.
	PlanOnce bool
}

// Reference is a place where a statement names a table or view.
type Reference struct {
	// Name is in lower case, and has the schema unless that is main.
	Name string
	Line int
	// Guessed says that the name may be that of a column.
	Guessed bool
}

// Parser reads statements without running them. Close it when done.
type Parser struct{ session session }

// NewParser starts a parser.
func NewParser(ctx context.Context) (*Parser, error) {
	p := &Parser{}
	if err := p.session.open(ctx, &snapshot{}, nil, ""); err != nil {
		return nil, errors.Join(err, p.Close())
	}
	return p, nil
}

// Close frees the parser.
func (p *Parser) Close() error { return p.session.close() }

// References lists what a statement reads. Anything but one SELECT that a query may run is a fault.
func (p *Parser) References(ctx context.Context, s Statement) ([]Reference, error) {
	admitted, err := admit(ctx, p.session.conn, s.SQL)
	if err != nil {
		return nil, s.locate(err, err)
	}
	if admitted != s.SQL {
		return s.namedAfterKeywords(), nil
	}
	var tree string
	row := p.session.conn.QueryRowContext(ctx, "SELECT json_serialize_sql(?::VARCHAR)::VARCHAR", s.SQL)
	if err := row.Scan(&tree); err != nil {
		return nil, err
	}
	return s.referencesIn([]byte(tree), nil), nil
}

// syntaxNode has the fields of DuckDB's syntax tree that tell which tables are read.
type syntaxNode struct {
	Type     string `json:"type"`
	Schema   string `json:"schema_name"`
	Table    string `json:"table_name"`
	Location uint64 `json:"query_location"`
	// Recursive is the name by which a recursive WITH reads itself.
	Recursive string `json:"cte_name"`
	With      struct {
		Entries []struct {
			Name  string          `json:"key"`
			Query json.RawMessage `json:"value"`
		} `json:"map"`
	} `json:"cte_map"`
}

// referencesIn walks a part of a syntax tree, in which WITH has defined the local names.
func (s Statement) referencesIn(tree json.RawMessage, local []string) []Reference {
	var found []Reference
	var items []json.RawMessage
	if json.Unmarshal(tree, &items) == nil {
		for _, item := range items {
			found = append(found, s.referencesIn(item, local)...)
		}
		return found
	}
	var fields map[string]json.RawMessage
	if json.Unmarshal(tree, &fields) != nil {
		return nil
	}

	var node syntaxNode
	_ = json.Unmarshal(tree, &node) // other kinds of node use some of these keys for other things
	name := strings.ToLower(node.Table)
	schema := strings.ToLower(node.Schema)
	if node.Type == "BASE_TABLE" && (schema != "" || !slices.Contains(local, name)) {
		if schema != "" && schema != "main" {
			name = schema + "." + name
		}
		found = append(found, Reference{Name: name, Line: s.lineAt(node.Location)})
	}

	local = append(slices.Clone(local), strings.ToLower(node.Recursive))
	for _, entry := range node.With.Entries {
		found = append(found, s.referencesIn(entry.Query, local)...)
		local = append(local, strings.ToLower(entry.Name))
	}
	delete(fields, "cte_map")
	for _, field := range fields {
		found = append(found, s.referencesIn(field, local)...)
	}
	slices.SortFunc(found, func(a, b Reference) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Name, b.Name))
	})
	return found
}

var (
	afterKeyword = regexp.MustCompile(`(?i)\b(?:from|join|pivot)\s+"?([a-z_][\w.]*)|,\s*"?([a-z_][\w.]*)`)
	sqlComment   = regexp.MustCompile(`(?s)--[^\n]*|/\*.*?\*/|'[^']*'`)
	failedLine   = regexp.MustCompile(`\nLINE (\d+):`)
)

// namedAfterKeywords stands in for the syntax tree, which a PIVOT without a list of values lacks.
// It may list names that are no tables.
func (s Statement) namedAfterKeywords() []Reference {
	code := sqlComment.ReplaceAllStringFunc(s.SQL, blanked)
	var found []Reference
	for _, match := range afterKeyword.FindAllStringSubmatchIndex(code, -1) {
		start := max(match[2], match[4])
		name := strings.ToLower(code[start:match[1]])
		found = append(found, Reference{
			Name:    strings.TrimPrefix(name, "main."),
			Line:    strings.Count(code[:start], "\n") + 1,
			Guessed: match[2] < 0,
		})
	}
	return found
}

func (s Statement) lineAt(offset uint64) int {
	return strings.Count(s.SQL[:min(offset, uint64(len(s.SQL)))], "\n") + 1
}

// locate gives a fault of the statement its file and line. cause is what DuckDB said. A fault
// that has no place in the SQL is put on its first line of code.
func (s Statement) locate(err, cause error) error {
	faults := fault.Of(err)
	if faults == nil || s.File == "" {
		return err
	}
	f := faults[0]
	f.File = s.File
	if match := failedLine.FindStringSubmatch(cause.Error()); match != nil {
		f.Line, _ = strconv.Atoi(match[1])
	}
	if f.Line == 0 {
		code := sqlComment.ReplaceAllStringFunc(s.SQL, blanked)
		start := len(code) - len(strings.TrimLeft(code, " \t\r\n"))
		f.Line = strings.Count(code[:start], "\n") + 1
	}
	problem, _, _ := strings.Cut(f.Problem, "\nLINE ")
	f.Problem = strings.Join(strings.Fields(problem), " ")
	return f
}

// Decode returns the text of a user's file of SQL or seed. It takes off the byte order mark of a Windows
// editor, and reads PowerShell's UTF-16.
func Decode(file string, data []byte) (string, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return "", fault.Fault{File: file, Problem: "cannot be read as text", Hint: "save it as UTF-8"}
	}
	for i, line := range strings.Split(string(text), "\n") {
		if !utf8.ValidString(line) || strings.ContainsRune(line, 0) {
			return "", fault.Fault{File: file, Line: i + 1, Problem: "this is not UTF-8", Hint: "save it as UTF-8"}
		}
	}
	return string(text), nil
}
