package console

import (
	"crypto/rand"
	"errors"
	"net/http"
	"net/netip"
	"regexp"
	"strconv"
	"time"

	"github.com/bolletta/bolletta/internal/console/login"
)

const (
	sessionCookie  = "bolletta_session"
	loginCookie    = "bolletta_login" // the token of the login form, which has no session yet
	languageCookie = "bolletta_language"
)

func (v *visit) cookie(name string) string {
	if cookie, err := v.r.Cookie(name); err == nil {
		return cookie.Value
	}
	return ""
}

// setCookie sets a cookie for so many seconds: zero is until the browser closes, and less removes it.
func (v *visit) setCookie(name, value string, seconds int) {
	cookie := &http.Cookie{Name: name, Value: value, Path: "/", MaxAge: seconds, HttpOnly: true, Secure: v.r.TLS != nil, SameSite: http.SameSiteStrictMode}
	http.SetCookie(v.out, cookie)
	v.r.AddCookie(cookie)
}

func (v *visit) sendToLogin() error {
	if v.r.Method == http.MethodPost || v.r.URL.RequestURI() == "/" {
		return v.redirect("/login")
	}
	return v.redirect(link("/login", "next", v.r.URL.RequestURI()))
}

func (v *visit) loginPage() error {
	if v.cookie(loginCookie) == "" {
		v.setCookie(loginCookie, rand.Text(), 0)
	}
	return v.render("login", nil)
}

// ownPage matches only addresses on this console.
var ownPage = regexp.MustCompile(`^/[a-z][a-z.]*(\?[!-~]*)?$`)

func (v *visit) logIn() error {
	session, err := v.gate.Enter(v.ctx, v.value("name"), v.r.PostForm.Get("password"), network(v.r.RemoteAddr))
	if soon, ok := errors.AsType[login.TooSoon](err); ok {
		seconds := int((soon.Wait + time.Second - 1) / time.Second)
		v.complain("Too many failed logins. Try again in %d s.", seconds)
		v.status = http.StatusTooManyRequests
		v.out.Header().Set("Retry-After", strconv.Itoa(seconds))
		return v.loginPage()
	} else if errors.Is(err, login.ErrWrong) {
		v.w.Log.Warn("a login failed") // without the name, which may be a mistyped password
		v.complain("The name or the password is wrong.")
		return v.loginPage()
	} else if err != nil {
		return err
	}
	v.gate.Leave(v.cookie(sessionCookie))
	v.session = session
	v.setCookie(sessionCookie, session.ID, 0)
	v.note("logged in")
	if next := v.value("next"); ownPage.MatchString(next) {
		return v.redirect(next)
	}
	return v.redirect("/")
}

// network returns what counts as one address. In IPv6 that is a /64, since one machine may have all of it.
func network(remote string) string {
	peer, err := netip.ParseAddrPort(remote)
	if err != nil {
		return remote
	}
	address := peer.Addr().Unmap()
	return netip.PrefixFrom(address, min(64, address.BitLen())).Masked().String()
}

func (v *visit) logOut() error {
	v.gate.Leave(v.session.ID)
	v.setCookie(sessionCookie, "", -1)
	v.note("logged out")
	return v.redirect("/login")
}
