// Package settings reads a workspace's bolletta.yaml.
package settings

import (
	_ "embed"
	"fmt"
	"log/slog"
	"time"

	"github.com/shopspring/decimal"

	"github.com/bolletta/bolletta/billing"
	"github.com/bolletta/bolletta/internal/files/yamlfile"
)

// FileName is the settings file in a workspace.
const FileName = "bolletta.yaml"

// Template is the commented file that a new workspace starts with.
//
//go:embed bolletta.yaml
var Template []byte

// Settings is the content of bolletta.yaml. The template explains each.
type Settings struct {
	Supplier billing.Supplier `json:"supplier"`
	billing.Rules

	Numbering Numbering `json:"numbering"`
	Bill      struct {
		Colour string `json:"colour"`
		Logo   string `json:"logo"`
	} `json:"bill"`

	EInvoice EInvoice `json:"einvoice"`
	Mail     Mail     `json:"mail"`
	Post     Post     `json:"post"`

	Database  string `json:"database"`
	Documents string `json:"documents"`

	Debits Debits `json:"debits"`

	Schedule    string        `json:"schedule"`
	InboxSettle time.Duration `json:"inbox_settle"`
	Decimal     string        `json:"decimal"`
	LockWait    time.Duration `json:"lock_wait"`
	Approval    bool          `json:"approval"`
	Brake       struct {
		PricePercent *decimal.Decimal `json:"price_percent"`
		HeldPercent  *decimal.Decimal `json:"held_percent"`
	} `json:"brake"`
	Notify []string `json:"notify"`
	Log    struct {
		Format string     `json:"format"`
		Level  slog.Level `json:"level"`
	} `json:"log"`
	Metrics struct {
		File   string `json:"file"`
		Listen string `json:"listen"`
	} `json:"metrics"`
}

// Numbering is how documents are numbered.
type Numbering struct {
	Prefix string `json:"prefix"`
	First  int    `json:"first"` // the serial of the workspace's first document
}

// Number writes a document's number.
func (n Numbering) Number(year, serial int) string {
	return fmt.Sprintf("%s%d-%06d", n.Prefix, year, serial)
}

// Parse reads and checks the settings, reporting every fault.
func Parse(text []byte) (*Settings, error) {
	s := &Settings{
		Rules: billing.DefaultRules(), Numbering: Numbering{First: 1}, Database: "bolletta.db", Documents: "out",
		Schedule: "30 3 * * *", InboxSettle: time.Second, LockWait: time.Minute, Mail: defaultMail,
	}
	s.Log.Format = "text"
	if err := yamlfile.Decode(text, s); err != nil {
		return nil, err
	}
	return s, s.check()
}
