package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/pipelines/examples"
)

// projectFlags are -c, --example, --country and --set.
type projectFlags struct {
	config, example, country string
	set                      []string
}

func addProjectFlags(cmd *cobra.Command) *projectFlags {
	f := addConfigFlags(cmd)
	addCountryFlag(cmd, &f.country, "use the bundled statistics of the country `ISO3|NAME` in place of a config")
	cmd.MarkFlagsMutuallyExclusive("config", "country")
	cmd.MarkFlagsMutuallyExclusive("example", "country")
	return f
}

// addConfigFlags adds all but --country.
func addConfigFlags(cmd *cobra.Command) *projectFlags {
	f := &projectFlags{}
	cmd.Flags().StringVarP(&f.config, "config", "c", project.ConfigFile, "the config `FILE`")
	addExampleFlag(cmd, &f.example, "", "use the bundled pipeline `NAME` in place of a config")
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "override a config key, as `KEY=VALUE`; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("set", completeKey)
	cmd.MarkFlagsMutuallyExclusive("config", "example")
	return f
}

func addCountryFlag(cmd *cobra.Command, name *string, usage string) {
	cmd.Flags().StringVar(name, "country", "", usage)
	_ = cmd.RegisterFlagCompletionFunc("country", completeCountry)
}

func addExampleFlag(cmd *cobra.Command, name *string, value, usage string) {
	cmd.Flags().StringVar(name, "example", value, usage)
	offerValues(cmd, "example", examples.Names()...)
}

// open loads the project with the remote inputs that its warehouse, or the given
// one, has. Those that it lacks are fetched.
func (f *projectFlags) open(ctx context.Context, warehouse string) (*project.Project, error) {
	p, err := f.load()
	if err != nil {
		return nil, err
	}
	return p, refresh.Supply(ctx, p, p.Warehouse(warehouse))
}

func (f *projectFlags) load() (*project.Project, error) {
	overrides := config.Overrides{Environment: true, Set: f.set}
	if f.country != "" {
		return project.Country(f.country, overrides)
	}
	if f.example != "" {
		return project.Example(f.example, overrides)
	}
	return project.Open(f.config, overrides)
}

// openProject opens the flags' project, or else that of a stored run.
func openProject(
	ctx context.Context, source *projectFlags, warehouse *warehouseFlag, from string,
) (p *project.Project, dir string, err error) {
	if from == "" {
		p, err = source.open(ctx, warehouse.given)
		if err != nil {
			return nil, "", err
		}
		return p, p.Warehouse(warehouse.given), nil
	}
	dir, err = warehouse.dir()
	if err != nil {
		return nil, "", err
	}
	s, run, err := warehouse.openRun(from)
	if err != nil {
		return nil, "", err
	}
	p, err = history.Project(s, run, source.set)
	return p, dir, err
}
