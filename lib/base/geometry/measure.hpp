#pragma once

#include "geometry/shapes.hpp"

namespace wend {

// Places on a line, by the metres from its start.

/// The distance to each vertex.
std::vector<double> chainages(const Line& line);

Point point_along(const Line& line, double metres);

/// The part between two places, which runs backwards if the second comes first.
Line stretch_of(const Line& line, double from_m, double to_m);

/// The point of a segment that is nearest to p.
inline Point foot_of(Point p, Point a, Point b) { return between(a, b, project(p, a, b)); }

/// The distance to a point on the segment that starts at a vertex.
double chainage_of(const Line& line, std::size_t vertex, Point point);

/// The value of a function that is straight between some points.
double value_at(const Line& function, double x);

/// Whether a point is inside. Of two areas with the point on their border, only one holds it.
bool holds(const Polygon& polygon, Point p);

/// Adds another line that starts where this one ends.
void extend(Line& line, const Line& more);

}  // namespace wend
