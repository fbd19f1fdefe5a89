#include "network/wide_water.hpp"

namespace wend {

std::vector<WetOrDry> cut_at_shores(const Terrain& terrain, const Line& line, double least_m) {
  const Frame& frame = terrain.frame;
  const auto is_wet = [&](Point p) {
    const Cell c = frame.cell_at(p);
    return wide_depth(terrain, c) > 0 && terrain.crossing.get(c, 0) == 0;
  };
  const Line fine = terrain.water_depth.empty() ? Line() : subdivide(line, frame.cell_size / 4);
  std::vector<WetOrDry> runs;
  for (std::size_t i = 1; i < fine.size(); ++i) {
    const bool wet = is_wet(between(fine[i - 1], fine[i], 0.5));
    if (runs.empty() || runs.back().wet != wet) runs.push_back({{fine[i - 1]}, wet});
    runs.back().line.push_back(fine[i]);
  }
  std::vector<WetOrDry> stretches;
  for (WetOrDry& run : runs) {
    run.wet = run.wet && length(run.line) > least_m;
    if (stretches.empty() || run.wet || stretches.back().wet)
      stretches.push_back(std::move(run));
    else
      stretches.back().line.insert(stretches.back().line.end(), run.line.begin() + 1,
                                   run.line.end());
  }
  if (stretches.size() < 2) return {{line, !stretches.empty() && stretches.front().wet}};
  for (WetOrDry& stretch : stretches)
    stretch.line = drop_straight_vertices(stretch.line, 1e-6 * frame.cell_size);
  return stretches;
}

}  // namespace wend
