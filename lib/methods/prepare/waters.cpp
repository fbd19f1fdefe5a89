#include "prepare/waters.hpp"

#include "core/report.hpp"
#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"
#include "grid/patches.hpp"

namespace wend {

namespace {
/// Measures a polygon of water from bank to bank.
class Banks {
 public:
  Banks(Polygon rings, double reach_m)
      : index_(with_water_to_the_left(rings), reach_m), reach_m_(reach_m) {}

  /// Square to the bank that is nearest to a point. Infinite if that is beyond reach.
  double width_at(Point p) const {
    const auto bank = index_.nearest(p, reach_m_);
    if (!bank || bank->segment->from == bank->segment->to) return kInfinity;
    const Point along = bank->segment->to - bank->segment->from;
    const Point across = left_of(along) * (1 / norm(along));
    const Line ray{bank->point + across * 0.01, bank->point + across * reach_m_};
    double width_m = kInfinity;
    index_.near(bounds(ray), [&](const SegmentIndex::Segment& s) {
      width_m =
          std::min(width_m, reach_m_ * meeting(ray[0], ray[1], s.from, s.to).value_or(kInfinity));
    });
    return width_m;
  }

 private:
  static const Polygon& with_water_to_the_left(Polygon& rings) {
    for (Line& ring : rings)
      if ((signed_area(ring) > 0) != (&ring == rings.data())) std::ranges::reverse(ring);
    return rings;
  }

