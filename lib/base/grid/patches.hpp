#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/job.hpp"
#include "grid/frame.hpp"

namespace wend {

// Fills that go through a grid row by row. A front that spread from cell to cell would pass through
// all its tiles with each step.

/// Visits each 4-connected patch of no more than `most_cells` cells that are `member`s. The visit
/// must not change which others are.
template <class Member, class Visit>
void for_each_small_patch(const Frame& frame, double most_cells, Member member, Visit visit) {
  enum Seen : std::uint8_t { kNot, kAlready, kInLargePatch };
  auto seen = frame.grid(kNot);
  Path patch;
  bool is_large = false;
  const auto take = [&](Cell c) {
    const Seen before = seen.get(c, kAlready);
    is_large = is_large || before == kInLargePatch;
    if (before != kNot) return;
    seen[c] = kAlready;
    if (member(c)) patch.push_back(c);
  };
  seen.for_each_cell([&](Cell start) {
    if (seen[start] != kNot || !member(start)) return;
    if (seen.get(start - Cell{1, 0}, kNot) == kInLargePatch) {
      seen[start] = kInLargePatch;
      return;
    }
    patch.clear();
    is_large = false;
    take(start);
    for (std::size_t done = 0; done < patch.size() && !is_large;) {
      const Cell c = patch[done++];
      for (const Cell side : {Cell{1, 0}, Cell{-1, 0}, Cell{0, 1}, Cell{0, -1}}) take(c + side);
      is_large = is_large || static_cast<double>(patch.size()) > most_cells;
    }
    if (!is_large) return visit(patch);
    for (const Cell c : patch) seen[c] = kInLargePatch;
  });
}

/// Calls `step(from, to)` for cells that share a side, until it no longer says that it changed one.
template <class Step>
void spread_by_rows(const Frame& frame, Step step) {
  std::vector<std::uint8_t> is_new(frame.height, 1);
  std::vector<std::array<bool, 2>> has_news(frame.height);  // For the rows below and above.
  const auto settle = [&](int y, bool upwards) {
    const int before = upwards ? y + 1 : y - 1;
    bool changed = std::exchange(is_new[y], 0) != 0;
    if (before >= 0 && before < frame.height &&
        std::exchange(has_news[before][upwards ? 1 : 0], false))
      for (int x = 0; x < frame.width; ++x) changed |= step(Cell{x, before}, Cell{x, y});
    if (!changed) return false;
    heed_cancellation();
    for (int x = 1; x < frame.width; ++x) step(Cell{x - 1, y}, Cell{x, y});
    for (int x = frame.width - 1; x > 0; --x) step(Cell{x, y}, Cell{x - 1, y});
    has_news[y] = {true, true};
    return true;
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (int y = 0; y < frame.height; ++y) changed |= settle(y, false);
    for (int y = frame.height - 1; y >= 0; --y) changed |= settle(y, true);
  }
}

/// Visits `(before, length)` for each run of nodata along the rows, or `down` the columns, that has
/// a value in the cell before it and in the one after.
template <class Visit>
void for_each_gap(const Grid<float>& values, bool down, Visit visit) {
  std::vector<int> last_known(down ? values.width() : values.height(), -1);
  values.for_each_cell([&](Cell c) {
    if (std::isnan(values[c])) return;
    const int place = down ? c.y : c.x;
    const int last = std::exchange(last_known[down ? c.x : c.y], place);
    if (last >= 0 && last + 1 < place)
      visit(down ? Cell{c.x, last} : Cell{last, c.y}, place - last - 1);
  });
}

}  // namespace wend
