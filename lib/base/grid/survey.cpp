#include "grid/survey.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"

namespace wend {

Survey::Survey(const Grid<float>& grid) {
  PerThread<Survey> parts;
  parallel_rows(grid.height(), [&](int y) { parts.local().add(grid.row(y)); });
  parts.for_each([&](const Survey& part) { add(part); });
}

void Survey::add(const Survey& other) {
  many_ = many_ || other.many_;
  values_.insert(other.values_.begin(), other.values_.end());
  trim();
}

void Survey::add(std::span<const float> values) {
  constexpr std::size_t kRun = 64;
  for (std::size_t first = 0; first < values.size(); first += kRun) {
    const auto run = values.subspan(first, std::min(kRun, values.size() - first));
    // Most runs have nothing new, which a loop without branches tells quickly.
    int news = 0;
    if (many_)
      for (const float value : run)
        news |= static_cast<int>(value < low_) | static_cast<int>(value > high_);
    if (many_ && news == 0) continue;
    float before = kNoData;
    for (const float value : run) {
      if (value != before && !std::isnan(value) && !(value >= low_ && value <= high_))
        insert(value);
      before = value;
    }
  }
}

void Survey::insert(float value) {
  if (const auto byte = static_cast<std::size_t>(std::clamp<float>(value, 0, kFew - 1));
      static_cast<float>(byte) == value) {
    if (bytes_[byte]) return;
    bytes_[byte] = true;
  }
  if (values_.insert(value).second) trim();
}

void Survey::trim() {
  if (values_.size() <= (many_ ? 2 * kEnds : kFew)) return;
  many_ = true;
  const auto first_high =
      values_.erase(std::next(values_.begin(), kEnds), std::prev(values_.end(), kEnds));
  low_ = *std::prev(first_high);
  high_ = *first_high;
}

bool Survey::codes() const {
  return !many_ &&
         std::ranges::all_of(values_, [](float value) { return value == std::floor(value); });
}

}  // namespace wend
