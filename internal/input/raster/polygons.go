package raster

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// Polygons names a layer of polygons and the field that tells them apart.
type Polygons struct {
	File
	// Layer may be empty if the file has only one.
	Layer string
	Field string
}

// Zones is polygons brought to a grid. Features with the same name are one zone.
type Zones struct {
	// Names holds the zones' names in the order of the file.
	Names []string

	origin, name string
	grid         Grid
	zoneOf       []int // of each feature
}

// Of returns the zone of a pixel of a layer from Burn, or -1 for none.
func (z *Zones) Of(pixel float32) int {
	if pixel < 1 {
		return -1
	}
	return z.zoneOf[int(pixel)-1]
}

var layerLine = regexp.MustCompile(`(?m)^\d+: (.+?)(?: \([^()]*\))?\r?$`)

// OpenZones reads polygons, and reprojects them to the grid's coordinate system.
func (w *Workspace) OpenZones(ctx context.Context, p Polygons, grid Grid) (*Zones, error) {
	source, kind, err := w.copyIn(p.File, false)
	if err != nil {
		return nil, err
	}
	arguments := []string{source}
	switch kind.driver {
	case geoJSON:
		arguments[0] = "GeoJSON:" + source
	case "GPKG":
		layer, err := w.chooseLayer(ctx, p, source)
		if err != nil {
			return nil, err
		}
		arguments = append(arguments, layer)
	}
	crs, err := w.put(".wkt", grid.crs)
	if err != nil {
		return nil, err
	}
	z := &Zones{origin: p.Name, name: w.newName(".gpkg"), grid: grid}
	// The copy has names of our own, so the SQL below holds none of the user's.
	_, err = w.run(ctx, p.Name, "ogr2ogr", append([]string{
		"-f", "GPKG", "-t_srs", crs, "-nln", "zones", "-nlt", "GEOMETRY", "-nlt", "CONVERT_TO_LINEAR", "-dim", "XY",
		"-makevalid", "-unsetFid",
		"-lco", "FID=zone_fid", "-lco", "GEOMETRY_NAME=zone_shape", "-lco", "SPATIAL_INDEX=NO", z.name,
	}, arguments...)...)
	if err != nil {
		return nil, err
	}
	printed, err := w.run(ctx, p.Name, "ogr2ogr", "-f", "CSV", "/vsistdout/", z.name,
		"-sql", "SELECT coalesce(ST_Area(zone_shape), 0) > 0 AS zone_has_area, * FROM zones ORDER BY zone_fid")
	if err != nil {
		return nil, err
	}
	return z, z.readNames(p, printed)
}

func (w *Workspace) chooseLayer(ctx context.Context, p Polygons, source string) (string, error) {
	printed, err := w.run(ctx, p.Name, "ogrinfo", "-ro", "-q", source)
	if err != nil {
		return "", err
	}
	var layers []string
	for _, found := range layerLine.FindAllSubmatch(printed, -1) {
		layers = append(layers, string(found[1]))
	}
	layer := p.Layer
	switch {
	case len(layers) == 0:
		return "", p.fault("it has no layer of polygons", "")
	case layer == "" && len(layers) > 1:
		return "", p.fault("it has several layers", "say which with `layer`: "+fault.Names(layers))
	case layer == "":
		layer = layers[0]
	case !slices.Contains(layers, layer):
		return "", p.fault(fmt.Sprintf("it has no layer %q", layer), fault.Suggest(layer, layers))
	}
	if strings.HasPrefix(layer, "-") {
		return "", p.fault(fmt.Sprintf("GDAL would take the layer's name %q for an option", layer), "rename the layer")
	}
	return layer, nil
}

