package catalog

import (
	"errors"

	"github.com/duckdb/duckdb-go/v2/mapping"
)

// database is a DuckDB in memory, for the program's own statements. It goes past database/sql,
// whose driver plans each statement twice.
type database struct{ conn mapping.Connection }

// withDatabase starts a database for the time of a call.
func withDatabase(use func(*database) error) error {
	var config mapping.Config
	if mapping.CreateConfig(&config) == mapping.StateError {
		return errors.New("DuckDB did not start")
	}
	defer mapping.DestroyConfig(&config)
	mapping.SetConfig(config, "threads", "1")
	for _, setting := range offline {
		mapping.SetConfig(config, setting, "false")
	}
	var instance mapping.Database
	var message string
	if mapping.OpenExt(":memory:", &instance, config, &message) == mapping.StateError {
		return errors.New(message)
	}
	defer mapping.Close(&instance)
	var db database
	if mapping.Connect(instance, &db.conn) == mapping.StateError {
		return errors.New("DuckDB did not start")
	}
	defer mapping.Disconnect(&db.conn)
	return use(&db)
}

func (db *database) execute(script string) error {
	var result mapping.Result
	defer mapping.DestroyResult(&result)
	if mapping.Query(db.conn, script, &result) == mapping.StateError {
		return errors.New(mapping.ResultError(&result))
	}
	return nil
}

// execute runs statements in a database of their own.
func execute(script string) error {
	return withDatabase(func(db *database) error { return db.execute(script) })
}

// attach is the statement that opens or makes a file, in the storage format that old DuckDB clients open.
func attach(path, name string) string {
	return "ATTACH " + Literal(path) + " AS " + name + " (STORAGE_VERSION 'v1.0.0');"
}
