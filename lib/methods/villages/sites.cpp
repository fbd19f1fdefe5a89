#include "villages/sites.hpp"

#include <set>

#include "core/parallel.hpp"
#include "core/report.hpp"
#include "graph/graph.hpp"
#include "grid/checks.hpp"
#include "villages/likelihood.hpp"

namespace wend {

namespace {
/// Grows sites from seeds, in a window of its own around each.
class Surveyor {
 public:
  Surveyor(const Terrain& terrain, const Grid<std::uint8_t>& buildable, double max_slope,
           int radius, int cells)
      : terrain_(terrain),
        buildable_(buildable),
        max_slope_(max_slope),
        radius_(radius),
        cells_(cells),
        reach_(radius + static_cast<int>(2.5 * std::sqrt(cells))),
        marks_(2 * reach_ + 1, 2 * reach_ + 1) {
    for_each_offset(radius, [&](Cell o) {
      if (squared(o) <= radius * radius) circle_.push_back(o);
    });
    for (std::size_t side = 0; side < sides_.size(); ++side) {
      sides_.at(side) = circle_;
      std::ranges::stable_sort(sides_.at(side), {}, [side](Cell c) {
        return std::pair(std::array{-c.x, c.x, -c.y, c.y}.at(side), squared(c));
      });
    }
  }

  /// Mizdal's rule: circles are drawn round the outermost buildable cells of the circles before,
  /// and a cell that three of them hold may be built on. The site is short if the ground runs out.
  Site grow(Cell seed) {
    std::fill(marks_.begin(), marks_.end(), Mark{});
    seed_ = seed;
    Path centres{seed};
    mark(seed).centre = true;
    int held = 0;
    Site site{seed};
    for (std::size_t drawn = 0; drawn < centres.size() && std::ssize(site.cells) < cells_;) {
      for (const std::size_t ring_end = centres.size(); drawn < ring_end; ++drawn)
        held += draw_circle(centres[drawn], centres);
      if (held >= cells_ || drawn == centres.size()) site.cells = joined_cells();
    }
    for (const Cell c : site.cells)
      site.compactness += std::sqrt(squared(c - seed)) * terrain_.frame.cell_size;
    return site;
  }

 private:
  struct Mark {
    std::uint8_t circles = 0;
    bool centre = false;
    int visit = 0;
  };

  Mark& mark(Cell c) { return marks_[c - seed_ + Cell{reach_, reach_}]; }

  /// Buildable, and no higher or lower than a buildable slope from the seed would bring it. This
  /// keeps a site from winding round the end of a cliff.
  bool acceptable(Cell c) const {
    if (buildable_.get(c, 0) == 0 || squared(c - seed_) > reach_ * reach_) return false;
    const double rise = (terrain_.elevation[c] - terrain_.elevation[seed_]) /
                        (1.5 * max_slope_ * terrain_.frame.cell_size);
    return rise * rise <= squared(c - seed_);
  }

  /// Returns how many cells it brought to three circles.
  int draw_circle(Cell centre, Path& centres) {
    int gained = 0;
    for (const Cell o : circle_)
      if (acceptable(centre + o) && mark(centre + o).circles < 3 && ++mark(centre + o).circles == 3)
        ++gained;
    for (const Path& side : sides_) {
      const Cell outermost =
          centre + *std::ranges::find_if(side, [&](Cell o) { return acceptable(centre + o); });
      if (!std::exchange(mark(outermost).centre, true)) centres.push_back(outermost);
    }
    return gained;
  }

  /// Outwards from the seed, side by side and over no step, so that no gap or cliff is spanned.
  Path joined_cells() {
    std::priority_queue<std::pair<int, Cell>, std::vector<std::pair<int, Cell>>, std::greater<>>
        frontier;
    frontier.emplace(0, seed_);
    mark(seed_).visit = ++visits_;
    Path cells;
    while (!frontier.empty() && std::ssize(cells) < cells_) {
      const Cell c = cells.emplace_back(frontier.top().second);
      frontier.pop();
      for (const Cell next : {c + Cell{1, 0}, c + Cell{-1, 0}, c + Cell{0, 1}, c + Cell{0, -1}}) {
        if (!acceptable(next) || mark(next).circles < 3 || mark(next).visit == visits_) continue;
        if (std::abs(terrain_.elevation[next] - terrain_.elevation[c]) >
            2 * max_slope_ * terrain_.frame.cell_size)
          continue;
        mark(next).visit = visits_;
        frontier.emplace(squared(next - seed_), next);
      }
    }
    return cells;
  }

