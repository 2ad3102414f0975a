package store

import (
	"slices"

	"golang.org/x/sys/unix"
)

var networkFileSystems = []uint32{
	unix.NFS_SUPER_MAGIC, unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.CEPH_SUPER_MAGIC, unix.AFS_FS_MAGIC,
}

func onNetwork(path string) bool {
	var found unix.Statfs_t
	return unix.Statfs(path, &found) == nil && slices.Contains(networkFileSystems, uint32(found.Type))
}
