package store

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
)

// User is a login of the web console.
type User struct {
	Name     string `db:"name" json:"name"`
	Role     string `db:"role" json:"role"`
	Password string `db:"password" json:"-"` // its hash
}

const selectUsers = "SELECT name, role, password FROM users ORDER BY name"

func (u *User) digest() string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(u.Role+"\n"+u.Password)))
}

// noteLogin records a login's change under the command that is running, so that one made behind the program's back shows.
func (t *tx) noteLogin(name, digest string) error {
	return t.exec(`INSERT INTO user_changes (id, run, name, digest)
		VALUES ((SELECT COALESCE(MAX(id), 0) + 1 FROM user_changes), (SELECT COALESCE(MAX(id), 0) FROM runs), ?, ?)`, name, digest)
}

// Users returns the logins, by name.
func (s *Store) Users(ctx context.Context) ([]User, error) {
	return list[User](ctx, s, selectUsers)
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
		return errors.Join(t.add("INSERT INTO users (name, role, password) VALUES (?) ON CONFLICT (name) DO UPDATE SET role = excluded.role, password = excluded.password",
			user.Name, user.Role, user.Password), t.noteLogin(user.Name, user.digest()))
	})
}

// RemoveUser removes a login. What it did stays on record.
func (s *Store) RemoveUser(ctx context.Context, name string) error {
	return s.update(ctx, func(t *tx) error {
		return errors.Join(t.exec("DELETE FROM users WHERE name = ?", name), t.noteLogin(name, ""))
	})
}