  SegmentIndex index_;
  double reach_m_;
};
}  // namespace

void Waters::add_narrow(Cell c, float depth_m) {
  add_river(c);
  terrain_.water_depth[c] = std::max(terrain_.water_depth[c], depth_m);
}

void Waters::add_river(const Line& line, bool waded, double width_m) {
  for_each_cell_on(frame_, line, [&](Cell c) {
    add_river(c, waded ? kStream : 1);
    if (!waded && width_m > 0) set_width(c, width_m);
  });
  if (!waded) set_places(line);
}

/// Each cell keeps the point of a line that is nearest to its centre.
void Waters::set_places(const Line& line) {
  for (std::size_t i = 1; i < line.size(); ++i)
    for_each_cell_on(frame_, Line{line[i - 1], line[i]}, [&](Cell c) {
      const Point centre = frame_.centre(c);
      const Point p = foot_of(centre, line[i - 1], line[i]);
      if (terrain_.river_place.empty()) terrain_.river_place = frame_.grid(0.0F);
      const double reach = 0.499 * frame_.cell_size;
      if (terrain_.river_place[c] == 0 ||
          distance(p, centre) < distance(river_point(terrain_, c), centre))
        terrain_.river_place[c] =
            place_code(frame_, centre + Point{std::clamp(p.x - centre.x, -reach, reach),
                                              std::clamp(p.y - centre.y, -reach, reach)});
    });
}

void Waters::set_width(Cell c, double metres) {
  if (terrain_.river_width.empty()) terrain_.river_width = frame_.grid(0.0F);
  terrain_.river_width[c] = std::max(terrain_.river_width[c], static_cast<float>(metres));
}

void Waters::finish(const std::string& name) {
  constexpr double kShelf = 0.02;
  constexpr double kDeepestM = 100;
  constexpr float kSeasonalM = 0.3F;  // It can be waded, and is no place to build.
  int dry = 0;
  for (const auto& [polygon, seasonal] : unsure_)
    if (!encloses_land(polygon))
      fill(polygon, seasonal, true);
    else if (!bounds(polygon).overlap(frame_.box()).empty())
      ++dry;
  if (dry > 0 && coast_.empty())
    note(
        "{} holds too little of the shore of {} waters to tell where they lie, so they are left "
        "out",
        name, dry);
  add_sea();
  const Grid<float> offshore = distance_to(frame_, [&](Cell c) { return wet_[c] != Wet::kDeep; });
  wet_.for_each_cell([&](Cell c) {
    if (wet_[c] == Wet::kDry) return;
    const auto depth = static_cast<float>(
        std::min(kDeepestM, kShoreDepthM + kShelf * (offshore[c] - 0.5) * frame_.cell_size));
    terrain_.water_depth[c] =
        std::max(terrain_.water_depth[c], wet_[c] == Wet::kSeasonal ? kSeasonalM : depth);
  });
  if (cut_ > 0)
    note("{} holds only part of the shore of {} waters; they are closed with straight lines", name,
         cut_);
}

void Waters::add_river(Cell c, float size) {
  if (terrain_.river.empty()) terrain_.river = frame_.grid(0.0F);
  terrain_.river[c] = std::max(terrain_.river[c], size);
}

float Waters::median_height(const Path& cells) const {
  std::vector<float> heights;
  for (const Cell c : cells)
    if (terrain_.open(c)) heights.push_back(terrain_.elevation[c]);
  std::sort(heights.begin(), heights.end());
  return heights.empty() ? 0 : heights[heights.size() / 2];
}

void Waters::add(const Polygon& polygon, bool seasonal, bool cut) {
  if (cut)
    unsure_.emplace_back(polygon, seasonal);
  else
    fill(polygon, seasonal, false);
}

/// A shore that bends round a headland is closed on the wrong side. Then it is a coastline, which
/// knows its own side, or the ground within stands above that without.
bool Waters::encloses_land(const Polygon& cut) const {
  constexpr double kSameM = 1;
  constexpr float kHigherM = 1;
  const Line& ring = cut.front();
  const SegmentIndex coast(coast_, frame_.cell_size);
  if (2 * std::ranges::count_if(ring,
                                [&](Point p) { return coast.nearest(p, kSameM).has_value(); }) >
      std::ssize(ring))
    return true;
  Path within;
  Path without;
  const Line shore = subdivide(ring, frame_.cell_size);
  const double aside = (signed_area(ring) > 0 ? 2 : -2) * frame_.cell_size;
  for (std::size_t i = 1; i < shore.size(); ++i) {
    const Point inwards =
        left_of(shore[i] - shore[i - 1]) * (aside / distance(shore[i], shore[i - 1]));
    if (!terrain_.open(frame_.cell_at(shore[i] + inwards)) ||
        !terrain_.open(frame_.cell_at(shore[i] - inwards)))
      continue;
    within.push_back(frame_.cell_at(shore[i] + inwards));
    without.push_back(frame_.cell_at(shore[i] - inwards));
  }
  // Water is level, so of the two sides it is the lower one.
  return median_height(within) > median_height(without) + kHigherM;
}

void Waters::fill(const Polygon& polygon, bool seasonal, bool cut) {
  const Box box = bounds(polygon);
  if (box.overlap(frame_.box()).empty()) return;
  // The straight line that closes a cut shore may run over land, which stands above the water.
  Path shore;
  for (const Point p : cut ? polygon.front() : Line()) shore.push_back(frame_.cell_at(p));
  const double highest = cut ? median_height(shore) + kAboveWaterM : kInfinity;
  // A pond can be walked round within its cell; a river cannot.
  const bool may_be_river =
      !seasonal && !cut && std::max(box.width(), box.height()) >= frame_.cell_size;
  const Banks banks(may_be_river ? polygon : Polygon(), 0.9 * frame_.cell_size);
  const auto is_narrow = [&](Cell c) {
    const double width_m = banks.width_at(frame_.centre(c));
    if (width_m < kInfinity) set_width(c, width_m);
    return width_m < kInfinity;
  };
  bool shows = false;
  for_each_cell_in(frame_, polygon, [&](Cell c) {
    if (terrain_.elevation[c] > highest) return;
    if (may_be_river && is_narrow(c)) return add_narrow(c, kShoreDepthM);
    wet_[c] = std::max(wet_[c], seasonal ? Wet::kSeasonal : Wet::kDeep);
    shows = shows || terrain_.open(c);
  });
  cut_ += cut && shows ? 1 : 0;
  if (!may_be_river) return;
  for_each_narrow_cell(frame_, polygon, [&](Cell c) {
    add_narrow(c, kShoreDepthM);
    is_narrow(c);
  });
}

/// The sea is to the right of a coastline. Each cell takes the side of the coast nearest to it,
/// which needs no closed rings.
void Waters::add_sea() {
  if (coast_.empty()) return;
  const SegmentIndex index(coast_, frame_.cell_size);
  const auto at_sea = [&](Point p) {
    std::pair best(kInfinity,
                   0.0);  // At a corner, the side that the point is squarer to decides.
    double side = 0;
    index.near(Box{p, p}.grown(2.2 * frame_.cell_size), [&](const SegmentIndex::Segment& s) {
      if (s.from == s.to) return;
      const double left = cross(s.to - s.from, p - s.from) / distance(s.from, s.to);
      const std::pair own(
          std::round(1e3 * distance(p, between(s.from, s.to, project(p, s.from, s.to)))),
          -std::abs(left));
      if (own < best) std::tie(best, side) = std::pair(own, left);
    });
    return side < 0;
  };
  constexpr int kFar = std::numeric_limits<int>::max() / 2;
  constexpr int kShore = -1;
  auto steps = frame_.grid(kFar);
  Path shore;
  for (const Line& line : coast_)
    for_each_cell_on(frame_, line, [&](Cell on) {
      for_each_offset(1, [&](Cell o) {
        if (steps.get(on + o, 0) != kFar) return;
        steps[on + o] = at_sea(frame_.centre(on + o)) ? kShore : 0;
        if (steps[on + o] == kShore) shore.push_back(on + o);
      });
    });
  const float highest = median_height(shore) + kAboveWaterM;
  // The land spreads first, though not over the sea's shore. Then the sea takes the low ground that
  // it is nearer to, and counts its steps below zero.
  spread_by_rows(frame_, [&](Cell from, Cell to) {
    const bool nearer = steps[from] >= 0 && steps[from] + 1 < steps[to];
    if (nearer) steps[to] = steps[from] + 1;
    return nearer;
  });
  spread_by_rows(frame_, [&](Cell from, Cell to) {
    const bool nearer = steps[from] < 0 &&
                        -steps[from] < (steps[to] < 0 ? -1 - steps[to] : steps[to]) &&
                        !(terrain_.elevation[to] > highest);
    if (nearer) steps[to] = steps[from] - 1;
    return nearer;
  });
  steps.for_each_cell([&](Cell c) {
    if (steps[c] < 0) flood(c);
  });
}

}  // namespace wend
