#pragma once

#include "plan/project.hpp"

namespace wend {

/// How time is turned into money. The price is paid in year 0, and the benefit and the upkeep fall
/// at the end of each year.
struct Appraisal {
  double trips;  ///< Of each person, a year.
  double minute_value;
  int years;
  double discount_rate;  ///< A share, a year.
  double upkeep_km;

  struct Worth {
    double npv;
    double irr_percent;  ///< NaN if no rate makes it pay, or every rate does.
    double benefit_cost;
  };
  Worth of(const Project& project, double person_minutes) const;

  /// The person-minutes at which a project just pays.
  double break_even(const Project& project) const;
};

}  // namespace wend
