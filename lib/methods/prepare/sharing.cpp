#include "prepare/sharing.hpp"

#include "grid/filters.hpp"
#include "grid/thin_lines.hpp"

namespace wend {

Sharing::Sharing(const Terrain& terrain, double snap_m, People& people)
    : terrain_(terrain), frame_(terrain.frame), snap_m_(snap_m), people_(people) {
  if (people.spread.empty()) people.spread = frame_.grid(0.0F);
}

void Sharing::cover(const Area& area) {
  parts_.clear();
  const double whole = area_of(area) / (frame_.cell_size * frame_.cell_size);
  if (!(whole > 0)) return cover(bounds(area).centre());
  for (const Polygon& polygon : area)
    for_each_share_in(frame_, polygon,
                      [&](Cell c, double fraction) { parts_.emplace_back(c, fraction / whole); });
}

void Sharing::cover(Point p) {
  parts_.assign(frame_.box().contains(p) ? 1 : 0, {frame_.cell_at(p), 1});
}

void Sharing::cover(const Box& box) {
  parts_.clear();
  const Box at{frame_.to_grid({box.low.x, box.high.y}), frame_.to_grid({box.high.x, box.low.y})};
  const Box on = at.overlap({{}, {1.0 * frame_.width, 1.0 * frame_.height}});
  if (on.empty()) return;
  for (int y = static_cast<int>(on.low.y); y < on.high.y; ++y)
    for (int x = static_cast<int>(on.low.x); x < on.high.x; ++x) {
      const Box part = on.overlap({{1.0 * x, 1.0 * y}, {x + 1.0, y + 1.0}});
      if (const double fraction = part.width() * part.height() / (at.width() * at.height());
          fraction > kRounding)
        parts_.emplace_back(Cell{x, y}, fraction);
    }
}

bool Sharing::on_a_shore() const {
  constexpr float kLowM = 50;
  return std::ranges::any_of(parts_,
                             [&](const auto& part) { return !terrain_.open(part.first); }) &&
         std::ranges::any_of(parts_, [&](const auto& part) {
           return terrain_.elevation.get(part.first, kNoData) < kLowM;
         });
}

void Sharing::distribute(double people, bool by_the_sea, const std::string& name) {
  const auto open = [&](Cell c) { return terrain_.open(c); };
  double dry = 0;
  double moved = 0;
  double closed = 0;
  for (const auto& [c, part] : parts_)
    (terrain_.dry(c)                                  ? dry
     : open(c) || by_the_sea || lies_between(c, open) ? moved
                                                      : closed) += part;
  if (const double outside = 1 - dry - moved - closed; outside > 1e3 * kRounding)
    people_.tally.leave_out("outside", people * outside, name);
  people_.tally.leave_out("on_nodata", people * closed, name);
  for (const auto& [c, part] : parts_) {
    if (terrain_.dry(c)) place(c, people * part * (1 + moved / dry));
    if (dry > 0 || !(open(c) || by_the_sea || lies_between(c, open))) continue;
    if (const auto home = terrain_.nearest_dry(frame_.centre(c), snap_m_))
      place(frame_.cell_at(*home), people * part);
    else
      people_.tally.leave_out(open(c) ? "in_water" : "on_nodata", people * part);
  }
}

}  // namespace wend
