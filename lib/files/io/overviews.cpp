#include "io/overviews.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace wend {

Reduction reduction_for(const std::string& band) {
  if (is_one_of(band, "nearest direction river_place")) return Reduction::kSample;
  return is_one_of(band, "river river_width crossing paths walkability probability")
             ? Reduction::kLargest
             : Reduction::kMean;
}

void reduce_rows(const Grid<float>& cells, int top, int factor, Reduction reduction,
                 std::span<float> row) {
  // Down the columns first, which runs in vectors.
  std::vector<float> columns(cells.width(), reduction == Reduction::kMean ? 0 : kNoData);
  std::vector<float> counts(reduction == Reduction::kMean ? columns.size() : 0);
  const auto with = [is_largest = reduction == Reduction::kLargest](float so_far, float value) {
    return std::isnan(so_far) || (is_largest && value > so_far) ? value : so_far;
  };
  for (int y = top; y < top + factor; ++y) {
    const std::span<const float> own = cells.row(y);
    if (counts.empty()) std::ranges::transform(columns, own, columns.begin(), with);
    for (std::size_t x = 0; x < counts.size(); ++x) {
      columns[x] += std::isnan(own[x]) ? 0 : own[x];
      counts[x] += std::isnan(own[x]) ? 0 : 1;
    }
  }
  for (std::size_t block = 0, x = 0; block < row.size(); ++block) {
    float all = counts.empty() ? kNoData : 0;
    float count = 0;
    for (const std::size_t end = x + factor; x < end; ++x) {
      all = counts.empty() ? with(all, columns[x]) : all + columns[x];
      count += counts.empty() ? 0 : counts[x];
    }
    row[block] = counts.empty() ? all : all / count;
  }
}

}  // namespace wend
