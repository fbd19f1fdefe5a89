#include "search/overview.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "core/preconditions.hpp"

namespace wend {

Overview::Overview(const Surface& detail, int block) : detail_(detail), block_(block) {
  require(block >= 1, "an overview's blocks must be a cell wide or more");
  if (block == 1) return;
  const Cell last = block_of({detail.width() - 1, detail.height() - 1});
  const Grid<float> closed(last.x + 1, last.y + 1, kNoData);
  CostField field{detail.model(), block * detail.cell_size(), closed, {}, closed};
  parallel_rows(last.y + 1, [&](int y) {
    for (Cell b{0, y}; b.x <= last.x; ++b.x) {
      // A path keeps to the cheaper cells, so those weigh more.
      float weights = 0;
      float heights = 0;
      float count = 0;
      for (Cell c{0, y * block}; c.y < (y + 1) * block; ++c.y)
        for (c.x = b.x * block; c.x < (b.x + 1) * block; ++c.x) {
          if (!detail.open(c)) continue;
          const float weight = 1 / std::max(detail.frictions()[detail.index(c)], 1e-12F);
          weights += weight;
          heights += weight * detail.heights()[detail.index(c)];
          ++count;
        }
      if (count == 0) continue;
      field.height[b] = heights / weights;
      field.friction[b] = count / weights;
    }
  });
  coarse_.emplace(std::move(field), detail.neighbourhood(), detail.direction());
}

Cell Overview::middle_of(Cell block) const {
  return {std::min(block.x * block_ + block_ / 2, detail_.width() - 1),
          std::min(block.y * block_ + block_ / 2, detail_.height() - 1)};
}

}  // namespace wend
