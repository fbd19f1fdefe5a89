// The half of road_graph.hpp that finds where roads meet.
#include "core/parallel.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "graph/road_graph.hpp"

namespace wend {
namespace {

/// Lines this near each other touch.
constexpr double kTouchM = 0.1;
/// Vector tiles round their coordinates, which leaves gaps of up to this between lines that meet.
constexpr double kGapM = 15;
/// A wider gap could be a river.
constexpr double kSureGapM = 6;

/// No road passes under another with less between them.
constexpr double kOverpassM = 3;

using Segment = SegmentIndex::Segment;

/// Gathers the joints of some lines, and cuts the lines there.
class Joiner {
 public:
  /// The graph's sections come first among the lines, and its nodes among the joints.
  Joiner(RoadGraph& graph, RoadLines roads)
      : graph_(graph),
        old_(graph.sections.size()),
        joints_(std::move(graph.nodes)),
        topologies_(std::move(roads.topologies)) {
    for (RoadGraph::Section& section : graph.sections) {
      add_line(std::move(section.line), section.rules);
      cuts_.back() = {{0, section.from}, {metres_.back().back(), section.to}};
    }
    for (std::size_t i = 0; i < roads.lines.size(); ++i)
      add_line(std::move(roads.lines[i]), roads.rules_of[i] + static_cast<int>(graph.rules.size()));
    std::ranges::move(roads.rules, std::back_inserter(graph.rules));
    graph.nodes.clear();
    graph.sections.clear();
  }

  void join_numbered(const std::vector<std::vector<std::int64_t>>& nodes) {
    std::vector<std::tuple<std::int64_t, std::uint32_t, std::uint32_t>> uses;
    for (std::size_t line = 0; line < nodes.size(); ++line)
      for (std::size_t vertex = 0; vertex < nodes[line].size(); ++vertex)
        uses.emplace_back(nodes[line][vertex], old_ + line, vertex);
    std::sort(uses.begin(), uses.end());
    for (std::size_t first = 0, end = 0; first < uses.size(); first = end) {
      while (end < uses.size() && std::get<0>(uses[end]) == std::get<0>(uses[first])) ++end;
      for (std::size_t i = first; i < end && end - first > 1; ++i) {
        const auto [node, line, vertex] = uses[i];
        if (i == first) joints_.push_back(lines_[line][vertex]);
        cuts_[line].push_back({metres_[line][vertex], static_cast<int>(joints_.size()) - 1});
      }
    }
  }

  void join_by_shape(const IsClear& is_clear) {
    const SegmentIndex index(lines_, kGapM);
    // What is found does not depend on the joints, so it is sought on all threads.
    std::vector<std::vector<Meeting>> meetings(lines_.size());
    std::vector<std::vector<Meeting>> gaps(lines_.size());
    parallel_rows(static_cast<int>(lines_.size()), [&](int line) {
      if (is_new(line) && !rules(line).spans()) find_crossings(index, line, meetings[line]);
      for (const bool last : {false, true})
        look_from_end(index, line, last, meetings[line], gaps[line]);
    });
    for (const std::vector<Meeting>& some : meetings)
      for (const Meeting& meeting : some) join(meeting);
    for (const std::vector<Meeting>& some : gaps)
      for (const Meeting& gap : some) {
        // An end just past a junction overshoots it, and needs no other.
        const auto is_near = [&](const Cut& cut) {
          return std::abs(cut.metres - gap.metres) < kGapM;
        };
        const Point end = gap.metres == 0 ? lines_[gap.line].front() : lines_[gap.line].back();
        const bool leads_on =
            metres_[gap.line].back() < kGapM && cuts_[gap.line].size() == 1 &&
            std::abs(cuts_[gap.line][0].metres - gap.metres) > distance(end, gap.point) + kTouchM;
        if ((leads_on || std::ranges::none_of(cuts_[gap.line], is_near)) &&
            (distance(end, gap.point) <= kSureGapM || !is_clear || is_clear(end, gap.point)))
          join(gap);
      }
  }

