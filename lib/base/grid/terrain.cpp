#include "grid/terrain.hpp"

namespace wend {

double Terrain::height_near_edge(Point p) const {
  const Point at = frame.to_grid(p) - Point{0.5, 0.5};
  // Far outside, any corner will do.
  const auto whole = [](double v) { return static_cast<int>(v > -2 && v < 1e9 ? v + 2 : 0) - 2; };
  const Cell corner{whole(at.x), whole(at.y)};
  double sum = 0;
  double weights = 0;
  for (const Cell c : {corner, corner + Cell{1, 0}, corner + Cell{0, 1}, corner + Cell{1, 1}}) {
    if (!open(c)) continue;
    const double weight = (1 - std::abs(at.x - c.x)) * (1 - std::abs(at.y - c.y));
    sum += weight * elevation[c];
    weights += weight;
  }
  return weights > 0 ? sum / weights : kNoData;
}

Point Terrain::gradient(Cell c) const {
  if (elevation.contains(c - Cell{1, 1}) && elevation.contains(c + Cell{1, 1})) {
    const float* here = &elevation[c];
    const Point rise{here[1] - here[-1], here[-elevation.width()] - here[elevation.width()]};
    if (!std::isnan(rise.x + rise.y))
      return {rise.x / (2 * frame.cell_size), rise.y / (2 * frame.cell_size)};
  }

  const auto along = [&](Cell step) {
    const Cell ahead = open(c + step) ? c + step : c;
    const Cell behind = open(c - step) ? c - step : c;
    const int run = std::abs(ahead.x - behind.x + ahead.y - behind.y);
    return run == 0 ? 0 : (elevation[ahead] - elevation[behind]) / (run * frame.cell_size);
  };
  return {along({1, 0}), along({0, -1})};
}

std::optional<Point> Terrain::nearest_dry(Point p, double limit_m) const {
  return frame.nearest(p, limit_m, [this](Cell c) { return dry(c); });
}

double Terrain::steepest_grade(const Line& line) const {
  const Line even = resample(line, frame.cell_size);
  const double run = length(line) / static_cast<double>(even.size() - 1);
  double steepest = 0;
  for (std::size_t i = 1; i < even.size(); ++i)
    steepest = std::fmax(steepest, std::abs(height_at(even[i]) - height_at(even[i - 1])) / run);
  return 100 * steepest;
}

std::vector<int> largest_first(std::span<const Town> towns) {
  Line places;
  std::vector<double> sizes;
  for (const Town& town : towns) {
    places.push_back(town.place);
    sizes.push_back(town.population);
  }
  return largest_first(places, sizes);
}

}  // namespace wend
