#include "graph/overlaps.hpp"

#include "core/parallel.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"

namespace wend {
namespace {

constexpr double kOnTheLineM = 0.1;
/// Lines that meet at a slight angle lie together for a little way.
constexpr double kLeastOverlapM = 5;

using Span = std::pair<double, double>;

/// The parts of a line that lie on earlier lines, in metres along it and in order.
std::vector<Span> covered(const SegmentIndex& index, const Line& line, std::size_t number) {
  std::vector<Span> spans;
  const std::vector<double> metres = chainages(line);
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    if (a == b) continue;
    index.near(bounds(Line{a, b}).grown(kOnTheLineM), [&](const SegmentIndex::Segment& s) {
      if (s.line >= number) return;
      const auto [from, to] = std::minmax({project(s.from, a, b), project(s.to, a, b)});
      const auto on_it = [&](double t) {
        const Point p = between(a, b, t);
        return distance(p, foot_of(p, s.from, s.to)) <= kOnTheLineM;
      };
      if (to > from && on_it(from) && on_it(to))
        spans.emplace_back(std::lerp(metres[i - 1], metres[i], from),
                           std::lerp(metres[i - 1], metres[i], to));
    });
  }
  std::ranges::sort(spans);
  std::vector<Span> joined;
  for (const Span& span : spans)
    if (!joined.empty() && span.first <= joined.back().second + kOnTheLineM)
      joined.back().second = std::max(joined.back().second, span.second);
    else
      joined.push_back(span);
  std::erase_if(joined, [&](const Span& span) {
    return span.second - span.first < std::min(kLeastOverlapM, metres.back() - kOnTheLineM);
  });
  return joined;
}

}  // namespace

std::vector<Road> without_overlaps(const std::vector<Road>& roads) {
  const SegmentIndex index(lines_of(roads), 0);
  std::vector<std::vector<Span>> spans(roads.size());
  parallel_rows(static_cast<int>(roads.size()),
                [&](int i) { spans[i] = covered(index, roads[i].line, i); });
  std::vector<Road> kept;
  for (std::size_t i = 0; i < roads.size(); ++i) {
    if (spans[i].empty()) {
      kept.push_back(roads[i]);
      continue;
    }
    spans[i].emplace_back(length(roads[i].line), 0);
    double from = 0;
    for (const auto& [start, end] : spans[i]) {
      if (start - from > kOnTheLineM) {
        kept.emplace_back(roads[i]).line = stretch_of(roads[i].line, from, start);
        kept.back().heights.clear();
      }
      from = end;
    }
  }
  return kept;
}

}  // namespace wend
