#include "geometry/geos.hpp"

#include "core/error.hpp"
#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <map>
#include <memory>
#include <string>

#include "core/preconditions.hpp"
#include "geometry/prepared.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

namespace {
struct GeosContext {
  GEOSContextHandle_t handle = GEOS_init_r();
  std::string message;
  GeosContext() {
    GEOSContext_setErrorMessageHandler_r(
        handle,
        [](const char* text, void* self) { static_cast<GeosContext*>(self)->message = text; },
        this);
  }
  GeosContext(const GeosContext&) = delete;
  GeosContext& operator=(const GeosContext&) = delete;
  ~GeosContext() { GEOS_finish_r(handle); }
};
thread_local GeosContext geos;
}  // namespace

struct DestroyInGeos {
  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos.handle, geometry); }
  void operator()(const GEOSPreparedGeometry* geometry) const {
    GEOSPreparedGeom_destroy_r(geos.handle, geometry);
  }
};

namespace {
using Geometry = std::unique_ptr<GEOSGeometry, DestroyInGeos>;

Geometry own(GEOSGeometry* geometry) {
  if (geometry == nullptr) throw Error("a geometry operation failed: {}", geos.message);
  return Geometry(geometry);
}

GEOSCoordSequence* sequence(const Line& line) {
  return GEOSCoordSeq_copyFromBuffer_r(geos.handle, &line.front().x, line.size(), 0, 0);
}

Geometry make_line(const Line& line) {
  return own(GEOSGeom_createLineString_r(geos.handle, sequence(line)));
}

Geometry make_polygon(const Polygon& polygon) {
  std::vector<GEOSGeometry*> rings;
  for (const Line& ring : polygon)
    rings.push_back(own(GEOSGeom_createLinearRing_r(geos.handle, sequence(ring))).release());
  return own(GEOSGeom_createPolygon_r(geos.handle, rings[0], rings.data() + 1, rings.size() - 1));
}

template <class Parts, class Make>
Geometry collect(int type, const Parts& parts, Make make) {
  std::vector<GEOSGeometry*> made;
  made.reserve(parts.size());
  for (const auto& part : parts) made.push_back(make(part).release());
  return own(GEOSGeom_createCollection_r(geos.handle, type, made.data(), made.size()));
}

Line read_line(const GEOSGeometry* geometry) {
  Line line(GEOSGetNumCoordinates_r(geos.handle, geometry));
  GEOSCoordSeq_copyToBuffer_r(geos.handle, GEOSGeom_getCoordSeq_r(geos.handle, geometry),
                              &line.front().x, 0, 0);
  return line;
}

template <class Visit>
void for_each_part(const GEOSGeometry* geometry, int wanted, const Visit& visit) {
  const int type = GEOSGeomTypeId_r(geos.handle, geometry);
  if (type == wanted && GEOSisEmpty_r(geos.handle, geometry) == 0) visit(geometry);
  if (type < GEOS_MULTIPOINT) return;
  for (int i = 0; i < GEOSGetNumGeometries_r(geos.handle, geometry); ++i)
    for_each_part(GEOSGetGeometryN_r(geos.handle, geometry, i), wanted, visit);
}

Area read_area(const Geometry& geometry) {
  Area area;
  for_each_part(geometry.get(), GEOS_POLYGON, [&](const GEOSGeometry* part) {
    Polygon& polygon = area.emplace_back(1, read_line(GEOSGetExteriorRing_r(geos.handle, part)));
    for (int i = 0; i < GEOSGetNumInteriorRings_r(geos.handle, part); ++i)
      polygon.push_back(read_line(GEOSGetInteriorRingN_r(geos.handle, part, i)));
  });
  return area;
}

Lines read_lines(const Geometry& geometry) {
  Lines lines;
  for_each_part(geometry.get(), GEOS_LINESTRING,
                [&](const GEOSGeometry* part) { lines.push_back(read_line(part)); });
  return lines;
}
}  // namespace

Lines clip(const Lines& lines, const Area& area) {
  Lines inside;
  for (Lines& parts : clip_each(lines, area)) std::ranges::move(parts, std::back_inserter(inside));
  return inside;
}

