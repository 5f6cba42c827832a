//go:build cgo

package pipeline

import (
	"hash/maphash"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/glint/glint/internal/glsl"
	"github.com/glint/glint/internal/plan"
)

// fill replaces the contents of the buffer that is bound to target.
func fill[T any](target uint32, data []T, usage uint32) {
	gl.BufferData(target, len(data)*int(unsafe.Sizeof(data[0])), unsafe.Pointer(unsafe.SliceData(data)), usage)
}

// blockSize is the size of both uniform blocks, and the most that OpenGL 3.3 promises.
const blockSize = 16384

func newBlock() (id uint32) {
	gl.GenBuffers(1, &id)
	gl.BindBuffer(gl.UNIFORM_BUFFER, id)
	gl.BufferData(gl.UNIFORM_BUFFER, blockSize, nil, gl.DYNAMIC_DRAW)
	return id
}

// fillBlock writes the start of a uniform block.
func fillBlock[T any](binding, id uint32, data []T) {
	gl.BindBufferBase(gl.UNIFORM_BUFFER, binding, id)
	if len(data) > 0 {
		gl.BufferData(gl.UNIFORM_BUFFER, blockSize, nil, gl.DYNAMIC_DRAW) // or it might wait for the frame that still reads the old
		gl.BufferSubData(gl.UNIFORM_BUFFER, 0, len(data)*int(unsafe.Sizeof(data[0])), unsafe.Pointer(&data[0]))
	}
}

// contents tells whether a buffer holds some bytes already. Most of a posed mesh stays as it is from frame to frame.
type contents struct {
	size int
	hash uint64
}

var seed = maphash.MakeSeed()

// refill is fill for a buffer that may hold the data already. It returns the bytes that it has sent.
func refill[T any](held *contents, target uint32, data []T, usage uint32) int {
	bytes := bytesOf(data)
	next := contents{size: len(bytes)}
	if usage != gl.STATIC_DRAW { // what is sent only once needs no hash
		if next.hash = maphash.Bytes(seed, bytes); next == *held {
			return 0
		}
	}
	*held = next
	fill(target, data, usage)
	return next.size
}

// vertexArray holds a mesh's vertices. A buffer of 0 marks an attribute that the mesh lacks.
type vertexArray struct {
	id      uint32
	buffers [glsl.Attributes]uint32
	// version is that of the plan.Mesh which the buffers hold.
	version uint64
	// held describes each buffer's contents.
	held [glsl.Attributes]contents
	// instanced says that the attributes of instances are switched on.
	instanced bool
}

// bindMesh binds a mesh's vertices, and uploads them if they are new or have changed.
func (p *Pipeline) bindMesh(m *plan.Mesh) *vertexArray {
	a := p.meshes.Must(m, func() *vertexArray {
		a := new(vertexArray)
		gl.GenVertexArrays(1, &a.id)
		p.Uploaded += a.upload(m, gl.STATIC_DRAW)
		return a
	})
	if a.version != m.Version {
		p.Uploaded += a.upload(m, gl.DYNAMIC_DRAW)
	}
	a.bind()
	return a
}

func (a *vertexArray) upload(m *plan.Mesh, usage uint32) (bytes int) {
	a.version = m.Version
	gl.BindVertexArray(a.id)
	return setAttribute(a, glsl.Position, m.Positions, usage) + setAttribute(a, glsl.Normal, m.Normals, usage) +
		setAttribute(a, glsl.UV, m.UVs, usage) + setAttribute(a, glsl.Color, m.Colors, usage) +
		setAttribute(a, glsl.Tangent, m.Tangents, usage) + setAttribute(a, glsl.UV2, m.UV2s, usage)
}

func (a *vertexArray) size() (bytes int) {
	for _, c := range a.held {
		bytes += c.size
	}
	return bytes
}

// setAttribute uploads one struct of float32s for each vertex, into the attribute's buffer if it has one.
func setAttribute[T any](a *vertexArray, attribute glsl.Attribute, data []T, usage uint32) (bytes int) {
	buffer, location := &a.buffers[attribute], uint32(attribute)
	if len(data) == 0 {
		if *buffer != 0 {
			gl.DisableVertexAttribArray(location)
			gl.DeleteBuffers(1, buffer)
			*buffer, a.held[attribute] = 0, contents{}
		}
		return 0
	}
	if *buffer == 0 {
		gl.GenBuffers(1, buffer)
	}
	gl.BindBuffer(gl.ARRAY_BUFFER, *buffer)
	bytes = refill(&a.held[attribute], gl.ARRAY_BUFFER, data, usage)
	gl.VertexAttribPointerWithOffset(location, int32(unsafe.Sizeof(data[0])/4), gl.FLOAT, false, 0, 0)
	gl.EnableVertexAttribArray(location)
	return bytes
}

// bind also sets the values of the missing attributes, which OpenGL 3.3 lets any draw from an array destroy.
func (a *vertexArray) bind() {
	gl.BindVertexArray(a.id)
	for location, buffer := range a.buffers {
		if buffer == 0 && location == int(glsl.Color) {
			gl.VertexAttrib4f(uint32(glsl.Color), 1, 1, 1, 1)
		} else if buffer == 0 {
			gl.VertexAttrib4f(uint32(location), 0, 0, 0, 1)
		}
	}
}

func (a *vertexArray) release() {
	gl.DeleteVertexArrays(1, &a.id)
	gl.DeleteBuffers(int32(glsl.Attributes), &a.buffers[0])
}

type elementBuffer struct {
	id      uint32
	version int
	held    contents
}

// bindElements binds a list of primitives to the current vertex array, and uploads it if it has changed.
func (p *Pipeline) bindElements(e *plan.Elements) {
	b := p.elements.Must(e, func() *elementBuffer {
		b := &elementBuffer{version: -1}
		gl.GenBuffers(1, &b.id)
		return b
	})
	gl.BindBuffer(gl.ELEMENT_ARRAY_BUFFER, b.id)
	if b.version != e.Version {
		usage := uint32(gl.STATIC_DRAW)
		if e.Version > 0 {
			usage = gl.STREAM_DRAW
		}
		p.Uploaded += refill(&b.held, gl.ELEMENT_ARRAY_BUFFER, e.Indices, usage)
		b.version = e.Version
	}
}

func (b *elementBuffer) size() int { return b.held.size }

func (b *elementBuffer) release() { gl.DeleteBuffers(1, &b.id) }

// volumeBuffers holds one shadow volume, which every frame builds anew.
type volumeBuffers struct {
	array   uint32
	buffers [2]uint32 // positions and indices
}

func newVolumeBuffers() *volumeBuffers {
	b := new(volumeBuffers)
	gl.GenVertexArrays(1, &b.array)
	gl.GenBuffers(2, &b.buffers[0])
	return b
}

func (b *volumeBuffers) upload(v *plan.Volume) {
	gl.BindVertexArray(b.array)
	gl.BindBuffer(gl.ARRAY_BUFFER, b.buffers[0])
	fill(gl.ARRAY_BUFFER, v.Positions, gl.STREAM_DRAW)
	gl.VertexAttribPointerWithOffset(uint32(glsl.Position), 3, gl.FLOAT, false, 0, 0)
	gl.EnableVertexAttribArray(uint32(glsl.Position))
	gl.BindBuffer(gl.ELEMENT_ARRAY_BUFFER, b.buffers[1])
	fill(gl.ELEMENT_ARRAY_BUFFER, v.Indices, gl.STREAM_DRAW)
}

func (b *volumeBuffers) release() {
	gl.DeleteVertexArrays(1, &b.array)
	gl.DeleteBuffers(2, &b.buffers[0])
}
