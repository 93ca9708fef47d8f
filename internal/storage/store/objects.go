package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// blob is a file that is named by its hash.
type blob struct {
	name   string // its path in the warehouse
	sha256 string
	bytes  int64
	holds  string // what it is, in words
}

func objectBlob(part manifest.Part) blob {
	return blob{
		name:   filepath.Join(objectsDir, filepath.Base(part.Object+".parquet")),
		sha256: part.Object,
		bytes:  part.Bytes,
		holds:  "table " + part.Table,
	}
}

func fileBlob(file manifest.File) blob {
	return blob{
		name:   filepath.Join(filesDir, filepath.Base(file.SHA256)),
		sha256: file.SHA256,
		bytes:  file.Bytes,
		holds:  "input file " + file.Path,
	}
}

// madePrefix begins what a blob holds if a stage made it.
const madePrefix = "map "

// blobsOf lists the files that a run needs, each once.
func blobsOf(run manifest.Run) []blob {
	var blobs []blob
	seen := map[string]bool{}
	add := func(b blob) {
		if b.sha256 != "" && !seen[b.name] {
			seen[b.name] = true
			blobs = append(blobs, b)
		}
	}
	for _, file := range run.Files {
		add(fileBlob(file))
	}
	for _, file := range run.Made {
		b := fileBlob(file)
		b.holds = madePrefix + file.Path
		add(b)
	}
	for _, parts := range run.Tables {
		for _, part := range parts {
			add(objectBlob(part))
		}
	}
	return blobs
}

// Put stores data as a Parquet object. content is the hash of its values. The
// object becomes durable when a run that names it is saved.
func (s *Store) Put(data table.Data, content string) (manifest.Part, error) {
	name := data.Schema().Name
	file, err := s.stage(func(w io.Writer) error { return WriteParquet(w, data) })
	if err != nil {
		return manifest.Part{}, fmt.Errorf("store table %s: %w", name, err)
	}
	part := manifest.Part{Table: name, Content: content, Object: file.sha256, Bytes: file.bytes, Rows: data.Len()}
	return part, s.adopt(file, objectBlob(part))
}

// Adopt stores a table from a Parquet file that has been written at a StagingPath, and removes that
// file. The table's content is identified by its bytes.
func (s *Store) Adopt(path, name string, rows int) (manifest.Part, error) {
	info, statErr := os.Stat(path)
	sum, err := HashFile(path)
	if err := errors.Join(statErr, err); err != nil {
		return manifest.Part{}, fmt.Errorf("store table %s: %w", name, err)
	}
	part := manifest.Part{Table: name, Content: sum, Object: sum, Bytes: info.Size(), Rows: rows}
	return part, s.adopt(staged{path: path, sha256: sum, bytes: info.Size()}, objectBlob(part))
}

// CopiesTables tells the engine that it may reuse the memory of a table that it has put or got.
func (*Store) CopiesTables() {}

// PutFile keeps an input file byte for byte. The caller sets the Path.
func (s *Store) PutFile(r io.Reader) (manifest.File, error) {
	file, err := s.stageCopy(r)
	if err != nil {
		return manifest.File{}, fmt.Errorf("store an input file: %w", err)
	}
	kept := manifest.File{SHA256: file.sha256, Bytes: file.bytes}
	return kept, s.adopt(file, fileBlob(kept))
}

// HasFile reports whether an input file is kept already, and not known to be bad.
func (s *Store) HasFile(file manifest.File) bool { return s.sound(fileBlob(file)) }

// adopt gives a staged file its name. A sound file of that name stays, since it
// may be durable already; a damaged one is replaced, which is the repair.
func (s *Store) adopt(file staged, b blob) error {
	var err error
	sum, _ := HashFile(s.path(b.name)) // empty if there is no such file
	if sum == b.sha256 {
		err = os.Remove(file.path)
	} else {
		s.model.Apply(file.path)
		err = system.Rename(file.path, s.path(b.name))
	}
	if err == nil {
		s.checked.Store(b.name, true)
		_ = os.Remove(s.markPath(b.name))
	}
	return err
}

// Get reads a stored part under its table's present schema. Columns that the
// object lacks are NULL.
func (s *Store) Get(part manifest.Part) (*table.Table, error) {
	schema := schemas.Named(part.Table)
	if schema == nil {
		return nil, fmt.Errorf("this program knows no table named %s", part.Table)
	}
	return s.GetAs(part, schema)
}

// GetAs is Get under a given schema, and decodes only the columns that this has.
func (s *Store) GetAs(part manifest.Part, schema *schemas.Table) (*table.Table, error) {
	if part.Object == "" {
		return nil, fmt.Errorf("table %s was not stored", part.Table)
	}
	content, err := s.read(objectBlob(part))
	if err != nil {
		return nil, err
	}
	t, err := readParquet(content, schema)
	if err != nil {
		return nil, fmt.Errorf("read table %s from %s: %w", part.Table, s.ObjectPath(part), err)
	}
	return t, nil
}

// OpenFile opens a kept input file, having checked its hash.
func (s *Store) OpenFile(sha256 string) (io.ReadCloser, error) {
	b := fileBlob(manifest.File{SHA256: sha256})
	sum, err := HashFile(s.path(b.name))
	if err := s.checkHash(b, sum, err); err != nil {
		return nil, err
	}
	return os.Open(s.path(b.name))
}

func (s *Store) read(b blob) (*bytes.Reader, error) {
	content, err := os.ReadFile(s.path(b.name))
	return bytes.NewReader(content), s.checkHash(b, manifest.HashOf(content), err)
}

// ObjectPath returns the absolute path of a part's Parquet file.
func (s *Store) ObjectPath(part manifest.Part) string { return s.path(objectBlob(part).name) }

// FilePath returns the absolute path of a kept input file.
func (s *Store) FilePath(file manifest.File) string { return s.path(fileBlob(file).name) }

// resultName hashes the identity, so that any text is a safe name.
func resultName(identity string) string {
	return filepath.Join(resultsDir, manifest.HashOf([]byte(identity))+".json")
}

// Remember notes what a stage gave for an identity.
func (s *Store) Remember(identity string, result manifest.Result) error {
	return writeSealed(s, resultName(identity), result, false)
}

// Recall returns what Remember noted, unless one of its stored objects is
// missing or known to be bad.
func (s *Store) Recall(identity string) (manifest.Result, bool) {
	result, err := readSealed[manifest.Result](s, resultName(identity))
	if err != nil {
		return manifest.Result{}, false
	}
	for _, part := range result.Parts {
		if part.Object != "" && !s.Sound(part) {
			return manifest.Result{}, false
		}
	}
	for _, file := range result.Made {
		if !s.sound(fileBlob(file)) {
			return manifest.Result{}, false
		}
	}
	return result, true
}
