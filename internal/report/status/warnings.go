package status

import (
	"context"

	"github.com/bolletta/bolletta/internal/base/civil"
	"github.com/bolletta/bolletta/internal/workspace"
)

// WarningsOn returns the warnings of the workspace's status on the day, less those that a run's own summary gives.
func WarningsOn(ctx context.Context, w *workspace.Workspace, date civil.Day) ([]string, error) {
	s, err := Of(ctx, w, date)
	if err != nil {
		return nil, err
	}
	s.LastRun, s.Waiting, s.Holds = nil, nil, nil
	return s.Warnings(), nil
}
