#include "score/ranking.hpp"

#include "grid/filters.hpp"

namespace wend {

Grid<std::uint8_t> cells_under(const Frame& frame, const Lines& lines) {
  auto ways = frame.grid<std::uint8_t>(0);
  for (const Line& line : lines) for_each_cell_on(frame, line, [&](Cell c) { ways[c] = 1; });
  return ways;
}

Ranking rank_cells(const Grid<float>& values, const Grid<std::uint8_t>& ways) {
  constexpr double kTopFraction = 0.05;
  LargeVector<float> with;
  LargeVector<float> without;
  without.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!std::isnan(values[i])) (ways[i] != 0 ? with : without).push_back(values[i]);
  Ranking ranking{.cells = with.size() + without.size(), .way_cells = with.size()};
  if (with.empty() || without.empty()) return ranking;
  std::ranges::sort(with, std::greater());
  std::ranges::sort(without, std::greater());
  double wins = 0;
  double room = kTopFraction * static_cast<double>(ranking.cells);
  double in_top = 0;
  auto other = without.begin();
  for (auto own = with.begin(); own != with.end();) {
    const auto own_end = std::upper_bound(own, with.end(), *own, std::greater());
    const auto [equal, below] = std::equal_range(other, without.end(), *own, std::greater());
    const auto count = static_cast<double>(own_end - own);
    const auto ties = static_cast<double>(below - equal);
    wins += count * (static_cast<double>(without.end() - below) + ties / 2);
    // Equal cells share what is left of the top, so that their order does not matter.
    room -= static_cast<double>(equal - other);
    in_top += count * std::clamp(room / (count + ties), 0.0, 1.0);
    room -= count + ties;
    own = own_end;
    other = below;
  }
  ranking.auc = wins / static_cast<double>(with.size()) / static_cast<double>(without.size());
  ranking.lift = in_top / static_cast<double>(with.size()) / kTopFraction;
  return ranking;
}

}  // namespace wend
