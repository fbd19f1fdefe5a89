#include "access/access_nodes.hpp"

#include "access/banks.hpp"
#include "core/parallel.hpp"
#include "search/search.hpp"

namespace wend {
namespace {

constexpr std::size_t kPartSections = 256;

struct AccessNode {
  double along_m;
  Point point;
  std::array<Cell, 2> between{};
  Stop* stop = nullptr;
};

/// Adds the places where a segment passes between two centres of one column, or if `turned` of a
/// row.
void add_crossings(const Frame& frame, Point a, Point b, double before_m, bool turned,
                   std::vector<AccessNode>& access_nodes) {
  const auto place = [&](Point p) {
    p = frame.to_grid(p) - Point{0.5, 0.5};
    return turned ? Point{p.y, p.x} : p;
  };
  const Point from = place(a);
  const Point to = place(b);
  if (from.x == to.x) return;
  const double last =
      std::min<double>(std::max(from.x, to.x), (turned ? frame.height : frame.width) - 1);
  const double first = std::clamp(std::ceil(std::min(from.x, to.x)), 0.0, std::max(0.0, last + 1));
  for (auto x = static_cast<int>(first); x <= last; ++x) {
    const double t = (x - from.x) / (to.x - from.x);
    const double y = std::floor(std::lerp(from.y, to.y, t));
    if (y < -1 || y >= (turned ? frame.width : frame.height)) continue;
    const Cell own = turned ? Cell{static_cast<int>(y), x} : Cell{x, static_cast<int>(y)};
    access_nodes.push_back({before_m + t * distance(a, b),
                            between(a, b, t),
                            {own, own + (turned ? Cell{1, 0} : Cell{0, 1})}});
  }
}

/// The ground's, but within a bridge or a tunnel on the grade between its ends.
std::vector<float> node_heights(const RoadGraph& graph, const Incidence& incidence,
                                const Walking& ground) {
  std::vector<float> heights(graph.nodes.size());
  parallel_rows(static_cast<int>(heights.size()), [&](int node) {
    heights[node] = static_cast<float>(ground.height_at(graph.nodes[node]));
  });
  const auto is_inside = [&](int node) {
    return incidence.at(node).size() > 1 &&
           std::ranges::all_of(incidence.at(node), [&](Incidence::End end) {
             return graph.rules_of(end.section).spans();
           });
  };
  for (int node = 0; node < std::ssize(heights); ++node) {
    if (!is_inside(node)) continue;
    // Each end counts by its nearness, which on a single span is a straight grade.
    constexpr std::size_t kMostNodes = 200;
    std::vector<std::pair<int, double>> found{{node, 0}};
    double sum = 0;
    double weights = 0;
    for (std::size_t i = 0; i < std::min(found.size(), kMostNodes); ++i) {
      const auto [at, metres] = found[i];
      if (!is_inside(at) && !std::isnan(heights[at])) {
        sum += heights[at] / metres;
        weights += 1 / metres;
      }
      for (const Incidence::End end :
           is_inside(at) ? incidence.at(at) : std::span<const Incidence::End>()) {
        const RoadGraph::Section& section = graph.sections[end.section];
        const int next = end.last ? section.from : section.to;
        if (std::ranges::count(found, next, &std::pair<int, double>::first) == 0)
          found.emplace_back(next, metres + section.length_m);
      }
    }
    heights[node] = weights > 0 ? static_cast<float>(sum / weights) : kNoData;
  }
  return heights;
}

float minutes_along(const RoadRules& rules, Speed vehicle, double length_m, double rise_m) {
  constexpr double kFastestWalk = 1.2;  // Times that on the level.
  float minutes = vehicle.kmh > 0 ? minutes_at(pace_of(vehicle), length_m, rise_m) : kUnreached;
  if (rules.walking_kmh > 0 &&
      (vehicle.mode != Mode::kMotorized || vehicle.kmh < kFastestWalk * rules.walking_kmh))
    minutes = std::min(
        minutes, minutes_at(pace_of({rules.walking_kmh}), length_m, rules.ferry ? 0 : rise_m));
  return minutes;
}

class Surveyor {
 public:
  Surveyor(const RoadGraph& graph, const Incidence& incidence, const Walking& ground,
           std::span<Stop> stops, bool walking_apart)
      : graph_(graph), ground_(ground), heights_(node_heights(graph, incidence, ground)) {
    for (Stop& stop : stops) stops_.emplace(stop.section, &stop);
    AccessNodes& all = layout_.access_nodes;
    all.firsts.resize(graph.sections.size() + 1);
    for_each_section(
        [&](int section, std::vector<AccessNode>& own) { all.firsts[section + 1] = own.size(); });
    all.firsts[0] = graph.nodes.size();
    std::partial_sum(all.firsts.begin(), all.firsts.end(), all.firsts.begin());
    all.points.resize(all.firsts.back());
    std::ranges::copy(graph.nodes, all.points.begin());
    all.along_m.resize(all.size(), 0);
    layout_.ways = walking_apart ? 2 : 1;
    LargeVector<Arcs::Edge>& edges = layout_.edges;
    const std::size_t places = layout_.first_edge(graph.sections.size());
    edges.reserve(places + places / 16);  // The remaining links seldom need more.
    edges.resize(places);
    Banks banks(graph, incidence, all, ground);
    for_each_section([&](int section, std::vector<AccessNode>& own) { join(section, own, banks); });
    const std::vector<Arcs::Edge> links = banks.remaining_links();
    edges.insert(edges.end(), links.begin(), links.end());
  }

