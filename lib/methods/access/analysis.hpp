#pragma once

#include "access/capacity.hpp"
#include "access/comparison.hpp"

namespace wend {

/// What is to be counted.
struct Questions {
  std::vector<double> minutes;  ///< Rising.
  double limit = 0;             ///< One of them, by which zones and proposals are judged.
  bool counts_people = false;
  std::vector<Zone> zones{};
  Grid<std::uint8_t> marks{};  ///< See `coverage`.
  bool capacities = false;
  std::vector<PartyMinutes> open{};  ///< If something is closed, the times without that.
};

/// Who reaches a facility in what time, today and with all the proposals built.
struct Access {
  Search today;
  std::optional<Search> after{};
  Grid<float> nearest{};         ///< The facility's number.
  std::vector<double> served{};  ///< The people nearest to each facility, by its number from 1.
  Coverage all{};
  Coverage all_after{};
  std::vector<Coverage> zones{};
  double people_outside_zones = 0;
  std::vector<Gain> gains{};  ///< Of each proposal alone.
  Change plan{};              ///< Of all together.
  /// The share of the people against minutes, up to twice the last limit.
  Line curve{};
  Line curve_after{};

  // These have everyone first, and then each zone.
  std::vector<Change> plan_by_zone{};
  std::vector<Change> closure{};
  std::vector<double> people_served{};
  std::vector<double> people_turned_away{};
  std::optional<Allocation> allocation{};
};

/// The map can be read afterwards, but not searched again. A team shares the main search, and only
/// its first process gets an answer.
Access analyse_access(TravelMap& map, const Questions& questions, bool with_plan,
                      const Team& team = {});

}  // namespace wend
