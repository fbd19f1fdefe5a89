#pragma once

#include <string>

#include "grid/terrain.hpp"

namespace wend {

/// Gathers the water of one file, and then gives it depths on the terrain.
class Waters {
 public:
  explicit Waters(Terrain& terrain)
      : terrain_(terrain), frame_(terrain.frame), wet_(frame_.grid(Wet::kDry)) {}

  void flood(Cell c) { wet_[c] = Wet::kDeep; }
  void add_narrow(Cell c, float depth_m);
  /// `width_m` is zero if it is not known.
  void add_river(const Line& line, bool waded, double width_m);
  /// `cut` says that part of its shore is only a straight line that closes it.
  void add(const Polygon& polygon, bool seasonal, bool cut);
  /// The sea is to its right.
  void add_coast(const Line& line) { coast_.push_back(line); }

  /// Outlines carry no depth, so the bed is taken to shelve evenly from the shore.
  void finish(const std::string& name);

 private:
  enum class Wet : std::uint8_t { kDry, kSeasonal, kDeep };
  static constexpr float kAboveWaterM = 15;  ///< What a DEM may be off by.

  void add_river(Cell c, float size = 1);
  void set_width(Cell c, double metres);
  void set_places(const Line& line);
  float median_height(const Path& cells) const;
  bool encloses_land(const Polygon& cut) const;
  void fill(const Polygon& polygon, bool seasonal, bool cut);
  void add_sea();

  Terrain& terrain_;
  const Frame& frame_;
  Grid<Wet> wet_;
  Lines coast_;
  std::vector<std::pair<Polygon, bool>> unsure_;  ///< Those that are cut, and whether seasonal.
  int cut_ = 0;
};

}  // namespace wend
