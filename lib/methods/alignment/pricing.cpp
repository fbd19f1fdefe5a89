#include "alignment/pricing.hpp"

#include "core/parallel.hpp"
#include "cost/travel.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
constexpr float kClosed = std::numeric_limits<float>::infinity();
// A river line is taken as this deep and this wide, so it fills only part of a larger cell.
constexpr double kRiverDepthM = 0.8;
constexpr double kRiverWidthM = 15;

/// Where a step crosses a line of cell centres: between two cells, or on one.
struct Sample {
  Cell a;
  Cell b;
  float t;  ///< Of the way from a to b.
  float mix(float at_a, float at_b) const { return t == 0 ? at_a : (1 - t) * at_a + t * at_b; }
};

int samples_in(Cell step) { return std::max(std::abs(step.x), std::abs(step.y)); }

/// Visits the samples after the start, in order, until `visit(number, sample)` returns false. A
/// pure diagonal also stops between two cells that are both `shut`.
template <class Shut, class Visit>
bool sample(Cell from, Cell to, Shut shut, Visit visit) {
  const Cell step = to - from;
  const int count = samples_in(step);
  const Cell sign{step.x < 0 ? -1 : 1, step.y < 0 ? -1 : 1};
  const bool wide = std::abs(step.x) == count;
  const Cell ahead = wide ? Cell{sign.x, 0} : Cell{0, sign.y};
  const Cell aside = sign - ahead;
  const int drift = std::min(std::abs(step.x), std::abs(step.y));
  const float per_count = 1 / static_cast<float>(count);
  Cell at = from;
  for (int i = 1, error = 0; i <= count; ++i) {
    if (drift == count && shut(at + ahead) && shut(at + aside)) return false;
    at = at + ahead;
    error += drift;
    if (error >= count) {
      error -= count;
      at = at + aside;
    }
    if (!visit(i, Sample{at, error == 0 ? at : at + aside, static_cast<float>(error) * per_count}))
      return false;
  }
  return true;
}

double cells_long(Cell step) {
  return std::sqrt(static_cast<double>(step.x) * step.x + static_cast<double>(step.y) * step.y);
}
}  // namespace

CostTerms& CostTerms::operator+=(const CostTerms& o) {
  return *this = {length + o.length,         slope + o.slope,           water + o.water,
                  vegetation + o.vegetation, curvature + o.curvature,   bridges + o.bridges,
                  tunnels + o.tunnels,       earthworks + o.earthworks, buildings + o.buildings};
}

Pricing::Pricing(const Terrain& terrain, RoadStandard standard)
    : terrain_(terrain),
      standard_(std::move(standard)),
      ground_(terrain.frame.grid(Ground{})),
      max_slope_(standard_.slope.threshold() / 100),
      least_span_rate_(1 + std::min(standard_.bridges ? standard_.bridge.least() : kInfinity,
                                    standard_.tunnels ? standard_.tunnel.least() : kInfinity)) {
  ground_.for_each_cell([&](Cell c) {
    const double river =
        terrain.river.get(c, 0) * std::min(1.0, kRiverWidthM / terrain.frame.cell_size);
    const double water = std::max(standard_.water(terrain.water_depth.get(c, 0)),
                                  river > 0 ? river * standard_.water(kRiverDepthM) : 0);
    const float friction = terrain.friction.get(c, 1);
    if (friction >= 0) least_surface_rate_ = std::min<double>(least_surface_rate_, friction);
    ground_[c] = {terrain.elevation[c], static_cast<float>(water),
                  terrain.open(c) && friction >= 0
                      ? static_cast<float>(standard_.vegetation(terrain.vegetation.get(c, 0)))
                      : kClosed,
                  friction};
  });
  if (standard_.mizdal_beta)
    tilt_ = tabulate(terrain.frame,
                     [&](Cell c) { return static_cast<float>(tilt(terrain.gradient(c))); });
}

void Pricing::prepare_for_design() {
  constexpr double kGradeShare = 0.9;
  // A search that is told too little here finds every crossing a setback, and dawdles along the
  // bank.
  constexpr double kUsualBridgeM = 20;
  const double bridge_rate =
      1.2 * standard_.prices.in_road_m(Item::kBridge) / terrain_.frame.cell_size;
  for_design_ = true;
  use_share_of_grade(kGradeShare);
  parallel_rows(ground_.height(), [&](int y) {
    for (Cell c{0, y}; c.x < ground_.width(); ++c.x) {
      if (!terrain_.open(c)) continue;
      // A bench's two wedges, as a share of the cost of the road.
      const double slope = std::min(norm(terrain_.gradient(c)), 0.9);
      ground_[c].hillside =
          static_cast<float>(standard_.width_m / 28 * slope *
                             (1 / std::max(0.1, 1 - slope) + 1 / std::max(0.1, 1 - 1.5 * slope)));
      if (const double width_m = terrain_.river_width.get(c, 0); terrain_.river.get(c, 0) > kStream)
        ground_[c].water = std::max(
            ground_[c].water, static_cast<float>(std::max(
                                  1.0, bridge_rate * (width_m > 0 ? width_m : kUsualBridgeM))));
    }
  });
}

/// What hairpins add to a step that is too steep. They cost the more, the more of their rise across
/// the slope is left to earthworks.
double Pricing::hairpins_cost(Cell from, Cell to) const {
  constexpr double kBeyondEarthworks = 5;
  const double run = cells_long(to - from) * terrain_.frame.cell_size;
  const double rise = std::abs(ground_[to].height - ground_[from].height);
  const double slope = std::max(rise / run, norm(terrain_.gradient(from)));
  const double stray =
      std::max(0.0, standard_.min_radius_m() * (slope - 1.6 * max_slope_)) / standard_.max_cut_m;
  return (rise / max_slope_ - run) *
         (1 + standard_.slope.capped(100 * max_slope_) + ground_[from].hillside) *
         (1.15 + std::min(kBeyondEarthworks, 1.5 * stray));
}

