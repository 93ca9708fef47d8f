package store

import "encoding/binary"

// runEncoder writes Parquet's hybrid of run lengths and packed bits, with run lengths alone.
type runEncoder struct {
	encoded    []byte
	valueBytes int
	// The last run is held back, since the next may continue it.
	value  int32
	length int
}

// reset starts a sequence of values of so many bits.
func (r *runEncoder) reset(width int) {
	*r = runEncoder{encoded: r.encoded[:0], valueBytes: (width + 7) / 8}
}

func (r *runEncoder) add(value int32, length int) {
	if length > 0 && value != r.value {
		r.finish()
		r.value = value
	}
	r.length += length
}

// finish ends the last run, and returns all.
func (r *runEncoder) finish() []byte {
	if r.length > 0 {
		r.encoded = binary.AppendUvarint(r.encoded, uint64(r.length)<<1)
		end := len(r.encoded) + r.valueBytes
		r.encoded = binary.LittleEndian.AppendUint32(r.encoded, uint32(r.value))[:end]
		r.length = 0
	}
	return r.encoded
}