  void cut_lines() {
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      std::sort(cuts_[line].begin(), cuts_[line].end());
      if (cuts_[line].empty() || cuts_[line].front().metres > kTouchM)
        cuts_[line].insert(cuts_[line].begin(), {0, add_joint(lines_[line].front())});
      if (cuts_[line].back().metres < metres_[line].back() - kTouchM)
        cuts_[line].push_back({metres_[line].back(), add_joint(lines_[line].back())});
    }
    Components same(joints_.size());
    for (const std::vector<Cut>& cuts : cuts_)
      for (std::size_t i = 1; i < cuts.size(); ++i)
        if (cuts[i].metres - cuts[i - 1].metres <= kTouchM) {
          const int a = same.of(cuts[i - 1].joint);
          const int b = same.of(cuts[i].joint);
          same.join(std::max(a, b), std::min(a, b));  // An old node stays where it is.
        }
    std::vector<int> nodes(joints_.size(), -1);
    const auto node_of = [&](int joint) {
      int& node = nodes[same.of(joint)];
      if (node < 0) {
        node = static_cast<int>(graph_.nodes.size());
        graph_.nodes.push_back(joints_[same.of(joint)]);
      }
      return node;
    };
    graph_.sections.reserve(lines_.size());
    for (std::size_t line = 0; line < lines_.size(); ++line)
      for (std::size_t i = 1; i < cuts_[line].size(); ++i)
        if (const Cut a = cuts_[line][i - 1], b = cuts_[line][i]; b.metres - a.metres > kTouchM) {
          const int from = node_of(a.joint);
          add_section(line, a.metres, b.metres, from, node_of(b.joint));
        }
  }

 private:
  struct Cut {
    double metres;
    int joint;
    auto operator<=>(const Cut&) const = default;
  };
  struct Meeting {
    std::size_t line;
    double metres;
    std::size_t other;
    double other_metres;
    Point point;
  };

  const RoadRules& rules(std::size_t line) const { return graph_.rules[rules_of_[line]]; }
  bool is_new(std::size_t line) const { return line >= old_; }
  bool on_one_level(std::size_t a, std::size_t b) const {
    return std::tie(rules(a).structure, rules(a).ferry, rules(a).layer) ==
           std::tie(rules(b).structure, rules(b).ferry, rules(b).layer);
  }
  double height_at(std::size_t line, double metres) const {
    const std::vector<double>& heights = topologies_[line - old_].heights;
    const std::vector<double>& along = metres_[line];
    const auto next = std::ranges::upper_bound(along, metres) - along.begin();
    if (next == std::ssize(along) || next == 0) return next == 0 ? heights.front() : heights.back();
    return std::lerp(heights[next - 1], heights[next],
                     (metres - along[next - 1]) / (along[next] - along[next - 1]));
  }

  /// Whether the file says that two lines meet, or that they do not; nothing if it says neither.
  std::optional<bool> told(const Meeting& m, double gap_m) const {
    if (topologies_.empty() || !is_new(m.line) || !is_new(m.other)) return {};
    const Topology& own = topologies_[m.line - old_];
    const Topology& other = topologies_[m.other - old_];
    if (!own.heights.empty() && !other.heights.empty() &&
        std::abs(height_at(m.line, m.metres) - height_at(m.other, m.other_metres)) >
            kOverpassM + gap_m / 4)
      return false;
    if (own.nodes[0] < 0 || other.nodes[0] < 0) return {};
    const auto at_end = [&](std::size_t line, double metres) {
      return std::min(metres, metres_[line].back() - metres) <= kTouchM + gap_m;
    };
    const int ends = (at_end(m.line, m.metres) ? 1 : 0) + (at_end(m.other, m.other_metres) ? 1 : 0);
    // An end that lies right on another line is a junction that has no node yet.
    if (ends == 1 && gap_m <= kTouchM) return {};
    return ends == 2 && std::ranges::find_first_of(own.nodes, other.nodes) != own.nodes.end();
  }

  bool is_end(std::size_t line, Point p) const {
    return std::min(distance(p, lines_[line].front()), distance(p, lines_[line].back())) <
           kTouchM / 2;
  }
  double metres_to(const Segment& segment, Point p) const {
    return metres_[segment.line][segment.vertex] + distance(segment.from, p);
  }

  void add_line(Line line, int rules) {
    metres_.push_back(chainages(line));
    lines_.push_back(std::move(line));
    rules_of_.push_back(rules);
    cuts_.emplace_back();
  }

  int add_joint(Point p) {
    joints_.push_back(p);
    return static_cast<int>(joints_.size()) - 1;
  }

  void join(const Meeting& meeting) {
    const int joint = add_joint(meeting.point);
    cuts_[meeting.line].push_back({meeting.metres, joint});
    cuts_[meeting.other].push_back({meeting.other_metres, joint});
  }

