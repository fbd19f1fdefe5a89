#pragma once

#include "design/finished.hpp"
#include "geometry/layer.hpp"

namespace wend {

/// A designed road with its number and its name.
struct NamedDesign {
  int number;
  std::string name;
  Design design;
};

/// Whether a name ends in .xml (LandXML), .dxf, .kml or .gpx.
bool is_road_format(const std::string& path);

/// In one of those formats, or else as the layers `roads` and `culverts`, with `buildings` and
/// `crossings` if the site has buildings and roads.
void write_designs(const std::string& path, const Costing& costing,
                   std::span<const NamedDesign> roads, const std::string& summary);

/// A row for each station.
std::string stations_csv(std::span<const NamedDesign> roads);

/// LandXML 1.2, with the true elements and profile, and the carriageway on the curves. It is on the
/// grid of the terrain's survey.
std::string land_xml(const Terrain& terrain, std::span<const NamedDesign> roads,
                     const CrossSection& shape);

}  // namespace wend
