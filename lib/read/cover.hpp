#pragma once

#include <set>

#include "read/access.hpp"

namespace wend {

struct GroundCover : Cover {
  std::set<float> codes{};
  Path narrowed{};  ///< The cells that a closed class narrower than they are has closed.
  Speeds speeds{};  ///< Of the classes that it has, or of "ground" if there is no cover.
};

/// As `read_cover`.
GroundCover read_ground_cover(const std::string& source, const Terrain& terrain,
                              const Speeds& speeds);

/// A user's speeds, of which some rows are for the cover and some for roads.
struct SpeedTable {
  Speeds by_class;
  std::map<std::string, std::string> labels;  ///< The class that each names.

  /// With a label as a second name of its class.
  Speeds all() const;
  /// Without the rows of a cover, whose codes and labels a road's class may happen to share.
  Speeds for_roads(const std::set<float>& cover_codes, bool has_cover) const;
};

/// As `read_speeds`.
SpeedTable read_speed_table(const std::string& source);

}  // namespace wend
