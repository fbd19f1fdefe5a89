// The half of Search that works band by band.
#include "core/parallel.hpp"
#include "search/arcs.hpp"
#include "search/search.hpp"
#include "search/sweep.hpp"

namespace wend {

/// Cuts the grid into bands of rows and advances them in rounds, each by several cells.
///
/// A band's front stays in the cache while it moves. Even bands go first, then odd ones, so no two
/// at work touch the same cell and the result is the same at any thread count. A cell that a
/// neighbouring band improves later is expanded again. The nodes of a graph go before both, in
/// bands of their own. Each round stays within one slab.
class Search::Flood {
 public:
  Flood(Search& search, Slabs& slabs)
      : search_(search),
        slabs_(slabs),
        width_(search.surface_.cheap_step()),
        band_size_(slabs.band_rows(kBandRows) * search.surface_.stride()),
        bands_(search.surface_.size() / band_size_ + 1),
        with_arcs_(bands_.size()),
        node_rows_(slabs.band_rows(kNodeBandRows)),
        nodes_(search.arcs_ == nullptr ? 0 : search.surface_.field_height() / node_rows_ + 1) {
    for (int row = 0; NodeFront & band : nodes_) {
      band.first_row = std::exchange(row, row + node_rows_);
      band.rows = node_rows_;
    }

    for (std::size_t first = 0; first <= search.surface_.size(); first += band_size_)
      slab_of_band_.push_back(
          slabs.of_cells(first, std::min(first + band_size_, search.surface_.size()) - 1));
    search.front_.queue.for_each([&](Entry entry) { hand_over(entry); });
    search.front_.queue.clear(width_);
  }

  /// False if it has stopped early, since the slabs have changed.
  bool run(Goal goal) {
    float depth = 8 * width_;
    bool is_refitted = false;
    for (std::vector<float> least;
         !is_refitted && !goal.is_reached(std::ranges::min(least = least_by_slab()));) {
      slab_ = slabs_.choose(least, goal.limit());
      const float low = least[slab_];
      const float high = std::min(goal.limit(), low + depth);
      Work work;
      advance_nodes(high);
      if (search_.needed_) drop_needless();
      for (const std::size_t parity : {0, 1}) work += advance_bands(parity, low, high);
      for (std::vector<Entry>& cells : with_arcs_) try_arcs(cells);
      slabs_.count_work(work.expanded);
      // Shallow rounds spend their time on waiting entries, and deep ones on expanding cells again.
      const std::size_t enough = kLeastDepth * work.loaded + kLeastCells;
      if (work.expanded < enough) depth = std::min(1.5F * depth, kDeepest);
      if (work.expanded > 2 * enough) depth /= 1.5F;
      is_refitted = slabs_.fit();
    }
    hand_back();
    return !is_refitted;
  }

 private:
  static constexpr int kBandRows = 128;
  static constexpr int kNodeBandRows = 128;
  static constexpr std::size_t kLeastDepth = 6;
  static constexpr std::size_t kLeastCells = 2000;
  static constexpr float kDeepest = 1e30F;

  struct Waiting {
    std::vector<Entry> entries;
    float least = kUnreached;
    void add(Entry entry) {
      entries.push_back(entry);
      least = std::min(least, entry.cost);
    }
  };
  /// From the band above, from itself and from the band below, so that each list has one writer.
  using Band = std::array<Waiting, 3>;

  struct Work {
    std::size_t loaded = 0;
    std::size_t expanded = 0;
    void operator+=(Work other) { *this = {loaded + other.loaded, expanded + other.expanded}; }
  };

  static float least(const Band& band) {
    return std::min({band[0].least, band[1].least, band[2].least});
  }
  std::vector<float> least_by_slab() const {
    std::vector<float> found(slabs_.count(), kUnreached);
    for (const NodeFront& band : nodes_)
      if (const auto slab = slab_of(band)) found[*slab] = std::min(found[*slab], band.least());
    for (std::size_t band = 0; band < bands_.size(); ++band)
      if (const auto slab = slab_of_band_[band])
        found[*slab] = std::min(found[*slab], least(bands_[band]));
    return found;
  }

