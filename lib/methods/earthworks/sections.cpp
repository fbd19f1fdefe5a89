#include "earthworks/sections.hpp"

#include "core/parallel.hpp"

namespace wend {
namespace {

/// One side of a section, from the centre line outwards.
struct Side {
  Line ground;
  Line works;
  Point edge{};
  double wall_m = 0;
};

class Across {
 public:
  Across(const Terrain& terrain, Point at, Point outwards, double height, const CrossSection& shape,
         double inward_curvature)
      : terrain_(terrain),
        at_(at),
        outwards_(outwards),
        height_(height),
        shape_(shape),
        half_m_(shape.width_m / 2 +
                (inward_curvature > 0 ? shape.widening_m(inward_curvature) : 0)),
        fall_(std::copysign(shape.superelevation(inward_curvature), inward_curvature)),
        step_m_(std::clamp(terrain.frame.cell_size / 4, 0.5, 2.0)) {}

  /// Nothing if the side's slope does not meet the ground within reach.
  std::optional<Side> side(bool steep) const {
    constexpr double kSteepRun = 0.25;
    constexpr double kReachM = 60;  // And three times the reach on level ground.
    Side side;
    const auto add = [&](double offset, double height) {
      const double ground = terrain_.height_at(at_ + outwards_ * offset);
      side.ground.push_back({offset, !std::isnan(ground)   ? ground
                                     : side.ground.empty() ? height_
                                                           : side.ground.back().y});
      side.works.push_back({offset, height});
      return height - side.ground.back().y;
    };
    const int steps = static_cast<int>(std::ceil(half_m_ / step_m_));
    double above = 0;
    for (int i = 0; i <= steps; ++i)
      above = add(half_m_ * i / steps, height_ - fall_ * half_m_ * i / steps);
    side.edge = side.works.back();
    const double run =
        std::min(steep ? kSteepRun : kInfinity, above > 0 ? shape_.fill_slope : shape_.cut_slope);
    const double sign = above > 0 ? 1 : -1;
    const double reach = kReachM + 3 * run * std::abs(above);
    for (int i = 1; above != 0; ++i) {
      if (i * step_m_ > reach) {
        if (!steep) return {};
        break;
      }
      const double before =
          std::exchange(above, add(half_m_ + i * step_m_, side.edge.y - sign * i * step_m_ / run));
      if (const Point toe = side.ground.end()[-2];
          sign > 0 && toe.y - side.ground.back().y > kSteepestFilled * step_m_) {
        side.ground.back() = side.works.back() = toe;
        side.wall_m = before;
        return side;
      }
      if (above * sign > 0) continue;
      side.ground.back() = side.works.back() =
          between(side.works[side.works.size() - 2], side.works.back(), before / (before - above));
      break;
    }
    if (steep) side.wall_m = std::abs(side.works.back().y - side.edge.y);
    return side;
  }

