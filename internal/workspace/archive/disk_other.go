//go:build !linux

package archive

import (
	"errors"
	"os"
)

// writeFile flushes each file, since only Linux can flush a whole file system and wait for it.
func writeFile(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Sync(), file.Close())
}

func readFile(path string) ([]byte, error) { return os.ReadFile(path) }

func rename(from, to string) error { return os.Rename(from, to) }

func renameNew(from, to string) error { return linkNew(from, to) }

func syncAll(string) error { return nil }
