package console

// customerRoutes concern one customer: contracts, documents and what is owed.
var customerRoutes = []route{
	{"GET /contract", users, (*visit).contract},
}