  /// Whether a line lies on old roads all along, as an upgrade does. It has their junctions, and no
  /// others with them.
  bool follows_old_roads(const SegmentIndex& index, std::size_t line) const {
    const auto on_old_road = [&](Point p) {
      bool found = false;
      index.near(Box{p, p}.grown(kTouchM), [&](const Segment& s) {
        found = found || (!is_new(s.line) && distance(p, foot_of(p, s.from, s.to)) <= kTouchM);
      });
      return found;
    };
    const Line& own = lines_[line];
    for (std::size_t i = 1; i < own.size(); ++i)
      if (!on_old_road(own[i]) || !on_old_road(between(own[i - 1], own[i], 0.5))) return false;
    return true;
  }

  void find_crossings(const SegmentIndex& index, std::size_t line,
                      std::vector<Meeting>& found) const {
    const bool follows = old_ > 0 && follows_old_roads(index, line);
    const Line& own = lines_[line];
    for (std::size_t i = 0; i + 1 < own.size(); ++i) {
      Box box;
      box.add(own[i]);
      box.add(own[i + 1]);
      index.near(box, [&](const Segment& s) {
        if (s.line > line || (s.line == line && s.vertex + 1 >= i) || (follows && !is_new(s.line)))
          return;
        const auto t = meeting(own[i], own[i + 1], s.from, s.to);
        if (!t || !on_one_level(line, s.line)) return;
        const Point p = between(own[i], own[i + 1], *t);
        // Ends are seen to on their own.
        if (is_end(line, p) || is_end(s.line, p)) return;
        const Meeting crossing{line, metres_[line][i] + distance(own[i], p), s.line,
                               metres_to(s, p), p};
        if ((found.empty() || found.back().other != s.line || found.back().point != p) &&
            told(crossing, 0).value_or(true))
          found.push_back(crossing);
      });
    }
  }

  /// Where the end of another line could join a segment. A span has only its ends to offer, and a
  /// vertex that the two share.
  std::optional<Point> landing(const Segment& s, Point end) const {
    if (!rules(s.line).spans()) return foot_of(end, s.from, s.to);
    std::optional<Point> best;
    for (const Point p : {s.from, s.to})
      if ((p == lines_[s.line].front() || p == lines_[s.line].back() ||
           distance(p, end) <= kTouchM) &&
          (!best || distance(p, end) < distance(*best, end)))
        best = p;
    return best;
  }

  /// An end joins the lines of its own level that it touches. If there are none, it joins those of
  /// any level, or else leaves a gap to the nearest.
  void look_from_end(const SegmentIndex& index, std::size_t line, bool last,
                     std::vector<Meeting>& found, std::vector<Meeting>& gaps) const {
    const Point end = last ? lines_[line].back() : lines_[line].front();
    const double metres = last ? metres_[line].back() : 0;
    const std::size_t before = found.size();
    std::vector<Meeting> on_its_level;
    std::vector<Meeting> on_other_levels;
    std::optional<Meeting> nearest;
    double reach = is_new(line) ? kGapM : kTouchM;
    index.near(Box{end, end}.grown(reach), [&](const Segment& s) {
      const auto point = landing(s, end);
      if (!point || distance(*point, end) > std::max(reach, kTouchM)) return;
      const Meeting meeting{line, metres, s.line, metres_to(s, *point), *point};
      if (s.line == line && std::abs(meeting.other_metres - metres) < 4 * kGapM &&
          !(distance(*point, end) <= kTouchM &&
            std::abs(meeting.other_metres - metres) > 4 * kTouchM))
        return;
      if (!is_new(line) && (!is_new(s.line) || rules(s.line).spans())) return;
      const std::optional<bool> meets = told(meeting, distance(*point, end));
      if (!meets.value_or(true)) return;
      reach = distance(*point, end);
      std::vector<Meeting>& touched =
          meets || on_one_level(line, s.line) ? on_its_level : on_other_levels;
      if (reach > kTouchM)
        nearest = meeting;
      else if (std::ranges::none_of(touched, [&](const Meeting& m) {
                 return m.other == s.line && m.other_metres == meeting.other_metres;
               }))
        touched.push_back(meeting);
    });
    // A planned road must be joined whichever of the others are built.
    const auto exists = [&](const Meeting& m) {
      return rules(m.other).project < 0 || rules(m.other).project == rules(line).project;
    };
    if (std::ranges::any_of(on_its_level, exists)) {
      // Where several new ends meet, it is enough that each joins the first.
      const Meeting first = std::ranges::min(on_its_level, {}, [&](const Meeting& m) {
        return std::pair(!is_end(m.other, end), m.other);
      });
      for (const Meeting& m : on_its_level)
        if (old_ > 0 || !is_end(m.other, end) || (m.other == first.other && m.other <= line))
          found.push_back(m);
      return;
    }
    found.insert(found.end(), on_its_level.begin(), on_its_level.end());
    if (is_new(line)) found.insert(found.end(), on_other_levels.begin(), on_other_levels.end());
    if (found.size() == before && nearest) gaps.push_back(*nearest);
  }

