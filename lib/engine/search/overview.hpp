// Internal: may change in any release.
#pragma once

#include <optional>

#include "search/surface.hpp"

namespace wend {

/// A surface with friction on larger cells, for planning. A block is open if any of its cells is,
/// so it has every way that the surface has, and may have more.
class Overview {
 public:
  /// With blocks of one cell it is the surface itself, which must outlive it.
  Overview(const Surface& detail, int block);

  const Surface& surface() const { return coarse_ ? *coarse_ : detail_; }
  const Surface& detail() const { return detail_; }
  Cell block_of(Cell c) const { return {c.x / block_, c.y / block_}; }
  Cell middle_of(Cell block) const;

 private:
  const Surface& detail_;
  int block_;
  std::optional<Surface> coarse_;
};

}  // namespace wend
