package archive_test

import (
	"bytes"
	"errors"
	"io/fs"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
	"golang.org/x/sync/errgroup"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace/archive"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, dir, documents string) archive.Archive {
	t.Helper()
	a, err := archive.Open(t.Context(), dir, documents)
	check(t, err)
	t.Cleanup(func() { check(t, a.Close()) })
	return a
}

func names(t *testing.T, a archive.Archive) (names []string) {
	t.Helper()
	check(t, a.List(t.Context(), func(name string) error {
		names = append(names, name)
		return nil
	}))
	slices.Sort(names)
	return names
}

// fakeS3 serves the bucket bills on loopback, and returns the options of a URL that reaches it.
func fakeS3(t *testing.T) string {
	for name, value := range map[string]string{
		"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test", "AWS_EC2_METADATA_DISABLED": "true",
		"AWS_PROFILE": "", "AWS_CONFIG_FILE": os.DevNull, "AWS_SHARED_CREDENTIALS_FILE": os.DevNull,
	} {
		t.Setenv(name, value)
	}
	objects := s3mem.New()
	check(t, objects.CreateBucket("bills"))
	server := httptest.NewServer(gofakes3.New(objects).Server())
	t.Cleanup(server.Close)
	return "?region=eu-south-1&use_path_style=true&request_checksum_calculation=when_required&endpoint=" + server.URL
}

func TestFoldersAndBucketsBehaveAlike(t *testing.T) {
	ctx, dir, options := t.Context(), t.TempDir(), fakeS3(t)
	for _, place := range []struct{ documents, located string }{
		{"out", filepath.Join(dir, "out", "a.pdf")},
		{"s3://bills" + options, "s3://bills/a.pdf"},
		{"s3://bills/luce/2/" + options, "s3://bills/luce/2/a.pdf"},
		{"s3://bills" + options + "&prefix=luce/3/", "s3://bills/luce/3/a.pdf"},
	} {
		a := open(t, dir, place.documents)
		if got := a.Locate("a.pdf"); got != place.located {
			t.Errorf("located at %s, want %s", got, place.located)
		}
		if _, err := a.Read(ctx, "2026/08/1.json"); !errors.Is(err, fs.ErrNotExist) || names(t, a) != nil {
			t.Errorf("%s is not empty: %v", place.located, err)
		}
		for _, name := range []string{"2026/08/1.json", "2026/08/1.pdf", archive.Marker, archive.Journal + "1", "stray"} {
			check(t, a.Write(ctx, name, []byte("the first, and longer")))
		}
		check(t, errors.Join(a.Write(ctx, "2026/08/1.json", []byte("second")), a.Remove(ctx, "stray"), a.Sync(ctx)))
		if data, err := a.Read(ctx, "2026/08/1.json"); err != nil || string(data) != "second" {
			t.Errorf("%s: read %q, %v", place.located, data, err)
		}
		if got := names(t, a); !slices.Equal(got, []string{"2026/08/1.json", "2026/08/1.pdf"}) {
			t.Errorf("%s lists %v", place.located, got)
		}
	}
	if err := open(t, dir, "s3://absent"+options).Write(ctx, "a.pdf", nil); err == nil || !strings.Contains(err.Error(), "s3://absent/a.pdf") {
		t.Errorf("a bucket that is not there: %v", err)
	}
}

func TestOtherURLsAreRefused(t *testing.T) {
	options := fakeS3(t)
	for _, documents := range []string{"gs://bills", "s3:/key:segreto@bills", "s3://", "s3://key:segreto@bills" + options, "s3://key:se/segreto@bills" + options, "s3://bills" + options + "&regoin=x"} {
		if _, err := archive.Open(t.Context(), t.TempDir(), documents); err == nil || strings.Contains(err.Error(), "segreto") {
			t.Errorf("%s: %v", documents, err)
		}
	}
}

func TestWritingAgainClearsWhatACrashLeft(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{".1.pdf.part", ".1.pdf.part-OTHER"} {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte("half"), 0o600))
	}
	a := open(t, dir, ".")
	check(t, a.Write(t.Context(), "1.pdf", []byte("whole")))
	if got := names(t, a); !slices.Equal(got, []string{"1.pdf"}) {
		t.Errorf("left %v", got)
	}
}

func TestTwoWritersOfOneFileNeverShowAPartOfIt(t *testing.T) {
	a, content := open(t, t.TempDir(), "out"), bytes.Repeat([]byte("bolletta"), 1<<14)
	for range 200 {
		var writers errgroup.Group
		for range 2 {
			writers.Go(func() error {
				if err := a.Create(t.Context(), "1.pdf", content); err != nil {
					return err
				}
				data, err := a.Read(t.Context(), "1.pdf")
				if err == nil && !bytes.Equal(data, content) {
					t.Errorf("read %d bytes of %d", len(data), len(content))
				}
				return err
			})
		}
		check(t, writers.Wait())
	}
	if got := names(t, a); !slices.Equal(got, []string{"1.pdf"}) {
		t.Errorf("left %v", got)
	}
}

func TestCreateFinishesAFileAndChangesNone(t *testing.T) {
	for _, documents := range []string{"out", "s3://bills/luce" + fakeS3(t)} {
		ctx, a := t.Context(), open(t, t.TempDir(), documents)
		check(t, a.Create(ctx, "1.pdf", []byte("whole")))
		for there, finished := range map[string]bool{"whole": true, "": true, "who": true, "w\x00\x00l\x00": true, "whale": false, "wholesale": false} {
			check(t, a.Write(ctx, "1.pdf", []byte(there)))
			err, want := a.Create(ctx, "1.pdf", []byte("whole")), there
			if finished {
				check(t, err)
				want = "whole"
			}
			if got, _ := a.Read(ctx, "1.pdf"); string(got) != want || errors.Is(err, archive.ErrDiffers) == finished || len(names(t, a)) != 1 {
				t.Errorf("%s, over %q: %q among %v, %v", documents, there, got, names(t, a), err)
			}
		}
	}
}

func TestLastFollowsTheOrderOfIssue(t *testing.T) {
	for _, documents := range []string{"out", "s3://bills/luce" + fakeS3(t)} {
		ctx, a := t.Context(), open(t, t.TempDir(), documents)
		for _, stray := range []string{"2031/01/notes.json", "2031/01/.2031-000001.pdf.part", "2031/01/2031-005000.pdf", "sdi/2031-000001.json"} {
			check(t, a.Write(ctx, stray, nil))
		}
		for _, doc := range [][2]string{
			{"Z2025-000900", "2025-12-05"}, {"Z2026-000001", "2026-01-05"}, {"A2026-000002", "2026-01-05"},
			{"2026-005000", "2026-01-06"}, {"2026-999999", "2026-01-06"}, {"2026-1000000", "2026-01-06"}, {"2027-000001", "2027-01-05"},
		} {
			check(t, a.Write(ctx, archive.Name(doc[0], civil.MustDay(doc[1]), ".pdf"), nil))
			if last, err := archive.Last(ctx, a); err != nil || last.Number != doc[0] {
				t.Errorf("%s: the last is %v, want %s: %v", documents, last, doc[0], err)
			}
		}
	}
}