  void add_section(std::size_t line, double from_m, double to_m, int from, int to) {
    const std::vector<double>& metres = metres_[line];
    const auto first = std::ranges::lower_bound(metres, from_m) - metres.begin();
    const auto end = std::ranges::upper_bound(metres, to_m) - metres.begin();
    Line course;
    course.reserve(end - first + 2);
    course.push_back(graph_.nodes[from]);
    for (auto i = first; i < end; ++i) {
      const Point p = lines_[line][i];
      const bool at_from =
          metres[i] - from_m <= kTouchM && distance(p, graph_.nodes[from]) <= 2 * kTouchM;
      const bool at_to =
          to_m - metres[i] <= kTouchM && distance(p, graph_.nodes[to]) <= 2 * kTouchM;
      if (!at_from && !at_to && p != course.back()) course.push_back(p);
    }
    course.push_back(graph_.nodes[to]);
    if (const double length_m = length(course); length_m > 0)
      graph_.sections.push_back({from, to, rules_of_[line], std::move(course), length_m});
  }

  RoadGraph& graph_;
  std::size_t old_;
  Line joints_;
  std::vector<Topology> topologies_;
  Lines lines_;
  std::vector<std::vector<double>> metres_;
  std::vector<int> rules_of_;
  std::vector<std::vector<Cut>> cuts_;
};

/// A street may be stored once for each direction, a stretch once in each of two tiles, and a way
/// may be mapped twice, once as a bridge. The faster gives its name and class.
void merge_doubles(RoadGraph& graph) {
  auto& sections = graph.sections;
  const auto ends = [&](int i) {
    return std::pair(std::min(sections[i].from, sections[i].to),
                     std::max(sections[i].from, sections[i].to));
  };
  std::vector<std::pair<std::pair<int, int>, int>> sorted;
  for (int i = 0; i < std::ssize(sections); ++i) sorted.emplace_back(ends(i), i);
  std::ranges::stable_sort(sorted);
  for (std::size_t i = 0; i < sorted.size(); ++i)
    for (std::size_t k = i + 1; k < sorted.size() && sorted[k].first == sorted[i].first; ++k) {
      RoadGraph::Section& kept = sections[sorted[i].second];
      RoadGraph::Section& twin = sections[sorted[k].second];
      if (kept.line.empty() || twin.line.empty() ||
          std::abs(kept.length_m - twin.length_m) > kTouchM)
        continue;
      const auto kmh = [&](const RoadGraph::Section& section) {
        return std::max(graph.rules[section.rules].forward.kmh,
                        graph.rules[section.rules].backward.kmh);
      };
      if (kmh(twin) > kmh(kept)) std::swap(kept, twin);
      RoadRules both = graph.rules[kept.rules];
      const RoadRules& other = graph.rules[twin.rules];
      const auto lies_on_it = [&](double t) {
        return distance(point_along(kept.line, kept.length_m / 3),
                        point_along(twin.line, t * twin.length_m)) <= 2 * kTouchM;
      };
      const bool same_way = lies_on_it(1.0 / 3);
      if (!(same_way || lies_on_it(2.0 / 3)) ||
          std::tie(both.ferry, both.project) != std::tie(other.ferry, other.project))
        continue;
      if (both.structure == Structure::kSurface) both.structure = other.structure;
      both.forward = std::ranges::max(both.forward, same_way ? other.forward : other.backward, {},
                                      &Speed::kmh);
      both.backward = std::ranges::max(both.backward, same_way ? other.backward : other.forward, {},
                                       &Speed::kmh);
      both.walking_kmh = std::max(both.walking_kmh, other.walking_kmh);
      both.all_season = both.all_season || other.all_season;
      kept.rules = static_cast<int>(graph.rules.size());
      graph.rules.push_back(std::move(both));
      twin.line.clear();
    }
  std::erase_if(sections, [](const RoadGraph::Section& section) { return section.line.empty(); });
}

}  // namespace

void add_roads(RoadGraph& graph, RoadLines roads, const IsClear& is_clear) {
  const auto nodes = std::move(roads.nodes);
  const bool numbered = !nodes.empty() && graph.sections.empty();
  Joiner joiner(graph, std::move(roads));
  if (numbered)
    joiner.join_numbered(nodes);
  else
    joiner.join_by_shape(is_clear);
  joiner.cut_lines();
  merge_doubles(graph);
}

}  // namespace wend
