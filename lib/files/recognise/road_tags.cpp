#include "recognise/road_tags.hpp"

#include <regex>

#include "recognise/road_words.hpp"

namespace wend {
namespace {

std::optional<double> cap_for(const std::string& word, std::span<const words::SpeedCap> caps) {
  for (const auto& [list, kmh] : caps)
    if (is_one_of(word, list)) return kmh;
  return {};
}

/// Such as "50", "30 mph", "DE:urban" or "DE:zone30".
std::optional<double> kmh_in(const std::string& text) {
  const std::string own = text.substr(text.rfind(':') + 1);
  if (const auto named = cap_for(own, words::kNamedLimits)) return named;
  const std::size_t first = own.starts_with("zone") ? 4 : 0;
  const std::size_t end = std::min(own.find_first_not_of("0123456789.", first), own.size());
  const auto number = to_number(own.substr(first, end - first));
  const std::string unit = trim(own.substr(end));
  if (!number || !(unit.empty() || is_one_of(unit, "km/h kmh kph mph knots"))) return {};
  // Exports write zero for a limit that is not known.
  return *number == 0 ? kInfinity
                      : *number * (unit == "mph"     ? 1.609344
                                   : unit == "knots" ? 1.852
                                                     : 1);
}

std::string surface_of(const Tags& tags) {
  const std::string surface = tags.list("surface")[0];
  return surface.substr(0, surface.find(':'));
}

bool is_seasonal(const Tags& tags) {
  return std::ranges::any_of(split(words::kSeasonalKeys, ' '),
                             [&](const std::string& key) { return tags.set(key); }) ||
         std::ranges::any_of(split(words::kCarKeys, ' '), [&](const std::string& key) {
           const std::string rule = tags[key + ":conditional"];
           return rule.starts_with("no") && words::in(rule, words::kSeasons);
         });
}

}  // namespace

bool is_unbuilt(const Tags& tags) {
  const auto is_stage = [](std::string value) {
    std::ranges::replace(value, ' ', '_');
    return is_one_of(value, words::kUnbuilt) || value.ends_with("_construction");
  };
  for (const char* key : {"highway", "fclass", "class", "bridge", "tunnel", "status"})
    if (is_stage(tags[key])) return true;
  return tags.any(words::kUnbuiltKeys, "yes") ||
         words::in(tags["road_flags"], "construction abandoned");
}

namespace {
/// By limits in metres. One in feet or in words is passed over.
bool is_too_small_for_a_car(const Tags& tags) {
  const auto metres = [&](const char* key) {
    const std::string text = tags[key];
    return to_number(trim(text.ends_with('m') ? text.substr(0, text.size() - 1) : text))
        .value_or(kInfinity);
  };
  constexpr double kCarM = 1.8;
  return std::min(metres("maxwidth"), metres("maxheight")) < kCarM;
}
}  // namespace

/// What the most specific key says. Of several values, one that is open is enough.
std::optional<bool> RoadTags::permits(const Tags& tags, std::string_view keys,
                                      const std::string& way) {
  const std::vector<std::string> all = split(keys, ' ');
  for (const std::string& plain : all)
    for (const std::string& key : {plain + way, plain}) {
      std::optional<bool> verdict;
      for (const std::string& value : tags.list(key)) {
        if (is_one_of(value, words::kOpen) || is_one_of(value, keys))
          verdict = true;
        else if (is_one_of(value, words::kClosed) || is_one_of(value, words::kOtherUsers))
          verdict = verdict.value_or(false);
        else if (!value.empty() && !is_one_of(value, "nan none null"))
          unknown_.insert(fmt::format("{}={}", key, value));
      }
      if (verdict) return verdict;
    }
  return {};
}

std::pair<bool, bool> RoadTags::directions(const Tags& tags, std::string_view keys, bool motorway) {
  for (const std::string& vehicle : split(keys, ' ')) {
    const std::string key = vehicle == "access" ? "oneway" : "oneway:" + vehicle;
    const std::string value = tags.list(key)[0];
    // Its direction changes by the hour, so no trip can count on it.
    if (value == "reversible") return {false, false};
    // Geofabrik writes F for forward and T for the other way, beside B for both.
    if (is_one_of(value, words::kAgainst) || (value == "t" && !tags["fclass"].empty()))
      return {false, true};
    if (is_one_of(value, words::kBothWays) || (value == "f" && tags["fclass"].empty()))
      return {true, true};
    if (is_one_of(value, words::kAlong)) return {true, false};
    if (!value.empty()) unknown_.insert(fmt::format("{}={}", key, value));
  }
  return {true, !(implied_ && (motorway || tags.any("junction", words::kOneWayJunctions)))};
}

double RoadTags::limit_kmh(const Tags& tags, const std::string& way) {
  const std::string key = tags["maxspeed" + way].empty() ? "maxspeed" : "maxspeed" + way;
  double least = kInfinity;
  for (const std::string& value : tags.list(key)) {
    if (const auto kmh = kmh_in(value))
      least = std::min(least, *kmh);
    else if (!value.empty())
      unknown_.insert(fmt::format("{}={}", key, value));
  }
  return least;
}

double RoadTags::surface_kmh(const Tags& tags) {
  const std::string surface = surface_of(tags);
  if (const auto kmh = cap_for(surface, words::kSurfaces)) return *kmh;
  for (const auto& [list, kmh] : words::kSurfaces)
    if (words::in(tags["road_surface"], list)) return kmh;
  if (!surface.empty() && !is_one_of(surface, words::kNo)) unknown_.insert("surface=" + surface);
  return kInfinity;
}

double RoadTags::state_kmh(const Tags& tags) {
  const auto cap = [&](const std::string& key, std::span<const words::SpeedCap> caps) {
    const std::string value = tags.list(key)[0];
    const auto kmh = cap_for(value, caps);
    if (!kmh && !value.empty() && !is_one_of(value, words::kNo)) unknown_.insert(key + "=" + value);
    return kmh.value_or(kInfinity);
  };
  return std::min(cap("smoothness", words::kSmoothnesses), cap("tracktype", words::kTrackTypes));
}

RoadRules RoadTags::rules_of(const Tags& tags, const std::string& kind, Speed speed, Speed walk) {
  RoadRules rules{
      .kind = kind,
      .structure = tags.is_bridge() || words::in(tags["road_flags"], "bridge") ? Structure::kBridge
                   : tags.is_tunnel() || words::in(tags["road_flags"], "tunnel")
                       ? Structure::kTunnel
                       : Structure::kSurface,
      .layer =
          static_cast<int>(std::clamp(to_number(tags.list("layer")[0]).value_or(0), -9.0, 9.0)),
      .ferry = is_one_of(kind, words::kFerries),
      .motorway = is_one_of(kind, words::kMotorways)};
  if (!(speed.kmh > 0)) {
    rules.hindrance = "speed of zero";
    return rules;
  }
  const bool heeded = !is_unbuilt(tags);
  const auto may = [&](std::string_view keys, const std::string& way, bool otherwise) {
    return heeded ? permits(tags, keys, way).value_or(otherwise) : otherwise;
  };
  const bool walked = may("foot", "", !rules.motorway);
  const bool is_path = speed.mode == Mode::kWalking;
  rules.walking_kmh = is_path ? (may("foot", "", true) ? speed.kmh : 0) : walked ? walk.kmh : 0;
  const std::string_view keys =
      speed.mode == Mode::kBicycling ? words::kBicycleKeys : words::kCarKeys;
  const bool impassable = tags.any("smoothness status", words::kImpassable) ||
                          tags.set("impassable") ||
                          (speed.mode == Mode::kMotorized && is_too_small_for_a_car(tags));
  const auto [along, against] = directions(tags, keys, kind == "motorway");
  const auto going = [&](bool allowed, const std::string& way) -> Speed {
    // A ferry carries those who board on foot as fast as any.
    const bool boards = rules.ferry && may("foot access", "", true) && walk.kmh > 0;
    if (is_path || !allowed || !(boards || (may(keys, way, true) && !impassable))) return {};
    return {std::min({speed.kmh, limit_kmh(tags, way), surface_kmh(tags), state_kmh(tags)}),
            speed.mode};
  };
  rules.forward = going(along, ":forward");
  rules.backward = going(against, ":backward");
  constexpr double kLowLimitKmh = 35;
  rules.street = is_one_of(kind, words::kStreets) || limit_kmh(tags, "") < kLowLimitKmh;
  if (rules.ferry && !is_path) rules.walking_kmh = 0;
  if (!rules.driven()) rules.hindrance = is_path ? "path" : impassable ? "impassable" : "no access";
  // Whether a road serves all year does not depend on how the table has people travel on it.
  const auto usual = road_speed(usual_road_speeds(), kind);
  rules.all_season =
      (usual ? usual->mode == Mode::kMotorized
             : !is_path || (tags["highway"].empty() && !to_number(kind))) &&
      !rules.ferry && !impassable &&
      (may(words::kCarKeys, ":forward", true) || may(words::kCarKeys, ":backward", true)) &&
      kind != "s1500" && !words::in(kind, words::kNotAllSeason) && !is_seasonal(tags) &&
      !tags.any("smoothness", "horrible very_horrible") &&
      !is_one_of(surface_of(tags), words::kFairWeather);
  rules.surface_known = tags.set("surface") && surface_of(tags) != "unknown";
  return rules;
}

Passage RoadTags::passage_at(const Tags& node) {
  const bool narrow = node.any("barrier", words::kNarrowBarriers);
  const bool locked = node.set("locked") || node.any("smoothness", words::kImpassable);
  // A general permission does not take a car through a bollard, unless the bollard sinks.
  const bool solid = narrow || is_too_small_for_a_car(node) ||
                     (node.set("barrier") && !node.any("barrier", words::kOpenBarriers) &&
                      !node.any("bollard", "rising"));
  const bool cars =
      solid ? permits(node, "motorcar motor_vehicle vehicle", "").value_or(node["access"] == "yes")
            : permits(node, words::kCarKeys, "").value_or(!locked);
  return {cars, permits(node, words::kBicycleKeys, "").value_or(!narrow && !locked),
          permits(node, "foot", "").value_or(true)};
}

std::optional<double> RoadTags::minutes_of(const Tags& tags) {
  const std::string text = tags["duration"];
  if (text.empty()) return {};
  static const std::regex kClock(R"((?:(\d{1,4}):)?(\d{1,5}(?:\.\d{1,9})?)(?::(\d\d))?)");
  static const std::regex kUnits(
      R"((?:pt)?(?:([\d.]{1,9}) ?h[a-z]{0,5} ?)?(?:([\d.]{1,9}) ?m[a-z]{0,7} ?)?(?:([\d.]{1,9}) ?s)?)");
  std::smatch parts;
  if (std::regex_match(text, parts, kClock) || std::regex_match(text, parts, kUnits)) {
    const auto part = [&](int i) { return to_number(parts[i].str()).value_or(0); };
    if (const double minutes = 60 * part(1) + part(2) + part(3) / 60; minutes > 0) return minutes;
  }
  unknown_.insert("duration=" + text);
  return {};
}

}  // namespace wend
