#pragma once

#include <span>
#include <string>
#include <vector>

#include "grid/people.hpp"
#include "search/search.hpp"

namespace wend {

// Who is within reach. Costs are those of a finished search, and limits rise.

struct Zone {
  std::string name;
  Area area;
};

struct Coverage {
  double people = 0;
  double unreached = 0;
  std::vector<double> within;  ///< By limit.
  double rural = 0;
  double near_road = 0;  ///< Of the rural people.
};

/// Marks of a cell, as bits.
constexpr std::uint8_t kNearRoad = 1;
constexpr std::uint8_t kUrban = 2;

/// The Rural Access Index counts the people this near to an all-season road.
constexpr double kNearRoadM = 2000;

/// `roads` is 1 on the cells of roads that are not among the `lines`. Returns kNearRoad on all
/// that are near either.
Grid<std::uint8_t> near_roads(const Frame& frame, Grid<std::uint8_t> roads, const Lines& lines);

/// The minutes of cells, and of the people's towns where they are not simply those of their cells.
struct Times {
  const Search& search;
  std::vector<float> towns;
  Cell offset{};  ///< From a cell of the frame to the search's.
};

/// Of everyone. `marks` may be empty.
Coverage coverage(const Frame& frame, const People& people, const Times& times,
                  std::span<const double> limits, const Grid<std::uint8_t>& marks);

/// Of each zone. A cell on a zone's border counts by the share of it that is inside.
std::vector<Coverage> coverage_by_zone(const Frame& frame, const People& people,
                                       const Search& search, std::span<const double> limits,
                                       const Grid<std::uint8_t>& marks,
                                       std::span<const Zone> zones);
std::vector<Coverage> coverage_by_zone(const Frame& frame, const People& people, const Times& times,
                                       std::span<const double> limits,
                                       const Grid<std::uint8_t>& marks,
                                       std::span<const Zone> zones);

/// The people who have each number, from 1 to `count`, in `nearest` or in their town's place in
/// `towns`.
std::vector<double> catchments(const Frame& frame, const People& people, const Grid<float>& nearest,
                               std::span<const float> towns, std::size_t count);

}  // namespace wend
