package store

import (
	"context"
	"errors"
	"fmt"
)

// User is a login of the web console.
type User struct {
	Name     string `db:"name" json:"name"`
	Role     string `db:"role" json:"role"`
	Password string `db:"password" json:"-"` // its hash
}

// Users returns the logins, by name.
func (s *Store) Users(ctx context.Context) ([]User, error) {
	return list[User](ctx, s, "SELECT name, role, password FROM users ORDER BY name")
}

// User returns one login, or an error that wraps ErrNotFound.
func (s *Store) User(ctx context.Context, name string) (User, error) {
	user, err := one[User](ctx, s, "SELECT name, role, password FROM users WHERE name = ?", name)
	if errors.Is(err, ErrNotFound) {
		err = fmt.Errorf("user %s: %w (`bolletta user list` lists them)", name, err)
	}
	return user, err
}

// SaveUser adds a login, or replaces the one of that name.
func (s *Store) SaveUser(ctx context.Context, user User) error {
	return s.update(ctx, func(t *tx) error {
		return t.add("INSERT INTO users (name, role, password) VALUES (?) ON CONFLICT (name) DO UPDATE SET role = excluded.role, password = excluded.password",
			user.Name, user.Role, user.Password)
	})
}

// RemoveUser removes a login. What it did stays on record.
func (s *Store) RemoveUser(ctx context.Context, name string) error {
	return s.update(ctx, func(t *tx) error { return t.exec("DELETE FROM users WHERE name = ?", name) })
}
