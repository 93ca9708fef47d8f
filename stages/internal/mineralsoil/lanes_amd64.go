//go:build !purego && !amd64.v3

package mineralsoil

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 {
		advanceLanes = advanceAVX2
	}
}

func advanceAVX2(st *streamInLanes)
