#include "map/figures.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "cost/prices.hpp"
#include "io/json.hpp"

namespace wend {

namespace {
using Names = std::map<std::string, std::string>;

/// By a tool and its key, or else by the key alone.
const Names& headings() {
  static const Names names{
      {"access", "Travel times"},
      {"against", "Against real roads"},
      {"apls", "Likeness of routes (APLS, 0 to 1)"},
      {"assumed", "Built-in assumption"},
      {"benefit_cost", "Benefit over cost"},
      {"bill", "Bill of quantities"},
      {"by_confidence", "By confidence"},
      {"by_pair", "Each path against its real namesake"},
      {"by_real_class", "By class of real road"},
      {"by_remoteness", "By distance from the major towns"},
      {"by_slope", "By slope"},
      {"by_tolerance", "By tolerance"},
      {"by_zone", "By district"},
      {"candidates", "Candidate projects"},
      {"cell-size", "Cell size (m)"},
      {"chance", "Precision by chance"},
      {"chance_f1", "F1 by chance"},
      {"compared", "Networks compared"},
      {"cost", "Cost in the search (relative)"},
      {"cover", "Land cover"},
      {"curve", "People by travel time"},
      {"dem", "Elevation model"},
      {"detour", "Road distance over straight distance"},
      {"detour_m", "Way round (m)"},
      {"detours", "Roads that must not fail"},
      {"difference", "F1 less the first's"},
      {"difference_high", "That difference, at most"},
      {"difference_low", "That difference, at least"},
      {"distance_m", "Mean distance from the other set (m)"},
      {"divided-width", "Width of a divided road (m)"},
      {"extra_m", "Extra distance (m)"},
      {"f1", "F1 (0 to 1)"},
      {"f1_high", "F1, top of its 90% interval"},
      {"f1_low", "F1, bottom of its 90% interval"},
      {"failed", "Pairs without a route"},
      {"failed_pairs", "The pairs without a route"},
      {"ferry_km", "Ferries, which are not counted (km)"},
      {"flow", "Modelled traffic (relative)"},
      {"from_m", "From chainage (m)"},
      {"gain", "Gain towards the plan's goal"},
      {"given_apls", "APLS of the given roads alone"},
      {"given_roads", "Given roads"},
      {"given_km", "Given roads, which are not scored (km)"},
      {"irr", "Rate of return (%)"},
      {"km", "Length (km)"},
      {"largest-void", "Largest void filled (km²)"},
      {"legal_detour_m", "Way round by one-way rules (m)"},
      {"lesser_km", "Lesser real roads, which are not scored (km)"},
      {"limit", "Time limit (minutes)"},
      {"limit_minutes", "Time limit (minutes)"},
      {"locate", "New facilities"},
      {"locate candidates", "Candidate sites"},
      {"locate gap_percent", "The most that another choice could gain (%)"},
      {"locate lower_bound", "Person-minutes that no choice goes below"},
      {"locate upper_bound", "People within the limit that no choice exceeds"},
      {"locate mean_minutes", "Mean travel time with the new sites (minutes)"},
      {"locate people_unreached", "People who can reach no facility with the new sites"},
      {"locate people_within", "People within the time limit with the new sites"},
      {"locate person_minutes", "Person-minutes of travel with the new sites"},
      {"locate served", "Whom each site serves"},
      {"major_classes", "Real classes that count as major"},
      {"major_f1", "F1 of the major roads"},
      {"marks", "Start and kilometres"},
      {"max-grade", "Grade limit (%)"},
      {"max_angle", "Largest angle between matching roads (degrees)"},
      {"max_grade", "Steepest grade (%)"},
      {"mean_minutes", "Mean travel time today (minutes)"},
      {"min-span", "Shortest span (m)"},
      {"min_k", "Least K (m for 1%)"},
      {"missed", "The longest missed roads"},
      {"mode", "Travel"},
      {"moved_m", "Moved to open ground (m)"},
      {"near_road", "Within 2 km of an all-season road"},
      {"nearest", "Catchments"},
      {"network", "Generated network"},
      {"new_road_kmh", "Speed on a new road (km/h)"},
      {"of_which_by_the_unreached", "Person-minutes saved by people who had no way before"},
      {"on", "Where"},
      {"on_lesser", "On a lesser road"},
      {"osm_id", "OpenStreetMap way"},
      {"outcome", "Lies on"},
      {"people_added", "People beyond the time limit without it"},
      {"people_brought_near_road", "People brought within 2 km of a road"},
      {"people_brought_within", "People brought within the time limit"},
      {"people_unreached", "People who can reach no facility"},
      {"people_within", "People within the time limit today"},
      {"person_minutes_added", "Person-minutes lost without it"},
      {"person_minutes_lost", "Person-minutes lost"},
      {"person_minutes_per_km", "Person-minutes saved by each km"},
      {"person_minutes_saved", "Person-minutes saved"},
      {"plan", "The plan"},
      {"predicted", "Generated roads"},
      {"prices", "Unit prices"},
      {"real_km", "Real roads (km)"},
      {"recall_same_way", "Found by a road that runs the same way"},
      {"ref", "Route number"},
      {"reference", "Real roads"},
      {"reference_detour", "Road distance over straight distance, on the real roads"},
      {"reference_km", "Length of the real roads (km)"},
      {"score", "Agreement with the real roads"},
      {"sea-level", "Sea level (m)"},
      {"shared_with_first", "Shared with route 1"},
      {"share_within", "Share within the time limit"},
      {"times_chosen", "Times chosen with other speeds and prices"},
      {"to_m", "To chainage (m)"},
      {"to_check", "Short links to check on the ground"},
      {"structures", "Bridges and tunnels"},
      {"tolerance", "Tolerance (m)"},
      {"unreached", "Can reach no facility"},
      {"vehicle_share", "People with a vehicle (%)"},
      {"wading-depth", "Deepest water waded (m)"},
      {"within", "People within each time"},
      {"without_detour", "Sections with no way round"},
      {"without_detour_km", "Their length (km)"},
      {"worst", "The failures that matter most"}};
  return names;
}

/// A code of Wend's own in words, or else the text as it is.
std::string words_for(const std::string& key, const std::string& text) {
  static const Names codes{{"goal minutes", "the shortest trips"},
                           {"goal within", "the most people within the time limit"},
                           {"goal near-road", "the most people within 2 km of a road"},
                           {"kind road", "New road"},
                           {"kind upgrade", "Upgrade"},
                           {"kind bridge", "New bridge"},
                           {"kind facility", "New facility"},
                           {"outcome match", "a scored road"},
                           {"outcome lesser", "a lesser road"},
                           {"outcome none", "no road of the reference"},
                           {"name ", "(unnamed)"}};
  for (const ItemName& item : kItems)
    if (key == "item" && text == item.key)
      return fmt::format("{} ({})", item.title,
                         item.unit == std::string("m3")   ? "m³"
                         : item.unit == std::string("m2") ? "m²"
                                                          : item.unit);
  const auto code = codes.find(key + " " + text);
  return code == codes.end() ? text : code->second;
}
}  // namespace

std::string currency_of(const Json& summary) {
  if (!summary.is_object()) return {};
  if (const auto routes = summary.find("routes");
      routes != summary.end() && routes->is_array() && !routes->empty())
    return currency_of(routes->front());
  const auto rows = summary.contains("bill") ? summary.find("bill") : summary.find("prices");
  const auto is_assumed = [](const auto& row) {
    return row.is_object() && row.value("assumed", false);
  };
  return rows != summary.end() && !rows->empty() && std::ranges::all_of(*rows, is_assumed) ? "US$"
                                                                                           : "";
}

bool is_own_field(const std::string& name) {
  return headings().contains(name) || name.starts_with("people") || name.starts_with("within_") ||
         name.starts_with("person_minutes") || name.ends_with("_m") || name.ends_with("_m3") ||
         is_one_of(name,
                   "name kind step rank class structure work preset status price population "
                   "minutes confidence benefit buildings road_class label capacity load "
                   "compactness habitability type village cells degree connected matched number "
                   "route precision recall largest_town");
}

std::string heading_of(const std::string& key, const Run& run) {
  const std::string& currency = run.currency;
  if (const auto own = headings().find(run.tool + " " + key); own != headings().end())
    return own->second;
  if (is_one_of(key, "price npv budget amount unit_price"))
    return fmt::format("{} ({})", key == "npv" ? "Net present value" : heading_of(key + " "),
                       currency.empty() ? "in the study's currency" : currency);
  if (headings().contains(key)) return headings().at(key);
  static const Names units{{"m", "m"},   {"km", "km"},    {"m2", "m²"},          {"m3", "m³"},
                           {"ha", "ha"}, {"kmh", "km/h"}, {"minutes", "minutes"}};
  std::vector<std::string> parts = split(key, key.find('_') == std::string::npos ? '-' : '_');
  if (parts.size() > 1 && units.contains(parts.back()))
    parts.back() = "(" + units.at(parts.back()) + ")";
  if (parts.size() == 2 && parts[0] == "within" && to_number(parts[1]))
    parts.emplace_back("minutes");
  std::string text = trim(join(parts, " "));
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z')
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

std::string isolated(const std::string& text) {
  // In UTF-8, the letters of Hebrew, Arabic, Syriac, Thaana and N'Ko start with these bytes.
  const bool right_to_left =
      std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0xD6 && byte <= 0xDF; });
  // NOLINTNEXTLINE(misc-misleading-bidirectional): the second mark closes the first
  return right_to_left ? "\xE2\x81\xA8" + text + "\xE2\x81\xA9" : text;
}

