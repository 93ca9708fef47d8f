package table

import (
	"unsafe"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
)

// Arena is memory that the batches of a large run use in turn, which spares the run most of its garbage.
// It serves one goroutine at a time. A nil Arena takes its memory from the heap.
type Arena struct {
	// Outliving names the tables that are needed after Reset, and so are given none of the arena's memory.
	Outliving map[string]bool
	// Unstored names the tables that only the batch's later stages will see. Their columns can be Lazy.
	Unstored map[string]bool

	blocks []block
}

type block struct {
	words []uint64
	used  int
}

// blockWords makes a block 64 MB. The system gives memory only to the part that is used.
const blockWords = 8 << 20

// NewPanel returns a panel with no series, whose columns will lie in the arena.
func (a *Arena) NewPanel(name string, years Span) *Panel {
	p := NewPanel(name, years)
	if a != nil && !a.Outliving[name] {
		p.arena = a
	}
	return p
}

// IsUnstored reports whether only the batch's later stages will see a table. A column that none of
// them reads may then be left out.
func (a *Arena) IsUnstored(name string) bool { return a != nil && a.Unstored[name] }

// Zeros returns n zeros, which last until Reset.
func (a *Arena) Zeros(n int) []float64 {
	if a == nil {
		return make([]float64, n)
	}
	numbers := borrow[float64](a, n)
	clear(numbers)
	return numbers
}

// Reset frees the arena's memory for new panels. Nothing may use the earlier ones afterwards, nor their
// Series or Rows.
func (a *Arena) Reset() {
	for i := range a.blocks {
		a.blocks[i].used = 0
	}
}

// borrow returns n values of an arena, which hold whatever was there before.
func borrow[T int32 | float64](a *Arena, n int) []T {
	const cacheLine = 64 // bytes
	lines := n*int(unsafe.Sizeof(T(0)))/cacheLine + 1
	words := a.take(lines * cacheLine / 8)
	return unsafe.Slice((*T)(unsafe.Pointer(&words[0])), n)
}

// take returns n words of the first block that has room for them.
func (a *Arena) take(n int) []uint64 {
	for i := range a.blocks {
		b := &a.blocks[i]
		if b.used+n <= len(b.words) {
			b.used += n
			return b.words[b.used-n : b.used]
		}
	}
	words := make([]uint64, max(blockWords, 2*n)) // a later batch may be larger
	system.PreferHugePages(words)
	a.blocks = append(a.blocks, block{words: words, used: n})
	return words[:n]
}