 private:
  const Terrain& terrain_;
  Point at_;
  Point outwards_;
  double height_;
  const CrossSection& shape_;
  double half_m_;
  double fall_;  ///< Of the carriageway, outwards.
  double step_m_;
};

void add_areas(const Side& side, double inward_curvature, Section& section) {
  for (std::size_t i = 1; i < side.works.size(); ++i) {
    const double a = side.works[i - 1].y - side.ground[i - 1].y;
    const double b = side.works[i].y - side.ground[i].y;
    const double width = side.works[i].x - side.works[i - 1].x;
    const double path =
        std::max(0.0, 1 - inward_curvature * (side.works[i].x + side.works[i - 1].x) / 2);
    // The area on one side of the ground, where the gap runs evenly from one value to another.
    const auto area = [&](double first, double last) {
      return first * last >= 0
                 ? width * std::max(0.0, first + last) / 2
                 : width * std::pow(std::max(first, last), 2) / std::abs(first - last) / 2;
    };
    section.fill_m2 += area(a, b);
    section.cut_m2 += area(-a, -b);
    section.per_metre.fill_m3 += path * area(a, b);
    section.per_metre.cut_m3 += path * area(-a, -b);
  }
}

}  // namespace

Section section_at(const Terrain& terrain, Point at, Point left, double height,
                   const CrossSection& shape, double curvature) {
  Section section;
  for (const double sign : {-1, 1}) {
    const Across across(terrain, at, left * sign, height, shape, sign * curvature);
    std::optional<Side> side = across.side(false);
    const Side own = side ? std::move(*side) : across.side(true).value_or(Side());
    add_areas(own, sign * curvature, section);
    section.wall_m += own.wall_m;
    section.carriageway.push_back({sign * own.edge.x, own.edge.y});
    const double cleared = std::max(own.works.back().x, shape.width_m / 2 + shape.clearing_m);
    section.per_metre.cleared_m2 +=
        cleared *
        terrain.vegetation.get(terrain.frame.cell_at(at + left * (sign * cleared / 2)), 0);
    for (const auto& [all, part] :
         {std::pair(&section.ground, &own.ground), {&section.works, &own.works}}) {
      for (const Point p : *part) all->push_back({sign * p.x, p.y});
      if (sign < 0) std::ranges::reverse(*all);
    }
  }
  return section;
}

std::vector<Measurement> measure_earthworks(const Terrain& terrain, const std::vector<Road>& roads,
                                            const CrossSection& shape, bool only_vertices) {
  const double step_m = only_vertices ? 1e9 : std::clamp(terrain.frame.cell_size / 4, 1.0, 5.0);
  std::vector<Measurement> all;
  double chainage = 0;
  for (std::size_t r = 0; r < roads.size(); ++r) {
    const Line& line = roads[r].line;
    const auto way = [&](std::size_t i) { return line[i] - line[i - 1]; };
    // Only a gentle kink is part of a curve.
    const auto curvature_at = [&](std::size_t i) {
      const double angle = i == 0 || i + 1 == line.size()
                               ? 0
                               : std::atan2(cross(way(i), way(i + 1)), dot(way(i), way(i + 1)));
      return angle == 0 || std::abs(angle) > 0.5 ? 0
                                                 : 2 * angle / (norm(way(i)) + norm(way(i + 1)));
    };
    for (std::size_t i = 1; i < line.size(); ++i) {
      const double length_m = norm(way(i));
      const int steps = static_cast<int>(std::ceil(length_m / step_m));
      for (int k = all.empty() || all.back().road != r ? 0 : 1; k <= steps && steps > 0; ++k) {
        const double t = 1.0 * k / steps;
        all.push_back({r, chainage + t * length_m, between(line[i - 1], line[i], t),
                       left_of(way(i)) * (1 / length_m),
                       std::lerp(roads[r].heights[i - 1], roads[r].heights[i], t)});
        all.back().curvature = std::lerp(curvature_at(i - 1), curvature_at(i), t);
      }
      chainage += length_m;
    }
  }
  std::vector<std::pair<Volumes, double>> rates(all.size());  // With the height of the walls.
  parallel_rows(static_cast<int>(all.size()), [&](int i) {
    Measurement& own = all[i];
    if (roads[own.road].structure != Structure::kSurface || roads[own.road].existing ||
        std::isnan(terrain.height_at(own.at)))
      return;
    const Section section =
        section_at(terrain, own.at, own.left, own.height, shape.of(roads[own.road]), own.curvature);
    std::tie(own.cut_m2, own.fill_m2, rates[i]) =
        std::tuple(section.cut_m2, section.fill_m2, std::pair(section.per_metre, section.wall_m));
  });
  for (std::size_t i = 1; i < all.size(); ++i) {
    const Measurement& before = all[i - 1];
    const double half = (all[i].chainage - before.chainage) / 2;
    for (const auto volume : {&Volumes::cut_m3, &Volumes::fill_m3, &Volumes::cleared_m2})
      all[i].so_far.*volume =
          before.so_far.*volume + half * (rates[i - 1].first.*volume + rates[i].first.*volume);
    all[i].walled_m = before.walled_m + (rates[i].second > 0 ? 2 * half : 0);
    all[i].wall_m2 = before.wall_m2 + half * (rates[i - 1].second + rates[i].second);
  }
  return all;
}

Quantities quantities_of(const std::vector<Road>& roads, const Measurement& end,
                         std::size_t culverts, std::size_t buildings) {
  const Volumes& volumes = end.so_far;
  Quantities amounts;
  for (const Road& road : roads) {
    amounts[road.existing ? Item::kUpgrade : Item::kRoad] += length(road.line) / 1000;
    if (road.structure == Structure::kBridge) amounts[Item::kBridge] += length(road.line);
    if (road.structure == Structure::kTunnel) amounts[Item::kTunnel] += length(road.line);
  }
  amounts[Item::kUpkeep] = amounts[Item::kRoad] + amounts[Item::kUpgrade];
  amounts[Item::kWall] = end.wall_m2;
  amounts[Item::kBuilding] = static_cast<double>(buildings);
  amounts[Item::kCulvert] = static_cast<double>(culverts);
  amounts[Item::kCut] = volumes.cut_m3;
  amounts[Item::kFill] = volumes.fill_m3;
  amounts[Item::kClearing] = volumes.cleared_m2 / 1e4;
  return amounts;
}

Volumes volumes_within(std::span<const Measurement> all, const Box& box) {
  Volumes sum;
  for (std::size_t i = 1; i < all.size(); ++i)
    if (box.contains(between(all[i - 1].at, all[i].at, 0.5))) {
      sum.cut_m3 += all[i].so_far.cut_m3 - all[i - 1].so_far.cut_m3;
      sum.fill_m3 += all[i].so_far.fill_m3 - all[i - 1].so_far.fill_m3;
      sum.cleared_m2 += all[i].so_far.cleared_m2 - all[i - 1].so_far.cleared_m2;
    }
  return sum;
}

std::vector<Measurement> measurements_at(std::span<const Measurement> all,
                                         std::span<const double> chainages) {
  std::vector<Measurement> found;
  std::size_t next = 1;
  for (const double chainage : chainages) {
    while (next + 1 < all.size() &&
           (all[next].chainage < chainage || all[next].chainage == all[next - 1].chainage))
      ++next;
    const Measurement& a = all[next - 1];
    const Measurement& b = all[next];
    const double t =
        b.chainage > a.chainage ? (chainage - a.chainage) / (b.chainage - a.chainage) : 1;
    const auto mix = [&](double x, double y) { return std::lerp(x, y, t); };
    found.push_back(
        {b.road,
         chainage,
         between(a.at, b.at, t),
         b.left,
         mix(a.height, b.height),
         mix(a.cut_m2, b.cut_m2),
         mix(a.fill_m2, b.fill_m2),
         {mix(a.so_far.cut_m3, b.so_far.cut_m3), mix(a.so_far.fill_m3, b.so_far.fill_m3),
          mix(a.so_far.cleared_m2, b.so_far.cleared_m2)},
         mix(a.walled_m, b.walled_m),
         mix(a.wall_m2, b.wall_m2),
         mix(a.curvature, b.curvature)});
  }
  return found;
}

}  // namespace wend
