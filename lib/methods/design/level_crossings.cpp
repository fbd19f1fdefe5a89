#include "design/level_crossings.hpp"

#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

std::vector<std::map<double, Point>> level_crossings(const std::vector<Road>& pieces,
                                                     double scale_m) {
  constexpr double kClearanceM = 5;
  const SegmentIndex index(lines_of(pieces), scale_m);
  std::vector<std::map<double, Point>> cuts(pieces.size());
  for (std::size_t r = 0; r < pieces.size(); ++r)
    for (std::size_t v = 0; v + 1 < pieces[r].line.size(); ++v) {
      const Road& own = pieces[r];
      const Line step{own.line[v], own.line[v + 1]};
      index.near(bounds(step), [&](const SegmentIndex::Segment& s) {
        const Road& other = pieces[s.line];
        const auto t = s.line > r ? meeting(step[0], step[1], s.from, s.to) : std::nullopt;
        if (!t || (own.existing && other.existing) || own.level != other.level) return;
        const Point at = between(step[0], step[1], *t);
        const double along = project(at, s.from, s.to);
        const auto ends_here = [&](const Road& road) {
          return std::min(distance(at, road.line.front()), distance(at, road.line.back())) < 1e-6;
        };
        const double apart_m =
            std::lerp(own.heights[v], own.heights[v + 1], *t) -
            std::lerp(other.heights[s.vertex], other.heights[s.vertex + 1], along);
        const bool spans =
            own.structure != Structure::kSurface || other.structure != Structure::kSurface;
        if (ends_here(own) || ends_here(other) || (spans && std::abs(apart_m) >= kClearanceM))
          return;
        cuts[r][static_cast<double>(v) + *t] = cuts[s.line][s.vertex + along] = at;
      });
    }
  return cuts;
}

std::vector<Road> joined_where_they_cross(const std::vector<Road>& pieces, double scale_m) {
  const auto cuts = level_crossings(pieces, scale_m);
  std::vector<Road> roads;
  for (std::size_t r = 0; r < pieces.size(); ++r) {
    Line heights;
    const std::vector<double> places = chainages(pieces[r].line);
    for (std::size_t v = 0; v < places.size(); ++v)
      heights.push_back({places[v], pieces[r].heights[v]});
    double passed_m = 0;
    for (Line& line : cuts[r].empty() ? Lines{pieces[r].line} : cut_line(pieces[r].line, cuts[r])) {
      Road& part = roads.emplace_back(part_of(pieces[r], std::move(line)));
      if (cuts[r].empty()) continue;
      part.heights.clear();
      for (const double metres : chainages(part.line))
        part.heights.push_back(value_at(heights, passed_m + metres));
      passed_m += length(part.line);
    }
  }
  return roads;
}

}  // namespace wend
