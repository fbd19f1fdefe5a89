#include "recognise/road_classes.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/spelling.hpp"
#include "recognise/road_tags.hpp"
#include "recognise/road_words.hpp"

namespace wend {
namespace {

bool is_of(const std::string& kind, const std::string& wanted) {
  return kind == wanted || kind == wanted + "_link";
}

/// TIGER's edges have a letter for each theme, and S is for roads.
bool is_other_theme(const Tags& tags) {
  const std::string code = tags["mtfcc"];
  return (tags.any("subtype", words::kNoRoads) && !tags.any("route", "ferry shuttle_train")) ||
         (!code.empty() && code[0] != 's' && !is_one_of(code, words::kFerries));
}

std::string listed(const std::set<std::string>& names, std::size_t most = 20) {
  return first_few({names.begin(), names.end()}, most);
}

}  // namespace

bool is_class_of_roads(const std::string& kind, bool is_highway) {
  if (words::in(kind, words::kTracksAndPaths) || is_one_of(kind, words::kCensusTracks))
    return false;
  const auto speed = road_speed(usual_road_speeds(), kind);
  return speed ? speed->mode == Mode::kMotorized : !is_highway;
}

RoadClasses::RoadClasses(const std::string& wanted, std::string field, const Speeds& speeds)
    : wanted_(wanted.empty() ? std::vector<std::string>() : split(lower(wanted), ',')),
      field_(std::move(field)),
      speeds_(speeds) {}

void RoadClasses::look_at(const Layer& layer, const std::string& path, bool osm) {
  const bool classed =
      osm || layer.find(field_.empty() ? split(words::kClassKeys, ' ') : std::vector{field_});
  if (!classed && !(wanted_.empty() && field_.empty()))
    throw Error("{} has no such field of road classes; name one with `class_field` from: {}", path,
                layer.field_names());
  has_other_lines_ =
      classed && layer.find({"highway"}) && layer.find(split(words::kOtherLineKeys, ' '));
}

std::vector<std::string> RoadClasses::classes_in(const Tags& tags) const {
  std::vector<std::string> kinds(1);
  for (const std::string& key :
       field_.empty() ? split(words::kClassKeys, ' ') : std::vector{field_})
    if (kinds[0].empty()) kinds = tags.list(key);
  return kinds;
}

bool RoadClasses::is_road(const Tags& tags) const {
  return !tags.is_ferry() &&
         is_class_of_roads(classes_in(tags).front(), field_.empty() && !tags["highway"].empty());
}

std::string RoadClasses::of(const Tags& tags, bool plan, std::string& left_out) {
  std::vector<std::string> kinds = classes_in(tags);
  const bool unbuilt = is_unbuilt(tags);
  if (plan && is_one_of(kinds[0], words::kUnbuilt)) {
    const std::string future =
        tags[kinds[0]].empty() ? tags[kinds[0] + ":highway"] : tags[kinds[0]];
    kinds = {future == "yes" ? "" : future};
  }
  if (tags.any("route", "ferry shuttle_train") ||
      (tags.is_ferry() && !road_speed(usual_road_speeds(), kinds[0])))
    kinds.insert(kinds.begin(), "ferry");
  seen_.insert(kinds.begin(), kinds.end());
  const auto kind = std::ranges::find_if(kinds, [&](const std::string& own) {
    return wanted_.empty() ||
           std::ranges::any_of(wanted_, [&](const std::string& one) { return is_of(own, one); });
  });
  const bool asked_for = !wanted_.empty() && kind != kinds.end();
  if (tags["area"] == "yes" ||
      (!asked_for && (is_other_theme(tags) || is_one_of(kinds[0], words::kNoRoads) ||
                      (kinds[0].empty() && !unbuilt && (has_other_lines_ || tags.set("railway"))))))
    left_out = kNoRoad;
  else if (unbuilt && !plan && !(asked_for && is_one_of(*kind, words::kUnbuilt)))
    left_out = "not built";
  else if (kind == kinds.end())
    left_out = kOtherClass;
  return left_out.empty() ? *kept_.insert(*kind).first : "";
}

Speed RoadClasses::walk() const {
  return road_speed(speeds_, "footway").value_or(road_speed(speeds_, "path").value_or(kUsualWalk));
}

Speed RoadClasses::speed_of(const std::string& kind, const Tags& tags) {
  const auto code = to_number(kind);
  const std::string key = kind.empty() ? "road" : code ? fmt::format("{:.10g}", *code) : kind;
  if (code && *code < kFirstRoadCode)
    if (const auto speed = road_speed(speeds_, fmt::format("{:.10g}", *code + kFirstRoadCode)))
      return *speed;
  if (const auto speed = road_speed(speeds_, key)) return *speed;
  if (const auto speed = road_speed(usual_road_speeds(), key)) {
    assumed_.insert(key);
    return speed->mode == Mode::kWalking ? walk() : *speed;
  }
  // OSM's odd classes are nearly all paths, and those of a road agency's own layer are roads.
  const bool highway = field_.empty() && !tags["highway"].empty();
  if (highway || key != "lane") (highway ? odd_highways_ : unknown_).insert(key);
  return highway
             ? walk()
             : road_speed(speeds_, "unclassified").value_or(usual_road_speeds().at("unclassified"));
}

void RoadClasses::check(const std::string& path, bool any_kept, bool notes_unmatched,
                        bool speeds_matter) const {
  if (!any_kept && !wanted_.empty())
    throw Error("{} has no roads of the classes {} here{}; change `classes`", path,
                join(wanted_, ","), seen_.empty() ? "" : ", only " + listed(seen_));
  std::vector<std::string> usual;
  for (const auto& entry : usual_road_speeds()) usual.push_back(entry.first);
  for (const std::string& wanted : wanted_)
    if (notes_unmatched &&
        std::ranges::none_of(seen_, [&](const std::string& kind) { return is_of(kind, wanted); }))
      note("the class '{}' matches no road of {}{}", wanted, path,
           usual_road_speeds().contains(wanted) ? "" : did_you_mean(wanted, usual));
  if (!speeds_matter) return;
  if (!unknown_.empty())
    note(
        "{}: these classes have no speed, so they are driven as unclassified roads: {}; give each "
        "a row in `speeds`{}",
        path, listed(unknown_, 60),
        to_number(*unknown_.begin()) ? ", where a road's code has 1000 added, as in 1001" : "");
  if (!odd_highways_.empty())
    note(
        "{}: these classes have no speed, so they are only walked: {}; give each a row in `speeds`",
        path, listed(odd_highways_, 60));
  if (!speeds_.empty() && !assumed_.empty())
    note("{}: these classes are not in `speeds`, and have their built-in speeds: {}", path,
         listed(assumed_));
}

std::string RoadClasses::kept() const { return listed(kept_, 6); }

}  // namespace wend
