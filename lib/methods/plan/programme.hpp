#pragma once

#include "access/region.hpp"
#include "geometry/layer.hpp"
#include "plan/choose.hpp"
#include "plan/links.hpp"

namespace wend {

/// All that a plan is made for.
struct StudyInputs {
  Region region;    ///< Without proposals.
  Terrain terrain;  ///< For routing and pricing.
  Feature closed{};
  Grid<std::uint8_t> marks{};  ///< See `near_roads`.
  Neighbourhood neighbourhood = Neighbourhood::mask(2);
  Area buildings{};

  /// What its projects meet. This must outlive it.
  RoadSite site() const {
    constexpr double kMostCells = 1e6;
    return RoadSite(terrain, {.buildings = buildings,
                              .gullies = find_gullies(terrain, terrain.frame.box(), kMostCells)});
  }
};

/// New facilities where the need is greatest, at the options' price.
std::vector<Project> facility_candidates(const StudyInputs& study, const PlanOptions& options,
                                         std::size_t most);

/// The projects that are worth a look: spurs, shortcuts, bridges and upgrades.
std::vector<Project> make_candidates(const StudyInputs& study, const PlanOptions& options,
                                     std::size_t most);

/// The numbers of the projects that meet no road, nor another project that does.
std::vector<int> loose_projects(const StudyInputs& study, std::span<const Project> projects);

struct Programme {
  /// With what it adds to the steps before it.
  struct Step {
    int project;
    Change change;
    double brought_near_road = 0;
  };
  std::vector<Step> steps;
  /// Short links that probably exist and are only unmapped, with what each alone would add to the
  /// goal.
  std::vector<std::pair<int, double>> to_check{};
  std::vector<double> alone{};  ///< The gain of each candidate by itself.
  std::vector<bool> weighed{};  ///< Whether a candidate was open to the choice.
  std::optional<double> cheapest_useful;
  double people = 0;
  double person_minutes = 0;  ///< Today, of those who reach a facility.
  double people_within = 0;
  double people_unreached = 0;
};

/// The figures are found anew on the roads with just the chosen projects, as for any plan. With
/// `doubt_short_links`, those are set aside to be checked, and so are the projects that only stand
/// in for them.
Programme make_programme(const StudyInputs& study, std::span<const Project> candidates,
                         const PlanOptions& options, bool doubt_short_links, const Team& team);

}  // namespace wend
