// The part of Search that shares one flood among several processes.
#include "core/parallel.hpp"
#include "search/arcs.hpp"
#include "search/search.hpp"
#include "search/slabs.hpp"

namespace wend {

/// Each process floods its own rows, and all then tell each other the costs along their edges,
/// until none has fallen. In every exchange a word is one process's bits and the others' zeros.
class Search::Partnership {
 public:
  Partnership(Search& search, const Team& team)
      : search_(search), surface_(search.surface_), team_(team), own_(rows_of(team.rank)) {
    find_edge();
  }

  void flood(float limit) {
    std::vector<float> told(edge_.size(), kUnreached);
    for (bool news = true; news;) {
      search_.flood_rows(limit, own_);
      std::vector<std::uint64_t> words;
      for (const Index state : edge_) words.push_back(owns(state) ? bits_of(state) : 0);
      team_.sum(words);
      news = false;
      std::vector<Entry> beyond;
      for (std::size_t i = 0; i < edge_.size(); ++i)
        if (const Entry entry{edge_[i], cost_in(words[i])};
            entry.cost < told[i] && entry.cost <= limit) {
          told[i] = entry.cost;
          news = true;
          if (!owns(entry.index)) beyond.push_back(entry);
        }
      step_from(beyond);
    }
  }

  /// Gives the first process the others' costs and paths.
  void gather() {
    constexpr std::size_t kStatesAtOnce = 1 << 19;
    const bool keeps_paths = search_.keep_ != Keep::kCostsOnly;
    const std::size_t states = search_.costs_.size();
    for (std::size_t first = 0; first < states; first += kStatesAtOnce) {
      std::vector<std::uint64_t> words(std::min(kStatesAtOnce, states - first));
      if (team_.rank > 0)
        for_each_state(first, words.size(), true, [&](Index state) {
          const bool has_path = keeps_paths && search_.costs_[state] < kUnreached;
          words[state - first] =
              bits_of(state) | (has_path ? std::uint64_t{search_.state_before(state)} << 32 : 0);
        });
      team_.sum(words);
      if (team_.rank == 0)
        for_each_state(first, words.size(), false, [&](Index state) {
          const std::uint64_t word = words[state - first];
          search_.costs_[state] = cost_in(word);
          if (keeps_paths && cost_in(word) < kUnreached)
            search_.set_state_before(state, static_cast<Index>(word >> 32));
        });
    }
    std::ranges::fill(search_.touched_, 1);
    search_.front_.queue.clear(surface_.cheap_step());
    if (team_.rank == 0 && keeps_paths) find_levels();
  }

 private:
  static float cost_in(std::uint64_t word) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(word));
  }
  std::uint64_t bits_of(Index state) const {
    return std::bit_cast<std::uint32_t>(search_.costs_[state]);
  }

  RowRange rows_of(std::size_t rank) const {
    const auto start = [&](std::size_t of) {
      return static_cast<int>((of * surface_.field_height() + team_.size - 1) / team_.size);
    };
    return {start(rank), start(rank + 1)};
  }
  std::size_t owner_of_row(int row) const {
    return std::clamp(row, 0, surface_.field_height() - 1) * team_.size / surface_.field_height();
  }
  bool owns(Index state) const { return own_.contains(search_.field_row(state)); }

  /// Visits some states if they are its `own`, or else if they are not.
  template <class Visit>
  void for_each_state(std::size_t first, std::size_t count, bool own, Visit visit) const {
    for (std::size_t state = first, end = 0; state < first + count; state = end) {
      const bool is_cell =
          state >= surface_.index({}) && state < surface_.index({0, surface_.height()});
      end = std::min<std::size_t>(
          first + count, is_cell ? surface_.index({0, surface_.cell(state).y + 1}) : state + 1);
      if (owns(state) == own)
        for (std::size_t each = state; each < end; ++each) visit(each);
    }
  }

  /// The states from which a step leads to another process's.
  void find_edge() {
    const int radius = surface_.stencil().radius;
    for (Cell c; c.y < surface_.height(); ++c.y)
      if (const int row = search_.field_row(surface_.index({0, c.y}));
          owner_of_row(row - radius) != owner_of_row(row + radius))
        for (c.x = 0; c.x < surface_.width(); ++c.x) edge_.push_back(surface_.index(c));
    for (auto node = static_cast<Index>(surface_.size()); node < search_.costs_.size(); ++node)
      for (const std::size_t owner = owner_of_row(search_.field_row(node));
           const Arcs::Arc arc : search_.arcs_->from(node))
        if (owner_of_row(search_.field_row(arc.to)) != owner)
          edge_.insert(edge_.end(), {node, arc.to});
    std::sort(edge_.begin(), edge_.end());
    edge_.erase(std::unique(edge_.begin(), edge_.end()), edge_.end());
  }

  /// Others' states are sources here, and are expanded even if their cost was known, for the ties.
  void step_from(std::vector<Entry>& beyond) {
    for (const Entry entry : beyond) search_.start_at(entry.index, entry.cost);
    search_.expand(search_.front_, beyond);
    for (const Entry entry : std::exchange(search_.front_.with_arcs, {}))
      search_.try_arcs(search_.nodes_, entry);
    search_.queue_improved();
  }

  void find_levels() {
    LargeVector<Index>& level = search_.front_.level;
    level.clear();
    for (Index state = 0; state < search_.costs_.size(); ++state)
      if (const float cost = search_.costs_[state];
          cost < kUnreached && search_.costs_[search_.state_before(state)] == cost)
        level.push_back(state);
  }

  Search& search_;
  const Surface& surface_;
  const Team& team_;
  RowRange own_;
  std::vector<Index> edge_;
};

void Search::flood(float limit, const Team& team) {
  if (team.size == 1) return flood(limit);
  Partnership partnership(*this, team);
  partnership.flood(limit);
  partnership.gather();
  if (team.rank == 0) settle_levels(limit);
}

}  // namespace wend
