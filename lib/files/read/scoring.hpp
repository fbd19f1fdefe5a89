#pragma once

#include "read/roads.hpp"

namespace wend {

/// Roads to be scored, in a CRS that is true to scale and cut to the area.
struct Generated {
  std::string crs;
  Area area;
  Lines all;
  Lines major;
  Lines minor;
  Line towns;
  std::vector<Road> roads{};
  /// The roads that the network was given. They are among `roads`, and in none of the other lines.
  Lines given{};
  /// The fields of the file's roads, by their `feature`: all of a network of Wend's, and else the
  /// name.
  Layer fields{};
  std::vector<Town> places{};  ///< The `towns`, with their names, people and classes.
  Lines trails{};              ///< With the ferries. They are in none of the other lines.
};

/// The area is the boundary if one is named, else the file's `area` layer, else the roads' bounds
/// grown by `margin_m`.
Generated read_generated(const std::string& source, const std::string& boundary, double margin_m);

/// Another network, in the CRS and the area of the first.
Generated read_rival(const std::string& source, const Generated& first);

/// The real roads in an area; an error if there are none.
Lines read_reference(const std::string& source, const std::string& crs, const Area& area,
                     const RoadFilter& filter);

/// As `read_reference`, with their levels.
std::vector<Road> read_reference_roads(const std::string& source, const std::string& crs,
                                       const Area& area, const RoadFilter& filter);

}  // namespace wend
