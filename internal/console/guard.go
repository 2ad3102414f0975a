package console

import (
	"crypto/subtle"
	"errors"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/bolletta/bolletta/internal/base/panics"
	"github.com/bolletta/bolletta/internal/console/login"
)

const (
	// A browser's PDF viewer counts as an object and as a frame.
	policy = "default-src 'none'; style-src 'self'; img-src 'self'; object-src 'self'; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

	largestForm     = 64 << 10
	longestTransfer = 30 * time.Minute
)

// ServeHTTP answers one request.
func (c *Console) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", policy)
	h.Set("Cache-Control", "no-store")
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	switch {
	case !c.options.AnyHost && !isLoopback(r.Host):
		http.Error(w, "this console answers only as localhost", http.StatusMisdirectedRequest)
	case c.origins.Check(r) != nil:
		http.Error(w, "a request from another site is refused", http.StatusForbidden)
	default:
		c.mux.ServeHTTP(w, r)
	}
}

func isLoopback(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	address, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && address.IsLoopback()
}

func (c *Console) guarded(route route) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		v := &visit{Console: c, out: w, r: r, ctx: r.Context(), status: http.StatusOK}
		v.chooseLanguage()
		err := v.follow(route)
		if r.MultipartForm != nil {
			_ = r.MultipartForm.RemoveAll() // the answer does not depend on it
		}
		if err != nil {
			v.fail(err)
		}
	}
}

// follow checks who is asking before it reads what they sent.
func (v *visit) follow(route route) (err error) {
	defer panics.Rescue(&err)
	token := v.cookie(loginCookie)
	if route.access != anyone {
		if v.session, err = v.gate.Session(v.ctx, v.cookie(sessionCookie)); err != nil {
			return err
		}
		if v.session == nil {
			return v.sendToLogin()
		}
		token = v.session.Token
	}
	if route.access == operators && !v.mayChange() {
		v.note("refused")
		return v.refuse(http.StatusForbidden, "Only an operator can do this, and not on a read-only copy.")
	}
	if err := v.readForm(route); err != nil {
		return err
	}
	if v.r.Method == http.MethodPost && (token == "" || subtle.ConstantTimeCompare([]byte(token), []byte(v.r.PostForm.Get("token"))) != 1) {
		return v.refuse(http.StatusForbidden, "This form has expired. Open its page again.")
	}
	return route.handle(v)
}

func (v *visit) mayChange() bool {
	return v.session != nil && v.session.Role == login.Operator && !v.options.ReadOnly
}

func (v *visit) readForm(route route) (err error) {
	if route.pattern == uploadRoute {
		_ = http.NewResponseController(v.out).SetReadDeadline(time.Now().Add(longestTransfer)) // else the server's own stands
		v.r.Body = http.MaxBytesReader(v.out, v.r.Body, v.options.MaxUpload+largestForm)
		err = v.r.ParseMultipartForm(1 << 20)
	} else {
		v.r.Body = http.MaxBytesReader(v.out, v.r.Body, largestForm)
		err = v.r.ParseForm()
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return v.refuse(http.StatusRequestEntityTooLarge, "That is too large. An upload takes up to %d MiB: put larger files in the inbox.", v.options.MaxUpload>>20)
	} else if err != nil {
		return v.refuse(http.StatusBadRequest, "The request could not be read.")
	}
	return nil
}
