#include "map/answers.hpp"

#include <fmt/format.h>

#include <map>

#include "core/text.hpp"
#include "core/wording.hpp"

namespace wend {
namespace {
using Json = nlohmann::ordered_json;

/// Throws if it is missing.
double number(const Json& object, const char* key) { return object.at(key).get<double>(); }
std::string words(const Json& object, const char* key) { return in_words(number(object, key)); }

std::string benefit(const Json& summary) {
  return fmt::format(
      "brings {} more people within {} minutes of a facility, and saves {} hours on one trip by "
      "everyone",
      in_words(std::round(number(summary, "people_brought_within"))),
      words(summary, "limit_minutes"), in_words(number(summary, "person_minutes_saved") / 60));
}

const char* assumed(const Json& rows) {
  return std::ranges::any_of(rows, [](const Json& row) { return row.value("assumed", false); })
             ? " Some or all of the unit prices are assumptions; they are listed below."
             : "";
}

std::string access_answer(const Json& summary) {
  const Json& row = *std::ranges::min_element(summary.at("within"), {}, [](const Json& own) {
    return std::abs(number(own, "minutes") - 60);
  });
  return fmt::format(
      "Of {} people, {} ({:.0f}%) are within {} minutes of a facility.{}", words(summary, "people"),
      words(row, "people"), 100 * number(row, "people") / std::max(1e-9, number(summary, "people")),
      words(row, "minutes"),
      summary.contains("person_minutes_saved") ? " The plan " + benefit(summary) + "." : "");
}

std::string plan_answer(const Json& summary) {
  const Json& projects = summary.at("projects");
  if (projects.empty())
    return fmt::format("A budget of {} buys no project that helps.", words(summary, "budget"));
  return fmt::format(
      "Build {}, {} km in all, for {} of a budget of {}. That {}. Start with {}, which costs {}.{}",
      counted(projects.size(), "project"), words(summary, "km"), words(summary, "price"),
      words(summary, "budget"), benefit(summary), projects[0].at("name").get<std::string>(),
      words(projects[0], "price"), assumed(summary.value("prices", Json::array())));
}

std::string route_answer(const Json& summary) {
  const Json& amounts = summary.at("quantities");
  return fmt::format(
      "The road is {} km long and at most {}% steep, with {} m of bridge and {} m of tunnel. It "
      "costs {}.{}",
      words(amounts, "road_km"), words(summary, "max_grade"), words(amounts, "bridge_m"),
      words(amounts, "tunnel_m"), words(summary, "price"), assumed(summary.at("bill")));
}

std::string score_answer(const Json& summary) {
  const Json& row = summary.at("scores").at(0);
  return fmt::format(
      "{:.0f}% of the generated roads' length lies within {} m of a real road, where chance would "
      "give {:.0f}%. They cover {:.0f}% of the real roads.",
      100 * number(row, "precision"), words(row, "tolerance"), 100 * number(row, "chance"),
      100 * number(row, "recall"));
}
}  // namespace

std::string answer_of(const std::string& tool, const Json& summary) {
  try {
    if (tool == "access" && !summary.at("within").empty()) return access_answer(summary);
    if (tool == "plan") return plan_answer(summary);
    if (tool == "route") return route_answer(summary);
    if (tool == "score") return score_answer(summary);
    if (tool == "detours")
      return fmt::format(
          "Of {} sections of road, {} have no way round if they fail. Those are {} km long.",
          figure_of(summary.at("sections")), figure_of(summary.at("without_detour")),
          words(summary, "without_detour_km"));
  } catch (const Json::exception&) {
    return {};  // The run did not ask that question, or an earlier release wrote the file.
  }
  return {};
}

std::string heading_of(const std::string& key) {
  static const std::map<std::string, std::string> special{
      {"km", "Length (km)"},
      {"f1", "F1"},
      {"apls", "APLS"},
      {"crs", "Coordinate system"},
      {"dem", "Elevation model"},
      {"within", "People within each time"},
      {"curve", "People by travel time"},
      {"person_minutes_saved", "Person-minutes saved"},
      {"person_minutes_lost", "Person-minutes lost"},
      {"people_brought_within", "People brought within the limit"},
      {"people_within", "People within the limit"},
      {"people_brought_near_road", "People brought within 2 km of a road"},
      {"max_grade", "Steepest grade (%)"},
      {"tolerance", "Tolerance (m)"},
      {"cell_size", "Cell size (m)"},
      {"min_k", "Least K (m for 1%)"}};
  if (special.contains(key)) return special.at(key);
  static const std::map<std::string, std::string> units{
      {"m", "m"},   {"km", "km"},    {"m2", "m²"},          {"m3", "m³"},
      {"ha", "ha"}, {"kmh", "km/h"}, {"minutes", "minutes"}};
  std::vector<std::string> parts = split(key, key.find('_') == std::string::npos ? '-' : '_');
  if (parts.size() > 1 && units.contains(parts.back()))
    parts.back() = "(" + units.at(parts.back()) + ")";
  std::string text = join(parts, " ");
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z')
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

std::string figure_of(const Json& value) {
  if (value.is_number()) return in_words(value.get<double>(), value.is_number_float() ? 3 : 9);
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_string()) return value.get<std::string>();
  std::vector<std::string> parts;
  for (const auto& item : value.items())
    if (!value.is_null())
      parts.push_back((value.is_object() ? heading_of(item.key()) + ": " : "") +
                      figure_of(item.value()));
  return parts.empty() ? "none" : join(parts, value.is_object() ? "; " : ", ");
}

}  // namespace wend
