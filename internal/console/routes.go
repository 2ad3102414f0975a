package console

import "slices"

// access is who may use a route.
type access int

const (
	anyone    access = iota // shows nothing of the workspace
	users                   // changes nothing, so the auditor too
	operators               // changes something, or leads only there
)

type route struct {
	pattern string
	access  access
	handle  func(*visit) error
}

const uploadRoute = "POST /upload"

// routes are all that the console answers. Ids go in the query, since they may hold any character.
var routes = slices.Concat(forms, []route{
	{"GET /console.css", anyone, (*visit).stylesheet},
	{"GET /icon.svg", anyone, (*visit).icon},
	{"GET /login", anyone, (*visit).loginPage},
	{"POST /login", anyone, (*visit).logIn},

	{"POST /logout", users, (*visit).logOut},
	{"GET /{$}", users, (*visit).overview},
	{"GET /holds", users, (*visit).holds},
	{"GET /hold", users, (*visit).hold},
	{"GET /search", users, (*visit).search},
	{"GET /contract", users, (*visit).contract},
	{"GET /customer", users, (*visit).customer},
	{"GET /accounts", users, (*visit).accountLists},
	{"GET /documents", users, (*visit).documents},
	{"GET /document", users, (*visit).document},
	{"GET /document.pdf", users, (*visit).documentPDF},
	{"GET /document.json", users, (*visit).documentJSON},
	{"GET /compare", users, (*visit).compare},
	{"GET /imports", users, (*visit).imports},
	{"GET /import", users, (*visit).importPage},
	{"GET /import/file", users, (*visit).importedFile},
	{"GET /audit", users, (*visit).audit},
	{"POST /verify", users, (*visit).verify},
	{"POST /export", users, (*visit).export},
	{"GET /outbox", users, (*visit).outbox},
	{"GET /outbox/file", users, (*visit).outboxFile},
	{"GET /debits", users, (*visit).debitsPage},
	{"GET /rates", users, (*visit).rates},
	{"POST /rates/missing", users, (*visit).missingRates},
	{"GET /download", users, (*visit).download},
	{"GET /activity", users, (*visit).activity},
	{"GET /task", users, (*visit).task},
	{"GET /", users, (*visit).notFound},

	{"POST /confirm", operators, (*visit).confirm},
	{"GET /upload", operators, (*visit).imports},
	{"POST /undo", operators, (*visit).undo},
	{uploadRoute, operators, (*visit).upload},
	{"POST /reading", operators, (*visit).enterReading},
	{"POST /release", operators, (*visit).release},
	{"POST /bill", operators, (*visit).bill},
	{"GET /run", operators, (*visit).runPage},
	{"POST /run", operators, (*visit).run},
	{"POST /approve", operators, (*visit).approve},
	{"POST /rerun", operators, (*visit).rerun},
	{"GET /rebill", operators, (*visit).rebillPage},
	{"POST /rebill/preview", operators, (*visit).previewRebill},
	{"POST /rebill/issue", operators, (*visit).issueRebill},
	{"POST /export/fatturapa", operators, (*visit).exportFatturaPA},
	{"POST /outbox/sdi", operators, (*visit).handOverEInvoices},
	{"POST /outbox/resend", operators, (*visit).resend},
	{"POST /outbox/mail", operators, (*visit).sendMail},
	{"POST /outbox/post", operators, (*visit).handOverLetters},
	{"POST /outbox/debit", operators, (*visit).collectDebits},
	{"POST /debits/again", operators, (*visit).rewriteDebits},
	{"POST /debits/retry", operators, (*visit).retryDebits},
	{"POST /debits/withdraw", operators, (*visit).withdrawDebits},
})

// forms change a contract, a document or a payment. All are for operators.
var forms = slices.Concat(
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
