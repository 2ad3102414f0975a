// Package channels lists the ways by which documents leave, for those who deal with them all.
package channels

import (
	"github.com/bolletta/bolletta/internal/outbox"
	"github.com/bolletta/bolletta/internal/outbox/bank"
	"github.com/bolletta/bolletta/internal/outbox/mail"
	"github.com/bolletta/bolletta/internal/outbox/post"
	"github.com/bolletta/bolletta/internal/outbox/sdi"
	"github.com/bolletta/bolletta/internal/workspace/settings"
)

// Of returns the channels as the settings have them, in the order of their steps.
func Of(s *settings.Settings) []outbox.Channel {
	return []outbox.Channel{
		sdi.Channel(s),
		mail.Channel(s),
		post.Channel(s),
		bank.Channel(s),
	}
}
