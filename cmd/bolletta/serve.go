package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"

	"github.com/spf13/cobra"

	"github.com/bolletta/bolletta/internal/console"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, serveCommand) }

// consoleServer is one run of serve.
type consoleServer struct {
	*app
	address, certificate, key string
	uploadMiB                 int64
	readOnly                  bool
}

func serveCommand(a *app) *cobra.Command {
	s := &consoleServer{app: a}
	cmd := &cobra.Command{
		Use:     "serve",
		GroupID: groupOperate,
		Short:   "Serve the web console, until stopped",
		Long: `Serve the web console for operators and auditors, who log in as users made with
"bolletta user add". It listens on this machine alone unless --listen says otherwise,
and stops with status 0 on SIGTERM or Ctrl-C.`,
		Example: "  bolletta serve\n  bolletta serve --listen :8443 --tls-cert cert.pem --tls-key key.pem",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return s.serve(cmd.Context()) },
	}
	cmd.Flags().StringVar(&s.address, "listen", "127.0.0.1:8080", "the `address` to listen on")
	cmd.Flags().StringVar(&s.certificate, "tls-cert", "", "the certificate's PEM `file`, for HTTPS")
	cmd.Flags().StringVar(&s.key, "tls-key", "", "its private key's PEM `file`")
	cmd.Flags().Int64Var(&s.uploadMiB, "max-upload", 256, "the largest upload, in `MiB`")
	cmd.Flags().BoolVar(&s.readOnly, "read-only", false, "open the database for reading only: every user is then an auditor")
	cmd.MarkFlagsRequiredTogether("tls-cert", "tls-key")
	return cmd
}

func (s *consoleServer) serve(ctx context.Context) error {
	const mostMiB = 8192
	if s.uploadMiB < 1 || s.uploadMiB > mostMiB {
		return usagef("--max-upload goes from 1 to %d MiB", mostMiB)
	}
	w, err := s.openWorkspace(ctx)
	if err != nil {
		return err
	}
	if users, err := w.Store.Users(ctx); err != nil {
		return err
	} else if len(users) == 0 {
		return fmt.Errorf("nobody could log in: make a user with `bolletta user add NAME --role operator%s`", dirFlag(w.Dir))
	}
	listener, scheme, err := s.listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	loopback := listener.Addr().(*net.TCPAddr).IP.IsLoopback()
	if !loopback && s.certificate == "" {
		w.Log.Warn("listening beyond this machine without TLS: passwords and customers' data travel in the clear, so give --tls-cert and --tls-key")
	}
	c, err := console.New(w, console.Options{AnyHost: !loopback, ReadOnly: s.readOnly, MaxUpload: s.uploadMiB << 20})
	if err != nil {
		return err
	}
	defer c.Close()
	url := scheme + "://" + listener.Addr().String() + "/"
	fmt.Fprintf(s.prose(), "The console is at %s (Ctrl-C stops it).\n", url)
	if s.json {
		_ = s.printJSON(map[string]string{"url": url}) // Flush reports it
	}
	if err := s.out.Flush(); err != nil {
		return err
	}
	return c.Serve(ctx, listener)
}

// openWorkspace falls back on reading, so that an auditor's read-only copy needs no flag.
func (s *consoleServer) openWorkspace(ctx context.Context) (*workspace.Workspace, error) {
	w, err := s.open(ctx, s.directory(), store.Options{ReadOnly: s.readOnly, Lasting: true})
	if err == nil || s.readOnly {
		return w, err
	}
	w, readErr := s.open(ctx, s.directory(), store.Options{ReadOnly: true, Lasting: true})
	if readErr != nil {
		return nil, readErr
	}
	s.readOnly = true
	w.Log.Warn("the workspace cannot be written, so nothing can be changed from the console", "error", err)
	return w, nil
}

func (s *consoleServer) listen() (listener net.Listener, scheme string, err error) {
	var pair tls.Certificate
	if s.certificate != "" {
		if pair, err = tls.LoadX509KeyPair(s.certificate, s.key); err != nil {
			return nil, "", fmt.Errorf("--tls-cert and --tls-key: %w", err)
		}
	}
	if listener, err = net.Listen("tcp", s.address); err != nil {
		return nil, "", fmt.Errorf("%w: choose another address with --listen", err)
	}
	if s.certificate == "" {
		return listener, "http", nil
	}
	return tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}), "https", nil
}
