#pragma once

#include <string>
#include <utility>
#include <vector>

#include "grid/people.hpp"

namespace wend {

/// Shares the people of one area at a time among the cells under it.
class Sharing {
 public:
  Sharing(const Terrain& terrain, double snap_m, People& people);

  void cover(const Area& area);
  void cover(Point p);
  /// Much quicker than for any other shape.
  void cover(const Box& box);

  /// Whether the area covered has low ground and nodata, as on a coast.
  bool on_a_shore() const;

  /// Nobody lives on water or in a wall, so their share goes to the area's dry cells. That of
  /// nodata belongs to the neighbours beyond a boundary, unless it is the sea.
  void distribute(double people, bool by_the_sea, const std::string& name = "");

  void place(Cell c, double people) {
    const float before = people_.spread[c];
    people_.spread[c] += static_cast<float>(people);
    people_.tally.placed += static_cast<double>(people_.spread[c]) - before;
  }

 private:
  static constexpr double kRounding = 1e-9;

  const Terrain& terrain_;
  const Frame& frame_;
  double snap_m_;
  People& people_;
  std::vector<std::pair<Cell, double>> parts_;  ///< With their shares of the area covered.
};

}  // namespace wend