// Not GEOS's intersection, which goes through the whole area for each line.
std::vector<Lines> clip_each(const Lines& lines, const Area& area) {
  const Geometry shape = collect(GEOS_MULTIPOLYGON, area, make_polygon);
  const std::unique_ptr<const GEOSPreparedGeometry, DestroyInGeos> prepared(
      GEOSPrepare_r(geos.handle, shape.get()));
  Lines rings;
  for (const Polygon& polygon : area) rings.insert(rings.end(), polygon.begin(), polygon.end());
  const SegmentIndex edges(rings, 0);
  const auto covered = [&](const Line& piece) {
    std::size_t longest = 1;
    for (std::size_t i = 2; i < piece.size(); ++i)
      if (distance(piece[i - 1], piece[i]) > distance(piece[longest - 1], piece[longest]))
        longest = i;
    const Point p = between(piece[longest - 1], piece[longest], 0.5);
    return GEOSPreparedIntersects_r(
               geos.handle, prepared.get(),
               own(GEOSGeom_createPointFromXY_r(geos.handle, p.x, p.y)).get()) == 1;
  };
  std::vector<Lines> inside(lines.size());
  for (std::size_t l = 0; l < lines.size(); ++l) {
    const Line& line = lines[l];
    if (length(line) == 0) continue;
    std::map<double, Point> cuts{{static_cast<double>(line.size() - 1), line.back()}};
    for (std::size_t i = 1; i < line.size(); ++i) {
      Box box{line[i], line[i]};
      box.add(line[i - 1]);
      edges.near(box, [&](const SegmentIndex::Segment& edge) {
        if (const auto t = meeting(line[i - 1], line[i], edge.from, edge.to))
          cuts.emplace(static_cast<double>(i - 1) + *t,
                       *t == 1 ? line[i] : between(line[i - 1], line[i], *t));
      });
    }
    for (Line& piece : cut_line(line, cuts)) {
      if (length(piece) == 0 || !covered(piece)) continue;
      if (!inside[l].empty() && inside[l].back().back() == piece.front())
        inside[l].back().insert(inside[l].back().end(), piece.begin() + 1, piece.end());
      else
        inside[l].push_back(std::move(piece));
    }
  }
  return inside;
}

Lines node(const Lines& lines) {
  const Geometry all = collect(GEOS_MULTILINESTRING, lines, make_line);
  return read_lines(own(GEOSUnaryUnion_r(geos.handle, all.get())));
}

Area subtract(const Area& area, const Area& other) {
  return read_area(
      own(GEOSDifference_r(geos.handle, collect(GEOS_MULTIPOLYGON, area, make_polygon).get(),
                           collect(GEOS_MULTIPOLYGON, other, make_polygon).get())));
}

Area dissolve(const Area& polygons) {
  if (polygons.size() == 1 && GEOSisValid_r(geos.handle, make_polygon(polygons[0]).get()) == 1)
    return polygons;
  const Geometry all = collect(GEOS_GEOMETRYCOLLECTION, polygons, [](const Polygon& polygon) {
    return own(GEOSMakeValid_r(geos.handle, make_polygon(polygon).get()));
  });
  return read_area(own(GEOSUnaryUnion_r(geos.handle, all.get())));
}

Area triangles_of(const Polygon& polygon) {
  require(!polygon.empty(), "the polygon has no rings");
  const Geometry valid = own(GEOSMakeValid_r(geos.handle, make_polygon(polygon).get()));
  return read_area(own(GEOSConstrainedDelaunayTriangulation_r(geos.handle, valid.get())));
}

Area enclosed(const Lines& lines) {
  const Geometry all = collect(GEOS_MULTILINESTRING, node(lines), make_line);
  return read_area(own(GEOSBuildArea_r(geos.handle, all.get())));
}

struct PreparedPolygon::Shapes {
  Geometry polygon;
  std::unique_ptr<const GEOSPreparedGeometry, DestroyInGeos> prepared{
      GEOSPrepare_r(geos.handle, polygon.get())};
};

PreparedPolygon::PreparedPolygon(const Polygon& polygon)
    : shapes_(std::make_shared<Shapes>(Shapes{Geometry(make_polygon(polygon))})),
      box_(bounds(polygon)) {}

bool PreparedPolygon::covers(Point p) const {
  return box_.contains(p) &&
         GEOSPreparedIntersects_r(geos.handle, shapes_->prepared.get(),
                                  own(GEOSGeom_createPointFromXY_r(geos.handle, p.x, p.y)).get()) ==
             1;
}

Point middle(const Area& area) {
  const Area valid = dissolve(area);
  if (valid.empty()) return bounds(area).centre();
  const Geometry shape = collect(GEOS_MULTIPOLYGON, valid, make_polygon);
  Geometry point = own(GEOSGetCentroid_r(geos.handle, shape.get()));
  if (GEOSContains_r(geos.handle, shape.get(), point.get()) != 1)
    point = own(GEOSPointOnSurface_r(geos.handle, shape.get()));
  return read_line(point.get()).front();
}

std::vector<IndexPair> delaunay_edges(std::span<const Point> points) {
  std::map<Point, int> index;
  for (std::size_t i = 0; i < points.size(); ++i) index.emplace(points[i], static_cast<int>(i));
  const Geometry sites = collect(GEOS_MULTIPOINT, points, [](Point p) {
    return own(GEOSGeom_createPointFromXY_r(geos.handle, p.x, p.y));
  });
  std::vector<IndexPair> edges;
  for (const Line& edge :
       read_lines(own(GEOSDelaunayTriangulation_r(geos.handle, sites.get(), 0, 1))))
    edges.emplace_back(std::minmax(index.at(edge.front()), index.at(edge.back())));
  std::sort(edges.begin(), edges.end());
  return edges;
}

Line simplify(const Line& line, double tolerance) {
  const Lines simple =
      read_lines(own(GEOSSimplify_r(geos.handle, make_line(line).get(), tolerance)));
  return simple.empty() ? line : simple.front();
}

}  // namespace wend
