// Internal: may change in any release.
#pragma once

#include <string>

namespace wend {

/// What an input is for.
enum class Role {
  kHeights,
  kPeople,
  kWater,
  kVegetation,
  kFriction,
  kBarriers,
  kRoads,
  kPlaces,
  kBoundary,
  kCover,
  kSettlement
};

const char* name_of(Role role);

/// What the name of a member, band or layer says: 1 if it is of the role, -1 if it is of another
/// or accompanies such data, as masks and counts of scenes do, and 0 if it says nothing.
int fit_of(const std::string& name, Role role);

}  // namespace wend
