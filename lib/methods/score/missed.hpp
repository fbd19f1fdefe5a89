#pragma once

#include "graph/network.hpp"
#include "score/pieces.hpp"

namespace wend {

/// A real road of one name and class, as far as it runs on without being found.
struct MissedRoad {
  int road = 0;  ///< One of the real roads that it is made of.
  Line line;
  double length_m = 0;
};

/// The longest first. Pieces are joined end to end, by the straightest way where several meet, and
/// of a divided road only one carriageway is listed. `names` has what each road is known by.
std::vector<MissedRoad> longest_missed(const std::vector<Piece>& real,
                                       const std::vector<Road>& roads,
                                       const std::vector<std::string>& names, std::size_t count);

}  // namespace wend
