#pragma once

#include <string>

#include "geometry/shapes.hpp"

namespace wend {

/// Which columns to read. An empty name means any of the usual ones.
struct PlaceOptions {
  std::string name_field;
  std::string population_field;
  std::string x_field;
  std::string y_field;
  std::string crs;           ///< Of the coordinates; a table's default is longitude and latitude.
  std::string decimal_mark;  ///< point or comma; empty finds out.
  std::string join;          ///< A table that holds the population.
  std::string key;           ///< The column that both share.
  std::string join_key;      ///< Its name in the joined table, if that differs.
  bool positions_only = false;
  bool counts_optional = false;  ///< Without a usual column of people, none is sought.
  bool keeps_repeats = false;    ///< Rows that repeat a place are then neither merged nor told of.
};

/// A row of a user's file, not yet checked against the terrain.
struct Place {
  std::string name;
  std::string key;
  std::optional<Point> at;
  std::optional<double> population;
  std::optional<bool> major{};
  bool district = false;    ///< Part of another place, or no town at all.
  bool assumed = false;     ///< The population is a guess from the kind of place.
  Area area{};              ///< Of a census polygon.
  bool withheld = false;    ///< Its file has a mark in place of its count.
  std::string joined_to{};  ///< Its namesake in a gazetteer.
  double joined_m = 0;      ///< How far away that lies.
};

}  // namespace wend
