#include "recognise/density.hpp"

#include "core/error.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

std::optional<double> step_between(std::vector<double> places) {
  constexpr double kRounding = 0.05;
  std::ranges::sort(places);
  std::vector<double> gaps;
  for (std::size_t i = 1; i < places.size(); ++i)
    if (places[i] - places[i - 1] > 1e-6) gaps.push_back(places[i] - places[i - 1]);
  if (gaps.empty()) return {};
  const double least = std::ranges::min(gaps);
  // Among points that are scattered, few gaps are as small as the least.
  std::erase_if(gaps, [&](double gap) { return gap > least * (1 + kRounding); });
  double sum = 0;
  for (const double gap : gaps) sum += gap;
  const auto lines = std::unique(places.begin(), places.end()) - places.begin();
  if (2 * std::ssize(gaps) < lines - 1 || lines == std::ssize(places)) return {};
  return sum / static_cast<double>(gaps.size());
}

}  // namespace

double density_unit_m2(const std::string& path, const std::string& unit, const IsNamed& named) {
  const auto words = words_in(unit);
  if (has_one_of(words, "ha hectare hectares") || (unit.empty() && named("pph"))) return 1e4;
  if (has_one_of(words, "km sqkm kilometre kilometres kilometer kilometers") ||
      (unit.empty() && (named("pd") || (named("gpw") && named("density")))))
    return 1e6;
  if (has_one_of(words, "mi mile miles sqmi")) return 1609.344 * 1609.344;
  if (has_one_of(words, "m sqm metre meter") && unit.find_first_of("/2") != std::string::npos)
    return 1;
  if (has_one_of(words, "density") || (unit.empty() && named(words::kDensity)))
    throw Error(
        "{0} is named as a density but gives no unit; say which, as in '{0}|unit=people/km2', "
        "'|unit=people/ha' or, if it is a count in each cell, '|unit=people'",
        path);
  return 0;
}

std::optional<Point> lattice_step(const Line& points) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Point p : points) {
    xs.push_back(p.x);
    ys.push_back(p.y);
  }
  const auto across = step_between(std::move(xs));
  const auto down = step_between(std::move(ys));
  return across && down ? std::optional(Point{*across, *down}) : std::nullopt;
}

}  // namespace wend
