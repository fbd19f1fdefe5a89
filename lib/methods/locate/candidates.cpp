#include "locate/candidates.hpp"

#include <set>
#include <unordered_map>

#include "geometry/segment_index.hpp"

namespace wend {

std::vector<std::vector<int>> group_clients(const Clients& clients, std::span<const double> need,
                                            double cell_m, std::size_t most, bool by_party) {
  // The first squares are so small that each holds one place.
  for (double side_m = 0.01;; side_m = std::max(1.25 * side_m, cell_m)) {
    std::unordered_map<std::uint64_t, std::size_t> numbers;
    std::vector<std::vector<int>> groups;
    for (int i = 0; i < std::ssize(need) && groups.size() <= most; ++i) {
      if (!(need[i] > 0)) continue;
      const Clients::Client client = clients[i];
      const auto whole = [&](double metres) {
        return static_cast<std::uint64_t>(std::llround(metres / side_m));
      };
      const auto [at, added] =
          numbers.try_emplace(2 * (whole(client.at.x) * 0x1'0000'000fULL + whole(client.at.y)) +
                                  (by_party ? client.party : 0),
                              groups.size());
      if (added) groups.emplace_back();
      groups[at->second].push_back(i);
    }
    if (groups.size() <= most) return groups;
  }
}

std::vector<Address> candidate_sites(const TravelMap& map, const Clients& clients,
                                     std::span<const double> need, std::size_t most) {
  constexpr double kRoadsideM = 400;
  constexpr double kFarthestM = 8000;
  const Frame& frame = map.frame();
  const RoadGraph& graph = map.region().roads;
  Lines roads;
  for (const RoadGraph::Section& section : graph.sections)
    if (const RoadRules& rules = graph.rules[section.rules];
        rules.driven() && rules.ordinary() && rules.project < 0)
      roads.push_back(section.line);
  const SegmentIndex index(roads, kRoadsideM);

  // Each group offers the place where most of its people live, with a leaning to its middle.
  std::multimap<double, Clients::Client, std::greater<>> centres;
  for (const std::vector<int>& group :
       group_clients(clients, need, frame.cell_size, most + most / 2, false)) {
    double sum = 0;
    Point middle;
    for (const int i : group) {
      sum += need[i];
      middle = middle + clients[i].at * need[i];
    }
    const int best = std::ranges::max(group, {}, [&](int i) {
      return need[i] / (1 + distance(clients[i].at, middle * (1 / sum)) / 1000);
    });
    centres.emplace(sum, clients[best]);
  }
  std::vector<Address> sites;
  std::set<Point> taken;
  const auto add = [&](Point p) {
    const Cell c = frame.cell_at(p);
    if (!frame.box().contains(p) || !map.surface().open(c)) return false;
    if (sites.size() < most && taken.insert(p).second)
      sites.push_back({"", p, {c}, true, static_cast<int>(sites.size()) + 1});
    return true;
  };
  // A town is a place to build. A raster's people may be spread over empty country, and are not.
  const auto reach_m = [](const Clients::Client& centre) {
    return centre.town >= 0 ? kRoadsideM : kFarthestM;
  };
  for (const auto& [weight, centre] : centres)
    if (const auto road = index.nearest(centre.at, reach_m(centre)); !road || !add(road->point))
      add(centre.at);
  // If there is room: the towns themselves, and the roads where their people join them.
  for (const auto& [weight, centre] : centres) {
    if (centre.town < 0 || sites.size() == most) continue;
    add(centre.at);
    if (const auto road = index.nearest(centre.at, kFarthestM)) add(road->point);
  }
  return sites;
}

}  // namespace wend
