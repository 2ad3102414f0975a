package console

import (
	"net/http"
	"testing"

	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestReleasedRoutesStay(t *testing.T) {
	who := map[access]string{anyone: "anyone", users: "users", operators: "operators"}
	var today []string
	for _, r := range routes {
		today = append(today, r.pattern+" "+who[r.access])
	}
	fixture.KeepsReleased(t, "routes.txt", today)
}

func TestAReleasedUserLogsInAndSeesEveryDocument(t *testing.T) {
	fixture.OnBoth(t, func(t *testing.T, database string) {
		w := fixture.Released(t, database)
		anna := serve(t, w, Options{}).as("anna")
		anna.get("/rebill").is(http.StatusOK) // she is still an operator
		for _, doc := range fixture.Documents(t, w) {
			anna.get("/document?number=" + doc.Number).is(http.StatusOK).has(doc.Customer.Name)
		}
	})
}
