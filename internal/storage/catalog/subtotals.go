package catalog

import "github.com/forestcarbon/forestcarbon/schemas"

// emissionSubtotals is the hidden table that sums the emissions of each batch of regions.
const emissionSubtotals = "emission_subtotals"

// relationOf returns a view of the run that is shown. In a run of many batches, a national view reads their
// subtotals under the name emissions, and so opens no regional table.
func (snap *snapshot) relationOf(v view) Relation {
	const fewParts = 2 // one batch of regions, and what is known for the nation alone
	r := v.relation()
	if !v.isNational || snap.isCopied || len(snap.shown.Tables[emissionSubtotals]) <= fewParts {
		return r
	}
	query := r.query
	r.query = func() string {
		subtotals := snap.tableQuery(tableOf(schemas.Named(emissionSubtotals)))
		return "WITH " + emissions + " AS (" + subtotals + ")\n" + query()
	}
	return r
}
