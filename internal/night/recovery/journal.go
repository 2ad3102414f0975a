package recovery

import (
	"bytes"
	"context"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/bolletta/bolletta/internal/workspace"
	"github.com/bolletta/bolletta/internal/workspace/archive"
	"github.com/bolletta/bolletta/store"
)

// replayJournal goes through the files after the last that the database knows to be written.
func (r *recovery) replayJournal(ctx context.Context) error {
	names, err := r.w.Archive.Names(ctx, archive.Journal)
	if err != nil {
		return err
	}
	names = slices.DeleteFunc(names, func(name string) bool { return !strings.HasSuffix(name, ".jsonl") })
	last, err := r.w.Store.LastJournalFile(ctx)
	if err != nil || len(names) == 0 {
		return err
	}
	r.journalled = true
	for end := slices.Max(names); workspace.JournalName(last.Last+1) <= end; {
		name := workspace.JournalName(last.Last + 1)
		text, err := r.w.ReadJournal(ctx, last.Last+1)
		if err != nil {
			return err
		}
		whole := text[:bytes.LastIndexByte(text, '\n')+1]
		if name != end && (len(whole) == 0 || len(whole) < len(text)) {
			return fmt.Errorf("%s is missing or cut short, and the journal goes on after it: bring it back from a copy of the documents", r.w.Archive.Locate(name))
		}
		file := store.JournalFile{First: last.Last + 1, Last: last.Last}
		for line := range bytes.Lines(whole) {
			file.Last++
			if err := r.replay(ctx, line); err != nil {
				return fmt.Errorf("%s, entry %d:\n%w", r.w.Archive.Locate(name), file.Last, err)
			}
		}
		// Half a line, left by a crash, would never match what is written next.
		if len(whole) < len(text) && !r.report.DryRun {
			err = r.w.Archive.Write(ctx, name, whole)
		}
		if err != nil || len(whole) == 0 {
			return err
		}
		if err := r.w.Store.JournalWritten(ctx, file); err != nil {
			return err
		}
		last = file
	}
	return nil
}

// replay takes in one entry, after the documents that came before it.
func (r *recovery) replay(ctx context.Context, line []byte) error {
	s := r.w.Store
	entry, err := store.ParseEntry(line)
	if err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	if known, err := s.HasEntry(ctx, entry); known || err != nil {
		return err
	}
	issue, err := entry.Issue()
	switch {
	case err != nil:
	case issue == nil:
		err = r.takeUnjournalled(ctx, s.Unjournalled(), entry.Documents)
		if r.run != 0 && err == nil {
			// That record stands in for the commands from before the journal. The recovery's own comes last.
			err, r.run = s.Unjournalled().EndRun(ctx, r.run, store.Done, nil, r.w.Now()), 0
		}
	default:
		first := r.head.Seq
		if err = r.take(ctx, s.Unjournalled(), entry.Documents, *issue); err == nil && hex.EncodeToString(r.head.Chain) != issue.Chain {
			err = fmt.Errorf("%s and the %d before it do not give the chain head that they were issued with: one of their files was changed", r.head.Number, r.head.Seq-first-1)
		}
	}
	if err != nil {
		return err
	}
	r.report.count(entry)
	return s.Replay(ctx, entry)
}
