package flows

import "slices"

// otherKinds are tables that are often at hand, and that nothing can be billed from.
// Each is known by columns that none of our own tables has.
var otherKinds = []struct {
	columns []string // folded
	what    string
}{
	{[]string{"annomeseriferimento", "datalettura"}, "a customer's export from the Portale Consumi, which is not read: " +
		"import the distributor's SII flows, or copy its figures into a table of readings or a curve table"},
	{[]string{"codofferta", "pfixf"}, placet},
	{[]string{"codofferta", "nomeofferta", "urlofferta"}, placet},
}

const (
	writeOffers = ", which is not read: write each of your own offers as a YAML file"
	placet      = "the Portale Offerte's catalogue of PLACET offers" + writeOffers
)

// otherKind says what a table is, if it is one of those.
func otherKind(header []string) string {
	for _, kind := range otherKinds {
		if !slices.ContainsFunc(kind.columns, func(name string) bool { return column(header, name) < 0 }) {
			return kind.what
		}
	}
	return ""
}
