#include "alignment/clothoid.hpp"

#include <array>

#include "alignment/horizontal_line.hpp"
#include "core/preconditions.hpp"

namespace wend {

namespace {
/// A symmetric horizontal curve of unit radius from the origin, heading east and turning left by
/// `angle`. Its two clothoids make `spiral` of the turn.
struct UnitCurve {
  double angle = 0;
  double spiral = 0;

  double length() const { return angle * (1 + spiral); }
  double curvature(double s) const {
    return std::min({1.0, s / (spiral * angle), (length() - s) / (spiral * angle)});
  }

  /// Only up to the middle.
  Point position(double s) const {
    const double transition = spiral * angle;
    const double t = std::clamp(s, 1e-12, transition);
    const double turned = t * t / (2 * transition);
    return spiral_end(t, transition / t) + left_of(heading(turned)) -
           left_of(heading(turned + s - t));
  }

  /// From its start to the corner.
  double tangent() const {
    const Point middle = position(length() / 2);
    return middle.x + middle.y * std::tan(angle / 2);
  }
};

/// Such a curve in its place.
struct Fillet {
  Point corner;
  Point in{};
  Point out{};
  UnitCurve curve{};
  double reach = 0;  ///< Along each straight from the corner.
  double radius = 0;

  double length() const { return radius * curve.length(); }
  double side() const { return cross(in, out) < 0 ? -1 : 1; }

  Point position(double s) const {
    const bool first = s <= length() / 2;
    const Point p = curve.position((first ? s : length() - s) / radius) * radius;
    return first ? corner + in * (p.x - reach) + left_of(in) * (side() * p.y)
                 : corner + out * (reach - p.x) + left_of(out) * (side() * p.y);
  }

  /// With the longest transitions that keep the radius.
  void shape(double new_reach, double min_radius) {
    reach = new_reach;
    for (const double spiral : kSpirals) {
      curve.spiral = spiral;
      radius = reach / curve.tangent();
      if (radius >= min_radius) return;
    }
  }

  bool clear(const CurveOptions& options) const {
    constexpr int kParts = 24;
    for (int i = 0; i < kParts; ++i)
      if (!options.clear(position(length() * i / kParts), position(length() * (i + 1) / kParts)))
        return false;
    return true;
  }

  static constexpr std::array<double, 3> kSpirals{0.5, 0.25, 0.1};
};

std::vector<Fillet> place_fillets(const Line& corners, const CurveOptions& options, Curve& curve) {
  const std::size_t last = corners.size() - 1;
  std::vector<Fillet> fillets;
  std::vector<double> needs(corners.size());
  std::vector<double> wants(corners.size());
  for (std::size_t i = 0; i <= last; ++i) {
    Fillet& f = fillets.emplace_back(Fillet{corners[i]});
    if (i == 0 || i == last) continue;
    f.in = (corners[i] - corners[i - 1]) * (1 / distance(corners[i], corners[i - 1]));
    f.out = (corners[i + 1] - corners[i]) * (1 / distance(corners[i + 1], corners[i]));
    f.curve = {std::atan2(std::abs(cross(f.in, f.out)), dot(f.in, f.out)), Fillet::kSpirals.back()};
    if (f.curve.angle < 1e-7) continue;
    needs[i] = options.min_radius_m * f.curve.tangent() * (1 + 1e-6);
    wants[i] = std::tan(std::min(f.curve.angle, 3.0) / 2);
  }
  // A straight gives the corners at its ends what they need, and shares out the rest by their
  // angles.
  const auto room = [&](std::size_t i, std::size_t other) {
    return needs[i] + (distance(corners[i], corners[other]) - needs[i] - needs[other]) * wants[i] /
                          (wants[i] + wants[other]);
  };
  for (std::size_t i = 1; i < last; ++i) {
    if (wants[i] == 0) continue;
    Fillet& f = fillets[i];
    const double most = std::max(1e-3, std::min(room(i, i - 1), room(i, i + 1)));
    if (most < needs[i]) curve.too_tight.push_back(i);
    const double least = std::min(most, std::max(needs[i], most / 1000));
    f.shape(std::clamp(options.max_offset_m / std::tan(f.curve.angle / 4), least, most),
            options.min_radius_m);
    while (!f.clear(options) && f.reach > least)
      f.shape(std::max(least, 0.7 * f.reach), options.min_radius_m);
    if (!f.clear(options)) curve.obstructed.push_back(i);
    curve.tightest_radius_m = std::min(curve.tightest_radius_m, f.radius);
  }
  return fillets;
}
}  // namespace

Curve fit_clothoids(const Line& corners, const CurveOptions& options) {
  require(corners.size() >= 2, "a curve needs two corners or more");
  Curve curve;
  const std::vector<Fillet> fillets = place_fillets(corners, options, curve);
  std::vector<double> middles{0};  // The chainage at each corner.
  for (std::size_t i = 1; i < corners.size(); ++i)
    middles.push_back(middles.back() + distance(corners[i - 1], corners[i]) - fillets[i - 1].reach -
                      fillets[i].reach + (fillets[i - 1].length() + fillets[i].length()) / 2);
  const int count = std::max(1, static_cast<int>(std::ceil(middles.back() / options.spacing_m)));
  std::size_t i = 1;
  for (int n = 0; n <= count; ++n) {
    const double s = middles.back() * n / count;
    while (i + 1 < middles.size() && s > middles[i]) ++i;
    Station station{
        {},
        s,
        0,
        static_cast<double>(i - 1) + (s - middles[i - 1]) / (middles[i] - middles[i - 1])};
    const Fillet& behind = fillets[i - 1];
    const double straight = s - middles[i - 1] - behind.length() / 2;
    station.at = between(corners[i - 1], corners[i],
                         (behind.reach + straight) / distance(corners[i - 1], corners[i]));
    for (const std::size_t near : {i - 1, i})
      if (const Fillet& f = fillets[near]; std::abs(s - middles[near]) < f.length() / 2) {
        const double along = s - middles[near] + f.length() / 2;
        station.at = f.position(along);
        station.curvature = f.side() * f.curve.curvature(along / f.radius) / f.radius;
      }
    curve.stations.push_back(station);
  }
  curve.stations.front().at = corners.front();
  curve.stations.back().at = corners.back();
  return curve;
}

}  // namespace wend
