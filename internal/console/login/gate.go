package login

import (
	"context"
	"crypto/rand"
	"errors"
	"hash/maphash"
	"maps"
	"strings"
	"sync"
	"time"

	"github.com/bolletta/bolletta/store"
)

const (
	longestIdle    = time.Hour
	longestSession = 12 * time.Hour
	sessionsOfUser = 20
	hashesAtOnce   = 2 // each takes memoryKiB
)

// ErrWrong refuses a login without saying whether the name or the password was wrong.
var ErrWrong = errors.New("wrong name or password")

// TooSoon refuses a login after many failures, without looking at its password.
type TooSoon struct{ Wait time.Duration }

func (e TooSoon) Error() string { return "too many failed logins: wait " + e.Wait.String() }

// Session is a user who is logged in.
type Session struct {
	ID    string // in the cookie
	Token string // in every form
	User  string
	Role  Role

	hash        string // of the password that opened it
	began, seen time.Time
}

// Gate lets users in. It writes nothing to the database, so it works on a read-only copy.
// It is safe for concurrent use.
type Gate struct {
	store   *store.Store
	now     func() time.Time
	hashing chan struct{}

	mu               sync.Mutex
	names, addresses throttle
	sessions         map[string]Session
}

// NewGate returns a gate with nobody logged in.
func NewGate(s *store.Store, now func() time.Time) *Gate {
	g := &Gate{store: s, now: now, hashing: make(chan struct{}, hashesAtOnce), sessions: map[string]Session{}}
	g.names.free, g.names.seed = 5, maphash.MakeSeed()
	g.addresses.free, g.addresses.seed = 20, maphash.MakeSeed() // an office shares one
	return g
}

// Enter checks a password, and starts a session. It refuses with ErrWrong or TooSoon.
func (g *Gate) Enter(ctx context.Context, name, password, address string) (*Session, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	if wait := g.charge(name, address); wait > 0 {
		return nil, TooSoon{wait}
	}
	user, err := g.store.User(ctx, name)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	select {
	case g.hashing <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	right := matches(user.Password, password)
	<-g.hashing
	if !right {
		return nil, ErrWrong
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	now := g.now()
	*g.names.slot(name, now) = failures{}
	g.addresses.refund(address, now)
	g.makeRoom(name, now)
	session := Session{ID: rand.Text(), Token: rand.Text(), User: name, Role: Role(user.Role), hash: user.Password, began: now, seen: now}
	g.sessions[session.ID] = session
	return &session, nil
}

func (g *Gate) charge(name, address string) (wait time.Duration) {
	g.mu.Lock()
	defer g.mu.Unlock()
	now := g.now()
	if wait = max(g.names.wait(name, now), g.addresses.wait(address, now)); wait <= 0 {
		g.names.charge(name, now)
		g.addresses.charge(address, now)
	}
	return wait
}

func (s *Session) expired(now time.Time) bool {
	return now.Sub(s.seen) > longestIdle || now.Sub(s.began) > longestSession
}

// makeRoom forgets expired sessions, and the user's least used one if they have too many.
func (g *Gate) makeRoom(user string, now time.Time) {
	maps.DeleteFunc(g.sessions, func(_ string, s Session) bool { return s.expired(now) })
	var count int
	var oldest Session
	for _, s := range g.sessions {
		if s.User != user {
			continue
		}
		if count++; count == 1 || s.seen.Before(oldest.seen) {
			oldest = s
		}
	}
	if count >= sessionsOfUser {
		delete(g.sessions, oldest.ID)
	}
}

// Session returns the session with that id, or nil if it has ended.
func (g *Gate) Session(ctx context.Context, id string) (*Session, error) {
	session := g.touch(id)
	if session == nil {
		return nil, nil
	}
	// Users are changed by another process, so only the database knows.
	user, err := g.store.User(ctx, session.User)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	if user.Password != session.hash {
		g.Leave(id)
		return nil, nil
	}
	return session, nil
}

func (g *Gate) touch(id string) *Session {
	g.mu.Lock()
	defer g.mu.Unlock()
	session, ok := g.sessions[id]
	if !ok || session.expired(g.now()) {
		return nil
	}
	session.seen = g.now()
	g.sessions[id] = session
	return &session
}

// Leave ends a session.
func (g *Gate) Leave(id string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	delete(g.sessions, id)
}
