package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// EachLoginFault calls f for each login that is not as the last `user` command left it.
func (s *Store) EachLoginFault(ctx context.Context, f func(message string)) error {
	return s.view(ctx, func(t *tx) error {
		var users []User
		var name, digest string
		recorded := map[string]string{}
		err := errors.Join(t.all(&users, selectUsers), t.each([]any{&name, &digest}, func() error {
			recorded[name] = digest
			return nil
		}, "SELECT name, digest FROM user_changes ORDER BY id"))
		if err != nil {
			return err
		}
		for _, user := range users {
			if recorded[user.Name] != user.digest() {
				f(fmt.Sprintf("no command gave user %s this role and password", user.Name))
			}
			delete(recorded, user.Name)
		}
		for name, digest := range recorded {
			if digest != "" {
				f(fmt.Sprintf("user %s is gone, and no command removed it", name))
			}
		}
		return nil
	})
}

// EachDeliveryFault calls f for each row of deliveries that is not the outbox's entry that counts, and for each such entry that it lacks.
func (s *Store) EachDeliveryFault(ctx context.Context, f func(message string)) error {
	const (
		stored = `SELECT channel, seq, attempt, state, entry FROM deliveries l
			WHERE NOT (entry = 0 AND state = '` + string(Waiting) + `' AND attempt = '' AND EXISTS (SELECT 1 FROM documents d WHERE d.seq = l.seq))`
		derived = `SELECT channel, seq, attempt, state, id FROM outbox x
			WHERE x.id = (SELECT MAX(id) FROM outbox l WHERE l.seq = x.seq AND l.channel = x.channel AND l.attempt = x.attempt AND l.import_id NOT IN ` + undone + ")"
	)
	return s.view(ctx, func(t *tx) error {
		var channel, seq, state, other string
		check := func(format, query string) error {
			return t.each([]any{&channel, &seq, &other, &state, &other}, func() error {
				f(fmt.Sprintf(format, seq, state, channel))
				return nil
			}, query)
		}
		return errors.Join(
			check("deliveries has the document in place %s as %s by %s, and the outbox does not", stored+" EXCEPT "+derived),
			check("the outbox has the document in place %s as %s by %s, and deliveries does not", derived+" EXCEPT "+stored))
	})
}

// EachMissingFault calls f for each import that is wrongly listed as missing, or whose missing rows do not hold whom the journal says.
func (s *Store) EachMissingFault(ctx context.Context, f func(message string)) error {
	return s.view(ctx, func(t *tx) error {
		const rowless = "SELECT id FROM imports WHERE undoes = 0 AND id NOT IN (SELECT owner FROM seals WHERE name IN (?))"
		var wrong, empty []int64
		err := errors.Join(
			t.all(&wrong, "SELECT import_id FROM (SELECT import_id FROM missing_imports UNION SELECT import_id FROM missing_needs) m WHERE import_id <> 0 AND import_id NOT IN ("+rowless+")", summedTables()),
			t.all(&empty, rowless+" AND id NOT IN "+undone, summedTables()))
		for _, id := range wrong {
			f(fmt.Sprintf("import %d is listed as missing, and is not", id))
		}
		if err != nil || len(empty) == 0 {
			return err
		}
		notes, err := t.needsOf(empty)
		for i := 0; i < len(notes) && err == nil; i++ {
			n := &notes[i]
			var flags, names []string
			err = errors.Join(t.all(&flags, "SELECT flags FROM missing_imports WHERE import_id = ?", n.Import),
				t.all(&names, "SELECT name FROM missing_needs WHERE import_id = ? ORDER BY name", n.Import))
			if slices.Sort(n.Names); err == nil && (!slices.Equal(flags, []string{n.Flags}) || !slices.Equal(names, n.Names)) {
				f(fmt.Sprintf("import %d lacks its rows, and is not listed as missing with the flags and the contracts that the journal has", n.Import))
			}
		}
		return err
	})
}

// needsOf returns the journal's notes of those of the imports that anybody needs.
func (t *tx) needsOf(imports []int64) (notes []needs, err error) {
	var body []byte
	err = t.each([]any{&body}, func() error {
		line, err := expand(body)
		if err != nil {
			return err
		}
		e, err := ParseEntry(line)
		if err != nil || e.Kind != needsNote {
			return err
		}
		return replayNote(e, func(n needs) error {
			if len(n.Names) > 0 && slices.Contains(imports, n.Import) {
				notes = append(notes, n)
			}
			return nil
		})
	}, "SELECT body FROM journal")
	return notes, err
}

// JournalFilesAfter returns the journal's files that may have been written since the mark.
func (s *Store) JournalFilesAfter(ctx context.Context, since Mark) ([]JournalFile, error) {
	return list[JournalFile](ctx, s, `SELECT first_id, last_id FROM journal_files
		WHERE last_id >= (SELECT COALESCE(MAX(owner), 0) FROM seals WHERE name = 'journal' AND id <= ?) ORDER BY first_id`, since.Seal)
}
