#include "earthworks/sections.hpp"

#include "core/parallel.hpp"

namespace wend {
namespace {

/// One side of a section, from the centre line outwards.
struct Side {
  Line ground;
  Line works;
};

class Across {
 public:
  Across(const Terrain& terrain, Point at, Point outwards, double height, const CrossSection& shape)
      : terrain_(terrain),
        at_(at),
        outwards_(outwards),
        height_(height),
        shape_(shape),
        step_m_(std::clamp(terrain.frame.cell_size / 4, 0.5, 2.0)) {}

  /// Nothing if the side's slope does not meet the ground within reach.
  std::optional<Side> side(bool steep) const {
    constexpr double kSteepRun = 0.25;
    constexpr double kReachM = 60;  // And three times the reach on level ground.
    const double half = shape_.width_m / 2;
    Side side;
    const auto add = [&](double offset, double height) {
      const double ground = terrain_.height_at(at_ + outwards_ * offset);
      side.ground.push_back({offset, !std::isnan(ground)   ? ground
                                     : side.ground.empty() ? height_
                                                           : side.ground.back().y});
      side.works.push_back({offset, height});
      return height - side.ground.back().y;
    };
    const int steps = static_cast<int>(std::ceil(half / step_m_));
    double above = 0;
    for (int i = 0; i <= steps; ++i) above = add(half * i / steps, height_);
    const double run =
        std::min(steep ? kSteepRun : kInfinity, above > 0 ? shape_.fill_slope : shape_.cut_slope);
    const double sign = above > 0 ? 1 : -1;
    const double reach = kReachM + 3 * run * std::abs(above);
    for (int i = 1; above != 0; ++i) {
      if (i * step_m_ > reach) return steep ? std::optional(side) : std::nullopt;
      const double before =
          std::exchange(above, add(half + i * step_m_, height_ - sign * i * step_m_ / run));
      if (above * sign > 0) continue;
      side.ground.back() = side.works.back() =
          between(side.works[side.works.size() - 2], side.works.back(), before / (before - above));
      break;
    }
    return side;
  }

 private:
  const Terrain& terrain_;
  Point at_;
  Point outwards_;
  double height_;
  const CrossSection& shape_;
  double step_m_;
};

void add_areas(const Side& side, double inward_curvature, Section& section) {
  for (std::size_t i = 1; i < side.works.size(); ++i) {
    const double a = side.works[i - 1].y - side.ground[i - 1].y;
    const double b = side.works[i].y - side.ground[i].y;
    const double width =
        (side.works[i].x - side.works[i - 1].x) *
        std::max(0.0, 1 - inward_curvature * (side.works[i].x + side.works[i - 1].x) / 2);
    if (a * b >= 0) {
      (a + b > 0 ? section.fill_m2 : section.cut_m2) += width * std::abs(a + b) / 2;
    } else {
      section.fill_m2 += width * std::pow(std::max(a, b), 2) / std::abs(a - b) / 2;
      section.cut_m2 += width * std::pow(std::min(a, b), 2) / std::abs(a - b) / 2;
    }
  }
}

}  // namespace

Section section_at(const Terrain& terrain, Point at, Point left, double height,
                   const CrossSection& shape, double curvature) {
  Section section;
  for (const double sign : {-1, 1}) {
    const Across across(terrain, at, left * sign, height, shape);
    std::optional<Side> side = across.side(false);
    section.walled = section.walled || !side;
    const Side own = side ? std::move(*side) : across.side(true).value_or(Side());
    add_areas(own, sign * curvature, section);
    const double cleared = std::max(own.works.back().x, shape.width_m / 2 + shape.clearing_m);
    section.cleared_m += cleared * terrain.vegetation.get(
                                       terrain.frame.cell_at(at + left * (sign * cleared / 2)), 0);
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
  std::vector<double> curvatures;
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
        const double share = 1.0 * k / steps;
        all.push_back({r, chainage + share * length_m, between(line[i - 1], line[i], share),
                       left_of(way(i)) * (1 / length_m),
                       std::lerp(roads[r].heights[i - 1], roads[r].heights[i], share)});
        curvatures.push_back(std::lerp(curvature_at(i - 1), curvature_at(i), share));
      }
      chainage += length_m;
    }
  }
  std::vector<std::pair<double, bool>> others(all.size());  // Cleared, and walled.
  parallel_rows(static_cast<int>(all.size()), [&](int i) {
    Measurement& own = all[i];
    if (roads[own.road].structure != Structure::kSurface || std::isnan(terrain.height_at(own.at)))
      return;
    const Section section = section_at(terrain, own.at, own.left, own.height, shape, curvatures[i]);
    std::tie(own.cut_m2, own.fill_m2, others[i]) =
        std::tuple(section.cut_m2, section.fill_m2, std::pair(section.cleared_m, section.walled));
  });
  for (std::size_t i = 1; i < all.size(); ++i) {
    const Measurement& before = all[i - 1];
    const double half = (all[i].chainage - before.chainage) / 2;
    all[i].so_far = {before.so_far.cut_m3 + half * (before.cut_m2 + all[i].cut_m2),
                     before.so_far.fill_m3 + half * (before.fill_m2 + all[i].fill_m2),
                     before.so_far.cleared_m2 + half * (others[i - 1].first + others[i].first)};
    all[i].walled_m = before.walled_m + (others[i].second ? 2 * half : 0);
  }
  return all;
}

Quantities quantities_of(const std::vector<Road>& roads, const Volumes& volumes,
                         std::size_t culverts) {
  Quantities amounts;
  for (const Road& road : roads) {
    amounts[Item::kRoad] += length(road.line) / 1000;
    if (road.structure == Structure::kBridge) amounts[Item::kBridge] += length(road.line);
    if (road.structure == Structure::kTunnel) amounts[Item::kTunnel] += length(road.line);
  }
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
    const double share =
        b.chainage > a.chainage ? (chainage - a.chainage) / (b.chainage - a.chainage) : 1;
    const auto mix = [&](double x, double y) { return std::lerp(x, y, share); };
    found.push_back(
        {b.road,
         chainage,
         between(a.at, b.at, share),
         b.left,
         mix(a.height, b.height),
         mix(a.cut_m2, b.cut_m2),
         mix(a.fill_m2, b.fill_m2),
         {mix(a.so_far.cut_m3, b.so_far.cut_m3), mix(a.so_far.fill_m3, b.so_far.fill_m3),
          mix(a.so_far.cleared_m2, b.so_far.cleared_m2)},
         mix(a.walled_m, b.walled_m)});
  }
  return found;
}

}  // namespace wend
