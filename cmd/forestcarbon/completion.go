package main

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/settings"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// offerValues has the shell complete a flag with one of some values.
func offerValues(cmd *cobra.Command, flag string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// completeKey offers the config's keys a level at a time, and then a key's choices.
func completeKey(_ *cobra.Command, _ []string, typed string) (offers []cobra.Completion, _ cobra.ShellCompDirective) {
	settings.Walk(reflect.TypeFor[config.Config](), func(key string, f settings.Field) {
		rest, begun := strings.CutPrefix(key, typed)
		switch {
		case strings.HasPrefix(typed, key+"="):
			for choice := range strings.FieldsSeq(f.Tag.Get("oneof")) {
				offers = append(offers, key+"="+choice)
			}
		case !begun || strings.Contains(rest, "."):
		case f.Section() != nil:
			offers = append(offers, cobra.CompletionWithDesc(key+".", f.Tag.Get("doc")))
		default:
			offers = append(offers, cobra.CompletionWithDesc(key+"=", f.Tag.Get("doc")))
		}
	})
	return offers, cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}

func completeCountry(*cobra.Command, []string, string) (offers []cobra.Completion, _ cobra.ShellCompDirective) {
	for _, c := range countries.All() {
		if c.Missing == "" {
			offers = append(offers, cobra.CompletionWithDesc(c.Code, c.Name))
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp
}

// completeRef offers the names of the stored runs to the shell.
func (f *warehouseFlag) completeRef(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	refs := []cobra.Completion{store.Current, store.Previous}
	if s, err := f.open(); err == nil {
		tags, _ := s.Tags()
		ids, _ := s.RunIDs()
		refs = append(refs, slices.Sorted(maps.Keys(tags))...)
		for _, id := range ids {
			refs = append(refs, store.Short(id))
		}
	}
	return refs, cobra.ShellCompDirectiveNoFileComp
}

// completeTable offers a run's tables and views as the one argument.
func (f *warehouseFlag) completeTable(ref *string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) (offers []cobra.Completion, _ cobra.ShellCompDirective) {
		if s, err := f.open(); err == nil && len(args) == 0 {
			relations, _ := catalog.Relations(s, *ref)
			for _, r := range relations {
				offers = append(offers, cobra.CompletionWithDesc(r.FullName(), r.Description))
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}

// completeRegion offers the regions of a run's budget.
func (f *warehouseFlag) completeRegion(ref *string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, typed string) (offers []cobra.Completion, _ cobra.ShellCompDirective) {
		s, err := f.open()
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		const regions = "SELECT DISTINCT region FROM budget WHERE starts_with(region, ?) ORDER BY region"
		rows, err := catalog.Query(cmd.Context(), s, *ref, regions, typed)
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		_ = rows.Each(func(values []any) error {
			offers = append(offers, fmt.Sprint(values[0]))
			return nil
		})
		_ = rows.Close()
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}
