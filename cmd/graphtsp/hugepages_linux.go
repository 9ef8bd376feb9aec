package main

import (
	"syscall"
	"unsafe"
)

// preferHugePages asks for the next megabytes of the heap in huge pages, which many systems give only on request.
// Faulting in small ones takes a tenth of a short run.
//
// The runtime maps the heap a chunk at a time, and forgets advice that came before. So an allocation just above a chunk
// makes it map two, and the advice is for the room after that. The allocation is never touched, and takes no memory.
func preferHugePages() {
	const chunk, hugePage = 4 << 20, 2 << 20
	spacer := make([]byte, chunk+1)
	room := uintptr(unsafe.Pointer(&spacer[chunk])) &^ (hugePage - 1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, room, 3*chunk, syscall.MADV_HUGEPAGE) // Refused advice does no harm.
}
