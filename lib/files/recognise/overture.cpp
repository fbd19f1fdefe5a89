#include "recognise/overture.hpp"

#include <regex>

#include "geometry/measure.hpp"
#include "io/json.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

using TagMap = std::map<std::string, std::string>;

constexpr words::List kRuleFields =
    "road_flags road_surface speed_limits access_restrictions level_rules";

/// A member of an object, and null if there is none.
const Json& member(const Json& object, const char* key) {
  static const Json kNull;
  const auto found = object.find(key);
  return found == object.end() ? kNull : *found;
}

std::string text_of(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.is_number() ? json_text(value) : "";
}

/// The values of a list, with spaces between.
std::string words_of(const Json& list) {
  std::string all;
  for (const Json& value : list) all += text_of(value) + " ";
  return all;
}

std::pair<double, double> extent_of(const Json& rule) {
  const Json& between = member(rule, "between");
  if (!between.is_array() || between.size() != 2 || !between[0].is_number() ||
      !between[1].is_number())
    return {0, 1};
  return std::minmax({std::clamp(between[0].get<double>(), 0.0, 1.0),
                      std::clamp(between[1].get<double>(), 0.0, 1.0)});
}

bool is_conditional(const Json& rule) {
  const Json& when = member(rule, "when");
  return !member(when, "during").empty() || !member(when, "vehicle").empty();
}

/// Whether a rule binds one who travels by any of these modes, in this direction.
bool binds(const Json& rule, words::List modes, const std::string& heading) {
  const Json& when = member(rule, "when");
  const std::string own = text_of(member(when, "heading"));
  return !is_conditional(rule) && (own.empty() || own == heading) &&
         (member(when, "mode").empty() ||
          has_one_of(split(words_of(member(when, "mode")), ' '), modes));
}

void add_access(const Json& rule, TagMap& tags) {
  const Json& when = member(rule, "when");
  const bool denied = text_of(member(rule, "access_type")) == "denied";
  const bool for_some = !member(when, "recognized").empty() || !member(when, "using").empty();
  // What is allowed to some is denied to the public, but a trip to a place is a reason to go there.
  const bool visitors = words::in(words_of(member(when, "using")), "destination customer");
  if (denied && for_some) return;
  const bool has_heading = !member(when, "heading").empty();
  const auto apply = [&](const std::string& key) {
    // A rule for a few who are not the public changes nothing that another rule has settled, and a
    // rule on who may pass does not lift one on the direction.
    if (for_some && !visitors)
      tags.try_emplace(key, "no");
    else if (has_heading || !tags.contains(key + ":by_heading"))
      tags[key] = denied ? "no" : "yes";
    if (has_heading && denied) tags[key + ":by_heading"] = "no";
  };
  for (const char* heading : {"forward", "backward"}) {
    if (binds(rule, "vehicle motor_vehicle car", heading))
      apply(fmt::format("motorcar:{}", heading));
    // One that names bicycles does lift it, as for a contraflow lane.
    if (!denied && words::in(words_of(member(when, "mode")), "bicycle"))
      tags.erase(fmt::format("bicycle:{}:by_heading", heading));
    if (binds(rule, "vehicle bicycle", heading)) apply(fmt::format("bicycle:{}", heading));
  }
  if (binds(rule, "foot", "") && (denied || !member(when, "mode").empty())) apply("foot");
}

/// A later rule overrides an earlier one.
void add_rule(const std::string& field, const Json& rule, TagMap& tags) {
  if (field == "access_restrictions") add_access(rule, tags);
  if (field == "road_surface") tags["surface"] = text_of(member(rule, "value"));
  if (field == "level_rules") tags["layer"] = text_of(member(rule, "value"));
  if (field == "road_flags") {
    const std::string flags = words_of(member(rule, "values"));
    for (const char* key : {"bridge", "tunnel", "construction", "abandoned"})
      if (words::in(flags, key)) tags[key] = "yes";
  }
  const Json& limit = member(rule, "max_speed");
  for (const char* heading : {"forward", "backward"})
    if (limit.is_object() && binds(rule, "vehicle motor_vehicle car", heading))
      tags[fmt::format("maxspeed:{}", heading)] =
          text_of(member(limit, "value")) + " " + text_of(member(limit, "unit"));
}

