#pragma once

#include "alignment/clothoid.hpp"
#include "alignment/standard.hpp"
#include "graph/network.hpp"

namespace wend {

/// A finished road: its centre line, and at each station the heights and what carries it.
struct Alignment {
  std::vector<Station> stations;
  std::vector<double> ground;
  std::vector<double> heights;
  std::vector<Structure> structures;  ///< Of the stretch from each station to the next.

  double grade_percent(std::size_t stretch) const {
    return 100 * (heights[stretch + 1] - heights[stretch]) /
           distance(stations[stretch].at, stations[stretch + 1].at);
  }
  double steepest_percent() const;

  struct Extremes {
    double climb_m = 0;  ///< In all.
    double cut_m = 0;    ///< The deepest, outside bridges and tunnels.
    double fill_m = 0;
  };
  Extremes extremes() const;

  /// In order, cut where the structure changes.
  std::vector<Road> pieces() const;
};

/// Heights near the wanted ones, with the same ends, that change by at most `max_rise` a station
/// and whose grade changes gradually over about `easing` stations. Steeper only if the ends demand
/// it.
std::vector<double> fit_heights(const std::vector<double>& wanted, double max_rise, int easing);

/// Gives a centre line its vertical profile, and finds its bridges and tunnels from its height
/// above the ground. `planned` is the structure of the step that ends at each corner.
Alignment raise_profile(const Terrain& terrain, const RoadStandard& standard, const Line& corners,
                        const std::vector<Structure>& planned, std::vector<Station> stations,
                        double max_grade_percent);

/// The same, with its two ends this far above the ground.
Alignment raise_profile(const Terrain& terrain, const RoadStandard& standard, const Line& corners,
                        const std::vector<Structure>& planned, std::vector<Station> stations,
                        double max_grade_percent, std::array<double, 2> lifts_m);

}  // namespace wend
