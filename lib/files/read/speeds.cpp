#include "read/speeds.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/spelling.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/table.hpp"
#include "io/table_numbers.hpp"
#include "io/table_units.hpp"
#include "read/cover.hpp"
#include "recognise/road_words.hpp"

namespace wend {

namespace {

std::optional<Mode> mode_named(const std::string& name) {
  if (is_one_of(name, "walking walk foot")) return Mode::kWalking;
  if (is_one_of(name, "bicycling bicycle cycling bike")) return Mode::kBicycling;
  if (is_one_of(name, "motorized motorised driving car")) return Mode::kMotorized;
  return {};
}

}  // namespace

std::string class_key(const std::string& text) {
  const auto code = to_number(trim(text));
  return code ? fmt::format("{:.10g}", *code) : lower(trim(text));
}

Speeds SpeedTable::all() const {
  Speeds speeds = by_class;
  for (const auto& [label, key] : labels) speeds.emplace(label, by_class.at(key));
  return speeds;
}

Speeds SpeedTable::for_roads(const std::set<float>& cover_codes, bool has_cover) const {
  SpeedTable own;
  for (const auto& [key, speed] : by_class) {
    const auto code = to_number(key);
    if (!has_cover || !code || *code >= kFirstRoadCode ||
        !(cover_codes.contains(static_cast<float>(*code)) || speed.mode == Mode::kWalking))
      own.by_class.emplace(key, speed);
  }
  for (const auto& [label, key] : labels)
    if (own.by_class.contains(key)) own.labels.emplace(label, key);
  return own.all();
}

std::set<float> SpeedTable::path_codes() const {
  const bool any_driven = std::ranges::any_of(
      by_class, [](const auto& row) { return row.second.mode == Mode::kMotorized; });
  std::set<float> codes;
  const auto add = [&](const std::string& key) {
    if (const auto code = to_number(key)) codes.insert(static_cast<float>(*code));
  };
  for (const auto& [key, speed] : by_class)
    if (any_driven && speed.mode != Mode::kMotorized) add(key);
  for (const auto& [label, key] : labels)
    if (words::in(label, words::kNotAllSeason)) add(key);
  return codes;
}

void SpeedTable::note_idle_rows(const std::string& source, const RoadGraph& roads,
                                const std::set<float>& cover_codes) const {
  // The ground, new roads, other classes and walkers on roads take these.
  std::set<std::string> used{"ground", "road", "unclassified", "footway", "path"};
  for (const float code : cover_codes) used.insert(fmt::format("{:.10g}", code));
  for (const RoadRules& rules : roads.rules) {
    used.insert({class_key(rules.kind), rules.kind.substr(0, rules.kind.find('_'))});
    if (const auto code = to_number(rules.kind))
      used.insert(fmt::format("{:.10g}", *code + kFirstRoadCode));
  }
  for (const auto& [label, key] : labels)
    if (used.contains(label)) used.insert(key);
  const std::vector<std::string> known(used.begin(), used.end());
  std::vector<std::string> idle;
  for (const auto& [key, speed] : by_class)
    if (!used.contains(key))
      idle.push_back(key + (to_number(key) || usual_road_speeds().contains(key)
                                ? ""
                                : did_you_mean(key, known)));
  if (!idle.empty())
    note("{}: these rows match no road or cover here, and are not used: {}", source,
         first_few(idle, 30));
}

SpeedTable read_speed_table(const std::string& source) {
  constexpr double kFastestKmh = 1000;
  const std::vector<std::string> class_names = split(words::kClassColumns, ' ');
  const std::vector<std::string> speed_names = split(words::kSpeedColumns, ' ');
  const Table table = read_table(
      source,
      [&](const Row& row) {
        return find_column(row, class_names) && find_column(row, speed_names);
      },
      "the columns class, speed (in km/h) and mode");
  const std::size_t classes = find_column(table.header, class_names).value_or(0);
  const auto labels = find_column(table.header, {"label"});
  const auto modes = find_column(table.header, {"mode"});
  const std::size_t column = find_column(table.header, speed_names).value_or(0);
  require_unit(table, column, "km/h kmh kph");
  const auto kmh =
      column_numbers(table, column,
                     table.delimiter == ';' && decimal_mark_of(table, column) != '.' ? ','
                     : decimal_mark_of(table, column) == ','                         ? ','
                                                                                     : '.');
  SpeedTable all;
  Speeds& speeds = all.by_class;
  double fastest = 0;
  double slowest = kFastestKmh;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const Row& row = table.rows[i];
    const std::string where = fmt::format("{}: line {}", table.name, table.lines[i]);
    const std::string key =
        class_key(trim(row[classes]).empty() && labels ? row[*labels] : row[classes]);
    const double value = kmh[i].value_or(-1);
    if (key.empty()) throw Error("{}: the class is missing", where);
    if (!(value >= 0 && value <= kFastestKmh))
      throw Error("{}: the speed of class {} must be from 0 to {} km/h, not '{}'", where, key,
                  kFastestKmh, row[column]);
    const auto mode = mode_named(modes ? lower(trim(row[*modes])) : "");
    if (!mode && value > 0)
      throw Error("{}: the mode of class {} must be WALKING, BICYCLING or MOTORIZED, not '{}'",
                  where, key, modes ? row[*modes] : "");
    const Speed speed{value, mode.value_or(Mode::kWalking)};
    if (speeds.emplace(key, speed).first->second != speed)
      throw Error("{}: class {} already has another speed or mode", where, key);
    if (labels && !trim(row[*labels]).empty() && !to_number(trim(row[*labels])))
      all.labels.emplace(class_key(row[*labels]), key);
    fastest = std::max(fastest, value);
    slowest = std::min(slowest, value);
  }
  if (speeds.empty()) throw Error("{} has no rows of speeds", table.name);
  record_input({Source(source).path, "speeds", fmt::format("{} classes", speeds.size()), "km/h",
                slowest, fastest});
  return all;
}

}  // namespace wend
