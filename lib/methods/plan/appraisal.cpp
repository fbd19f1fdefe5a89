#include "plan/appraisal.hpp"

namespace wend {

namespace {
/// Today's value of 1 at the end of each year.
double annuity(double rate, int years) {
  return std::abs(rate) < 1e-12 ? years : -std::expm1(-years * std::log1p(rate)) / rate;
}

double internal_rate(double price, double yearly, int years) {
  if (!(yearly > 0 && price > 0)) return std::nan("");
  double low = -1;
  double high = yearly / price;
  for (int i = 0; i < 100; ++i) {
    const double middle = (low + high) / 2;
    (yearly * annuity(middle, years) > price ? low : high) = middle;
  }
  return low;
}
}  // namespace

double Appraisal::break_even(const Project& project) const {
  return (project.price / annuity(discount_rate, years) +
          upkeep_km * length(project.lines) / 1000) /
         (trips * minute_value);
}

Appraisal::Worth Appraisal::of(const Project& project, double person_minutes) const {
  const double benefit = person_minutes * trips * minute_value;
  const double upkeep = upkeep_km * length(project.lines) / 1000;
  const double factor = annuity(discount_rate, years);
  return {factor * (benefit - upkeep) - project.price,
          100 * internal_rate(project.price, benefit - upkeep, years),
          factor * benefit / (project.price + factor * upkeep)};
}

}  // namespace wend
