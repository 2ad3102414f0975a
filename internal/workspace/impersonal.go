package workspace

import (
	"regexp"
	"strings"
)

var (
	// A POD, a PDR, a VAT number, a tax code, an IBAN and an e-mail address.
	personalCode = regexp.MustCompile(`(?i)IT\d{3}E\w{8,9}|\d{11,}|[A-Z]{6}[\dL-V]{2}[A-Z][\dL-V]{2}[A-Z][\dL-V]{3}[A-Z]|IT\d\d[A-Z]\w{22}|[\w.+-]+@[\w-]+\.[\w.]+`)
	// People name files after customers.
	inboxName = regexp.MustCompile(`\b` + Inbox + `/[^:]*`)
	// A URL with a login or a password, however it is mistyped.
	secret = regexp.MustCompile(`(?i)[^\s"]*(:[^\s"]*@|password\s*=\s*)[^\s"]*`)
)

// WithoutSecrets returns a message without the URLs and passwords that it may quote from an argument or a setting.
func WithoutSecrets(message string) string {
	return secret.ReplaceAllStringFunc(message, func(found string) string {
		if strings.Contains(found, "//USER:PASSWORD@") { // the form that is expected
			return found
		}
		return "..."
	})
}

const longestError = 500

// Impersonal returns an error's first line, fit for a log or the record of a
// run: of bounded length, without codes and without the names of inbox files.
func Impersonal(err error) string {
	line, _, _ := strings.Cut(strings.Replace(WithoutSecrets(err.Error()), ":\n", ": ", 1), "\n")
	line = personalCode.ReplaceAllString(inboxName.ReplaceAllString(line, Inbox+"/..."), "...")
	return strings.ToValidUTF8(line[:min(len(line), longestError)], "")
}

// Personal is a report that quotes input, and so may hold personal data.
type Personal interface {
	// ForRecord returns the report's totals alone, of bounded size.
	ForRecord() any
}

func forRecord(report Report) any {
	if personal, ok := report.(Personal); ok {
		return personal.ForRecord()
	}
	return report
}
