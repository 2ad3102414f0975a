package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"regexp"

	"github.com/jmoiron/sqlx"
	"github.com/pressly/goose/v3"
)

//go:embed migrations/*.sql
var embedded embed.FS

// migrations are applied in the order of their names. A released one never changes.
var migrations fs.FS = embedded

const versionTable = "schema_versions"

func (s *Store) migrate(ctx context.Context) error {
	names, err := fs.Glob(migrations, "migrations/*.sql")
	if err != nil {
		return err
	}
	latest := int64(len(names))
	version, err := read(ctx, s, s.version)
	switch {
	case err != nil || version == latest:
		return err
	case version > latest:
		return fmt.Errorf("its schema is version %d, and this bolletta knows only up to %d: upgrade the program (nothing was changed)", version, latest)
	case version == 0 && !s.options.Create:
		return ErrEmpty
	case s.writer == nil:
		if err := s.dialect.preview(ctx, s, names[version:]); err != nil {
			return fmt.Errorf("its schema is version %d and must be brought to %d: run `bolletta init` on it (reading it as it is failed: %w)", version, latest, err)
		}
		return nil
	case version > 0 && !s.options.scratch:
		if err := s.dialect.beforeMigration(ctx, s, version); err != nil {
			return fmt.Errorf("backing up before the migration: %w", err)
		}
	}
	steps := make([]*goose.Migration, len(names))
	for i, name := range names {
		steps[i] = goose.NewGoMigration(int64(i+1), &goose.GoFunc{RunTx: func(ctx context.Context, t *sql.Tx) error {
			return s.apply(&tx{Tx: &sqlx.Tx{Tx: t, Mapper: s.writer.Mapper}, ctx: ctx, driver: s.writer.DriverName()}, name)
		}}, nil)
	}
	provider, err := goose.NewProvider(s.dialect.goose(), s.writer.DB, nil,
		goose.WithGoMigrations(steps...), goose.WithTableName(versionTable), goose.WithDisableGlobalRegistry(true))
	if err == nil {
		_, err = provider.Up(ctx)
	}
	return err
}

// version reads the schema's version without goose, which would create its table and so touch a database that is not ours.
func (s *Store) version(t *tx) (version int64, err error) {
	found, err := s.dialect.hasTable(t, versionTable)
	if err == nil && found {
		err = t.get(&version, "SELECT COALESCE(MAX(version_id), 0) FROM "+versionTable)
	}
	return version, err
}

var (
	statementPattern = regexp.MustCompile(`(?ms)^([A-Z].*?);( -- append-only)?$`)
	tablePattern     = regexp.MustCompile(`^CREATE TABLE (\w+)`)
)

func (s *Store) apply(t *tx, name string) error {
	text, err := fs.ReadFile(migrations, name)
	if err != nil {
		return err
	}
	for _, match := range statementPattern.FindAllStringSubmatch(string(text), -1) {
		statements := s.dialect.translate(match[1])
		if match[2] != "" {
			statements = append(statements, s.dialect.guard(tablePattern.FindStringSubmatch(match[1])[1])...)
		}
		for _, statement := range statements {
			if _, err := t.ExecContext(t.ctx, statement); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	if fill := fillAfter[name]; fill != nil {
		if err := fill(t); err != nil {
			return err
		}
	}
	return errors.Join(t.guardKeys(), t.finish())
}

// fillAfter has what a migration must do that SQL cannot.
var fillAfter = map[string]func(*tx) error{"migrations/0002_second.sql": func(t *tx) error {
	if err := t.fillAccounts(); err != nil {
		return err
	}
	return t.sealAsFound()
}}
