#include "prepare/seams.hpp"

#include <map>

#include "geometry/measure.hpp"
#include "grid/patches.hpp"

namespace wend {
namespace {

/// A run of nodata across a strip, with ground at each end.
struct Gap {
  Cell before;
  int length;
};

/// Whether the gaps' middles lie on one line, which a projection may bend a little.
bool is_straight(const std::vector<Gap>& strip, Cell across) {
  constexpr std::size_t kLeastCells = 20;
  const auto middle = [&](const Gap& gap) {
    return Point{gap.before.x + across.x * gap.length / 2.0,
                 gap.before.y + across.y * gap.length / 2.0};
  };
  const Point first = middle(strip.front());
  const Point last = middle(strip.back());
  return strip.size() >= kLeastCells && std::ranges::all_of(strip, [&](const Gap& gap) {
           return distance(middle(gap), foot_of(middle(gap), first, last)) <=
                  1.5 + 0.003 * distance(first, last);
         });
}

/// The strips that rows cross, or columns.
std::vector<std::vector<Gap>> strips_of(const Grid<float>& heights, int widest, Cell across) {
  std::vector<std::vector<Gap>> strips;
  std::map<int, std::size_t> open;  // By their places in the line before.
  const bool down = across.y > 0;
  std::vector<std::vector<Gap>> lines(down ? heights.width() : heights.height());
  for_each_gap(heights, down, [&](Cell before, int length) {
    if (length <= widest) lines[down ? before.x : before.y].push_back({before, length});
  });
  for (int line = 0; line < std::ssize(lines); ++line) {
    std::map<int, std::size_t> going_on;
    for (const Gap& gap : lines[line]) {
      const int place = (down ? gap.before.y : gap.before.x) + gap.length + 1;
      const auto near = open.lower_bound(place - 2);
      const std::size_t strip = near != open.end() && near->first <= place + 2
                                    ? open.extract(near).mapped()
                                    : strips.size();
      strips.resize(std::max(strips.size(), strip + 1));
      strips[strip].push_back(gap);
      going_on[place] = strip;
    }
    // Another seam may cross it.
    for (const auto& [before, strip] : open)
      if (const Cell last = strips[strip].back().before; line - (down ? last.x : last.y) <= widest)
        going_on.emplace(before, strip);
    open = std::move(going_on);
  }
  return strips;
}

}  // namespace

std::size_t fill_straight_seams(Grid<float>& heights, int widest) {
  std::size_t filled = 0;
  for (const Cell across : {Cell{1, 0}, Cell{0, 1}})
    for (const std::vector<Gap>& strip : strips_of(heights, widest, across)) {
      if (!is_straight(strip, across)) continue;
      for (const auto& [before, length] : strip) {
        const auto at = [&, before = before](int i) -> float& {
          return heights[before + Cell{across.x * i, across.y * i}];
        };
        for (int i = 1; i <= length; ++i)
          at(i) = std::lerp(at(0), at(length + 1),
                            static_cast<float>(i) / static_cast<float>(length + 1));
        filled += length;
      }
    }
  return filled;
}

}  // namespace wend
