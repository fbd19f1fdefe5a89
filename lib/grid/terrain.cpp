#include "grid/terrain.hpp"

namespace wend {

double Terrain::height_at(Point p) const {
  const Point at = frame.to_grid(p) - Point{0.5, 0.5};
  const Cell corner = frame.cell_at(p + Point{-0.5, 0.5} * frame.cell_size);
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
  const auto along = [&](Cell step) {
    const Cell ahead = open(c + step) ? c + step : c;
    const Cell behind = open(c - step) ? c - step : c;
    const int run = std::abs(ahead.x - behind.x + ahead.y - behind.y);
    return run == 0 ? 0 : (elevation[ahead] - elevation[behind]) / (run * frame.cell_size);
  };
  return {along({1, 0}), along({0, -1})};
}

std::optional<Point> Terrain::nearest_dry(Point p, double limit_m) const {
  const Cell home = frame.cell_at(p);
  if (dry(home)) return p;
  const Box reach = Box{p, p}.grown(limit_m).overlap(frame.box());
  if (reach.empty()) return {};
  const Cell first = frame.cell_at({reach.low.x, reach.high.y});
  const Cell last = frame.cell_at({reach.high.x, reach.low.y});
  std::optional<Point> best;
  for (int y = first.y; y <= last.y; ++y)
    for (int x = first.x; x <= last.x; ++x)
      if (const Point centre = frame.centre({x, y});
          dry({x, y}) && distance(p, centre) <= limit_m) {
        limit_m = distance(p, centre);
        best = centre;
      }
  return best;
}

double Terrain::steepest_grade(const Line& line) const {
  const Line even = resample(line, frame.cell_size);
  const double run = length(line) / static_cast<double>(even.size() - 1);
  double steepest = 0;
  for (std::size_t i = 1; i < even.size(); ++i)
    steepest = std::fmax(steepest, std::abs(height_at(even[i]) - height_at(even[i - 1])) / run);
  return 100 * steepest;
}

}  // namespace wend
