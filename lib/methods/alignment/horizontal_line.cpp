#include "alignment/horizontal_line.hpp"

#include <array>
#include <numbers>

namespace wend {

namespace {
constexpr double kTurn = 2 * std::numbers::pi;
constexpr double kNoLengthM = 1e-6;

}  // namespace

Point spiral_end(double length_m, double radius) {
  // Fresnel's series.
  const double angle = length_m / (2 * radius);
  const double square = angle * angle;
  return Point{1 - square * (1.0 / 10 - square * (1.0 / 216 - square / 9360)),
               angle * (1.0 / 3 - square * (1.0 / 42 - square * (1.0 / 1320 - square / 75600)))} *
         length_m;
}

double HorizontalCurve::offset() const {
  const double size = std::abs(radius);
  return radius == 0
             ? 0
             : std::copysign(spiral_end(spiral_m, size).y + size * std::cos(spiral_m / (2 * size)),
                             radius);
}

double HorizontalCurve::lead_m() const {
  const double size = std::abs(radius);
  return radius == 0 ? 0 : spiral_end(spiral_m, size).x - size * std::sin(spiral_m / (2 * size));
}

Pose Element::at(double metres) const {
  const double rate = (last_curvature - first_curvature) / length_m;
  const auto heading_at = [&](double s) {
    return start.heading + s * (first_curvature + rate * s / 2);
  };
  if (rate == 0) {
    const double half = first_curvature * metres / 2;
    return {start.at + heading(start.heading + half) *
                           (half == 0 ? metres : metres * std::sin(half) / half),
            heading_at(metres)};
  }
  // Gauss's rule of three points is good to a tenth of a millimetre over a spiral's small angle.
  constexpr double kAside = 0.3872983346207417;
  Point sum;
  for (const auto& [place, weight] :
       {std::pair(0.5 - kAside, 5.0), {0.5, 8.0}, {0.5 + kAside, 5.0}})
    sum = sum + heading(heading_at(place * metres)) * weight;
  return {start.at + sum * (metres / 18), heading_at(metres)};
}

std::optional<Element> straight_between(const HorizontalCurve& from, const HorizontalCurve& to) {
  const Point way = to.centre - from.centre;
  const double aside = to.offset() - from.offset();
  const double ahead = std::sqrt(dot(way, way) - aside * aside);
  const double length_m = ahead - from.lead_m() - to.lead_m();
  if (!(length_m >= kNoLengthM)) return {};
  const double bearing = std::atan2(way.y, way.x) - std::atan2(aside, ahead);
  const Point along = heading(bearing);
  return Element{{from.centre - left_of(along) * from.offset() + along * from.lead_m(), bearing},
                 length_m,
                 0,
                 0};
}

double deflection(const HorizontalCurve& bend, double heading_in, double heading_out) {
  const double angle = bend.radius > 0 ? heading_out - heading_in : heading_in - heading_out;
  return angle - kTurn * std::floor(angle / kTurn);
}

bool add_bend(const HorizontalCurve& bend, const Element& before, const Element& after,
              std::vector<Element>& elements) {
  constexpr double kMostTurn = 0.7 * kTurn;  // Any more is a bend that should turn the other way.
  const double angle = deflection(bend, before.start.heading, after.start.heading);
  const double arc_m = angle * std::abs(bend.radius) - bend.spiral_m;
  if (arc_m < kNoLengthM || angle > kMostTurn) return false;
  const double curvature = 1 / bend.radius;
  Pose pose = before.at(before.length_m);
  for (const auto& [length_m, first, last] : {std::tuple(bend.spiral_m, 0.0, curvature),
                                              {arc_m, curvature, curvature},
                                              {bend.spiral_m, curvature, 0.0}})
    pose = elements.emplace_back(Element{pose, length_m, first, last}).at(length_m);
  return true;
}

std::vector<Element> elements_of(std::span<const HorizontalCurve> bends) {
  std::vector<Element> elements;
  elements.reserve(4 * bends.size());
  for (std::size_t i = 1; i < bends.size(); ++i) {
    const auto straight = straight_between(bends[i - 1], bends[i]);
    if (!straight ||
        (i > 1 && !add_bend(bends[i - 1], Element(elements.back()), *straight, elements)))
      return {};
    elements.push_back(*straight);
  }
  return elements;
}

HorizontalCurve bend_from(Pose pose, double radius, double spiral_m) {
  HorizontalCurve bend{{}, radius, spiral_m};
  bend.centre = pose.at + heading(pose.heading) * bend.lead_m() +
                left_of(heading(pose.heading)) * bend.offset();
  return bend;
}

double spiral_for(double radius, double deflection) {
  // Enough to shift the arc by half a metre, as design codes ask; and no more than the bend has
  // room for.
  constexpr double kShiftM = 0.5;
  return std::min(std::sqrt(24 * kShiftM * std::abs(radius)),
                  std::abs(radius) * std::min(0.35 * deflection, 0.8));
}

double length_of(std::span<const Element> elements) {
  double sum = 0;
  for (const Element& element : elements) sum += element.length_m;
  return sum;
}

}  // namespace wend