  std::optional<std::size_t> slab_of(const NodeFront& band) const {
    return slabs_.of_row(band.first_row);
  }

  /// What still waits goes back to the search's own queue, so that another run can go on.
  void hand_back() {
    Front& own = search_.front_;
    const auto queue_all = [&](const std::vector<Entry>& entries) {
      for (const Entry entry : entries) own.queue.push(entry.cost, entry);
    };
    for (NodeFront& band : nodes_) {
      band.give_up();
      if (slab_of(band)) queue_all(band.beyond);
    }
    for (std::size_t band = 0; band < bands_.size(); ++band)
      for (const Waiting& list : bands_[band])
        if (slab_of_band_[band]) queue_all(list.entries);
    fronts_.for_each([&](const Front& front) {
      own.level.insert(own.level.end(), front.level.begin(), front.level.end());
    });
  }

  bool live(Entry entry) const { return search_.costs_[entry.index] == entry.cost; }

  /// Leaves an entry, found by a band, for the band that holds its cell.
  void defer(Entry entry, std::size_t finder) {
    const std::size_t first = finder * band_size_;
    const std::size_t holder =
        finder + (entry.index >= first + band_size_ ? 1 : 0) - (entry.index < first ? 1 : 0);
    bands_[holder][1 + finder - holder].add(entry);
  }

  /// Leaves a cell or a node for its band, between the threads' turns.
  void hand_over(Entry entry) {
    if (entry.index < search_.surface_.size())
      defer(entry, entry.index / band_size_);
    else
      nodes_[search_.field_row(entry.index) / node_rows_].push(entry);
  }

  void collect(NodeFront& front) {
    for (const Entry entry : front.beyond)
      if (live(entry)) hand_over(entry);
    front.beyond.clear();
    LargeVector<Index>& level = search_.front_.level;
    level.insert(level.end(), front.level.begin(), front.level.end());
    front.level.clear();
  }

  /// On this thread alone, so that they may lead anywhere.
  void try_arcs(std::vector<Entry>& entries) {
    for (const Entry entry : entries) search_.try_arcs(search_.nodes_, entry);
    entries.clear();
    search_.nodes_.give_up();
    collect(search_.nodes_);
  }

  /// A road crosses several bands in one round, so they take turns until none is due.
  void advance_nodes(float high) {
    for (std::size_t parity = 0, idle = 0; idle < 2; parity = 1 - parity) {
      std::vector<NodeFront*> due;
      for (std::size_t i = parity; i < nodes_.size(); i += 2)
        if (nodes_[i].least() <= high && slab_of(nodes_[i]) == slab_) due.push_back(&nodes_[i]);
      parallel_for(due.size(), [&](std::size_t i) { search_.settle_nodes(*due[i], high); });
      for (NodeFront* band : due) {
        collect(*band);
        try_arcs(band->unfinished);
      }
      idle = due.empty() ? idle + 1 : 0;
    }
  }

  void drop_needless() {
    for (std::size_t band = 0; band < bands_.size(); ++band)
      for (Waiting& list : slab_of_band_[band] == slab_ ? bands_[band] : std::span<Waiting>()) {
        std::erase_if(list.entries, [&](Entry entry) { return search_.is_needless(entry); });
        if (list.entries.empty()) list.least = kUnreached;
      }
  }

  Work advance_bands(std::size_t parity, float low, float high) {
    std::vector<std::size_t> due;
    for (std::size_t band = parity; band < bands_.size(); band += 2)
      if (slab_of_band_[band] == slab_ && least(bands_[band]) <= high) due.push_back(band);
    std::vector<Work> done(due.size());
    const auto advance_one = [&](std::size_t i) { done[i] = advance(due[i], low, high); };
    if (search_.keep_ == Keep::kOrder)
      for (std::size_t i = 0; i < due.size(); ++i) advance_one(i);
    else
      parallel_for(due.size(), advance_one);
    Work all;
    for (const Work one : done) all += one;
    return all;
  }

