// The main chain in one call.
#pragma once

#include <optional>
#include <wend/ground.hpp>
#include <wend/roads.hpp>

namespace wend {

struct StudyRequest {
  std::vector<Dataset> dems{};
  Dataset osm{};
  Dataset towns{};
  std::string population_field{};
  std::string bbox{};         ///< "W,S,E,N" in degrees, for which to download what is not given.
  bool fetch_people = false;  ///< Whether to download the box's people, as the settlement.
  std::optional<double> tolerance_m{};
  Dataset roads{};

  /// What else its steps are asked. The study fills in their inputs and outputs.
  struct Steps {
    FetchRequest fetch{};
    TerrainRequest terrain{};
    TownsRequest towns{};
    NetworkRequest network{};
    ScoreRequest score{};
    MapRequest map{};
  };
  Steps steps{};
  std::string output{};  ///< A folder.
};

/// A folder with a network, its score and maps: `wend study`. It passes over the steps that an
/// earlier call has done, and keeps those that are finished if a later one fails.
Dataset run_study(const Context& context, const StudyRequest& request);

}  // namespace wend
