//go:build !linux

package store

func onNetwork(string) bool { return false }