  Work advance(std::size_t band, float low, float high) {
    Front& front = fronts_.local(width_);
    front.queue.clear(width_, low);
    Work work;
    for (Waiting& list : bands_[band]) {
      for (const Entry entry : list.entries) front.queue.push(entry.cost, entry);
      work.loaded += list.entries.size();
      list.entries.clear();
      list.least = kUnreached;
    }
    const auto key = [this](Entry entry) { return search_.key(entry); };
    while (front.queue.advance(key) && !front.queue.passed(high)) {
      const std::size_t count = front.queue.take(front.batch);
      std::size_t own = 0;
      for (const Entry entry : std::span(front.batch).first(count))
        if (entry.index - band * band_size_ < band_size_)
          front.batch[own++] = entry;
        else
          defer(entry, band);
      search_.expand(front, {front.batch.data(), own});
      work.expanded += own;
    }
    front.queue.for_each([&](Entry entry) {
      if (live(entry)) defer(entry, band);
    });
    if (!front.with_arcs.empty()) search_.keep_promising(front.with_arcs);
    with_arcs_[band].swap(front.with_arcs);
    return work;
  }

  Search& search_;
  Slabs& slabs_;
  std::size_t slab_ = 0;
  float width_;
  std::size_t band_size_;
  std::vector<Band> bands_;
  std::vector<std::vector<Entry>> with_arcs_;  ///< By band: the cells expanded in this round.
  std::vector<std::optional<std::size_t>> slab_of_band_;
  int node_rows_;
  std::vector<NodeFront> nodes_;
  PerThread<Front> fronts_;
};

void Search::flood_in_bands(float limit, RowRange own,
                            std::optional<std::span<const Index>> targets) {
  Slabs slabs(surface_, bytes(), own);
  while (!Flood(*this, slabs).run({costs_.data(), limit, targets})) {
  }
  slabs.finish();
}

bool Search::may_sweep() const {
  return keep_ != Keep::kOrder && arcs_ == nullptr && !needed_ && can_sweep(surface_);
}

std::vector<Entry> Search::sweep_rows(float limit, RowRange own,
                                      std::optional<std::span<const Index>> targets) {
  std::vector<Entry> starts;
  front_.queue.for_each([&](Entry entry) { starts.push_back(entry); });
  front_.queue.clear(surface_.cheap_step());
  Slabs slabs(surface_, bytes(), own);
  sweep(surface_, starts, {costs_.data(), limit, targets}, slabs, costs_.data(),
        [this](Index first, Index end) {
          touched_[first / kBlock] = touched_[(end - 1) / kBlock] = 1;
        });
  slabs.finish();
  return starts;
}

void Search::flood_rows(float limit, RowRange own) {
  if (keep_ == Keep::kCostsOnly && may_sweep())
    sweep_rows(limit, own, {});
  else
    flood_in_bands(limit, own, {});
}

void Search::flood(float limit) {
  const RowRange all{0, surface_.field_height()};
  if (keep_ == Keep::kPaths && may_sweep()) return trace_paths(sweep_rows(limit, all, {}));
  flood_rows(limit, all);
  settle_levels(limit);
}

void Search::flood_to_states(std::span<const Index> targets) {
  const RowRange all{0, surface_.field_height()};
  if (keep_ == Keep::kPaths && may_sweep())
    return trace_paths(sweep_rows(kUnreached, all, targets));
  flood_in_bands(kUnreached, all, targets);
  settle_levels(highest_cost(targets));
}

void Search::flood_to_all(std::span<const Cell> targets) {
  std::vector<Index> states;
  for (const Cell c : targets)
    if (surface_.open(c)) states.push_back(surface_.index(c));
  flood_to_states(states);
}

}  // namespace wend
