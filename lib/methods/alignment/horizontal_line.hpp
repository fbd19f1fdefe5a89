#pragma once

#include <span>

#include "geometry/shapes.hpp"

namespace wend {

/// A spiral, an arc and a spiral, by the arc's circle. It may turn through any angle.
struct HorizontalCurve {
  Point centre;
  double radius = 0;  ///< Positive to the left. Zero for an end of the road, which is a point.
  double spiral_m = 0;

  /// The signed distance from the centre to the straights, which the spirals move outwards.
  double offset() const;
  /// Along a straight, from the start of a spiral to abreast of the centre.
  double lead_m() const;
};

/// Where a spiral ends that starts straight along the x axis, and turns left up to a radius.
Point spiral_end(double length_m, double radius);

struct Pose {
  Point at;
  double heading = 0;  ///< Radians, anticlockwise from east.
};

/// A straight, a spiral or an arc: its curvature changes evenly from start to end.
struct Element {
  Pose start;
  double length_m;
  double first_curvature;
  double last_curvature;

  double curvature_at(double metres) const {
    return std::lerp(first_curvature, last_curvature, metres / length_m);
  }
  Pose at(double metres) const;
};

/// The straight from one bend to the next, between their spirals. Nothing if there is no room.
std::optional<Element> straight_between(const HorizontalCurve& from, const HorizontalCurve& to);

/// How far a bend turns between two headings, from 0 to a whole turn.
double deflection(const HorizontalCurve& bend, double heading_in, double heading_out);

/// Adds a bend's elements between its straights; false if it turns too little for its spirals.
bool add_bend(const HorizontalCurve& bend, const Element& before, const Element& after,
              std::vector<Element>& elements);

/// The elements from the first of some bends to the last, without those two's own. Empty if they do
/// not fit.
std::vector<Element> elements_of(std::span<const HorizontalCurve> bends);

/// The bend that starts at a pose.
HorizontalCurve bend_from(Pose pose, double radius, double spiral_m);

/// The length of the spirals of a bend that turns so far.
double spiral_for(double radius, double deflection);

double length_of(std::span<const Element> elements);

/// Calls `visit(pose, curvature)` at the ends of `steps` equal steps, from the start on.
template <class Visit>
void walk_along(std::span<const Element> elements, int steps, Visit visit) {
  const double step = length_of(elements) / steps;
  auto element = elements.begin();
  double passed = 0;
  for (int i = 0; i <= steps; ++i) {
    for (; element + 1 != elements.end() && passed + element->length_m < i * step; ++element)
      passed += element->length_m;
    const double own = std::min(i * step - passed, element->length_m);
    visit(element->at(own), element->curvature_at(own));
  }
}

}  // namespace wend
