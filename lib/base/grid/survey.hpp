// Internal: may change in any release.
#pragma once

#include <bitset>
#include <set>

#include "grid/grid.hpp"

namespace wend {

/// The values that a raster holds: all of them if they are few, else the lowest and the highest.
class Survey {
 public:
  Survey() = default;
  explicit Survey(const Grid<float>& grid);

  /// kNoData is passed over.
  void add(std::span<const float> values);
  void add(const Survey& other);
  void remove(float value) { values_.erase(value); }

  /// In order. If `many`, those in the middle are left out.
  const std::set<float>& values() const { return values_; }
  bool many() const { return many_; }
  bool empty() const { return values_.empty(); }
  float least() const { return empty() ? kNoData : *values_.begin(); }
  float most() const { return empty() ? kNoData : *values_.rbegin(); }
  /// Whether they are few, and all whole numbers.
  bool codes() const;

 private:
  static constexpr std::size_t kFew = 256;
  static constexpr std::size_t kEnds = 16;
  void insert(float value);
  void trim();

  std::set<float> values_;
  std::bitset<kFew> bytes_;  ///< Which of 0 to 255 were seen, to spare class rasters the set.
  bool many_ = false;
  float low_ = kNoData;  ///< If `many`, nothing between these is kept.
  float high_ = kNoData;
};

}  // namespace wend
