#pragma once

#include <optional>
#include <span>

#include "core/report.hpp"
#include "search/surface.hpp"

namespace wend {

/// The rows of a field from `first` up to `end`.
struct RowRange {
  int first = 0;
  int end = 0;
  bool contains(int row) const { return row >= first && row < end; }
};

/// The row of the field that a cell's state is in, whichever copy of the field that is.
int field_row_of(const Surface& surface, Index cell);

/// Takes a search through a surface in parts that fit in memory.
///
/// A slab is some rows of the field, in all its copies. The search stays in one for long enough to
/// pay for its loading, and then moves to the one with the least cost waiting. A surface that fits
/// is one slab.
class Slabs {
 public:
  /// `bytes` are all that a search of the whole surface uses. Only the `own` rows need be searched.
  Slabs(const Surface& surface, double bytes, RowRange own);
  Slabs(const Slabs&) = delete;
  Slabs& operator=(const Slabs&) = delete;

  static bool are_needed(double bytes);

  /// Cuts them thinner if their room has shrunk, and says whether it did.
  bool fit();

  std::size_t count() const { return count_; }
  /// So many that several bands make a slab, and no more than `usual`.
  int band_rows(int usual) const;
  /// Nothing if the row is not near the own ones.
  std::optional<std::size_t> of_row(int field_row) const;
  /// Of a band of cells.
  std::optional<std::size_t> of_cells(Index first, Index last) const;

  /// The slab to work on next, given the least cost that waits in each.
  std::size_t choose(std::span<const float> least, float limit);
  void count_work(std::size_t cells);
  void finish();

 private:
  int own_rows() const { return std::max(1, own_.end - own_.first); }

  const Surface& surface_;
  RowRange own_;
  double bytes_;
  std::size_t count_ = 0;
  int rows_ = 0;  ///< Of each.
  std::size_t current_ = 0;
  double work_here_ = 0;
  double all_work_ = 0;
  std::optional<Progress> progress_;
  int percent_ = 0;
};

}  // namespace wend
