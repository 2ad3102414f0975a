package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"github.com/bolletta/bolletta/internal/workspace/settings"
)

// server is the supplier's mail server, and the connection to it once one is needed.
type server struct {
	host, port     string
	user, password string
	timeout        time.Duration
	tls            *tls.Config
	implicitTLS    bool // from the first byte, rather than by STARTTLS
	plain          bool // without TLS, which only loopback may be

	client  *gomail.Client
	session *smtp.Client
	hangUp  func()
}

func newServer(s *settings.Mail, from string) (*server, error) {
	u, err := url.Parse(s.Server)
	if err != nil {
		return nil, errors.New("mail.server is no URL") // the parser's error would quote it
	}
	password := os.Getenv(settings.MailPassword)
	if u.User != nil && password == "" {
		return nil, fmt.Errorf("mail.server names a user, and %s is not set in the environment", settings.MailPassword)
	}
	host := u.Hostname()
	loopback := strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
	return &server{
		host: host, port: u.Port(), user: cmp.Or(u.User.Username(), from), password: password, timeout: s.Timeout,
		tls: &tls.Config{ServerName: host, MinVersion: tls.VersionTLS12}, implicitTLS: u.Scheme == "smtps", plain: loopback && u.Scheme == "smtp",
	}, nil
}

func (s *server) connect(ctx context.Context) (err error) {
	policy := gomail.TLSMandatory
	if s.plain || s.implicitTLS {
		policy = gomail.NoTLS
	}
	// The library neither closes a connection whose greeting fails, nor watches the context once it is made.
	dial := func(dialing context.Context, network, _ string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(dialing, network, net.JoinHostPort(s.host, s.port))
		if err != nil {
			return nil, err
		}
		stop := context.AfterFunc(ctx, func() { _ = conn.Close() })
		s.hangUp = func() { stop(); _ = conn.Close() }
		if s.implicitTLS {
			return tls.Client(conn, s.tls), nil
		}
		return conn, nil
	}
	s.client, err = gomail.NewClient(s.host, gomail.WithDialContextFunc(dial), gomail.WithTimeout(s.timeout),
		gomail.WithTLSPolicy(policy), gomail.WithTLSConfig(s.tls), gomail.WithoutNoop())
	if err == nil {
		s.session, err = s.client.DialToSMTPClientWithContext(ctx)
	}
	if err != nil {
		return fmt.Errorf("the mail server cannot be used: %w", err)
	}
	if s.password == "" {
		return nil
	}
	auth := smtp.PlainAuth("", s.user, s.password, s.host, s.plain)
	if _, offered := s.session.Extension("AUTH"); !slices.Contains(strings.Fields(offered), "PLAIN") {
		auth = smtp.LoginAuth(s.user, s.password, s.host, s.plain)
	}
	if err := s.session.Auth(auth); err != nil {
		return fmt.Errorf("the mail server refused the login: check the user and %s: %w", settings.MailPassword, err)
	}
	return nil
}

// drop ends the connection without a word.
func (s *server) drop() {
	if s.hangUp != nil {
		s.hangUp()
	}
	s.session, s.hangUp = nil, nil
}

func (s *server) close() {
	if s.session != nil && s.session.UpdateDeadline(s.timeout) == nil {
		_ = s.session.Quit() // every message has had its answer
	}
	s.drop()
}

// refusal is the server's answer about one message.
type refusal struct {
	error
	permanent bool
}

// errUntried marks a failure that came before the message was offered.
type errUntried struct{ error }

// send hands one message over. Any error but a refusal means that the server is of no use for now.
func (s *server) send(ctx context.Context, message *gomail.Msg) error {
	reused := s.session != nil
	if !reused {
		if err := s.connect(ctx); err != nil {
			s.drop()
			return errUntried{err}
		}
	}
	err := s.client.SendWithSMTPClient(s.session, message)
	var failed *gomail.SendError
	if !errors.As(err, &failed) {
		return err
	}
	code, status := failed.ErrorCode(), failed.EnhancedStatusCode()
	ofMessage := slices.Contains([]gomail.SendErrReason{gomail.ErrSMTPRcptTo, gomail.ErrSMTPData, gomail.ErrSMTPDataClose}, failed.Reason)
	if ofMessage && code != 0 && code != 421 && code != 530 { // closing, and login required
		if failed.Reason != gomail.ErrSMTPRcptTo {
			s.close() // the transaction may still be open
		}
		// A refusal to relay, or of the sender, comes at the recipient too. It must not move every bill to the post.
		ofSender := failed.Reason == gomail.ErrSMTPRcptTo && (strings.HasPrefix(status, "5.7.") || status == "5.1.7" || status == "5.1.8")
		return refusal{failed, code >= 500 && !ofSender}
	}
	s.drop()
	switch {
	case failed.Reason == gomail.ErrSMTPReset: // it came after the message was accepted
		return nil
	case reused && (failed.Reason == gomail.ErrConnCheck || failed.Reason == gomail.ErrSMTPMailFrom):
		return s.send(ctx, message) // servers end a connection after so many messages
	}
	return fmt.Errorf("the mail server failed: %w", failed)
}
