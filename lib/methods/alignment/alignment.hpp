#pragma once

#include "alignment/clothoid.hpp"
#include "alignment/limits.hpp"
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

/// Fits the heights of stations at any spacing, within the limits' grade and with their lifts at
/// the ends. The grade changes over about `easing_m`.
std::vector<double> fit_heights(const std::vector<Station>& stations, std::vector<double> wanted,
                                const RoadLimits& limits, double easing_m);

/// Curves through some corners that keep to open ground, and to the limits' radius if they can.
Curve curve_through(const Terrain& terrain, const Line& corners, const RoadLimits& limits,
                    double spacing_m);

/// The stations that show a road's curves, and the ground under it.
double station_spacing_m(const Terrain& terrain, const RoadLimits& limits);

/// A place where a line crosses itself, or comes back within `gap_m` of itself.
std::optional<Point> meets_itself(const std::vector<Station>& stations, double gap_m);

/// For a search: the curves and heights of a road along these corners, if it can keep the limits.
std::optional<Alignment> plain_alignment(const Terrain& terrain, const Line& corners,
                                         const RoadLimits& limits);

}  // namespace wend
