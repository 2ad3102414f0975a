package login

import (
	"hash/maphash"
	"time"
)

const (
	longestWait = 15 * time.Minute
	forgetAfter = time.Hour
)

// throttle makes each failure past the free ones double the wait before the next try.
// Keys share a fixed table, so a flood of names neither takes memory nor pushes another name out.
type throttle struct {
	free  int
	seed  maphash.Seed
	slots [1 << 13]failures
}

type failures struct {
	count int
	last  time.Time
}

func (t *throttle) slot(key string, now time.Time) *failures {
	f := &t.slots[maphash.String(t.seed, key)%uint64(len(t.slots))]
	if now.Sub(f.last) > forgetAfter {
		*f = failures{}
	}
	return f
}

func (t *throttle) wait(key string, now time.Time) time.Duration {
	f := t.slot(key, now)
	if f.count < t.free {
		return 0
	}
	return f.last.Add(min(time.Second<<min(f.count-t.free, 10), longestWait)).Sub(now)
}

// charge counts a try before its password is checked, so that tries made at once are all counted.
func (t *throttle) charge(key string, now time.Time) {
	f := t.slot(key, now)
	f.count, f.last = f.count+1, now
}

// refund takes back the charge of a try that was right, and leaves the failures of others.
func (t *throttle) refund(key string, now time.Time) {
	f := t.slot(key, now)
	f.count = max(0, f.count-1)
}
