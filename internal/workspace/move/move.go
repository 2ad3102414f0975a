// Package move takes a workspace from SQLite to PostgreSQL.
package move

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/bolletta/bolletta/internal/files/wholefile"
	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/settings"
	"github.com/bolletta/bolletta/store"
)

// Report is what a move came to.
type Report struct {
	From      string             `json:"from"`
	To        string             `json:"to"` // without the password
	Documents int64              `json:"documents"`
	ChainHead string             `json:"chain_head"`
	Tables    []store.TableCount `json:"tables"`
	// ToDo is what a person must change before the workspace uses the new database. It is empty if the setting was switched.
	ToDo string `json:"to_do,omitempty"`
}

// ToPostgreSQL copies the workspace's database into an empty one, and switches to it. The file stays, and can only be read.
func ToPostgreSQL(ctx context.Context, w *workspace.Workspace, database string) (*Report, error) {
	if store.IsPostgreSQL(w.Settings.Database) {
		return nil, fmt.Errorf("the workspace is on %s already, by the setting database or $BOLLETTA_DATABASE: only a SQLite file can be moved", w.Store)
	}
	report := &Report{From: w.Store.String()}
	return report, w.Locked(ctx, "move", func() error {
		if _, err := w.CheckPlace(ctx); err != nil {
			return err
		}
		target, err := store.Open(ctx, database, store.Options{Create: true})
		if err != nil {
			return err
		}
		defer target.Close()
		there := *w
		there.Store, report.To = target, target.String()
		return there.Locked(ctx, "move", func() error {
			if err := report.copy(ctx, w, target); err != nil {
				return err
			}
			report.ToDo = switchSetting(w.Path(settings.FileName), database)
			return report.record(ctx, &there)
		})
	})
}

func (r *Report) copy(ctx context.Context, w *workspace.Workspace, target *store.Store) error {
	head, err := w.Store.Head(ctx)
	if err != nil {
		return err
	}
	r.Documents, r.ChainHead = head.Seq, hex.EncodeToString(head.Chain)
	advance, end := w.Progress("documents", int(head.Seq))
	defer end()
	if r.Tables, err = w.Store.CopyTo(ctx, target, advance); err != nil {
		return err
	}
	if err := w.Store.Retire(context.WithoutCancel(ctx), target); err != nil {
		return fmt.Errorf("the copy is made, but the workspace is still on %s, which could not be marked as moved: empty %s, and move again: %w", w.Store, target, err)
	}
	return nil
}

func (r *Report) record(ctx context.Context, w *workspace.Workspace) error {
	ctx = context.WithoutCancel(ctx)
	run, err := w.Store.StartRun(ctx, store.Run{Command: "move", User: w.User, Arguments: "--to " + r.To}, w.Now())
	if err != nil {
		return err
	}
	return w.Store.EndRun(ctx, run, store.Done, r, w.Now())
}

// switchSetting puts the URL in the settings file, or says what to do instead.
func switchSetting(path, database string) (toDo string) {
	byHand := "put the URL in $BOLLETTA_DATABASE, or in " + path + " as `database: URL`"
	if os.Getenv("BOLLETTA_DATABASE") != "" {
		return "$BOLLETTA_DATABASE still names the file: set it to the URL"
	}
	info, err := os.Stat(path)
	if err == nil && info.Mode().Perm()&0o077 != 0 && hasPassword(database) {
		return "others can read the settings, so the password was not written there: " + byHand
	}
	if err == nil {
		err = rewrite(path, database, info.Mode().Perm())
	}
	if err != nil {
		return fmt.Sprintf("the settings could not be changed (%v): %s", err, byHand)
	}
	return ""
}

func hasPassword(database string) bool {
	u, err := url.Parse(database)
	if err != nil {
		return true
	}
	_, found := u.User.Password()
	return found || u.Query().Has("password") || u.Query().Has("sslpassword")
}

var settingLines = []*regexp.Regexp{regexp.MustCompile(`(?m)^database:[^\r\n]*`), regexp.MustCompile(`(?m)^# database:[^\r\n]*`)}

func rewrite(path, database string, mode os.FileMode) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	line := "database: " + strconv.Quote(database)
	text := string(old) + "\n" + line + "\n"
	for _, pattern := range settingLines {
		if at := pattern.FindIndex(old); at != nil {
			text = string(old[:at[0]]) + line + string(old[at[1]:])
			break
		}
	}
	if s, err := settings.Parse([]byte(text)); err != nil || s.Database != database {
		return errors.New("their layout is unusual")
	}
	return wholefile.Write(path, func(file *os.File) error {
		_, err := file.WriteString(text)
		return errors.Join(err, file.Chmod(mode))
	})
}
