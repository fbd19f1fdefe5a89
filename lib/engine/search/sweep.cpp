#include "search/sweep.hpp"

#include <queue>

#include "core/parallel.hpp"
#include "search/search.hpp"
#include "search/tile_kernel.hpp"

namespace wend {
namespace {

/// A tile is swept with a rim of its neighbours' cells, so that all steps from its own are tried.
constexpr int kRim = 2;
constexpr int kOwnWidth = kTileWidth - 2 * kRim;
constexpr int kOwnRows = 32;
constexpr int kTilesInBand = 2;
constexpr int kSweepsOfATile = 2;  // Usually.
constexpr float kRoundSteps = 64;  // Deeper rounds sweep tiles again, and shallower ones wait more.

/// Even bands of tiles advance together, and then odd ones, so no two threads touch one cell.
class Sweep {
 public:
  using Touch = std::function<void(Index, Index)>;

  Sweep(const Surface& surface, Slabs& slabs, float* costs, const Touch& touch)
      : surface_(surface),
        slabs_(slabs),
        costs_(costs),
        touch_(touch),
        steps_(surface.stencil()),
        tiles_((surface.width() - 1) / kOwnWidth + 1, (surface.height() - 1) / kOwnRows + 1, {}),
        bands_((tiles_.height() - 1) / kTilesInBand + 1) {
    for (int i = 0, rows = kTilesInBand * kOwnRows; i < std::ssize(bands_); ++i)
      bands_[i].slab =
          slabs.of_cells(surface.index({0, i * rows}),
                         surface.index({0, std::min((i + 1) * rows, surface.height()) - 1}));
  }

  void start_at(Entry entry) { wake({surface_.cell(entry.index), entry.cost}); }

  void run(Goal goal) {
    const float depth = kRoundSteps * surface_.cheap_step();
    for (std::vector<float> least; !goal.is_reached(std::ranges::min(least = least_by_slab()));) {
      const std::size_t slab = slabs_.choose(least, goal.limit());
      for (const std::size_t parity : {0, 1})
        advance_bands(slab, parity, std::min(goal.limit(), least[slab] + depth));
    }
  }

 private:
  /// A cell whose cost has fallen since its own tile was swept.
  struct Change {
    Cell cell;
    float cost;
  };
  struct Tile {
    float least = kUnreached;  ///< Of its changes.
    RowSet changed = 0;        ///< Of its own rows.
  };
  struct Band {
    using Due = std::pair<float, Cell>;
    std::priority_queue<Due, std::vector<Due>, std::greater<>> due;
    std::vector<Change> beyond;  ///< What it has changed in other bands.
    std::optional<std::size_t> slab;
    std::size_t settled = 0;  ///< Tiles, in this round.
    float least() const { return due.empty() ? kUnreached : due.top().first; }
  };

  std::vector<float> least_by_slab() const {
    std::vector<float> least(slabs_.count(), kUnreached);
    for (const Band& band : bands_)
      if (band.slab) least[*band.slab] = std::min(least[*band.slab], band.least());
    return least;
  }

  void wake(Change change) {
    const Cell place{change.cell.x / kOwnWidth, change.cell.y / kOwnRows};
    Tile& tile = tiles_[place];
    tile.changed |= RowSet{1} << (change.cell.y % kOwnRows);
    if (change.cost >= tile.least) return;
    tile.least = change.cost;
    bands_[place.y / kTilesInBand].due.emplace(change.cost, place);
  }

  void advance_bands(std::size_t slab, std::size_t parity, float high) {
    std::vector<Band*> busy;
    for (std::size_t i = parity; i < bands_.size(); i += 2)
      if (bands_[i].slab == slab && bands_[i].least() <= high) busy.push_back(&bands_[i]);
    parallel_for(busy.size(), [&](std::size_t i) {
      for (Band& band = *busy[i]; !band.due.empty() && band.least() <= high;) {
        const auto [cost, place] = band.due.top();
        band.due.pop();
        if (tiles_[place].least == cost) settle(place, band);
      }
    });
    for (Band* band : busy) {
      for (const Change change : std::exchange(band->beyond, {})) wake(change);
      slabs_.count_work(std::exchange(band->settled, 0) * kOwnWidth * kOwnRows / kSweepsOfATile);
    }
  }

  void settle(Cell place, Band& band) {
    ++band.settled;
    const Cell own{place.x * kOwnWidth, place.y * kOwnRows};
    // The grid's last tile reaches further to the left instead.
    const Cell corner{std::clamp(own.x - kRim, 0, surface_.width() - kTileWidth),
                      std::max(own.y - kRim, 0)};
    const int rows = std::min(own.y + kOwnRows + kRim, surface_.height()) - corner.y;
    std::array<std::array<float, kTileWidth>, kOwnRows + 2 * kRim> before;
    for (int y = 0; y < rows; ++y) {
      const Index first = surface_.index(corner + Cell{0, y});
      std::copy_n(costs_ + first, kTileWidth, before[y].data());
      for (const int x : {0, kTileWidth / 2, kTileWidth - 1})
        __builtin_prefetch(&surface_.heights()[first + x]);
    }
    const RowSet changed = std::exchange(tiles_[place], {}).changed << (own.y - corner.y);
    for (RowSet fell = settle_tile(surface_, steps_, surface_.index(corner), rows, changed, costs_);
         fell != 0; fell &= fell - 1) {
      const int y = std::countr_zero(fell);
      const Index first = surface_.index(corner + Cell{0, y});
      touch_(first, first + kTileWidth);
      pass_on(corner + Cell{0, y}, before[y], place, band);
    }
  }

  /// Tells the other tiles what has fallen in their parts of a row that was swept.
  void pass_on(Cell first, std::span<const float> before, Cell swept, Band& band) {
    const float* now = costs_ + surface_.index(first);
    for (int x = 0, end = 0; x < kTileWidth; x = end) {
      const Cell place{(first.x + x) / kOwnWidth, first.y / kOwnRows};
      end = std::min((place.x + 1) * kOwnWidth - first.x, kTileWidth);
      if (place == swept) continue;
      Change change{first + Cell{x, 0}, kUnreached};
      for (int i = x; i < end; ++i)
        change.cost = std::min(change.cost, now[i] < before[i] ? now[i] : kUnreached);
      if (change.cost == kUnreached) continue;
      if (place.y / kTilesInBand == swept.y / kTilesInBand)
        wake(change);
      else
        band.beyond.push_back(change);
    }
  }

  const Surface& surface_;
  Slabs& slabs_;
  float* costs_;
  const Touch& touch_;
  SweepSteps steps_;
  Grid<Tile> tiles_;
  std::vector<Band> bands_;
};

}  // namespace

bool can_sweep(const Surface& surface) {
  const Neighbourhood& steps = surface.neighbourhood();
  const auto along_rows = [&](int cells) {
    return std::ranges::count_if(steps.offsets,
                                 [=](Cell o) { return o.y == 0 && std::abs(o.x) == cells; });
  };
  return steps.radius <= kRim && along_rows(1) == 2 && along_rows(2) == 0 &&
         surface.width() >= kTileWidth && !std::holds_alternative<PaceCost>(surface.model());
}

void sweep(const Surface& surface, std::span<const Entry> starts, Goal goal, Slabs& slabs,
           float* costs, const std::function<void(Index, Index)>& touch) {
  Sweep tiles(surface, slabs, costs, touch);
  for (const Entry start : starts) tiles.start_at(start);
  tiles.run(goal);
}

}  // namespace wend
