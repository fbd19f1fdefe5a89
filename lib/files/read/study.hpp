// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "geometry/shapes.hpp"

namespace wend {

// What wend study chooses for a user who has not.

struct StudyArea {
  Box degrees;
  std::string reason;
  bool by_osm_boundary = false;  ///< The OSM file's largest administrative area is the boundary.
  bool by_box = false;           ///< `degrees` is, being less than the DEMs cover.
  Area wanted{};                 ///< In degrees, whether the DEMs cover it or not.
};

/// The boundary if one is named. Else the OSM file's largest whole administrative area, if that
/// holds most of its places, or the box of its places and roads within the file's own bounds. Else
/// all of the DEMs.
StudyArea choose_area(const std::vector<std::string>& dems, const std::string& boundary,
                      const std::string& osm);

/// The part of an area that no tile of the DEMs covers.
struct Uncovered {
  double share = 0;
  Box degrees;
};
Uncovered uncovered_part(const std::vector<std::string>& dems, const Area& degrees);

/// A round size that gives about a million cells, and no finer than the DEMs or than roads need.
double choose_cell_size(const std::vector<std::string>& dems, const Box& degrees);

/// From 250 m on cells of 100 m to 1 km on those of 750 m, as in docs/validation.md.
double choose_tolerance(double cell_size_m);

}  // namespace wend
