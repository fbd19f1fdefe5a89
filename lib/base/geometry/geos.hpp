#pragma once

#include <span>
#include <utility>

#include "geometry/shapes.hpp"

namespace wend {

/// The parts of the lines that lie in the area, which must be valid.
Lines clip(const Lines& lines, const Area& area);

/// As `clip`, line by line.
std::vector<Lines> clip_each(const Lines& lines, const Area& area);

/// What is left of one valid area outside another.
Area subtract(const Area& area, const Area& other);

/// The lines cut wherever they meet, with each stretch once.
Lines node(const Lines& lines);

/// One valid area from polygons that may overlap or cross themselves.
Area dissolve(const Area& polygons);

/// The area inside the rings that the lines form; a ring inside another is a hole.
Area enclosed(const Lines& lines);

/// The centroid if it is inside the area, else a point that is.
Point middle(const Area& area);

/// Triangles that together are the polygon.
Area triangles_of(const Polygon& polygon);

using IndexPair = std::pair<int, int>;

/// The edges of the Delaunay triangulation, sorted, lower index first. Of equal points, only the
/// first has edges.
std::vector<IndexPair> delaunay_edges(std::span<const Point> points);

/// With fewer vertices, and nowhere further than the tolerance from where it was.
Line simplify(const Line& line, double tolerance);

}  // namespace wend
