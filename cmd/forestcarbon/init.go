package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/shell"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/pipelines/examples"
)

func newInitCommand() *cobra.Command {
	var example, country, fiaFolder string
	var evaluations []int
	var list strings.Builder
	for _, name := range examples.Names() {
		fmt.Fprintf(&list, "\n  %-14s %s", name, project.Describe(name))
	}
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write a config and inputs to edit",
		Long: `Write DIR/forestcarbon.yaml and DIR/inputs from a bundled example, or with
--country from FAO's statistics. No file is overwritten. With --fia, write only
a config, for the CSV files that the US Forest Inventory and Analysis publishes
for a state. The examples:
` + list.String(),
		Example: `  forestcarbon init mycountry
  forestcarbon init --example liski2006 finland-2006
  forestcarbon init --country Kenya kenya
  forestcarbon init --fia downloads/RI rhode-island`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if fiaFolder != "" {
				return initFIA(cmd.OutOrStdout(), fiaFolder, evaluations, args[0])
			}
			if evaluations != nil {
				return fault.Newf("--evaluation is for the files of --fia").WithHint("add --fia FOLDER")
			}
			if cmd.Flags().Changed("country") {
				return initCountry(cmd.OutOrStdout(), country, args[0])
			}
			return initExample(cmd.OutOrStdout(), example, args[0])
		},
	}
	addExampleFlag(cmd, &example, "starter", "the bundled pipeline `NAME` to start from")
	addCountryFlag(cmd, &country, "start from the bundled statistics of the country `ISO3|NAME`")
	cmd.Flags().StringVar(&fiaFolder, "fia", "", "write a config for a US state's FIA files in `FOLDER`")
	cmd.Flags().IntSliceVar(&evaluations, "evaluation", nil,
		"with --fia, the `EVALID` to estimate, or several with commas; by default the latest")
	cmd.MarkFlagsMutuallyExclusive("example", "country", "fia")
	return cmd
}

func initExample(out io.Writer, example, dir string) error {
	files, err := project.ExampleFiles(example)
	if err != nil {
		return err
	}
	if err := writeProject(dir, files); err != nil {
		return err
	}
	fmt.Fprintf(out, "Wrote the example %s to %s (%d files). Put in your own figures, then:\n",
		example, dir, len(files))
	printNextSteps(out, dir)
	return nil
}

func initCountry(out io.Writer, name, dir string) error {
	country, err := countries.Find(name)
	if err != nil {
		return err
	}
	files, err := project.CountryFiles(country)
	if err != nil {
		return err
	}
	if err := writeProject(dir, files); err != nil {
		return err
	}
	fmt.Fprintf(out, "Wrote a first estimate for %s to %s (%d files). Its config says which inputs to replace first.\n",
		country.Name, dir, len(files))
	printNextSteps(out, dir)
	return nil
}

// writeProject adds the config's schema to the files, and writes them into a folder.
func writeProject(dir string, files map[string][]byte) error {
	if err := project.AddSchema(files); err != nil {
		return err
	}
	return project.Write(dir, files)
}

func printNextSteps(out io.Writer, dir string) {
	config := shell.Quote(filepath.Join(dir, project.ConfigFile))
	fmt.Fprintln(out, "  forestcarbon check -c", config)
	fmt.Fprintln(out, "  forestcarbon run -c", config)
}
