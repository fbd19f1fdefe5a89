#include "alignment/profile.hpp"

#include "alignment/over_water.hpp"

namespace wend {

namespace {
/// A moving mean. Mirroring the line through its end points keeps them, and no mean of slopes is
/// steeper than the steepest.
void ease(std::vector<double>& heights, int radius) {
  const int last = static_cast<int>(heights.size()) - 1;
  radius = std::min(radius, last);
  const std::vector<double> before = heights;
  const auto at = [&](int i) {
    if (i < 0) return 2 * before[0] - before[-i];
    return i > last ? 2 * before[last] - before[2 * last - i] : before[i];
  };
  for (int i = 1; i < last; ++i) {
    double sum = 0;
    for (int k = -radius; k <= radius; ++k) sum += at(i + k);
    heights[i] = sum / (2 * radius + 1);
  }
}

/// The values at other places, of a function that is straight between its own. Both lists rise.
std::vector<double> interpolated(const std::vector<double>& places,
                                 const std::vector<double>& values,
                                 const std::vector<double>& others) {
  std::vector<double> found;
  std::size_t next = 1;
  for (const double place : others) {
    while (next + 1 < places.size() && places[next] < place) ++next;
    const double step = places[next] - places[next - 1];
    found.push_back(std::lerp(values[next - 1], values[next],
                              step > 0 ? (place - places[next - 1]) / step : 0));
  }
  return found;
}

/// Turns runs of one structure that are shorter than `least` into another, where `may` allows.
template <class May>
void absorb_short_runs(std::vector<Structure>& structures, std::size_t least, May may) {
  for (std::size_t first = 0, end = 0; first < structures.size(); first = end) {
    while (end < structures.size() && structures[end] == structures[first]) ++end;
    if (end - first >= least) continue;
    if (const std::optional<Structure> instead = may(first, end))
      std::fill_n(&structures[first], end - first, *instead);
  }
}
}  // namespace

std::vector<double> fit_heights(const std::vector<double>& wanted, double max_rise, int easing) {
  const std::size_t last = wanted.size() - 1;
  max_rise = std::max(max_rise, std::abs(wanted[last] - wanted[0]) / static_cast<double>(last));
  // Midway between the lowest allowed profile above the wanted one and the highest below it, the
  // largest cut or fill is as small as it can be.
  std::vector<double> over = wanted;
  std::vector<double> under = wanted;
  const auto limit = [&](std::size_t i, std::size_t beside) {
    over[i] = std::max(over[i], over[beside] - max_rise);
    under[i] = std::min(under[i], under[beside] + max_rise);
  };
  for (std::size_t i = 1; i <= last; ++i) limit(i, i - 1);
  for (std::size_t i = last; i > 0; --i) limit(i - 1, i);
  std::vector<double> heights;
  for (std::size_t i = 0; i <= last; ++i) {
    const double behind = max_rise * static_cast<double>(i);
    const double ahead = max_rise * static_cast<double>(last - i);
    const double floor = std::max(wanted[0] - behind, wanted[last] - ahead);
    heights.push_back(std::min(
        {std::max((over[i] + under[i]) / 2, floor), wanted[0] + behind, wanted[last] + ahead}));
  }
  ease(heights, easing);
  ease(heights, easing);
  return heights;
}

Alignment raise_profile(const Terrain& terrain, const RoadStandard& standard, const Line& corners,
                        const std::vector<Structure>& planned, std::vector<Station> stations,
                        double max_grade_percent) {
  return raise_profile(terrain, standard, corners, planned, std::move(stations), max_grade_percent,
                       {});
}

Alignment raise_profile(const Terrain& terrain, const RoadStandard& standard, const Line& corners,
                        const std::vector<Structure>& planned, std::vector<Station> stations,
                        double max_grade_percent, std::array<double, 2> lifts_m) {
  constexpr double kDeckAboveWaterM = 3;
  Alignment road{std::move(stations)};
  std::vector<double> wanted;
  Line points;
  for (const Station& station : road.stations) points.push_back(station.at);
  const std::vector<bool> wet = standard.bridges
                                    ? over_water(terrain, points, standard.water.threshold())
                                    : std::vector<bool>(points.size());
  double shortest = kInfinity;
  for (const Station& station : road.stations) {
    const double here = terrain.height_at(station.at);
    road.ground.push_back(std::isnan(here) && !road.ground.empty() ? road.ground.back() : here);
    const std::size_t step =
        std::min(static_cast<std::size_t>(station.corner) + 1, corners.size() - 1);
    double height = road.ground.back();
    if (planned[step] != Structure::kSurface)
      height = std::lerp(terrain.height_at(corners[step - 1]), terrain.height_at(corners[step]),
                         station.corner - static_cast<double>(step - 1));
    const bool at_an_end = &station == &road.stations.front() || &station == &road.stations.back();
    if (wet[wanted.size()] && planned[step] != Structure::kTunnel && !at_an_end)
      height = std::max(height, road.ground.back() + kDeckAboveWaterM);
    if (!wanted.empty()) shortest = std::min(shortest, distance(station.at, (&station - 1)->at));
    wanted.push_back(height);
  }
  wanted.front() += lifts_m[0];
  wanted.back() += lifts_m[1];
  const double spacing = road.stations.back().chainage / static_cast<double>(wanted.size() - 1);
  const auto fit = [&](const std::vector<double>& heights, double step) {
    return fit_heights(heights, (1 - 1e-9) * max_grade_percent / 100 * step,
                       static_cast<int>(std::ceil(2 * standard.width_m / spacing)));
  };
  // A mean by stations would put a whole step's rise on a short one.
  if (constexpr double kEven = 0.9; shortest > kEven * spacing) {
    road.heights = fit(wanted, shortest);
  } else {
    std::vector<double> own;
    std::vector<double> even;
    for (const Station& station : road.stations) own.push_back(station.chainage);
    for (std::size_t i = 0; i < own.size(); ++i) even.push_back(spacing * static_cast<double>(i));
    road.heights = interpolated(even, fit(interpolated(own, wanted, even), spacing), own);
  }

  for (std::size_t i = 0; i + 1 < wanted.size(); ++i) {
    const double above =
        (road.heights[i] + road.heights[i + 1] - road.ground[i] - road.ground[i + 1]) / 2;
    Structure structure = Structure::kSurface;
    if (standard.bridges && (above > standard.bridge_height_m || wet[i] || wet[i + 1]))
      structure = Structure::kBridge;
    if (standard.tunnels && -above > standard.tunnel_depth_m) structure = Structure::kTunnel;
    road.structures.push_back(structure);
  }
  std::vector<Structure>& all = road.structures;
  const auto least = static_cast<std::size_t>(3 * standard.width_m / spacing);
  absorb_short_runs(all, least, [&](std::size_t first, std::size_t end) {
    const bool gap = all[first] == Structure::kSurface && first > 0 && end < all.size() &&
                     all[first - 1] == all[end];
    return gap ? std::optional(all[end]) : std::nullopt;
  });
  absorb_short_runs(all, least, [&](std::size_t first, std::size_t end) {
    return wet[(first + end) / 2] || wet[first] || wet[end] ? std::nullopt
                                                            : std::optional(Structure::kSurface);
  });
  return road;
}

double Alignment::steepest_percent() const {
  double steepest = 0;
  for (std::size_t i = 0; i < structures.size(); ++i)
    steepest = std::max(steepest, std::abs(grade_percent(i)));
  return steepest;
}

Alignment::Extremes Alignment::extremes() const {
  Extremes found;
  for (std::size_t i = 0; i < structures.size(); ++i) {
    found.climb_m += std::max(0.0, heights[i + 1] - heights[i]);
    if (structures[i] != Structure::kSurface) continue;
    found.cut_m = std::max({found.cut_m, ground[i] - heights[i], ground[i + 1] - heights[i + 1]});
    found.fill_m = std::max({found.fill_m, heights[i] - ground[i], heights[i + 1] - ground[i + 1]});
  }
  return found;
}

std::vector<Road> Alignment::pieces() const {
  std::vector<Road> roads;
  for (std::size_t i = 0; i < structures.size(); ++i) {
    if (i == 0 || structures[i] != structures[i - 1])
      roads.push_back(
          {.line = {stations[i].at}, .structure = structures[i], .heights = {heights[i]}});
    roads.back().line.push_back(stations[i + 1].at);
    roads.back().heights.push_back(heights[i + 1]);
    roads.back().max_grade = std::max(roads.back().max_grade, std::abs(grade_percent(i)));
  }
  return roads;
}

}  // namespace wend
