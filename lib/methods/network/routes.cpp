#include "network/routes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "core/fitted.hpp"
#include "core/parallel.hpp"
#include "core/task_graph.hpp"
#include "graph/graph.hpp"
#include "network/level_of_detail.hpp"
#include "search/search.hpp"

namespace wend {

namespace {

/// Links that are routed at once share no square of this many cells.
constexpr int kTile = 8;

struct LinkTask {
  const Link* link;
  float reuse;     ///< The share of open ground's cost that it pays on a road.
  Path crowded{};  ///< Those of its ends that are small towns with enough roads already.
  Swath swath{};
  Path path{};
};

/// The links that those before them do not already serve well enough.
std::vector<LinkTask> worthwhile(std::span<const Hub> hubs, std::span<const Link> links,
                                 double density) {
  static const double kLeastReuse =
      fitted("routes.least-reuse", 0.15);  // No link takes a detour of more than 1 / this.
  constexpr double kShortening = 0.92;     // Roads cut the corners that a chain of links has.
  constexpr int kApproaches = 3;
  constexpr double kCity = 15'000;  // People.
  Graph built(hubs.size());
  Components parts(hubs.size());
  GraphSearch detour;
  std::vector<LinkTask> tasks;
  for (const Link& link : links) {
    const double worth = density * link.worth;
    const double reuse = std::lerp(kLeastReuse, 1.0, worth / (worth + 1));
    const double limit = kShortening * link.cost / reuse;
    if (!parts.join(link.from, link.to)) {
      detour.run(built, {&link.from, 1}, [&](int node) {
        return detour.cost(node) < limit && !(detour.cost(link.to) < limit);
      });
      if (detour.cost(link.to) < limit) continue;
    }
    LinkTask& task = tasks.emplace_back(LinkTask{&link, static_cast<float>(reuse)});
    for (const int end : {link.from, link.to})
      if (std::ssize(built.arcs(end)) >= kApproaches && hubs[end].kind == Hub::Kind::kTown &&
          hubs[end].people < kCity)
        task.crowded.push_back(hubs[end].cell);
    built.add_edge(link.from, link.to, link.cost);
  }
  return tasks;
}

/// Half the width of each row of a disc.
std::vector<int> disc_rows(int radius) {
  std::vector<int> halves;
  for (int dy = -radius; dy <= radius; ++dy)
    halves.push_back(static_cast<int>(std::sqrt(1.0 * radius * radius - 1.0 * dy * dy)));
  return halves;
}

double longest_step(const Path& way) {
  double longest = 0;
  for (std::size_t i = 1; i < way.size(); ++i)
    longest = std::max<double>(longest, squared(way[i] - way[i - 1]));
  return std::sqrt(longest);
}

/// The cells within a margin of the way, and those between them in each row. The margin grows by a
/// `fraction` of the distance between the ends. It spans every step, since a way that was planned
/// on blocks leaps from one block's middle to the next.
Swath swath_along(const Path& way, const Surface& surface, int least_margin, double fraction) {
  const double apart = std::hypot(way.back().x - way.front().x, way.back().y - way.front().y);
  const auto margin =
      static_cast<int>(std::max(least_margin + fraction * apart, longest_step(way)));
  const auto [left, right] = std::ranges::minmax(way, {}, &Cell::x);
  const auto [top, bottom] = std::ranges::minmax(way, {}, &Cell::y);
  Swath swath{{std::max(0, left.x - margin), std::max(0, top.y - margin)}};
  swath.width = std::min(surface.width(), right.x + margin + 1) - swath.corner.x;
  swath.rows.resize(std::min(surface.height(), bottom.y + margin + 1) - swath.corner.y,
                    {swath.width, 0});
  const std::vector<int> halves = disc_rows(margin);
  for (const Cell cell : way) {
    const Cell c = cell - swath.corner;
    for (int y = std::max(0, c.y - margin);
         y <= std::min<int>(c.y + margin, static_cast<int>(swath.rows.size()) - 1); ++y) {
      const int half = halves[y - c.y + margin];
      Swath::Run& run = swath.rows[y];
      run = {std::max(0, std::min(run.first, c.x - half)),
             std::min(swath.width, std::max(run.end, c.x + half + 1))};
    }
  }
  return swath;
}

/// For each task, the earlier ones that it must wait for, since its path could meet theirs.
std::vector<std::vector<std::size_t>> overlaps_of(std::span<const LinkTask> tasks,
                                                  const Surface& surface) {
  const int reach = surface.stencil().radius;  // A long step may pass beside its swath.
  Grid<std::uint32_t> last(surface.width() / kTile + 1, surface.height() / kTile + 1, 0);
  std::vector<std::vector<std::size_t>> earlier(tasks.size());
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const auto& [corner, width, rows] = tasks[i].swath;
    const int height = static_cast<int>(rows.size());
    for (int down = corner.y / kTile; down * kTile < corner.y + height; ++down) {
      Swath::Run all{width, 0};
      const int top = down * kTile - corner.y;
      for (int y = std::max(0, top - reach); y < std::min(height, top + kTile + reach); ++y)
        all = {std::min(all.first, rows[y].first), std::max(all.end, rows[y].end)};
      for (int x = (corner.x + all.first) / kTile; x * kTile < corner.x + all.end; ++x)
        if (const std::size_t before = std::exchange(last[Cell{x, down}], i + 1);
            before > 0 && !std::ranges::count(earlier[i], before - 1))
          earlier[i].push_back(before - 1);
    }
  }
  return earlier;
}

/// How many links run through each cell. Threads may use it at once, each for tiles of its own.
class RoadUse {
 public:
  explicit RoadUse(const Surface& surface)
      : columns_(surface.width() / kTile + 1), tiles_(columns_ * (surface.height() / kTile + 1)) {}

