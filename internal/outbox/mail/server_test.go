package mail

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	gomail "github.com/wneessen/go-mail"

	"github.com/bolletta/bolletta/internal/devkit/mailtest"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

func TestOnlyLoopbackDoesWithoutTLS(t *testing.T) {
	for url, plain := range map[string]bool{
		"smtp://127.0.0.1:25": true, "smtp://[::1]:25": true, "smtp://LocalHost:25": true, "smtps://127.0.0.1:465": false,
		"smtp://mail.example.com:25": false, "smtp://localhost.example.com:25": false, "smtp://192.0.2.1:25": false,
	} {
		if s, err := newServer(&settings.Mail{Server: url}, ""); err != nil || s.plain != plain { // it connects to none
			t.Errorf("%s: %+v, %v", url, s, err)
		}
	}
}

func TestTLSAndTheLogin(t *testing.T) {
	web := httptest.NewTLSServer(nil) // for its certificate
	web.Close()
	offered, trusted := &tls.Config{Certificates: web.TLS.Certificates}, x509.NewCertPool()
	trusted.AddCert(web.Certificate())
	for name, c := range map[string]struct {
		tls            *tls.Config
		roots          *x509.CertPool
		url, pass, err string
	}{
		"STARTTLS":       {offered, trusted, "smtp://utente@", "segreto", ""},
		"implicit":       {offered, trusted, "smtps://utente@", "segreto", ""},
		"no TLS":         {nil, trusted, "smtp://utente@", "segreto", "does not support STARTTLS"},
		"untrusted":      {offered, x509.NewCertPool(), "smtp://utente@", "segreto", "certificate"},
		"wrong password": {offered, trusted, "smtp://utente@", "sbagliato", "refused the login"},
		"no login":       {offered, trusted, "smtp://", "", "authenticate"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(settings.MailPassword, c.pass)
			box := &mailtest.Server{TLS: c.tls, Implicit: name == "implicit", User: "utente", Password: "segreto"}
			s, err := newServer(&settings.Mail{Server: c.url + box.Start(t), Timeout: time.Minute}, "a@example.com")
			if err != nil {
				t.Fatal(err)
			}
			defer s.close()
			s.plain, s.tls.RootCAs = false, c.roots // as for any other host
			m := gomail.NewMsg()
			m.SetBodyString(gomail.TypeTextPlain, "testo")
			if err := errors.Join(m.From("a@example.com"), m.To("b@example.com")); err != nil {
				t.Fatal(err)
			}
			switch err = s.send(t.Context(), m); {
			case c.err == "" && (err != nil || len(box.Messages()) != 1):
				t.Errorf("not sent: %v", err)
			case c.err == "":
			case err == nil || !strings.Contains(err.Error(), c.err) || errors.As(err, &refusal{}) || len(box.Messages()) > 0:
				t.Errorf("got %v, want %s", err, c.err)
			case strings.Contains(err.Error(), "://") || strings.Contains(err.Error(), "utente") || (c.pass != "" && strings.Contains(err.Error(), c.pass)):
				t.Errorf("%v quotes the login", err)
			}
		})
	}
}

func TestThePaceAndTheTimeLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, count := time.Now(), 0
		for p := (pace{every: 2 * time.Second, until: start.Add(time.Minute)}); p.wait(t.Context()) == nil; {
			count++
		}
		if count != 31 || time.Since(start) != time.Minute {
			t.Errorf("%d messages in %s", count, time.Since(start))
		}
	})
}
