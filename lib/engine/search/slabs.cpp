#include "search/slabs.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "core/scratch.hpp"

namespace wend {

namespace {
constexpr int kFewestBandRows = 16;  // Two threads' steps must not meet across a band.
constexpr int kMostBandRows = 128;

/// Roads are not spread evenly, and a slab's steps reach into the next.
double slab_room() {
  constexpr double kShareOfRoom = 0.6;
  return kShareOfRoom * tile_room() / (in_parallel_loop() ? thread_count() : 1);
}
}  // namespace

int field_row_of(const Surface& surface, Index cell) {
  // One narrow division, since this is asked for each link of a road to the ground.
  const Index first = surface.index({});
  int row =
      cell < first ? 0 : static_cast<int>((cell - first) / static_cast<Index>(surface.stride()));
  for (row = std::min(row, surface.height() - 1); row > surface.field_height();)
    row -= surface.field_height() + 1;
  return std::min(row, surface.field_height() - 1);
}

Slabs::Slabs(const Surface& surface, double bytes, RowRange own)
    : surface_(surface), own_(own), bytes_(bytes * own_rows() / surface.field_height()) {
  fit();
  if (surface.size() > kCellsOfLongWork && !in_parallel_loop()) progress_.emplace("searching", 100);
}

bool Slabs::fit() {
  constexpr double kSlack = 1.15;
  const double wanted = std::min(bytes_ / slab_room(), 1.0 * own_rows() / kFewestBandRows);
  if (count_ > 0 && wanted <= kSlack * static_cast<double>(count_)) return false;
  count_ = static_cast<std::size_t>(std::max(1.0, std::ceil(wanted)));
  rows_ = static_cast<int>((own_rows() + count_ - 1) / count_);
  current_ = 0;
  work_here_ = kInfinity;
  return true;
}

bool Slabs::are_needed(double bytes) { return bytes > slab_room(); }

int Slabs::band_rows(int usual) const {
  return count_ == 1 ? usual : std::clamp(rows_ / 4 / thread_count(), kFewestBandRows, usual);
}

std::optional<std::size_t> Slabs::of_row(int field_row) const {
  if (field_row < own_.first - kMostBandRows || field_row >= own_.end + kMostBandRows) return {};
  return std::min<std::size_t>(std::max(0, field_row - own_.first) / rows_, count_ - 1);
}

std::optional<std::size_t> Slabs::of_cells(Index first, Index last) const {
  // A band may hold the end of one copy of the field and the start of the next.
  const auto slab = of_row(field_row_of(surface_, first));
  return slab ? slab : of_row(field_row_of(surface_, last));
}

std::size_t Slabs::choose(std::span<const float> least, float limit) {
  // A longer stay loads fewer tiles, but more of its work is undone from the next slab.
  constexpr double kStayShare = 0.25;
  const float waiting = least[current_];
  if (work_here_ >= kStayShare * rows_ * surface_.width() || waiting > limit ||
      std::isinf(waiting)) {
    current_ = std::ranges::min_element(least) - least.begin();
    work_here_ = 0;
  }
  return current_;
}

void Slabs::count_work(std::size_t cells) {
  work_here_ += static_cast<double>(cells);
  all_work_ += static_cast<double>(cells);
  // Nobody knows how often cells will be expanded again, so the last part fills ever more slowly.
  const double share = 1 - std::exp(-all_work_ / surface_.width() / own_rows());
  for (; progress_ && percent_ + 1 < std::min(100.0, 100 * share); ++percent_) progress_->advance();
}

void Slabs::finish() {
  for (; progress_ && percent_ > 0 && percent_ < 100; ++percent_) progress_->advance();
}

}  // namespace wend
