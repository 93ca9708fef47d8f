package store

import (
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// compressor appends zstd frames to its buffer. A page may be several frames, which a reader joins.
type compressor struct {
	zstd   *zstd.Encoder
	frames []byte
	trial  []byte
}

func newCompressor() (compressor, error) {
	// Bytes without repeats are stored as they are, and the file's hash does for a checksum.
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithAllLitEntropyCompression(false), zstd.WithEncoderCRC(false), zstd.WithWindowSize(maxBlock))
	return compressor{zstd: encoder}, err
}

// maxBlock is the size of zstd's largest block.
const maxBlock = 1 << 17

func (c *compressor) add(data []byte) {
	if len(data) > 0 {
		c.frames = c.zstd.EncodeAll(data, c.frames)
	}
}

// addPlanes adds the eight planes of a page of numbers. The low bytes of computed numbers are noise, and
// compressing them would take a quarter of a large run's time. So a sample decides for a plane.
func (c *compressor) addPlanes(planes []byte) {
	size := len(planes) / 8
	if size < 4*sampleBytes {
		c.add(planes)
		return
	}
	// The noise lies between the zeros that end a round number, and the sign and the exponent.
	first := 0
	for first < len(planes) && c.repaysCompression(planes[first:][:size]) {
		first += size
	}
	end := len(planes)
	for end > first+size && c.repaysCompression(planes[end-size:end]) {
		end -= size
	}
	c.add(planes[:first])
	for noise := range slices.Chunk(planes[first:end], maxBlock) {
		c.addUncompressed(noise)
	}
	c.add(planes[end:])
}

const sampleBytes = 512

func (c *compressor) repaysCompression(plane []byte) bool {
	c.trial = c.zstd.EncodeAll(plane[len(plane)/2:][:sampleBytes], c.trial[:0])
	return len(c.trial) < sampleBytes/4
}

// addUncompressed adds a frame of one raw block, of at most maxBlock bytes (RFC 8878, section 3.1.1).
func (c *compressor) addUncompressed(data []byte) {
	const (
		magic = 0xfd2fb528
		// The frame is a single segment, and states its size in four bytes.
		descriptor = 0xa0
		lastRaw    = 1
	)
	c.frames = binary.LittleEndian.AppendUint32(c.frames, magic)
	c.frames = append(c.frames, descriptor)
	c.frames = binary.LittleEndian.AppendUint32(c.frames, uint32(len(data)))
	header := len(data)<<3 | lastRaw
	c.frames = append(c.frames, byte(header), byte(header>>8), byte(header>>16))
	c.frames = append(c.frames, data...)
}
