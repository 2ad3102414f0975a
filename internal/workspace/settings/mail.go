package settings

import (
	"net/mail"
	"net/url"
	"strconv"
	"time"

	"github.com/bolletta/bolletta/internal/base/civil"
)

// MailPassword is the environment variable that holds the mail server's password.
const MailPassword = "BOLLETTA_MAIL_PASSWORD" //nolint:gosec // its name, not its value

// Mail is how bills are e-mailed. It is off without a server.
type Mail struct {
	Server    string        `json:"server"`
	From      string        `json:"from"`
	Since     civil.Day     `json:"since"`
	PerMinute int           `json:"per_minute"`
	Timeout   time.Duration `json:"timeout"`    // for an answer of the server
	TimeLimit time.Duration `json:"time_limit"` // for all the mail of one command
}

// Post is which bills are printed.
type Post struct {
	Since civil.Day `json:"since"`
}

var defaultMail = Mail{PerMinute: 300, Timeout: 30 * time.Second, TimeLimit: 2 * time.Hour}

// On reports whether bills are e-mailed.
func (m *Mail) On() bool { return m.Server != "" }

// mail never quotes the server, where a password may have been put by mistake.
func (f *faults) mail(m *Mail) {
	if *m == defaultMail {
		return
	}
	u, err := url.Parse(m.Server)
	f.unless(err == nil && isMailServer(u), "mail.server", "smtp://HOST:PORT or smtps://HOST:PORT")
	if err == nil {
		_, hasPassword := u.User.Password()
		f.unless(!hasPassword, "mail.server", "no password here: put it in the environment, as "+MailPassword)
	}
	_, err = mail.ParseAddress(m.From)
	f.unless(err == nil, "mail.from", "one e-mail address, with or without a name before it")
	f.unless(m.Since != 0, "mail.since", "the date of the first documents to mail, so that the past is never sent")
	f.unless(m.PerMinute >= 1, "mail.per_minute", "a number of messages, 1 or more")
	f.unless(m.Timeout > 0 && m.TimeLimit > 0, "mail.timeout, mail.time_limit", "a time such as 30s")
}

func isMailServer(u *url.URL) bool {
	port, err := strconv.ParseUint(u.Port(), 10, 16)
	return (u.Scheme == "smtp" || u.Scheme == "smtps") && u.Hostname() != "" && err == nil && port > 0 &&
		(u.Path == "" || u.Path == "/") && u.RawQuery == "" && u.Fragment == ""
}