  void count(const Path& cells, int change) {
    for (const Cell c : cells) {
      std::unique_ptr<Tile>& tile = tiles_[place_of(c)];
      if (!tile) tile = std::make_unique<Tile>();
      (*tile)[c.y % kTile][c.x % kTile] += change;
    }
  }

  Path cells_in(const Swath& swath) const {
    Path cells;
    for (int y = swath.corner.y; const auto [first, end] : swath.rows) {
      for (int x = swath.corner.x + first; x < swath.corner.x + end;) {
        const Tile* tile = tiles_[place_of({x, y})].get();
        const int stop = std::min(swath.corner.x + end, (x / kTile + 1) * kTile);
        for (; tile != nullptr && x < stop; ++x)
          if ((*tile)[y % kTile][x % kTile] > 0) cells.push_back({x, y});
        x = stop;
      }
      ++y;
    }
    return cells;
  }

 private:
  using Tile = std::array<std::array<std::uint16_t, kTile>, kTile>;
  std::size_t place_of(Cell c) const { return c.y / kTile * columns_ + c.x / kTile; }

  std::size_t columns_;
  std::vector<std::unique_ptr<Tile>> tiles_;  ///< Only those that a link has crossed.
};

/// Makes the roads in a task's strip cheap, and the ground beside them costly, so that the link
/// either joins a road or keeps away from it.
void price_roads(Surface& part, const LinkTask& task, const RoadUse& users,
                 const LevelOfDetail& detail) {
  constexpr float kBeside = 1.1F;
  constexpr float kArriving = 0.4F;  // The most that it pays on the roads into a crowded end.
  const Swath& swath = task.swath;
  const std::vector<int> halves =
      disc_rows(static_cast<int>(std::lround(detail.apart_m / part.cell_size())));
  const int apart = static_cast<int>(halves.size() / 2);
  Grid<std::uint8_t> beside(swath.width, part.height(), 0);
  for (const Cell whole : users.cells_in(swath)) {
    const Cell c = whole - swath.corner;
    const bool arriving = std::ranges::any_of(task.crowded, [&](Cell end) {
      return std::sqrt(squared(whole - end)) * part.cell_size() < detail.approach_m;
    });
    part.friction(c) *= (arriving ? std::min(task.reuse, kArriving) : task.reuse) / kBeside;
    for (int row = std::max(0, c.y - apart); row <= std::min(c.y + apart, part.height() - 1);
         ++row) {
      const int half = halves[row - c.y + apart];
      const int first = std::max(0, c.x - half);
      std::fill_n(&beside[Cell{first, row}], std::min(swath.width, c.x + half + 1) - first, 1);
    }
  }
  for (int y = 0; y < part.height(); ++y) {
    const std::uint8_t* const near = beside.row(y).data();
    float* const frictions = &part.friction({0, y});
    for (int x = swath.rows[y].first, end = swath.rows[y].end; x < end; ++x)
      frictions[x] *= 1 + (kBeside - 1) * static_cast<float>(near[x]);
  }
}

/// One thread's copy of the ground along a link, and its search there.
class Strip {
 public:
  Strip(const Surface& whole, const Swath& first) : whole_(whole), part_(whole, first) {}

  Path route(const LinkTask& task, const RoadUse& users, const LevelOfDetail& detail) {
    const Cell corner = task.swath.corner;
    part_.copy_part(whole_, task.swath);
    price_roads(part_, task, users, detail);
    search_.refit();
    Path path = search_.find_path(task.link->way.front() - corner, task.link->way.back() - corner);
    for (Cell& c : path) c = c + corner;
    return path;
  }

 private:
  const Surface& whole_;
  Surface part_;
  Search search_{part_};
};

}  // namespace

std::vector<Course> route_courses(const Surface& surface, std::span<const Hub> hubs,
                                  std::span<const Link> links, double density,
                                  const LevelOfDetail& detail, const Path& given) {
  std::vector<LinkTask> tasks = worthwhile(hubs, links, density);
  RoadUse users(surface);
  users.count(given, 1);
  PerThread<Strip> strips;
  const auto route = [&](LinkTask& task) {
    task.path = strips.local(surface, task.swath).route(task, users, detail);
  };
  // The second pass takes each link up and lays it again, now that it knows the later ones.
  for (const double fraction : {0.3, 0.1}) {
    parallel_for(tasks.size(), [&](std::size_t i) {
      LinkTask& task = tasks[i];
      task.swath = swath_along(task.path.empty() ? task.link->way : task.path, surface,
                               2 * surface.stencil().radius, fraction);
    });
    // From north to south as far as their order allows, which keeps few tiles in use.
    run_task_graph(
        overlaps_of(tasks, surface), [&](std::size_t i) { return tasks[i].swath.corner.y; },
        [&](std::size_t i) {
          users.count(fill_in(tasks[i].path), -1);
          route(tasks[i]);
          users.count(fill_in(tasks[i].path), 1);
        });
  }
  // A way that was planned on larger cells may be shut.
  constexpr int kWiderCells = 100;
  for (LinkTask& task : tasks)
    if (task.path.empty()) {
      task.swath = swath_along(task.link->way, surface, kWiderCells, 1);
      route(task);
    }
  std::vector<Course> courses;
  courses.reserve(tasks.size());
  for (LinkTask& task : tasks)
    courses.push_back({static_cast<std::size_t>(task.link - links.data()), std::move(task.path)});
  return courses;
}

}  // namespace wend
