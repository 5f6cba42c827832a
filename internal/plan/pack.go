package plan

import (
	"slices"

	"github.com/glint/glint/internal/picture/srgb"
	"github.com/glint/glint/internal/system/simd"
	"github.com/glint/glint/scene/geom"
)

// maxMaps is how many of OpenGL 3.3's sixteen texture units are left for a material's maps, after two for the
// environment, two for peeling, and one each for shadows, the table of integrals and the picture behind glass. What reads the
// ambient occlusion is neither peeled nor glass.
const maxMaps = 9

// channelOf names one channel of a slot's map.
type channelOf struct {
	Slot
	channel int
}

var (
	// scalarSlots lists the maps of which one channel is read, and that channel.
	scalarSlots = [...]channelOf{
		{TransmissionMap, 0}, {ThicknessMap, 1}, {SpecularWeightMap, 3}, {ClearcoatMap, 0}, {ClearcoatRoughnessMap, 1}, {SheenRoughnessMap, 3},
		{OcclusionMap, 0}, {IridescenceMap, 0}, {IridescenceThicknessMap, 1}, {DiffuseTransmissionMap, 3},
	}
	// spareChannels lists those that nothing reads.
	spareChannels = [...]channelOf{
		{MetallicRoughnessMap, 0}, {MetallicRoughnessMap, 3}, {AnisotropyMap, 3}, {ClearcoatNormalMap, 3}, {SheenMap, 3}, {SpecularTintMap, 3},
		{DiffuseTransmissionColorMap, 3}, {NormalMap, 3}, {EmissionMap, 3},
	}
)

// Channels is a set of a texture's channels.
type Channels uint8

// The channels, in the order of a texel.
const (
	Red Channels = 1 << iota
	Green
	Blue
	Alpha
	Colors      = Red | Green | Blue
	AllChannels = Colors | Alpha
)

var slotChannels = func() (table [Slots]Channels) {
	for slot := range table {
		table[slot] = Colors
	}
	for _, s := range scalarSlots {
		table[s.Slot] = 1 << s.channel
	}
	table[ShininessMap], table[MetallicRoughnessMap], table[OpacityMap] = Red, Green|Blue, Red|Alpha
	return table
}()

// Channels returns those that are read of a slot's texture. An occlusion that lies in the map of metal and roughness, as in most
// glTF files, is read with that.
func (m *Material) Channels(slot Slot) Channels {
	switch {
	case (slot == OcclusionMap || slot == MetallicRoughnessMap) && m.Maps[OcclusionMap] == m.Maps[MetallicRoughnessMap]:
		return simd.Choose(slot == OcclusionMap, 0, Colors)
	case m.Maps[slot].Channel > 0:
		return 1 << (m.Maps[slot].Channel - 1)
	case slot == DiffuseMap && (m.Blend || m.AlphaTest || m.UserFragment()):
		return AllChannels
	}
	return slotChannels[slot]
}

type packKey [4]struct {
	texture *Texture
	version uint64
	channel int
}

// pack puts the maps of single channels into shared textures, four to each, if a material has too many. Where that would not do, some
// go into the spare channels of other maps. Only maps with the same filter and wrapping can share a texture.
func (p *Planner) pack(m *Material) error {
	var alone []channelOf
	used := 0
	for _, l := range m.Lookups {
		if l.Used {
			used++
		}
	}
	if used <= maxMaps {
		return nil
	}
	for _, s := range scalarSlots {
		if m.Maps[s.Slot].Used {
			alone, used = append(alone, s), used-1
		}
	}
	// take removes the first of those maps that can share a texture with one.
	take := func(with *Map) (channelOf, bool) {
		i := slices.IndexFunc(alone, func(s channelOf) bool {
			return m.Maps[s.Slot].Sampler == with.Sampler && m.Maps[s.Slot].Filter == with.Filter
		})
		if i < 0 {
			return channelOf{}, false
		}
		taken := alone[i]
		alone = slices.Delete(alone, i, i+1)
		return taken, true
	}
	for _, spare := range spareChannels {
		if host := &m.Maps[spare.Slot]; used+(len(alone)+3)/4 > maxMaps && host.Used && host.Texture.Levels[0].Pix != nil {
			members := []channelOf{{spare.Slot, 0}, {spare.Slot, 1}, {spare.Slot, 2}, {spare.Slot, 3}}
			var found bool
			if members[spare.channel], found = take(host); !found {
				continue
			}
			if err := p.share(m, spare.Slot, members); err != nil {
				return err
			}
		}
	}
	for ; len(alone) > 0 && used+len(alone) > maxMaps; used++ {
		owner, members := alone[0].Slot, make([]channelOf, 0, 4)
		for found := true; found && len(members) < 4; {
			var s channelOf
			if s, found = take(&m.Maps[owner]); found {
				members = append(members, s)
			}
		}
		if len(members) > 1 {
			if err := p.share(m, owner, members); err != nil {
				return err
			}
		}
	}
	return nil
}

// share gives a slot a new texture with a channel from each of some maps, and points the maps of one channel there.
func (p *Planner) share(m *Material, owner Slot, members []channelOf) (err error) {
	var key packKey
	for i, s := range members {
		t := m.Maps[s.Slot].Texture
		key[i].texture, key[i].version, key[i].channel = t, t.Version, s.channel
	}
	host := &m.Maps[owner]
	host.Texture = p.packs.Must(key, func() *Texture { return newPack(key, len(members), host.Sampler, p.Threads) })
	if host.Sums != nil {
		if host.Sums, err = host.Texture.summedArea(); err != nil {
			return err
		}
	}
	for _, s := range scalarSlots {
		guest := &m.Maps[s.Slot]
		if i := slices.Index(members, s); i >= 0 {
			guest.Channel, guest.Owner = uint8(i+1), owner
		}
		if guest.Channel > 0 && guest.Owner == owner {
			guest.Texture, guest.Sums, m.Lookups[s.Slot] = host.Texture, host.Sums, guest.Lookup
		}
	}
	return nil
}

// newPack makes a texture as large as the largest of some, with a channel of each.
func newPack(key packKey, count int, sampler Sampler, threads int) *Texture {
	l := Level{SRGB: key[0].texture.Levels[0].SRGB}
	for _, source := range key[:count] {
		l.Width, l.Height = max(l.Width, source.texture.Levels[0].Width), max(l.Height, source.texture.Levels[0].Height)
	}
	l.Pix = make([][4]uint8, l.Width*l.Height)
	inBands(threads, l.Height, func(y int) {
		for i, source := range key[:count] {
			from := &source.texture.Levels[0]
			texel := func(x, y int) geom.Vec4 {
				return from.Texel(Wrap(x, from.Width, sampler.WrapU), Wrap(y, from.Height, sampler.WrapV))
			}
			for x := range l.Width {
				v := texel(x*from.Width/l.Width, y*from.Height/l.Height)
				if !sampler.NearestMag && (from.Width != l.Width || from.Height != l.Height) {
					v = from.interpolate((float64(x)+0.5)/float64(l.Width), (float64(y)+0.5)/float64(l.Height), texel)
				}
				value := unit([4]float32{v.X, v.Y, v.Z, v.W}[source.channel])
				if l.Pix[y*l.Width+x][i] = uint8(float32(value*255) + 0.5); l.SRGB && i < 3 {
					l.Pix[y*l.Width+x][i] = srgb.Byte(value)
				}
			}
		}
	})
	t := &Texture{Name: key[0].texture.Name, Levels: []Level{l}}
	t.addLevels(threads)
	return t
}
