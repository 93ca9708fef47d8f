package store

import (
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
)

// compressor appends zstd frames to its buffer. A page may be several frames, which a reader joins.
type compressor struct {
	zstd   *zstd.Encoder
	frames []byte
	trial  []byte
	// noise is the planes of the column's last page that were left uncompressed.
	noise planeRange
}

// planeRange is the planes from first up to end.
type planeRange struct{ first, end int }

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
	// A column's next page mostly has its noise in the same planes.
	if c.noise.first == c.noise.end || hasLongRuns(sampleOf(planes, c.noise.first)) {
		c.noise = c.findNoise(planes)
	}
	first := c.noise.first * size
	end := c.noise.end * size
	c.add(planes[:first])
	for noise := range slices.Chunk(planes[first:end], maxBlock) {
		c.addUncompressed(noise)
	}
	for p := c.noise.end; p < 8; p++ {
		plane := planes[p*size:][:size]
		if isAdded := hasLongRuns(sampleOf(planes, p)) && c.addRuns(plane); !isAdded {
			c.add(plane)
		}
	}
}

const sampleBytes = 512

// sampleOf returns some bytes from the middle of one of eight planes.
func sampleOf(planes []byte, plane int) []byte {
	size := len(planes) / 8
	return planes[plane*size+size/2:][:sampleBytes]
}

// findNoise looks between the zeros that end a round number, and the sign and the exponent.
func (c *compressor) findNoise(planes []byte) planeRange {
	noise := planeRange{first: 0, end: 8}
	for noise.first < noise.end && c.repaysCompression(sampleOf(planes, noise.first)) {
		noise.first++
	}
	for noise.end > noise.first+1 && c.repaysCompression(sampleOf(planes, noise.end-1)) {
		noise.end--
	}
	return noise
}

func (c *compressor) repaysCompression(sample []byte) bool {
	if hasLongRuns(sample) {
		return true
	}
	c.trial = c.zstd.EncodeAll(sample, c.trial[:0])
	return len(c.trial) < sampleBytes/4
}

// longRun is the mean length from which runs are stored as they are. Each takes four bytes.
const longRun = 20

func hasLongRuns(data []byte) bool {
	for runs := len(data) / longRun; runs > 0 && len(data) > 0; runs-- {
		data = data[vector.RunLength(data):]
	}
	return len(data) == 0
}

// The kinds of block in a zstd frame (RFC 8878, section 3.1.1).
const (
	rawBlock = iota
	runBlock
)

// addUncompressed adds a frame of one raw block, of at most maxBlock bytes.
func (c *compressor) addUncompressed(data []byte) {
	c.startFrame(len(data))
	c.startBlock(rawBlock, len(data), true)
	c.frames = append(c.frames, data...)
}

// addRuns adds a frame with a block for each run of one byte, unless the runs are short. The exponents of
// a series seldom change, and this takes a fraction of the compressor's time.
func (c *compressor) addRuns(data []byte) (fits bool) {
	start := len(c.frames)
	c.startFrame(len(data))
	for runs := len(data) / longRun; runs > 0 && len(data) > 0; runs-- {
		length := vector.RunLength(data)
		c.startBlock(runBlock, length, length == len(data))
		c.frames = append(c.frames, data[0])
		data = data[length:]
	}
	if len(data) > 0 {
		c.frames = c.frames[:start]
	}
	return len(data) == 0
}

// startFrame starts a frame that holds so many bytes.
func (c *compressor) startFrame(size int) {
	const (
		magic = 0xfd2fb528
		// The frame is a single segment, and states its size in four bytes.
		descriptor = 0xa0
	)
	c.frames = binary.LittleEndian.AppendUint32(c.frames, magic)
	c.frames = append(c.frames, descriptor)
	c.frames = binary.LittleEndian.AppendUint32(c.frames, uint32(size))
}

func (c *compressor) startBlock(kind, size int, isLast bool) {
	header := size<<3 | kind<<1
	if isLast {
		header |= 1
	}
	c.frames = append(c.frames, byte(header), byte(header>>8), byte(header>>16))
}
