package console

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"time"
)

// prepareDownload has a file written in the task's folder, so that one which fails halfway is never downloaded.
func (t *task) prepareDownload(name string, write func(path string) error) error {
	dir, err := t.folder()
	if err == nil {
		err = write(filepath.Join(dir, name))
	}
	if err != nil {
		t.removeFiles()
		return err
	}
	t.result.Download = name
	return nil
}

func writeFile(path string, fill func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(fill(file), file.Close())
}

func (v *visit) download() error {
	t, err := v.ownTask()
	if err != nil {
		return err
	}
	if !t.Ended() || t.result.Download == "" {
		return v.notFound()
	}
	v.note("downloaded", "file", t.result.Download)
	return v.sendFile(filepath.Join(t.dir, t.result.Download), t.result.Download)
}

func (v *visit) sendFile(path, name string) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return v.notFound()
	} else if err != nil {
		return err
	}
	defer file.Close()
	v.describeFile("attachment", name, "application/octet-stream")
	http.ServeContent(v.out, v.r, "", time.Time{}, file)
	return nil
}

func (v *visit) send(disposition, name, kind string, content []byte) {
	v.describeFile(disposition, name, kind)
	http.ServeContent(v.out, v.r, "", time.Time{}, bytes.NewReader(content))
}

func (v *visit) describeFile(disposition, name, kind string) {
	v.out.Header().Set("Content-Type", kind)
	v.out.Header().Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": name}))
}
