#include "network/side_ways.hpp"

#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"
#include "network/routes.hpp"
#include "search/search.hpp"

namespace wend {

namespace {
/// A link whose course may be sought anywhere between a line and its chord. The way goes back
/// along the chord and out again, since a leap in it would widen its swath.
Link link_along(const Line& line, const Frame& frame, int first_hub) {
  Link link{.from = first_hub, .to = first_hub + 1, .cost = length(line), .worth = 1};
  const Line chord = resample({line.front(), line.back()}, frame.cell_size);
  for (const Line& leg :
       {resample(line, frame.cell_size), Line(chord.rbegin(), chord.rend()), chord})
    for (const Point p : leg) link.way.push_back(frame.cell_at(p));
  return link;
}

/// The cheapest path from any of some cells to a goal; empty if there is none.
Path path_to_nearest(Search& search, const Path& from, const std::function<bool(Cell)>& is_goal) {
  const Surface& surface = search.surface();
  search.reset();
  for (const Cell c : from) search.add_source(c);
  std::optional<Cell> best;
  std::size_t seen = 0;
  // A cell beyond the limit may have been expanded too, but that depends on the order of the work.
  for (float limit = 4 * surface.cheap_step(); limit < kUnreached; limit *= 1.5F) {
    search.run(limit);
    for (; seen < search.order().size(); ++seen)
      if (const Cell c = surface.cell(search.order()[seen]);
          is_goal(c) &&
          (!best || std::pair(search.cost(c), c) < std::pair(search.cost(*best), *best)))
        best = c;
    if (best && search.cost(*best) <= limit) break;
  }
  return best ? search.path_to(*best) : Path();
}

/// The cells of each set of paths that meet at their ends.
std::vector<Path> connected_parts(const std::vector<Path>& paths) {
  Components parts(paths.size());
  std::map<Cell, int> ending_at;
  for (int i = 0; i < std::ssize(paths); ++i)
    for (const Cell end : {paths[i].front(), paths[i].back()})
      parts.join(i, ending_at.try_emplace(end, i).first->second);
  std::vector<Path> cells(paths.size());
  for (int i = 0; i < std::ssize(paths); ++i)
    std::ranges::copy(paths[i], std::back_inserter(cells[parts.of(i)]));
  std::erase(cells, Path());
  return cells;
}

/// Moves a line's last point onto the nearest finished way, or stops it where it meets one sooner.
void land(Line& line, const SegmentIndex& finished) {
  const Point before = line[line.size() - 2];
  Point& end = line.back();
  end = finished.nearest(end)->point;
  constexpr double kAtTheStart = 1e-6;
  finished.near(bounds(Line{before, end}), [&](const SegmentIndex::Segment& other) {
    if (const auto t = meeting(before, end, other.from, other.to); t > kAtTheStart)
      end = between(before, end, *t);
  });
}
}  // namespace

SideWays::SideWays(const Frame& frame, const Surface& surface, const LevelOfDetail& detail,
                   const std::vector<Road>& finished)
    : frame_(frame),
      surface_(surface),
      detail_(detail),
      finished_(finished),
      grid_(frame, surface),
      is_finished_(frame.width, frame.height, 0) {
  for (const Road& road : finished)
    if (road.level == 0) std::ranges::copy(grid_.add_line(road.line), std::back_inserter(cells_));
  for (const Cell c : cells_) is_finished_.at(c) = 1;
  grid_.set_rank(1);
  grid_.set_least_saving(detail.saves_m);
}

void SideWays::replace(const Lines& lines) {
  std::vector<Hub> hubs;
  std::vector<Link> links;
  for (const Line& line : lines) {
    Link link = link_along(line, frame_, static_cast<int>(hubs.size()));
    const Cell from = link.way.front();
    const Cell to = link.way.back();
    const double served_m = link.cost + detail_.saves_m;
    if (!surface_.open(from) || !surface_.open(to) || grid_.way_m(from, to, served_m) < served_m)
      continue;
    hubs.insert(hubs.end(), {{from}, {to}});
    links.push_back(std::move(link));
  }
  std::vector<Path> paths;
  for (Course& course : route_courses(surface_, hubs, links, 1, detail_, cells_))
    if (!course.path.empty()) paths.push_back(std::move(course.path));
  const bool any_finished = !cells_.empty();
  for (const Path& path : paths) lay(path);
  // The finished ways may have moved away from where the lines met them.
  const auto is_finished = [&](Cell c) { return is_finished_[c] != 0; };
  std::optional<Search> search;
  for (const Path& part : connected_parts(paths))
    if (any_finished && std::ranges::none_of(part, is_finished)) {
      if (!search) search.emplace(surface_, Search::Keep::kOrder);
      lay(path_to_nearest(*search, part, is_finished));
    }
}

void SideWays::lay(const Path& path) {
  if (!path.empty()) std::ranges::copy(grid_.add_route(path, false), std::back_inserter(cells_));
}

void SideWays::branch_to(const Line& places) {
  Path waiting;
  for (const Point place : places)
    if (const Cell c = frame_.cell_at(place); surface_.open(c) && !grid_.has(c))
      waiting.push_back(c);
  if (waiting.empty()) return;
  Search search(surface_, Search::Keep::kOrder);
  // One search from all ways finds the places that none can reach, which would each flood their
  // land in vain.
  for (const Cell c : cells_) search.add_source(c);
  search.run_to_all(waiting);
  std::erase_if(waiting, [&](Cell c) { return !search.reached(c); });
  std::ranges::sort(waiting, {}, [&](Cell c) { return std::pair(search.cost(c), c); });
  for (const Cell c : waiting) {
    if (grid_.has(c)) continue;
    Path path = path_to_nearest(search, {c}, [&](Cell other) { return grid_.has(other); });
    std::ranges::reverse(path);
    std::ranges::copy(grid_.add_branch(path, false), std::back_inserter(cells_));
  }
}

std::vector<Road> SideWays::drawn(const Line& places, WayKind kind) {
  for (const Point place : places) grid_.pin(place);
  grid_.prune(1);
  std::vector<Road> added = grid_.draw();
  std::erase_if(added, [](const Road& road) { return road.rank == 0; });
  Line ends;
  for (const Road& road : added) ends.insert(ends.end(), {road.line.front(), road.line.back()});
  constexpr double kLastStepCells = 4;
  const SegmentIndex index(lines_near(finished_, ends, kLastStepCells * frame_.cell_size, true),
                           frame_.cell_size);
  for (Road& road : added) {
    std::tie(road.rank, road.way) = std::pair(0, kind);
    for (int end = 0; end < 2; ++end) {
      std::ranges::reverse(road.line);
      if (is_finished_[frame_.cell_at(road.line.back())] != 0) land(road.line, index);
    }
  }
  return added;
}

std::vector<Road> joined_to(std::vector<Road> finished, std::vector<Road> added, double reach_m) {
  Line ends;
  for (const Road& road : added) ends.insert(ends.end(), {road.line.front(), road.line.back()});
  Network network = assemble(std::move(finished));
  const std::vector<int> nodes = cut_at(network, ends, reach_m, true);
  for (std::size_t i = 0; i < added.size(); ++i) {
    Line& line = added[i].line;
    if (nodes[2 * i] >= 0) line.front() = network.nodes[nodes[2 * i]];
    if (nodes[2 * i + 1] >= 0) line.back() = network.nodes[nodes[2 * i + 1]];
    if (length(line) > 0) network.roads.push_back(std::move(added[i]));
  }
  return std::move(network.roads);
}

}  // namespace wend
