package console

import "slices"

// customerRoutes concern customers: their contracts, their documents and what they owe.
var customerRoutes = slices.Concat(
	[]route{
		{"GET /contract", users, (*visit).contract},
		{"GET /customer", users, (*visit).customer},
		{"GET /accounts", users, (*visit).accountLists},
	},
	formRoutes("/contract/reading", (*form).ofContract, readingForm),
	formRoutes("/contract/payment", (*form).ofContract, paymentForm),
	formRoutes("/contract/extra", (*form).ofContract, extraForm),
	formRoutes("/contract/adjust", (*form).ofContract, adjustForm),
	formRoutes("/contract/edit", (*form).ofContract, editForm),
	formRoutes("/contract/close", (*form).ofContract, closeForm),
	formRoutes("/contract/handover", (*form).ofContract, handoverForm),
	formRoutes("/contract/void", (*form).ofContract, voidForm),
	formRoutes("/document/reissue", (*form).ofDocument, reissueForm),
	formRoutes("/document/plan", (*form).ofDocument, planForm),
	formRoutes("/payment/match", (*form).ofPayment, matchForm),
)