CostTerms Pricing::surface(Cell from, Cell to) const {
  const CostTerms closed{kInfinity};
  const double run = cells_long(to - from) * terrain_.frame.cell_size;
  Ground last = ground_[from];
  const float start = last.height;
  const float rise = ground_[to].height - start;
  if (too_steep(from, to) || !open(from)) return closed;
  const double per_count = 1.0 / samples_in(to - from);
  const double part = run * per_count;
  const double to_percent = 100 / part;
  float last_tilt = tilt_.get(from, 0);
  CostTerms terms;
  const bool fine = sample(
      from, to, [&](Cell c) { return !open(c); },
      [&](int i, Sample s) {
        const Ground& a = ground_[s.a];
        const Ground& b = ground_[s.b];
        const Ground here{s.mix(a.height, b.height), s.mix(a.water, b.water),
                          s.mix(a.vegetation, b.vegetation), s.mix(a.friction, b.friction)};
        const double above = start + rise * i * per_count - here.height;
        if (!(here.water + here.vegetation < kClosed) || above > standard_.bridge_height_m ||
            -above > standard_.tunnel_depth_m)
          return false;
        const double weight = part * (last.friction + here.friction) / 2;
        if (for_design_) terms.earthworks += weight * s.mix(a.hillside, b.hillside);
        terms.length += weight;
        terms.water += weight * (last.water + here.water) / 2;
        terms.vegetation += weight * (last.vegetation + here.vegetation) / 2;
        if (standard_.mizdal_beta) {
          const float now = s.mix(tilt_[s.a], tilt_[s.b]);
          terms.slope += weight * *standard_.mizdal_beta * (last_tilt + now) / 2;
          last_tilt = now;
        } else {
          terms.slope +=
              weight * standard_.slope.capped(std::abs(here.height - last.height) * to_percent);
        }
        last = here;
        return true;
      });
  if (fine && for_design_ && too_steep_to_span(from, to)) terms.slope += hairpins_cost(from, to);
  return fine ? terms : closed;
}

Pricing::Span Pricing::span(Cell from, Cell to) const {
  const double run = cells_long(to - from) * terrain_.frame.cell_size;
  const float start = ground_[from].height;
  const float rise = ground_[to].height - start;
  if (too_steep_to_span(from, to) || !open(from) || !open(to)) return {};
  const int count = samples_in(to - from);
  const float rise_each = rise / static_cast<float>(count);
  const auto above_ground = [&](int i, Sample s) {
    return start + rise_each * static_cast<float>(i) -
           s.mix(ground_[s.a].height, ground_[s.b].height);
  };
  const auto on_nodata = [&](Cell c) { return !terrain_.open(c); };

  // Few spans can be built and are needed, so that is settled before any is priced. Near its ends a
  // structure may pass through a small cutting or over a low bank.
  const auto slack = static_cast<float>(standard_.bridge_height_m / 2);
  float lowest = 0;
  float highest = 0;
  bool wet = false;
  const bool fits = sample(from, to, on_nodata, [&](int i, Sample s) {
    const float above = above_ground(i, s);
    lowest = std::min(lowest, above);
    highest = std::max(highest, above);
    wet |= ground_[s.a].water + ground_[s.b].water == kClosed;
    return !std::isnan(above) && (lowest >= -slack || highest <= slack);
  });
  const bool bridge =
      standard_.bridges && lowest >= -slack && (wet || highest > standard_.bridge_height_m);
  const bool tunnel = standard_.tunnels && highest <= slack && -lowest > standard_.tunnel_depth_m;
  if (!fits || (!bridge && !tunnel)) return {};

  double sum = 0;
  sample(from, to, on_nodata, [&](int i, Sample s) {
    constexpr double kRippleM = 0.5;
    const double above = above_ground(i, s);
    const double depth = terrain_.water_depth.empty()
                             ? 0
                             : s.mix(terrain_.water_depth[s.a], terrain_.water_depth[s.b]);
    const bool flooded = ground_[s.a].water + ground_[s.b].water == kClosed &&
                         (bridge ? above < -kRippleM : -above < depth + standard_.tunnel_depth_m);
    sum += flooded
               ? kInfinity
               : standard_.span_water(depth) + (bridge ? standard_.bridge(std::max(0.0, above))
                                                       : standard_.tunnel(std::max(0.0, -above)));
    return sum < kInfinity;
  });
  return {run * (1 + standard_.slope.capped(100 * std::abs(rise) / run) + sum / count),
          bridge ? Structure::kBridge : Structure::kTunnel};
}

double Pricing::turn(Cell before, Cell after) const {
  if (!standard_.curves || before == Cell{}) return 0;
  const Point a{1.0 * before.x, 1.0 * before.y};
  const Point b{1.0 * after.x, 1.0 * after.y};
  const double sine = std::abs(cross(a, b));
  if (sine == 0) return dot(a, b) > 0 ? 0 : kInfinity;
  const double reach = std::min(norm(a), norm(b)) * terrain_.frame.cell_size / 2;
  const double curvature =
      sine / (norm(a) * norm(b) + dot(a, b)) / reach;  // tan(angle / 2) / reach.
  if (curvature * kTransitionRoom > standard_.curvature.threshold()) return kInfinity;
  return standard_.curvature.capped(curvature) * std::atan2(sine, dot(a, b)) / curvature;
}

}  // namespace wend
