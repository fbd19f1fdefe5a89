#pragma once

#include "core/memory.hpp"
#include "grid/terrain.hpp"
#include "read/places.hpp"

namespace wend {

constexpr std::size_t kMostTowns = 200'000;

struct TownOptions {
  PlaceOptions fields;
  double default_population = 100;
  double min_population = 0;
  std::optional<double> major_population;
  std::optional<int> major_count;   ///< With neither, the file's classes or 1.5 sqrt(towns).
  std::optional<double> snap_m;     ///< The default is two cells, and at least 300 m.
  std::optional<double> spacing_m;  ///< Between a raster's centres: five cells, at least 1.5 km.
};

/// Every row read is a town, or counted under the reason why not.
struct TownList {
  std::vector<Town> towns;
  double snap_m = 0;
  std::size_t read = 0;
  std::size_t moved = 0;
  std::size_t assumed_population = 0;
  std::size_t outside = 0;
  std::size_t on_nodata = 0;
  std::size_t in_water = 0;
  std::size_t without_coordinates = 0;
  std::size_t districts = 0;
  std::size_t too_small = 0;
  double people_left_out = 0;
  Tally people{};
  Line given_places{};          ///< Of the towns that `settle` added, before any was moved.
  std::vector<Place> joined{};  ///< The towns whose people are from their namesakes in a gazetteer.
};

/// Towns on dry ground, from any file of places or a population raster.
TownList make_towns(const std::string& source, const Terrain& terrain, const TownOptions& options);

/// The towns of a towns file as they are, or of any other file with the defaults. The list counts
/// the people who are left out for lying off the terrain's dry ground.
TownList read_towns(const std::string& source, const Terrain& terrain);

/// Adds the places that are towns on dry ground to the list, and counts the others. Returns whether
/// every town came with a class.
bool settle(const std::string& source, const std::vector<Place>& places, const Terrain& terrain,
            const TownOptions& options, TownList& list);

/// How far a place is moved to dry ground, unless the user says.
inline double usual_snap_m(const Frame& frame) { return std::max(300.0, 2 * frame.cell_size); }

/// For a raster: its people, their blur, and the cells that centres have taken.
constexpr Footprint kTownsFootprint{2 * kGridBytes + sizeof(std::uint8_t), 0};

}  // namespace wend
