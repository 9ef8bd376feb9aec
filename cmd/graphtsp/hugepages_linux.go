package main

import (
	"syscall"
	"unsafe"
)

const (
	chunk, hugePage = 4 << 20, 2 << 20
	// spacerBytes count as heap until the first collection.
	spacerBytes = (1 + 2) * chunk
)

// preferHugePages asks for the next megabytes of the heap in huge pages, which many systems give only on request.
// Faulting in small ones takes a tenth of a short run.
//
// The runtime maps the heap a chunk at a time, and forgets advice that came before. So an allocation just above whole chunks
// makes it map one more, and the advice is for that room. Such spacers are never touched, and take no memory.
func preferHugePages() {
	var spacer []byte
	for chunks := 1; chunks <= 2; chunks++ { // Each is too large for the room that the last one left.
		spacer = make([]byte, chunks*chunk+1)
	}
	room := uintptr(unsafe.Pointer(&spacer[len(spacer)-1])) &^ (hugePage - 1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, room, 4*chunk, syscall.MADV_HUGEPAGE) // Refused advice does no harm.
}
