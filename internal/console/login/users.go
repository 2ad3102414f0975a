// Package login keeps the console's users, checks their passwords and remembers who is logged in.
package login

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/store"
)

// Role is what a user may do.
type Role string

// The roles. An auditor can change nothing.
const (
	Operator Role = "operator"
	Auditor  Role = "auditor"
)

const command = "user"

var validName = regexp.MustCompile(`^[a-z0-9][a-z0-9._-]{0,39}$`)

// Add makes a user.
func Add(ctx context.Context, w *workspace.Workspace, name string, role Role, password string) error {
	if !validName.MatchString(name) {
		return fmt.Errorf("%q cannot be a user's name: use up to 40 small letters, digits, dots, dashes and underscores", name)
	}
	hash, err := hashOf(password)
	if err != nil {
		return err
	}
	return w.Recorded(ctx, store.Run{Command: command, Arguments: "add " + name + " --role " + string(role)}, nil, func(int64) error {
		if _, err := w.Store.User(ctx, name); err == nil {
			return fmt.Errorf("user %s exists: `bolletta user passwd %[1]s` sets a new password", name)
		} else if !errors.Is(err, store.ErrNotFound) {
			return err
		}
		return w.Store.SaveUser(ctx, store.User{Name: name, Role: string(role), Password: hash})
	})
}

// SetPassword gives a user a new password, which ends their sessions.
func SetPassword(ctx context.Context, w *workspace.Workspace, name, password string) error {
	hash, err := hashOf(password)
	if err != nil {
		return err
	}
	return change(ctx, w, "passwd", name, func(user store.User) error {
		user.Password = hash
		return w.Store.SaveUser(ctx, user)
	})
}

// Remove removes a user, which ends their sessions.
func Remove(ctx context.Context, w *workspace.Workspace, name string) error {
	return change(ctx, w, "remove", name, func(store.User) error { return w.Store.RemoveUser(ctx, name) })
}

func change(ctx context.Context, w *workspace.Workspace, verb, name string, f func(store.User) error) error {
	return w.Recorded(ctx, store.Run{Command: command, Arguments: verb + " " + name}, nil, func(int64) error {
		user, err := w.Store.User(ctx, name)
		if err != nil {
			return err
		}
		return f(user)
	})
}

// RandomPassword returns a password of 80 random bits, easy to type.
func RandomPassword() string {
	text := strings.ToLower(rand.Text())
	return strings.Join([]string{text[:4], text[4:8], text[8:12], text[12:16]}, "-")
}