func (z *Zones) readNames(p Polygons, attributes []byte) error {
	const maxFeatures = 1 << 24 // a float32 pixel holds their numbers exactly
	reader := csv.NewReader(bytes.NewReader(attributes))
	reader.FieldsPerRecord = -1
	records, err := reader.ReadAll()
	switch {
	case err != nil:
		return fmt.Errorf("reading the attributes of %s from GDAL: %w", p.Name, err)
	case len(records) < 2:
		return p.fault("it holds no polygons", "")
	case len(records) > maxFeatures:
		return p.fault(fmt.Sprintf("it holds over %d polygons", maxFeatures), "keep those that the image covers")
	}
	column := slices.Index(records[0], p.Field)
	if column < 1 {
		return p.fault(fmt.Sprintf("the polygons have no field %q", p.Field),
			"name the field that identifies them with `field`: "+fault.Suggest(p.Field, records[0][1:]))
	}
	var faults fault.List
	zoneNamed := map[string]int{}
	for i, record := range records[1:] {
		name := strings.TrimSpace(record[column])
		if name == "" {
			faults.Add(p.fault(fmt.Sprintf("feature %d has no %s", i+1, p.Field), "give every polygon a name"))
		} else if record[0] != "1" {
			faults.Add(p.fault(fmt.Sprintf("feature %d (%s) has no area", i+1, name),
				"give polygons; buffer a point by its plot's radius"))
		}
		zone, known := zoneNamed[name]
		if !known {
			zone = len(z.Names)
			zoneNamed[name] = len(z.Names)
			z.Names = append(z.Names, name)
		}
		z.zoneOf = append(z.zoneOf, zone)
	}
	return faults.Err()
}

// Coverage returns the share of each zone's area that lies on the grid.
func (w *Workspace) Coverage(ctx context.Context, z *Zones) ([]float64, error) {
	image := "BuildMbr(" + strings.Join(z.grid.corners(), ", ") + ", ST_SRID(zone_shape))"
	query := "SELECT ST_Area(zone_shape) AS whole, " +
		"coalesce(ST_Area(ST_Intersection(zone_shape, " + image + ")), 0.0) AS inside FROM zones ORDER BY zone_fid"
	printed, err := w.run(ctx, z.origin, "ogr2ogr", "-f", "CSV", "/vsistdout/", z.name, "-sql", query)
	if err != nil {
		return nil, err
	}
	lines := strings.Fields(string(printed))
	if len(lines) != 1+len(z.zoneOf) {
		return nil, fmt.Errorf("GDAL gave %d lines for the areas of the %d polygons of %s",
			len(lines), len(z.zoneOf), z.origin)
	}
	whole := make([]float64, len(z.Names))
	inside := make([]float64, len(z.Names))
	for feature, zone := range z.zoneOf {
		var all, part float64
		if _, err := fmt.Sscanf(lines[1+feature], "%g,%g", &all, &part); err != nil {
			return nil, fmt.Errorf("reading the areas of %s from GDAL: %w", z.origin, err)
		}
		whole[zone] += all
		inside[zone] += part
	}
	floats.Div(inside, whole)
	return inside, nil
}

// Burn returns two layers: which zone holds each pixel's centre, to be decoded
// by Of, and how many polygons hold it. The first is ambiguous where the second
// is above 1.
func (w *Workspace) Burn(ctx context.Context, z *Zones) ([]*Layer, error) {
	return w.burn(ctx, z, "zone_shape")
}

// burnCores is Burn for only the pixels that lie, with a border of so many
// pixels round them, wholly inside a polygon. A pixel's farthest point is half a
// diagonal from its centre.
func (w *Workspace) burnCores(ctx context.Context, z *Zones, border float64) ([]*Layer, error) {
	inset := math.Hypot(z.grid.dx, z.grid.dy)/2 + border*max(z.grid.dx, z.grid.dy)
	return w.burn(ctx, z, "ST_Buffer(zone_shape, "+decimal(-inset)+")")
}

func (w *Workspace) burn(ctx context.Context, z *Zones, shape string) ([]*Layer, error) {
	// GDAL looks for the shapes in the first row alone, and burns nothing if that has
	// none. The offset keeps SQLite from working out each shape twice.
	shapes := "SELECT * FROM (SELECT " + shape +
		" AS shape, zone_fid + 0 AS number FROM zones LIMIT -1 OFFSET 0) WHERE shape IS NOT NULL"
	var layers []*Layer
	for _, what := range [][]string{
		{"-a", "number", "-sql", shapes},
		{"-burn", "1", "-add", "-l", "zones"},
	} {
		l := &Layer{origin: z.origin, name: w.newName(".tif"), grid: z.grid, scale: 1}
		output := []string{"-ot", "Int32", "-optim", "RASTER", z.name, l.name}
		arguments := slices.Concat(scratchTIFF, z.grid.options(), what, output)
		_, err := w.run(ctx, z.origin, "gdal_rasterize", arguments...)
		if err != nil {
			return nil, err
		}
		layers = append(layers, l)
	}
	return layers, nil
}
