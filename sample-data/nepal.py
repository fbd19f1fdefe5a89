"""Makes a DEM and an OSM file from vector tiles of Nepal."""

import gzip
from pathlib import Path
from typing import Any, Iterator
from xml.etree import ElementTree

import numpy
from osgeo import gdal, ogr, osr

ZOOM = 13
HALF_WORLD_M = 20037508.342789244
TILE_M = 2 * HALF_WORLD_M / 2 ** ZOOM
CONTOUR_STEP_M = 20
PIXELS = 256  # Along a tile, before they are averaged.


def box_of(tile: Path) -> tuple[float, float, float, float]:
    """West, south, east and north, in Web Mercator."""
    _, column, row = map(int, tile.stem.split("-"))
    west, north = column * TILE_M - HALF_WORLD_M, HALF_WORLD_M - row * TILE_M
    return west, north - TILE_M, west + TILE_M, north


def features(tile: Path, name: str) -> Iterator[Any]:
    source = gdal.OpenEx(str(tile))
    yield from source.GetLayerByName(name) or []


def heights_of(tile: Path) -> Any:
    """Each contour is the outline of all that is higher, so the highest one over a place tells."""
    west, _, _, north = box_of(tile)
    raster = gdal.GetDriverByName("MEM").Create("", PIXELS, PIXELS, 1, gdal.GDT_Float32)
    raster.SetGeoTransform([west, TILE_M / PIXELS, 0, north, 0, -TILE_M / PIXELS])
    raster.SetProjection("EPSG:3857")
    gdal.Rasterize(raster, str(tile), attribute="top", SQLStatement=(
        f"SELECT ele + {CONTOUR_STEP_M // 2} AS top FROM contour ORDER BY ele"))
    return raster


def write_dem(tiles: list[Path], path: Path) -> None:
    whole = gdal.Warp("", [heights_of(tile) for tile in tiles], format="MEM", srcNodata=0)
    gdal.Warp(str(path), whole, dstSRS="EPSG:4326", xRes=3 / 3600, yRes=3 / 3600,
              resampleAlg="average", outputType=gdal.GDT_Int16, dstNodata=0,
              creationOptions=["COMPRESS=DEFLATE", "PREDICTOR=2"])


def write_osm(tiles: list[Path], path: Path) -> None:
    mercator, degrees = osr.SpatialReference(), osr.SpatialReference()
    mercator.ImportFromEPSG(3857)
    degrees.SetFromUserInput("OGC:CRS84")
    to_degrees = osr.CoordinateTransformation(mercator, degrees)
    nodes: dict[tuple[str, str], ElementTree.Element] = {}
    ways: list[ElementTree.Element] = []

    def place(point: Any) -> tuple[str, str]:
        lon, lat, _ = to_degrees.TransformPoint(*point[:2])
        return f"{lon:.5f}", f"{lat:.5f}"

    def node(point: Any) -> ElementTree.Element:
        lon, lat = place(point)
        return nodes.setdefault(
            (lon, lat), ElementTree.Element("node", id=str(len(nodes) + 1), lon=lon, lat=lat))

    def tag(element: ElementTree.Element, **tags: str) -> None:
        for key, value in tags.items():
            if value:
                ElementTree.SubElement(element, "tag", k=key, v=value)

    def way(line: Any, **tags: str) -> None:
        ways.append(ElementTree.Element("way", id=str(len(ways) + 1)))
        for point in line.GetPoints():
            ElementTree.SubElement(ways[-1], "nd", ref=node(point).attrib["id"])
        tag(ways[-1], **tags)

    def lines(shape: Any) -> list[Any]:
        whole = ogr.ForceToMultiLineString(shape.Clone())
        return [line.Clone() for line in whole] if shape.GetDimension() == 1 else []

    for tile in tiles:
        for town in features(tile, "place_label"):
            if not len(centre := node(town.geometry().GetPoint())):
                tag(centre, place=town["type"], name=town["name_en"])
        for road in features(tile, "road"):
            for line in lines(road.geometry()):
                way(line, highway=road["type"].replace("trail", "path"),
                    bridge="yes" * (road["structure"] == "bridge"))
        for river in features(tile, "waterway"):
            for line in lines(river.geometry().Simplify(10)):
                way(line, waterway=river["type"])
        for water in features(tile, "water"):
            for part in ogr.ForceToMultiPolygon(water.geometry().Clone()):
                if not part.IsEmpty():
                    way(part.GetGeometryRef(0), natural="water")

    boxes = numpy.array([box_of(tile) for tile in tiles])
    corners = (*place(boxes.min(axis=0)[:2]), *place(boxes.max(axis=0)[2:]))
    root = ElementTree.Element("osm", version="0.6")
    sides = "minlon", "minlat", "maxlon", "maxlat"
    ElementTree.SubElement(root, "bounds", dict(zip(sides, corners)))
    root.extend([*nodes.values(), *ways])
    path.write_bytes(gzip.compress(ElementTree.tostring(root, "utf-8"), mtime=0))
