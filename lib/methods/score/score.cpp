#include "score/score.hpp"

namespace wend {

Score score_lines(const Lines& generated, const Lines& reference, double tolerance_m) {
  return {matched_share(generated, SegmentIndex(reference, tolerance_m), tolerance_m),
          matched_share(reference, SegmentIndex(generated, tolerance_m), tolerance_m)};
}

double chance_precision(const Lines& reference, const Area& area, double tolerance_m) {
  constexpr int kLines = 600;
  // Slanted, so that the lines do not fall in step with roads that run along the grid.
  const Point along = heading(0.1);
  const Point across = left_of(along);
  Box turned;
  for (const Polygon& polygon : area)
    for (const Point p : polygon.front()) turned.add({dot(p, along), dot(p, across)});
  const double spacing = turned.height() / kLines;
  const auto first_line = [&](Point p) {
    return static_cast<int>(std::ceil((dot(p, across) - turned.low.y) / spacing - 0.5));
  };
  std::vector<std::pair<int, double>> edges;
  for (const Polygon& polygon : area)
    for (const Line& ring : polygon)
      for (std::size_t i = 1; i < ring.size(); ++i) {
        const Point a = ring[i - 1];
        const Point b = ring[i];
        for (int k = std::min(first_line(a), first_line(b));
             k < std::max(first_line(a), first_line(b)); ++k) {
          const double fraction =
              (turned.low.y + (k + 0.5) * spacing - dot(a, across)) / dot(b - a, across);
          edges.emplace_back(k, dot(between(a, b, fraction), along));
        }
      }
  std::sort(edges.begin(), edges.end());
  Lines hatch;
  for (std::size_t i = 0; i + 1 < edges.size(); i += 2) {
    const Point base = across * (turned.low.y + (edges[i].first + 0.5) * spacing);
    hatch.push_back(resample({base + along * edges[i].second, base + along * edges[i + 1].second},
                             std::max(4 * tolerance_m, spacing)));
  }
  return matched_share(hatch, SegmentIndex(reference, tolerance_m), tolerance_m);
}

}  // namespace wend
