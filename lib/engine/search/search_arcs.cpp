// The part of Search that follows the arcs of a graph.
#include "core/preconditions.hpp"
#include "search/arcs.hpp"
#include "search/search.hpp"

namespace wend {

namespace {
Entry unpacked(std::uint64_t key) {
  return {static_cast<Index>(key), std::bit_cast<float>(static_cast<std::uint32_t>(key >> 32))};
}
}  // namespace

void Search::queue_node(Entry entry) {
  // The bits of a float that is not negative sort as it does.
  nodes_.push_back(std::uint64_t{std::bit_cast<std::uint32_t>(entry.cost + 0.0F)} << 32 |
                   entry.index);
  std::ranges::push_heap(nodes_, std::greater());
}

float Search::least_node() const {
  return nodes_.empty() ? kUnreached : unpacked(nodes_.front()).cost;
}

/// The nodes that it improves are queued, and the cells listed.
void Search::try_arcs(Entry entry, std::vector<Entry>& cells) {
  if (costs_[entry.index] != entry.cost) return;
  const auto way = static_cast<std::size_t>(surface_.direction());
  const std::span<const Arcs::Arc> arcs = arcs_->from(entry.index);
  for (const Arcs::Arc& arc : arcs) {
    const Entry offer{arc.to, entry.cost + arc.costs[way]};
    if (!(offer.cost < costs_[arc.to]) || shut_[arc.group] != 0) continue;
    costs_[arc.to] = offer.cost;
    touched_[arc.to / kBlock] = 1;
    if (!steps_.empty())
      steps_[arcs_->row(arc.to)] = {entry.index, static_cast<int>(&arc - arcs.data())};
    if (arc.to < arrivals_.size()) arrivals_[arc.to] = kByArc;
    if (arc.to < surface_.size())
      cells.push_back(offer);
    else
      queue_node(offer);
  }
}

/// Nearly all of them were reached from their roads, and have nothing to offer in return.
void Search::keep_promising(std::vector<Entry>& cells) const {
  const auto way = static_cast<std::size_t>(surface_.direction());
  std::erase_if(cells, [&](Entry entry) {
    return std::ranges::none_of(arcs_->from(entry.index), [&](const Arcs::Arc& arc) {
      return entry.cost + arc.costs[way] < costs_[arc.to];
    });
  });
}

/// The nodes of a wide front lie far apart in memory, so several are fetched at once. They are few
/// beside those that wait, and seldom improve each other.
void Search::settle_nodes(float limit, std::vector<Entry>& cells) {
  constexpr std::size_t kMostAtOnce = 24;
  constexpr std::size_t kWaitingForEach = 64;
  std::array<Entry, kMostAtOnce> batch{};
  const auto is_due = [&] { return !nodes_.empty() && least_node() <= limit; };
  while (is_due()) {
    const std::size_t most = std::min(kMostAtOnce, 1 + nodes_.size() / kWaitingForEach);
    std::size_t count = 0;
    for (; count < most && is_due(); nodes_.pop_back()) {
      const Entry entry = batch[count++] = unpacked(nodes_.front());
      __builtin_prefetch(&costs_[entry.index]);
      __builtin_prefetch(arcs_->from(entry.index).data());
      std::ranges::pop_heap(nodes_, std::greater());
    }
    for (const Entry entry : std::span(batch).first(count > 1 ? count : 0))
      for (const Arcs::Arc& arc : arcs_->from(entry.index)) __builtin_prefetch(&costs_[arc.to]);
    for (const Entry entry : std::span(batch).first(count))
      if (!is_needless(entry)) try_arcs(entry, cells);
  }
}

/// A bucket is as wide as a step on the ground, and holds many arcs. So the nodes within it are
/// settled in order, and the others go back to the buckets.
void Search::follow_arcs() {
  std::vector<Entry>& later = guided_;
  later.clear();
  float limit = front_.queue.end_of_bucket();
  for (const Entry entry : front_.with_arcs) {
    limit = std::max(limit, entry.cost);
    if (entry.index < surface_.size())
      try_arcs(entry, later);
    else
      queue_node(entry);
  }
  front_.with_arcs.clear();
  settle_nodes(limit, later);
  for (const std::uint64_t key : nodes_) later.push_back(unpacked(key));
  nodes_.clear();
  for (const Entry entry : later)
    if (costs_[entry.index] == entry.cost) front_.queue.push(entry.cost, entry);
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
      for (const Arcs::Arc& arc : arcs_->from(state)) look(arc.to);
  }
  std::sort(around.begin(), around.end());
  around.erase(std::unique(around.begin(), around.end()), around.end());
  for (const Index state : around) retry(state);
}

Search::Step Search::step_to(Index state) const {
  require(keep_ != Keep::kCostsOnly, "a search that keeps only costs has no paths");
  require(state < costs_.size(), "the search has no such state");
  if (state >= surface_.size() || arrivals_[state] == kByArc) return steps_[arcs_->row(state)];
  return {static_cast<Index>(state - surface_.stencil().offsets[arrivals_[state]])};
}

}  // namespace wend
