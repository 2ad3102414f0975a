package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/bolletta/bolletta/internal/console/login"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

func init() { commands = append(commands, userCommand) }

func userCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "user",
		GroupID: groupOperate,
		Short:   "Add, change, remove and list the console's users",
		Long: fmt.Sprintf(`Keep the users of the web console. An operator can do everything there, and an auditor
can change nothing. A password has at least %d characters. It is asked for at the
terminal, or else is the first line of standard input.`, login.ShortestPassword),
		Example: "  bolletta user add anna --role operator\n  bolletta user passwd anna < password.txt\n  bolletta user list",
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return usagef("say add, passwd, remove or list") },
	}
	var role login.Role
	add := a.userChange("add NAME", "Add a user", "Added %s.", func(ctx context.Context, w *workspace.Workspace, name string) error {
		password, err := a.readPassword(ctx)
		if err != nil {
			return err
		}
		return login.Add(ctx, w, name, role, password)
	})
	add.Example += " --role operator"
	choiceFlag(add, &role, "role", "what the user may do", string(login.Operator), string(login.Auditor))
	require(add, "role")
	passwd := a.userChange("passwd NAME", "Set a new password, and end the user's sessions", "Changed the password of %s.", func(ctx context.Context, w *workspace.Workspace, name string) error {
		if _, err := w.Store.User(ctx, name); err != nil {
			return err
		}
		password, err := a.readPassword(ctx)
		if err != nil {
			return err
		}
		return login.SetPassword(ctx, w, name, password)
	})
	cmd.AddCommand(add, passwd, a.userChange("remove NAME", "Remove a user, and end their sessions", "Removed %s.", login.Remove), &cobra.Command{
		Use: "list", Short: "List the users", Example: "  bolletta user list", Args: cobra.NoArgs,
		RunE: a.reading(func(ctx context.Context, w *workspace.Workspace, _ []string) error {
			users, err := w.Store.Users(ctx)
			if err != nil {
				return err
			}
			rows := a.list("No users: `bolletta user add` makes one.", "NAME", "ROLE")
			for _, user := range users {
				rows.add(user, user.Name, user.Role)
			}
			rows.end()
			return nil
		}),
	})
	return cmd
}

func (a *app) userChange(use, short, done string, change func(context.Context, *workspace.Workspace, string) error) *cobra.Command {
	return &cobra.Command{
		Use: use, Short: short, Example: "  bolletta user " + strings.Replace(use, "NAME", "anna", 1), Args: cobra.ExactArgs(1),
		RunE: a.writing(func(ctx context.Context, w *workspace.Workspace, args []string) error {
			if err := change(ctx, w, args[0]); err != nil {
				return err
			}
			fmt.Fprintf(a.prose(), done+"\n", args[0])
			return nil
		}),
	}
}

func (a *app) readPassword(ctx context.Context) (string, error) {
	terminal := int(os.Stdin.Fd())
	before, err := term.GetState(terminal)
	if err != nil {
		line, err := bufio.NewReader(io.LimitReader(os.Stdin, 4096)).ReadString('\n')
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return strings.TrimRight(line, "\r\n"), err
	}
	var typed [2][]byte
	asked := make(chan error, 1)
	go func() {
		var err error
		for i, prompt := range []string{"Password: ", "Again: "} {
			fmt.Fprint(a.errs, prompt)
			typed[i], err = term.ReadPassword(terminal)
			if fmt.Fprintln(a.errs); err != nil {
				break
			}
		}
		asked <- err
	}()
	select {
	case <-ctx.Done(): // Ctrl-C must not leave the terminal without its echo
		return "", errors.Join(ctx.Err(), term.Restore(terminal, before))
	case err = <-asked:
	}
	if err == nil && string(typed[0]) != string(typed[1]) {
		err = errors.New("the two passwords differ")
	}
	return string(typed[0]), err
}

// demoLogin is a user made for a demo, whose password is printed once.
type demoLogin struct {
	store.User
	Password string `json:"password"`
}

func addDemoLogins(ctx context.Context, w *workspace.Workspace) (logins []demoLogin, err error) {
	for _, role := range []login.Role{login.Operator, login.Auditor} {
		l := demoLogin{store.User{Name: string(role), Role: string(role)}, login.RandomPassword()}
		if err := login.Add(ctx, w, l.Name, role, l.Password); err != nil {
			return nil, err
		}
		logins = append(logins, l)
	}
	return logins, nil
}

func (a *app) printDemoLogins(w *workspace.Workspace, logins []demoLogin) {
	fmt.Fprintf(a.prose(), "\nOr use the web console:\n  %s serve%s\n", os.Args[0], dirFlag(w.Dir))
	for _, l := range logins {
		fmt.Fprintf(a.prose(), "  user %-8s  password %s\n", l.Name, l.Password)
	}
}