  const Terrain& terrain_;
  const Grid<std::uint8_t>& buildable_;
  double max_slope_;
  int radius_;
  int cells_;
  int reach_;
  Grid<Mark> marks_;
  Path circle_;
  std::array<Path, 4> sides_;  ///< The circle again, from furthest east, west, south and north.
  Cell seed_;
  int visits_ = 0;
};

/// The buildable cell with the most buildable neighbours, then the flattest, of each block.
Path candidate_seeds(const Terrain& terrain, const Grid<std::uint8_t>& buildable, int block) {
  Grid<std::pair<double, Cell>> best(terrain.frame.width / block + 1,
                                     terrain.frame.height / block + 1, {-1, {}});
  buildable.for_each_cell([&](Cell c) {
    if (buildable[c] == 0) return;
    double merit = 0;
    for_each_offset(1, [&](Cell o) {
      merit += buildable.get(c + Cell{o.x * (1 + block / 3), o.y * (1 + block / 3)}, 0);
    });
    auto& rival = best[Cell{c.x / block, c.y / block}];
    if (merit + 1 > rival.first)
      rival = std::max(rival, {merit + 1 / (1 + norm(terrain.gradient(c))), c});
  });
  Path seeds;
  for (const auto& [merit, cell] : best)
    if (merit >= 0) seeds.push_back(cell);
  return seeds;
}

/// A given seed may itself be unbuildable; the nearest buildable cell in its circle then stands in.
std::optional<Cell> footing(const Grid<std::uint8_t>& buildable, Cell seed, int radius) {
  std::optional<Cell> best;
  for_each_offset(radius, [&](Cell o) {
    if (buildable.get(seed + o, 0) != 0 && (!best || squared(o) < squared(*best - seed)))
      best = seed + o;
  });
  return best;
}
}  // namespace

Grid<std::uint8_t> buildable_cells(const Terrain& terrain, double max_slope_percent) {
  auto buildable = terrain.frame.grid<std::uint8_t>(0);
  parallel_rows(terrain.frame.height, [&](int y) {
    for (Cell c{0, y}; c.x < terrain.frame.width; ++c.x)
      buildable[c] = terrain.dry(c) && 100 * norm(terrain.gradient(c)) <= max_slope_percent ? 1 : 0;
  });
  return buildable;
}

std::vector<Site> find_sites(const Terrain& terrain, const Grid<std::uint8_t>& buildable,
                             const SiteOptions& options) {
  require_whole(terrain);
  const Frame& frame = terrain.frame;
  const double cell_m = frame.cell_size;
  const int radius =
      std::clamp(static_cast<int>(std::lround(options.radius_m > 0 ? options.radius_m / cell_m
                                                                   : std::max(3.0, 60 / cell_m))),
                 2, 200);
  const int cells =
      options.cells > 0 ? options.cells : std::max(9, static_cast<int>(60'000 / (cell_m * cell_m)));
  const double spacing_m = options.spacing_m > 0
                               ? options.spacing_m
                               : std::sqrt(frame.cells() / std::max(1, options.count)) * cell_m / 3;
  PerThread<Surveyor> surveyors;
  const auto grow = [&](Cell seed) {
    Site site = surveyors.local(terrain, buildable, options.max_slope_percent / 100, radius, cells)
                    .grow(seed);
    for (const Cell c : site.cells)
      site.habitability +=
          std::fmax(0, options.habitability.get(c, 0)) / static_cast<double>(site.cells.size());
    return site;
  };

  std::vector<Site> sites;
  std::set<Cell> taken;
  const auto accept = [&](Site site) {
    taken.insert(site.cells.begin(), site.cells.end());
    sites.push_back(std::move(site));
  };
  for (std::size_t i = 0; i < options.seeds.size(); ++i) {
    const auto seed = footing(buildable, frame.cell_at(options.seeds[i]), radius);
    if (!seed || taken.contains(*seed)) {
      note("seed {} has no free buildable ground within the radius, and is left out", i + 1);
      continue;
    }
    Site site = grow(*seed);
    std::erase_if(site.cells, [&](Cell c) { return taken.contains(c); });
    site.given = true;
    accept(std::move(site));
  }
  if (std::ssize(sites) >= options.count) return sites;

  // Seeds less than a village apart would give much the same site.
  const Path seeds =
      candidate_seeds(terrain, buildable, std::max(1, static_cast<int>(0.9 * std::sqrt(cells))));
  std::vector<std::pair<double, double>> ranks(seeds.size());
  std::optional<Likelihood> likelihood;
  if (options.by_likelihood && options.habitability.empty()) likelihood.emplace(terrain);
  parallel_rows(static_cast<int>(seeds.size()), [&](int i) {
    if (likelihood) {
      ranks[i] = {-likelihood->at(frame.centre(seeds[i])), 0};
      return;
    }
    const Site site = grow(seeds[i]);
    double rough = 0;
    for (const Cell c : site.cells)
      rough += std::abs(terrain.elevation[c] - terrain.elevation[site.seed]);
    ranks[i] = {options.habitability.empty() ? site.compactness : -site.habitability, rough};
    if (std::ssize(site.cells) < cells) ranks[i].first = kInfinity;
  });
  for (const int i : order_by(seeds.size(), [&](int s) { return ranks[s]; })) {
    if (std::ssize(sites) >= options.count || ranks[i].first == kInfinity) break;
    if (std::ranges::any_of(sites, [&](const Site& other) {
          return distance(frame.centre(other.seed), frame.centre(seeds[i])) < spacing_m;
        }))
      continue;
    if (Site site = grow(seeds[i]);
        std::ssize(site.cells) >= cells &&
        std::ranges::none_of(site.cells, [&](Cell c) { return taken.contains(c); }))
      accept(std::move(site));
  }
  return sites;
}

}  // namespace wend