  Layout layout() && { return std::move(layout_); }

 private:
  /// Visits each with its access nodes, in no order. They are placed anew, to keep no list of all.
  template <class Visit>
  void for_each_section(Visit visit) const {
    const std::size_t sections = graph_.sections.size();
    parallel_for(sections / kPartSections + 1, [&](std::size_t part) {
      std::vector<AccessNode> own;
      for (std::size_t i = part * kPartSections; i < std::min(sections, (part + 1) * kPartSections);
           ++i) {
        own.clear();
        place(static_cast<int>(i), own);
        visit(static_cast<int>(i), own);
      }
    });
  }

  void place(int section, std::vector<AccessNode>& access_nodes) const {
    const Line& line = graph_.sections[section].line;
    const RoadRules& rules = graph_.rules_of(section);
    double along_m = 0;
    for (std::size_t i = 1; i < line.size() && rules.usable() && rules.ordinary(); ++i) {
      for (const bool turned : {false, true})
        add_crossings(ground_.frame(), line[i - 1], line[i], along_m, turned, access_nodes);
      along_m += distance(line[i - 1], line[i]);
    }
    for (auto [at, end] = stops_.equal_range(section); at != end; ++at)
      access_nodes.push_back({at->second->along_m, at->second->point, {}, at->second});
  }

  void join(int number, std::vector<AccessNode>& access_nodes, Banks& banks) {
    std::ranges::sort(access_nodes, {}, &AccessNode::along_m);
    Arcs::Edge* edges = layout_.edges.data() + layout_.first_edge(number);
    std::fill(edges, layout_.edges.data() + layout_.first_edge(number + 1), Arcs::kNoEdge);
    const RoadGraph::Section& section = graph_.sections[number];
    const RoadRules& rules = graph_.rules[section.rules];
    if (!rules.usable()) return;
    AccessNodes& all = layout_.access_nodes;
    const auto group = static_cast<std::uint32_t>(number);
    auto before = static_cast<Index>(section.from);
    double before_m = 0;
    double before_height = heights_[section.from];
    const auto go_on_to = [&](Index node, double along_m, double height) {
      const double length_m = std::max(0.0, along_m - before_m);
      const auto add = [&](auto wanted) {
        const auto one_way = [&](Speed speed, double rise_m) {
          const std::optional<Speed> own = wanted(speed);
          return own ? minutes_along(rules, *own, length_m, rise_m) : kUnreached;
        };
        BothWays minutes{one_way(rules.forward, height - before_height),
                         one_way(rules.backward, before_height - height)};
        // A place at a junction is not yet in the one-way street that starts there.
        if (constexpr double kAtM = 0.5; length_m < kAtM)
          minutes.there = minutes.back = std::min(minutes.there, minutes.back);
        if (std::min(minutes.there, minutes.back) < kUnreached)
          *edges = {before, node, minutes.there, minutes.back, group};
        ++edges;
      };
      const auto is_ridden = [](Speed speed) {
        return speed.kmh > 0 && speed.mode != Mode::kWalking;
      };
      const bool apart = layout_.ways > 1;
      add([&](Speed speed) {
        return !apart || is_ridden(speed) ? std::optional(speed) : std::nullopt;
      });
      if (apart)
        add([&](Speed speed) { return std::optional(is_ridden(speed) ? Speed() : speed); });
      std::tie(before, before_m, before_height) = std::tuple(node, along_m, height);
    };
    for (Index node = all.firsts[number]; node < all.firsts[number + 1]; ++node) {
      const AccessNode& access_node = access_nodes[node - all.firsts[number]];
      all.points[node] = access_node.point;
      all.along_m[node] = static_cast<float>(access_node.along_m);
      const double height =
          rules.spans() ? std::lerp(double{heights_[section.from]}, double{heights_[section.to]},
                                    access_node.along_m / section.length_m)
                        : ground_.height_at(access_node.point);
      go_on_to(node, access_node.along_m, height);
      if (access_node.stop != nullptr)
        access_node.stop->node = node;
      else
        banks.link(node, number, access_node.between, height, std::span(edges, Layout::kLinks));
      edges += Layout::kLinks;
    }
    go_on_to(section.to, section.length_m, heights_[section.to]);
  }

  const RoadGraph& graph_;
  const Walking& ground_;
  std::vector<float> heights_;
  std::multimap<int, Stop*> stops_;
  Layout layout_;
};

}  // namespace

Layout lay_out(const RoadGraph& graph, const Incidence& incidence, const Walking& ground,
               std::span<Stop> stops, bool walking_apart) {
  return Surveyor(graph, incidence, ground, stops, walking_apart).layout();
}

bool is_entrance(const RoadGraph& graph, const Incidence& incidence, int node, int section) {
  const RoadRules& own = graph.rules_of(section);
  int meeting = 0;
  for (const Incidence::End end : incidence.at(node))
    meeting += graph.rules_of(end.section).project == own.project ? 1 : 0;
  return own.usable() && (meeting == 1 || (meeting > 2 && own.motorway && !own.spans()));
}

}  // namespace wend
