package login

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
)

// The bounds of a password, in characters.
const (
	ShortestPassword = 12
	longestPassword  = 200
)

// The cost of argon2id. Each hash begins with it, so that another cost can be told apart.
const (
	memoryKiB = 19 * 1024
	passes    = 2
)

var scheme = fmt.Sprintf("$argon2id$v=%d$m=%d,t=%d,p=1$", argon2.Version, memoryKiB, passes)

func hashOf(password string) (string, error) {
	if n := utf8.RuneCountInString(password); n < ShortestPassword || n > longestPassword {
		return "", fmt.Errorf("a password has from %d to %d characters, and this one has %d", ShortestPassword, longestPassword, n)
	}
	return salted(password, []byte(rand.Text())), nil
}

func salted(password string, salt []byte) string {
	key := argon2.IDKey([]byte(password), salt, passes, memoryKiB, 1, 32)
	return scheme + base64.RawStdEncoding.EncodeToString(salt) + "$" + base64.RawStdEncoding.EncodeToString(key)
}

// matches does the same work for any hash, also the empty one of a user who does not exist.
func matches(hash, password string) bool {
	text, _, _ := strings.Cut(strings.TrimPrefix(hash, scheme), "$")
	salt, _ := base64.RawStdEncoding.DecodeString(text) // a damaged salt matches nothing
	return subtle.ConstantTimeCompare([]byte(salted(password, salt)), []byte(hash)) == 1
}
