// Package mailtest is a mail server on loopback, for tests.
package mailtest

import (
	"bytes"
	"crypto/tls"
	"errors"
	"io"
	"log"
	"net"
	"net/mail"
	"slices"
	"sync"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// Message is one that the server has taken.
type Message struct {
	To     []string
	Header mail.Header
	Body   []byte
}

// Server keeps what it is sent. Its fields are set before Start; the hooks may refuse with a *smtp.SMTPError.
type Server struct {
	TLS            *tls.Config // offered by STARTTLS, or from the first byte if Implicit
	Implicit       bool
	User, Password string // if set, a login is required

	OnSender    func(taken int) error // with how many messages the connection has carried
	OnRecipient func(address string) error
	OnMessage   func(m Message) error // before it is kept and answered

	mu       sync.Mutex
	messages []Message
}

// Start serves until the test ends, and returns HOST:PORT.
func (s *Server) Start(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &session{Server: s}, nil }))
	server.Domain, server.AllowInsecureAuth, server.TLSConfig, server.ErrorLog = "localhost", s.TLS == nil, s.TLS, log.New(io.Discard, "", 0)
	if s.Implicit {
		listener = tls.NewListener(listener, s.TLS)
	}
	go server.Serve(listener) //nolint:errcheck // it ends with the test
	t.Cleanup(func() { _, _ = server.Close(), listener.Close() })
	return listener.Addr().String()
}

// Messages returns those taken so far.
func (s *Server) Messages() []Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.messages)
}

type session struct {
	*Server
	loggedIn bool
	taken    int
	to       []string
}

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.loggedIn = user == s.User && password == s.Password; !s.loggedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(string, *smtp.MailOptions) error {
	if s.Password != "" && !s.loggedIn {
		return smtp.ErrAuthRequired
	} else if s.OnSender != nil {
		return s.OnSender(s.taken)
	}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	if s.OnRecipient != nil {
		if err := s.OnRecipient(to); err != nil {
			return err
		}
	}
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	raw, err := io.ReadAll(r)
	parsed, parseErr := mail.ReadMessage(bytes.NewReader(raw))
	if err := errors.Join(err, parseErr); err != nil {
		return err
	}
	m := Message{To: s.to, Header: parsed.Header}
	if m.Body, err = io.ReadAll(parsed.Body); err == nil && s.OnMessage != nil {
		err = s.OnMessage(m)
	}
	if err == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.taken, s.messages = s.taken+1, append(s.messages, m)
	}
	return err
}

func (s *session) Reset() { s.to = nil }

func (*session) Logout() error { return nil }
