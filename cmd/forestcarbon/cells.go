package main

import (
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// runIDCell is short in a table for a person.
func runIDCell(format render.Format, id string) render.Cell {
	if format == render.Table {
		return render.Text(store.Short(id))
	}
	return render.Text(id)
}

// timeCell is in UTC.
func timeCell(format render.Format, t time.Time) render.Cell {
	if format == render.Table {
		return render.Text(t.UTC().Format(time.DateTime))
	}
	return render.Text(t.UTC().Format(time.RFC3339))
}

// listCell is a list in JSON, and else text.
func listCell(format render.Format, list []string) render.Cell {
	if format != render.JSON {
		return render.Text(strings.Join(list, ", "))
	}
	return render.ListOf(list, render.Text)
}
