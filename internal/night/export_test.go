package night

import (
	"testing"
	"time"
)

// ShortenNotify makes the notify command time out at once, until the test ends.
func ShortenNotify(t *testing.T) {
	usual := notifyTimeout
	notifyTimeout = 50 * time.Millisecond
	t.Cleanup(func() { notifyTimeout = usual })
}
