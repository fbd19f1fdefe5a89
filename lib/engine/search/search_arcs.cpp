// The part of Search that follows the arcs of a graph.
#include <atomic>

#include "search/arcs.hpp"
#include "search/search.hpp"
#include "search/slabs.hpp"

namespace wend {

namespace {
Entry unpacked(std::uint64_t key) {
  return {static_cast<Index>(key), std::bit_cast<float>(static_cast<std::uint32_t>(key >> 32))};
}
}  // namespace

void Search::NodeFront::push(Entry entry) {
  // The bits of a float that is not negative sort as it does.
  heap.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(entry.cost + 0.0F)} << 32 |
                 entry.index);
  std::ranges::push_heap(heap, std::greater());
}

float Search::NodeFront::least() const {
  return heap.empty() ? kUnreached : unpacked(heap.front()).cost;
}

void Search::NodeFront::give_up() {
  std::ranges::transform(heap, std::back_inserter(beyond), unpacked);
  heap.clear();
}

int Search::field_row(Index state) const {
  return state < surface_.size() ? field_row_of(surface_, state) : arcs_->field_row_near(state);
}

void Search::try_arcs(NodeFront& front, Entry entry) {
  if (costs_[entry.index] != entry.cost) return;
  const auto way = static_cast<std::size_t>(surface_.direction());
  const bool keeps_paths = keep_ != Keep::kCostsOnly;
  const bool is_bound = front.rows > 0;
  bool is_finished = true;
  for (const Arcs::Arc arc : arcs_->from(entry.index)) {
    const Entry offer{arc.to, entry.cost + arc.costs[way]};
    if (offer.cost == kUnreached || shut_[arc.group] != 0) continue;
    const int row = is_bound ? field_row(arc.to) - front.first_row : 0;
    if (is_bound && (row < -front.rows / 2 || row >= front.rows + front.rows / 2)) {
      is_finished = false;
    } else if (offer.cost < costs_[arc.to]) {
      costs_[arc.to] = offer.cost;
      std::atomic_ref(touched_[arc.to / kBlock]).store(1, std::memory_order_relaxed);
      if (keeps_paths) set_state_before(arc.to, entry.index);
      if (keeps_paths && offer.cost == entry.cost) front.level.push_back(arc.to);
      if (arc.to < surface_.size() || (is_bound && (row < 0 || row >= front.rows)))
        front.beyond.push_back(offer);
      else if (offer.cost == entry.cost && arcs_->changes_stage(arc))
        try_arcs(front, offer);  // Its edges are in the cache now.
      else
        front.push(offer);
    } else if (keeps_paths && offer.cost == costs_[arc.to] && offer.cost > entry.cost) {
      // The rival in a tie may be another thread's.
      if (is_bound)
        is_finished = false;
      else
        break_tie(arc.to, entry.index);
    }
  }
  if (!is_finished) front.unfinished.push_back(entry);
}

/// Nearly all of them were reached from their roads, and have nothing to offer in return.
void Search::keep_promising(std::vector<Entry>& cells) const {
  const auto way = static_cast<std::size_t>(surface_.direction());
  std::erase_if(cells, [&](Entry entry) {
    for (const Arcs::Arc arc : arcs_->from(entry.index))
      if (entry.cost + arc.costs[way] <= costs_[arc.to]) return false;
    return true;
  });
}

/// The nodes of a wide front lie far apart in memory, so several are fetched at once. They are few
/// beside those that wait, and seldom improve each other.
void Search::settle_nodes(NodeFront& front, float limit) {
  constexpr std::size_t kMostAtOnce = 24;
  constexpr std::size_t kWaitingForEach = 64;
  std::array<Entry, kMostAtOnce> batch{};
  std::vector<std::uint64_t>& heap = front.heap;
  const auto is_due = [&] { return !heap.empty() && front.least() <= limit; };
  while (is_due()) {
    const std::size_t most = std::min(kMostAtOnce, 1 + heap.size() / kWaitingForEach);
    std::size_t count = 0;
    for (; count < most && is_due(); heap.pop_back()) {
      const Entry entry = batch[count++] = unpacked(heap.front());
      __builtin_prefetch(&costs_[entry.index]);
      arcs_->prefetch(entry.index, 0);
      std::ranges::pop_heap(heap, std::greater());
    }
    for (const int step : {1, 2})
      for (const Entry entry : std::span(batch).first(count > 1 ? count : 0))
        arcs_->prefetch(entry.index, step);
    for (const Entry entry : std::span(batch).first(count))
      if (!is_needless(entry)) try_arcs(front, entry);
  }
}

/// A bucket is as wide as a step on the ground, and holds many arcs. So the nodes within it are
/// settled in order, and the others go back to the buckets.
void Search::follow_arcs() {
  float limit = front_.queue.end_of_bucket();
  for (const Entry entry : front_.with_arcs) {
    limit = std::max(limit, entry.cost);
    if (entry.index < surface_.size())
      try_arcs(nodes_, entry);
    else
      nodes_.push(entry);
  }
  front_.with_arcs.clear();
  settle_nodes(nodes_, limit);
  queue_improved();
}

void Search::queue_improved() {
  nodes_.give_up();
  for (const Entry entry : nodes_.beyond)
    if (costs_[entry.index] == entry.cost) front_.queue.push(entry.cost, entry);
  nodes_.beyond.clear();
  front_.level.insert(front_.level.end(), nodes_.level.begin(), nodes_.level.end());
  nodes_.level.clear();
}

void Search::retry(Index state) {
  if (!(costs_[state] < kUnreached)) return;
  front_.queue.rewind([this](Entry e) { return key(e); });
  front_.queue.push(costs_[state], {state, costs_[state]});
}

void Search::undo(std::span<const Index> states) {
  for (const Index state : states) {
    costs_[state] = kUnreached;
    touched_[state / kBlock] = 1;
  }
  const Stencil& stencil = surface_.stencil();
  std::vector<std::ptrdiff_t> steps;
  for (const Cell step : surface_.neighbourhood().offsets)
    steps.push_back(stencil.offsets[stencil.slot(step)]);
  std::vector<Index> around;
  const auto look = [&](Index state) {
    if (costs_[state] < kUnreached) around.push_back(state);
  };
  for (const Index state : states) {
    if (state < surface_.size())
      for (const std::ptrdiff_t step : steps) look(state + step);
    if (arcs_ != nullptr)
      for (const Arcs::Arc arc : arcs_->from(state)) look(arc.to);
  }
  std::sort(around.begin(), around.end());
  around.erase(std::unique(around.begin(), around.end()), around.end());
  for (const Index state : around) retry(state);
}

}  // namespace wend
