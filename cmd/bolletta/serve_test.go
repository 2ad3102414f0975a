package main

import (
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/bolletta/bolletta/internal/console/login"
	"github.com/bolletta/bolletta/internal/devkit/fixture"
)

func TestServeSpeaksTLSAndStopsCleanly(t *testing.T) {
	w := fixture.New(t)
	fixture.Check(t, login.Add(t.Context(), w, "anna", login.Auditor, login.RandomPassword()))

	// A test server has a certificate for loopback, and a client that trusts it.
	lender := httptest.NewTLSServer(http.NotFoundHandler())
	defer lender.Close()
	key, err := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	fixture.Check(t, err)
	pair := filepath.Join(t.TempDir(), "pair.pem")
	fixture.Check(t, os.WriteFile(pair, append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...), 0o600))

	cmd := exec.CommandContext(t.Context(), "bolletta", "serve", "--json", "--dir", w.Dir, "--listen", "127.0.0.1:0", "--tls-cert", pair, "--tls-key", pair)
	out, err := cmd.StdoutPipe()
	fixture.Check(t, err)
	fixture.Check(t, cmd.Start())
	var started struct{ URL string }
	fixture.Check(t, json.NewDecoder(out).Decode(&started))
	response, err := lender.Client().Get(started.URL)
	fixture.Check(t, err)
	defer response.Body.Close()
	if response.Request.URL.Path != "/login" || !strings.Contains(response.Header.Get("Set-Cookie"), "Secure") {
		t.Errorf("%s gave %v", response.Request.URL, response.Header)
	}
	fixture.Check(t, cmd.Process.Signal(syscall.SIGTERM))
	fixture.Check(t, cmd.Wait())
}
