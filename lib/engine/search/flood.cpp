// The half of Search that works band by band.
#include "core/parallel.hpp"
#include "search/search.hpp"
#include "search/sweep.hpp"

namespace wend {

/// Cuts the grid into bands of rows and advances them in rounds, each by several cells.
///
/// A band's front stays in the cache while it moves. Even bands go first, then odd ones, so no two
/// at work touch the same cell and the result is the same at any thread count. A cell that a
/// neighbouring band improves later is expanded again. The nodes of a graph go before both, on one
/// thread.
class Search::Flood {
 public:
  explicit Flood(Search& search)
      : search_(search),
        width_(search.surface_.cheap_step()),
        band_size_(kBandRows * search.surface_.stride()),
        bands_(search.surface_.size() / band_size_ + 1),
        with_arcs_(bands_.size()) {
    search.front_.queue.for_each([&](Entry entry) {
      if (entry.index < search.surface_.size())
        defer(entry, entry.index / band_size_);
      else
        search.queue_node(entry);
    });
  }

  void run(float limit, std::optional<std::span<const Index>> targets) {
    const auto settled = [&](float low) {
      return targets && std::ranges::none_of(
                            *targets, [&](Index state) { return search_.costs_[state] > low; });
    };
    float depth = 8 * width_;
    for (float low = least(); low <= limit && low < kUnreached && !settled(low); low = least()) {
      const float high = std::min(limit, low + depth);
      Work work;
      advance_nodes(high);
      if (search_.needed_) drop_needless();
      for (const std::size_t parity : {0, 1}) work += advance_bands(parity, low, high);
      enter_nodes();
      // Shallow rounds spend their time on waiting entries, and deep ones on expanding cells again.
      const std::size_t enough = kLeastDepth * work.loaded + kLeastCells;
      if (work.expanded < enough) depth = std::min(1.5F * depth, kDeepest);
      if (work.expanded > 2 * enough) depth /= 1.5F;
    }
  }

 private:
  static constexpr std::size_t kBandRows = 128;
  static constexpr std::size_t kLeastDepth = 6;
  static constexpr std::size_t kLeastCells = 2000;
  static constexpr float kDeepest = 1e30F;

  struct Waiting {
    std::vector<Entry> entries;
    float least = kUnreached;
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
  float least() const {
    float found = search_.least_node();
    for (const Band& band : bands_) found = std::min(found, least(band));
    return found;
  }

  bool live(Entry entry) const { return search_.costs_[entry.index] == entry.cost; }

  /// Leaves an entry, found by a band, for the band that holds its cell.
  void defer(Entry entry, std::size_t finder) {
    const std::size_t first = finder * band_size_;
    const std::size_t holder =
        finder + (entry.index >= first + band_size_ ? 1 : 0) - (entry.index < first ? 1 : 0);
    Waiting& list = bands_[holder][1 + finder - holder];
    list.entries.push_back(entry);
    list.least = std::min(list.least, entry.cost);
  }

  void defer_improved() {
    for (const Entry entry : improved_)
      if (live(entry)) defer(entry, entry.index / band_size_);
    improved_.clear();
  }

  void advance_nodes(float high) {
    search_.settle_nodes(high, improved_);
    defer_improved();
  }

  void drop_needless() {
    for (Band& band : bands_)
      for (Waiting& list : band) {
        std::erase_if(list.entries, [&](Entry entry) { return search_.is_needless(entry); });
        if (list.entries.empty()) list.least = kUnreached;
      }
  }

  void enter_nodes() {
    for (std::vector<Entry>& cells : with_arcs_) {
      for (const Entry entry : cells) search_.try_arcs(entry, improved_);
      cells.clear();
    }
    defer_improved();
  }

  Work advance_bands(std::size_t parity, float low, float high) {
    std::vector<std::size_t> due;
    for (std::size_t band = parity; band < bands_.size(); band += 2)
      if (least(bands_[band]) <= high) due.push_back(band);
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
  float width_;
  std::size_t band_size_;
  std::vector<Band> bands_;
  std::vector<std::vector<Entry>> with_arcs_;  ///< By band: the cells expanded in this round.
  std::vector<Entry> improved_;                ///< Cells, by arcs.
  PerThread<Front> fronts_;
};

void Search::flood(float limit) {
  if (keep_ != Keep::kCostsOnly || arcs_ != nullptr || needed_ || !can_sweep(surface_))
    return Flood(*this).run(limit, {});
  std::vector<Entry> starts;
  front_.queue.for_each([&](Entry entry) { starts.push_back(entry); });
  sweep(surface_, starts, limit, costs_.data(), [this](Index first, Index end) {
    touched_[first / kBlock] = touched_[(end - 1) / kBlock] = 1;
  });
}

void Search::flood_to_states(std::span<const Index> targets) {
  Flood(*this).run(kUnreached, targets);
}

void Search::flood_to_all(std::span<const Cell> targets) {
  std::vector<Index> states;
  for (const Cell c : targets) states.push_back(surface_.index(c));
  flood_to_states(states);
}

}  // namespace wend
