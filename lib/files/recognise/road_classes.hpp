#pragma once

#include <set>

#include "access/speeds.hpp"
#include "recognise/tags.hpp"

namespace wend {

/// Why a line is left out, if it never was or will be a road.
constexpr const char* kNoRoad = "no road";

/// Why a road is left out, if its class was not asked for.
constexpr const char* kOtherClass = "other class";

/// Whether a class is one of roads, and not of tracks, paths or ferries. One that is not known is a
/// road agency's own, unless it is a value of OSM's `highway`.
bool is_class_of_roads(const std::string& kind, bool is_highway);

/// Finds the classes of one file's roads and their speeds, and tells of those that are not known.
class RoadClasses {
 public:
  /// `wanted` has commas between, and is empty for all. `field` may be empty, for the usual ones.
  RoadClasses(const std::string& wanted, std::string field, const Speeds& speeds);

  /// Throws if classes are asked for and the layer has no field of them.
  void look_at(const Layer& layer, const std::string& path, bool osm);

  /// The class, which is empty if the file gives none; or else the reason to leave the line out. In
  /// a `plan`, a road has the class that it is to have.
  std::string of(const Tags& tags, bool plan, std::string& left_out);

  /// As `is_class_of_roads`.
  bool is_road(const Tags& tags) const;

  Speed speed_of(const std::string& kind, const Tags& tags);
  /// On a road that is not driven.
  Speed walk() const;

  /// Gives the notes, and throws if the file is of no use.
  void check(const std::string& path, bool any_kept, bool notes_unmatched,
             bool speeds_matter) const;
  std::string kept() const;

 private:
  std::vector<std::string> classes_in(const Tags& tags) const;

  std::vector<std::string> wanted_;
  std::string field_;
  const Speeds& speeds_;
  bool has_other_lines_ = false;
  std::set<std::string> seen_;
  std::set<std::string> kept_;
  std::set<std::string> assumed_;  ///< Not in the user's table.
  std::set<std::string> odd_highways_;
  std::set<std::string> unknown_;
};

}  // namespace wend
