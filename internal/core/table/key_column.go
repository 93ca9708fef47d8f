package table

import "unsafe"

// keyColumn is a text column of a panel's key, while series are being added.
//
// A kernel gives it the same few strings millions of times. So it knows the recent ones by their
// address, which is quicker than comparing or hashing their letters.
type keyColumn struct {
	*Texts
	recent [1 << slotBits]codedText
	// greatest is the last name in order, of so many. A text after it is new, as each region is.
	greatest string
	compared int
	// found is the code of the last text that was not recent. The next one mostly follows it.
	found int32
}

const slotBits = 6

type codedText struct {
	text string
	code int32
}

// slotOf spreads addresses over the slots by Fibonacci hashing.
func slotOf(text string) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15 // of 2^64
	return uint64(uintptr(unsafe.Pointer(unsafe.StringData(text)))) * goldenRatio >> (64 - slotBits)
}

// recall returns the code of a string, if that very string is among the recent ones.
func (c *keyColumn) recall(text string) (code int32, isRecent bool) {
	if text == "" {
		return noText, true
	}
	slot := &c.recent[slotOf(text)]
	return slot.code, unsafe.StringData(slot.text) == unsafe.StringData(text) && len(slot.text) == len(text)
}

// remember returns the code of a text, and makes it a recent one.
func (c *keyColumn) remember(text string) int32 {
	for ; c.compared < len(c.Names); c.compared++ {
		c.greatest = max(c.greatest, c.Names[c.compared])
	}
	switch next := c.found + 1; {
	case int(next) < len(c.Names) && c.Names[next] == text:
		c.found = next
	case text > c.greatest:
		c.found = int32(len(c.Names))
		c.Names = append(c.Names, text)
	default:
		c.found = c.Code(text)
	}
	c.recent[slotOf(text)] = codedText{text: text, code: c.found}
	return c.found
}
