#pragma once

#include "plan/programme.hpp"
#include "read/region.hpp"

namespace wend {

/// All that wend plan reads.
struct PlanInputs {
  StudyInputs study;
  RoadRules new_road;
  RoadTally tally;
  Speeds speeds;
  Speeds ground_speeds;
};
PlanInputs read_plan_inputs(const RegionFiles& files);

/// A user's own list. One with no price is priced by its line.
struct Candidates {
  std::vector<Project> projects;
  Layer
      tags;  ///< The file's fields that bear on the roads' rules, with a feature for each project.
};
Candidates read_candidates(const std::string& source, const PlanInputs& inputs,
                           const std::function<Prices()>& prices);

/// Those of `towns` if it is given, else the people's towns or the places of an OSM file of roads.
std::vector<Town> read_places_to_name(const std::string& towns, const RegionFiles& files,
                                      const Region& region);

/// The places after which projects are named: the same, or else the facilities.
std::vector<Town> read_place_names(const std::string& towns, const RegionFiles& files,
                                   const Region& region);

}  // namespace wend