std::string percent(double fraction) {
  if (fraction > 0.9995 && fraction < 1 - 1e-6) return "over 99.9%";
  return in_words(100 * fraction, fraction > 0.99 ? 3 : 2) + "%";
}

std::string figure_of(const std::string& key, const Json& value) {
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_null() && key == "extra_m") return "no way round";
  if (value.is_string()) return words_for(key, value.get<std::string>());
  if (value.is_number()) {
    const auto number = value.get<double>();
    if (is_one_of(key,
                  "precision recall recall_same_way chance on_lesser share share_within near_road "
                  "shared_with_first"))
      return percent(number);
    if (is_one_of(key, "f1 chance_f1 f1_low f1_high major_f1"))
      return fmt::format("{:.2f}", number);
    if (is_one_of(key, "from_m to_m chainage_m length_m population")) return in_digits(number);
    const bool people = key.starts_with("people") || key.starts_with("within_") ||
                        is_one_of(key, "population unreached");
    // Whole digits, so that a column reads at a glance.
    if (std::abs(number) >= 999'500 && std::abs(number) < 1e15) {
      const double unit = std::pow(10, std::floor(std::log10(std::abs(number))) - 2);
      return in_digits(value.is_number_float() ? unit * std::round(number / unit) : number);
    }
    return in_words(people ? std::round(number) : number, value.is_number_float() ? 3 : 9);
  }
  std::vector<std::string> parts;
  for (const auto& item : value.items())
    if (!value.is_null())
      parts.push_back((value.is_object() ? lower(heading_of(item.key())) + " " : "") +
                      figure_of(key, item.value()));
  return parts.empty() ? "–" : join(parts, ", ");
}

}  // namespace wend
