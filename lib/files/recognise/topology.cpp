#include "recognise/topology.hpp"

#include <unordered_map>

#include "core/report.hpp"
#include "recognise/road_words.hpp"

namespace wend {
namespace {

using Topologies = std::vector<std::vector<Topology>>;
using Fields = std::array<std::size_t, 2>;

std::optional<Fields> find_fields(const Layer& layer, std::span<const words::Ends> known) {
  for (const auto& [first, last] : known)
    if (const auto a = layer.find({first}), b = layer.find({last}); a && b) return Fields{*a, *b};
  return {};
}

/// Names are those of nodes if lines that share one end at one place. They may be towns' otherwise.
bool add_nodes(const Layer& layer, Fields fields, Topologies& all) {
  constexpr double kSamePlaceM = 15;
  std::unordered_map<std::string, std::pair<int, const Line*>> known;
  std::size_t shared = 0;
  std::size_t apart = 0;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    const Feature& road = layer.features[i];
    const std::array names{to_text(road.values[fields[0]]), to_text(road.values[fields[1]])};
    if (road.lines.size() != 1 || names[0].empty() || names[1].empty()) continue;
    const Line& line = road.lines[0];
    for (const std::size_t end : {0, 1}) {
      const auto [at, added] =
          known.try_emplace(names.at(end), static_cast<int>(known.size()), &line);
      const auto [number, other] = at->second;
      all[i][0].nodes.at(end) = number;
      if (added) continue;
      ++shared;
      apart +=
          std::min({distance(line.front(), other->front()), distance(line.front(), other->back()),
                    distance(line.back(), other->front()), distance(line.back(), other->back())}) >
                  kSamePlaceM
              ? 1
              : 0;
    }
  }
  if (shared > 0 && 10 * apart <= shared) return true;
  for (std::vector<Topology>& parts : all)
    for (Topology& part : parts) part.nodes = {-1, -1};
  return false;
}

/// A level is taken for a storey, and a line climbs from one to the next at its ends.
bool add_levels(const Layer& layer, Fields fields, Topologies& all) {
  constexpr double kStoreyM = 100;
  bool any = false;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    const Feature& road = layer.features[i];
    const auto level = [&](std::size_t field) {
      return to_number(trim(to_text(road.values[field]))).value_or(0);
    };
    const double first = level(fields[0]);
    const double last = level(fields[1]);
    any = any || first != 0 || last != 0;
    // Fields such as F_ELEV may hold heights, which change along a line.
    const double unit = std::max(std::abs(first), std::abs(last)) <= 9 ? kStoreyM : 1;
    for (std::size_t part = 0; part < road.lines.size() && unit == kStoreyM; ++part)
      all[i][part].heights.assign(road.lines[part].size(), unit * (first + last) / 2);
    if (road.lines.empty() || unit != kStoreyM) continue;
    all[i].front().heights.front() = unit * first;
    all[i].back().heights.back() = unit * last;
  }
  return any;
}

bool add_heights(const Layer& layer, Topologies& all) {
  bool any = false;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    const Feature& road = layer.features[i];
    auto height = road.heights.begin();
    for (std::size_t part = 0;
         part < road.lines.size() && road.heights.end() - height >= std::ssize(road.lines[part]);
         ++part) {
      const std::span own(height, road.lines[part].size());
      height += std::ssize(own);
      // Lines without heights are written with zeros, or with a value for nodata.
      if (std::ranges::all_of(own, [](double z) { return z == 0; }) ||
          std::ranges::any_of(own, [](double z) { return !(z > -500 && z < 9000); }))
        continue;
      all[i][part].heights.assign(own.begin(), own.end());
      any = true;
    }
  }
  // Over a ground of zero, the other lines are relative to it.
  const auto is_low = [](const Topology& own) {
    return own.heights.empty() || std::ranges::max(own.heights) < 30;
  };
  if (any && std::ranges::all_of(
                 all, [&](const auto& parts) { return std::ranges::all_of(parts, is_low); }))
    for (std::size_t i = 0; i < layer.features.size(); ++i)
      for (std::size_t part = 0; part < all[i].size() && !layer.features[i].heights.empty(); ++part)
        all[i][part].heights.resize(layer.features[i].lines[part].size());
  return any;
}

}  // namespace

std::vector<std::vector<Topology>> topologies_of(const Layer& layer, const std::string& path) {
  // Wend's own roads say in their structures what passes over what.
  if (layer.find({"max_grade"}) && layer.find({"length_m"})) return {};
  const auto nodes = find_fields(layer, words::kNodeFields);
  const auto levels = find_fields(layer, words::kLevelFields);
  if (!nodes && !levels &&
      std::ranges::all_of(layer.features, [](const Feature& road) { return road.heights.empty(); }))
    return {};
  Topologies all;
  for (const Feature& road : layer.features) all.emplace_back(road.lines.size());
  std::vector<std::string> telling;
  const auto names = [&](Fields fields) {
    return fmt::format("{} and {}", layer.fields[fields[0]].name, layer.fields[fields[1]].name);
  };
  if (nodes && add_nodes(layer, *nodes, all)) telling.push_back("the nodes in " + names(*nodes));
  if (levels && add_levels(layer, *levels, all))
    telling.push_back("the levels in " + names(*levels));
  else if (add_heights(layer, all))
    telling.emplace_back("the heights of the lines");
  if (telling.empty()) return {};
  note("{}: an overpass is told from a junction by {}", path, join(telling, ", and by "));
  return all;
}

}  // namespace wend
