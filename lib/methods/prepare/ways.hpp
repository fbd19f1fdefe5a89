// Internal: may change in any release.
#pragma once

#include "grid/terrain.hpp"

namespace wend {

/// The lines by which travellers get past water and barriers. They are gathered from all of a
/// terrain's layers and laid last, so that the layers' order does not matter.
struct Ways {
  struct Way {
    Line line;
    float friction = kNoData;
    bool crosses = false;  ///< Its file marks no bridges, so it has one wherever it needs one.
  };
  std::vector<Way> passages;  ///< Bridges, tunnels and ferries, which open what they pass.
  std::vector<Way> roads;
  Grid<std::uint8_t> walls;  ///< 1 where a barrier stands.

  void add_wall(const Frame& frame, Cell c) {
    if (walls.empty()) walls = frame.grid<std::uint8_t>(0);
    walls[c] = 1;
  }
};

/// Draws the ways' friction, opens their crossings, and closes the walls elsewhere.
void lay_ways(Terrain& terrain, Ways ways);

}  // namespace wend