class Segment {
 public:
  Segment(const Layer& layer, const Feature& feature, OvertureRoads& read)
      : layer_(layer), feature_(feature), read_(read) {
    for (const std::string& field : split(kRuleFields, ' '))
      for (const Json& rule : list_in(field)) {
        rules_.emplace_back(field, rule);
        read.conditional_rules += is_conditional(rule) ? 1 : 0;
      }
    for (const Json& connector : list_in("connectors"))
      if (const Json& at = member(connector, "at"); at.is_number())
        cuts_[std::clamp(at.get<double>(), 0.0, 1.0)] = text_of(member(connector, "connector_id"));
    connected_ = !cuts_.empty();
    for (const auto& [field, rule] : rules_)
      for (const double t : {extent_of(rule).first, extent_of(rule).second}) cut_at(t);
    for (const double end : {0.0, 1.0}) cut_at(end);
    read.prohibited_turns += list_in("prohibited_transitions").size();
  }

  void add_stretches() const {
    const std::string name = text_of(member(parsed("names"), "primary"));
    for (const Line& line : feature_.lines)
      for (auto from = cuts_.begin(), to = std::next(from); to != cuts_.end(); from = to++) {
        Feature stretch{feature_.values};
        for (const std::string& field : split(kRuleFields, ' '))
          if (const auto at = layer_.find({field}); at && parsed(field).is_array())
            stretch.values[*at] = {};
        stretch.values.insert(
            stretch.values.end(),
            {tags_at((from->first + to->first) / 2), name.empty() ? text("names.primary") : name,
             connected_ ? from->second : "", connected_ ? to->second : ""});
        stretch.lines = {stretch_of(line, from->first * length(line), to->first * length(line))};
        read_.layer.features.push_back(std::move(stretch));
      }
  }

 private:
  std::string text(const std::string& field) const {
    const auto at = layer_.find({field});
    return at ? to_text(feature_.values[*at]) : "";
  }

  /// GeoPandas writes a list as Python prints it.
  Json parsed(const std::string& field) const {
    constexpr std::size_t kLongest = 20'000;
    std::string own = text(field);
    if (own.empty() || std::ranges::count_if(own, [](char c) { return c == '[' || c == '{'; }) >
                           static_cast<std::ptrdiff_t>(kLongest))
      return {};
    if (Json value = parse_json(own); !value.is_discarded() || own.size() > kLongest) return value;
    static const std::regex kNumpy(R"(array\(|,\s{0,40}dtype=\w{1,9}\)|\))");
    static const std::regex kNothing(R"(\b(None|nan)\b)");
    static const std::regex kNoComma(R"(\}\s{1,40}\{)");
    static const std::regex kBarePoint(R"((\d)\.(?!\d))");
    std::ranges::replace(own, '\'', '"');
    own = std::regex_replace(own, kBarePoint, "$1");
    own = std::regex_replace(std::regex_replace(own, kNumpy, ""), kNothing, "null");
    return parse_json(std::regex_replace(own, kNoComma, "},{"));
  }

  Json list_in(const std::string& field) {
    Json list = parsed(field);
    read_.unread_values += list.is_array() || list.is_null() ? 0 : 1;
    return list.is_array() ? list : Json::array();
  }

  /// A place that is no connector gets a name that no other segment has.
  void cut_at(double t) {
    const double touch = 0.2 / std::max(1.0, length(feature_.lines));
    if (const auto near = cuts_.lower_bound(t - touch);
        near == cuts_.end() || near->first > t + touch)
      cuts_[t] = fmt::format("{} {}", read_.layer.features.size(), t);
  }

  std::string tags_at(double t) const {
    TagMap tags;
    if (text("subtype") == "water") tags["route"] = "ferry";
    for (const auto& [field, rule] : rules_)
      if (const auto [from, to] = extent_of(rule); t >= from && t <= to)
        add_rule(field, rule, tags);
    std::string pairs;
    for (const auto& [key, value] : tags) pairs += fmt::format(R"("{}"=>"{}",)", key, value);
    return pairs;
  }

  const Layer& layer_;
  const Feature& feature_;
  OvertureRoads& read_;
  std::vector<std::pair<std::string, Json>> rules_;
  std::map<double, std::string> cuts_;  ///< By the share of the length.
  bool connected_ = false;
};

}  // namespace

bool is_overture(const Layer& layer) {
  return layer.find(split(kRuleFields, ' ')) || layer.find({"connectors"}) ||
         (layer.find({"subtype"}) && layer.find({"theme", "sources"}));
}

OvertureRoads from_overture(const Layer& segments) {
  OvertureRoads read{{segments.name, Shape::kLine, segments.fields}};
  read.layer.fields.insert(read.layer.fields.end(),
                           {{"other_tags"}, {"name"}, {"start_node"}, {"end_node"}});
  for (const Feature& feature : segments.features) Segment(segments, feature, read).add_stretches();
  return read;
}

}  // namespace wend
