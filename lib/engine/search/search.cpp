#include "search/search.hpp"

#include <cstring>

#include "core/job.hpp"
#include "core/parallel.hpp"
#include "core/preconditions.hpp"
#include "search/arcs.hpp"
#include "search/slabs.hpp"

namespace wend {

Search::Search(const Surface& surface, Keep keep) : Search(surface, nullptr, keep) {}

Search::Search(const Surface& surface, const Arcs* arcs, Keep keep)
    : surface_(surface),
      arcs_(arcs),
      costs_(surface.size() + (arcs != nullptr ? arcs->nodes() : 0)),
      arrivals_(keep != Keep::kCostsOnly ? surface.size() : 0, 0),
      touched_(costs_.size() / kBlock + 1),
      front_(surface.cheap_step(),
             std::min(BucketQueue::kUsualBuckets, surface.stride() + surface.height())),
      keep_(keep),
      shut_(arcs != nullptr ? arcs->groups() : 0),
      arc_starts_(arcs != nullptr && keep != Keep::kCostsOnly ? arcs->rows() : 0) {
  if (keep == Keep::kOrder) order_.reserve(surface.size() + surface.size() / 8);
  constexpr std::size_t kPart = 1 << 18;
  parallel_for(1 + costs_.size() / kPart, [&](std::size_t part) {
    forget(part * kPart, std::min((part + 1) * kPart, costs_.size()));
  });
}

void Search::forget(std::size_t first, std::size_t last) {
  const float* heights = surface_.heights().data();
  // A blocked cell's NaN carries over, and no offer compares as lower than NaN.
  const std::size_t cells = std::clamp(surface_.size(), first, last);
  for (std::size_t i = first; i < cells; ++i) costs_[i] = heights[i] + kUnreached;
  for (std::size_t i = cells; i < last; ++i) costs_[i] = kUnreached;
}

void Search::reset() {
  for_each_change([this](Index first, Index end) { forget(first, end); });
  std::ranges::fill(touched_, 0);
  front_.queue.clear(surface_.cheap_step());
  front_.level.clear();
  order_.clear();
  bound_ = {};
}

void Search::refit() {
  require(arcs_ == nullptr, "a search with a graph cannot move to another surface");
  costs_.resize(surface_.size());
  if (keep_ != Keep::kCostsOnly) arrivals_.resize(surface_.size(), 0);
  touched_.assign(costs_.size() / kBlock + 1, 0);
  forget(0, costs_.size());
  reset();
}

void Search::for_each_change(const std::function<void(Index, Index)>& visit) const {
  const std::uint8_t* const end = touched_.data() + touched_.size();
  for (const std::uint8_t* at = touched_.data();
       (at = static_cast<const std::uint8_t*>(std::memchr(at, 1, end - at))) != nullptr; ++at) {
    const std::size_t first = (at - touched_.data()) * kBlock;
    visit(first, std::min(first + kBlock, costs_.size()));
  }
}

void Search::take_costs(const Search& other) {
  if (!std::exchange(has_taken_, true)) std::ranges::fill(touched_, 1);
  for_each_change([&](Index first, Index end) {
    std::copy(other.costs_.begin() + first, other.costs_.begin() + end, costs_.begin() + first);
  });
  std::ranges::fill(touched_, 0);
  front_.queue.clear(surface_.cheap_step());
}

void Search::revisit(Cell cell) {
  require(surface_.contains(cell), "the cell is outside the surface");
  const Index own = surface_.index(cell);
  if (std::isnan(costs_[own])) forget(own, own + 1);
  touched_[own / kBlock] = 1;
  for_each_offset(surface_.stencil().radius, [&](Cell o) {
    if (reached(cell + o))
      front_.queue.push(cost(cell + o), {surface_.index(cell + o), cost(cell + o)});
  });
}

float Search::key(Entry entry) const {
  if (costs_[entry.index] != entry.cost) return -1;
  float key = entry.cost;
  if (bound_.table != nullptr) add_bounds(bound_, {&entry, 1}, &key);
  return key;
}

void Search::add_source(Cell cell, float cost) {
  if (surface_.contains(cell)) start_at(surface_.index(cell), cost);
}

void Search::start_at(Index state, float cost) {
  if (!(cost < costs_[state])) return;
  const Entry entry{state, cost};
  costs_[state] = cost;
  if (keep_ != Keep::kCostsOnly) set_state_before(state, state);
  touched_[entry.index / kBlock] = 1;
  front_.queue.rewind([this](Entry e) { return key(e); });
  front_.queue.push(key(entry), entry);
}

void Search::expand(Front& front, std::span<Entry> batch) {
  float* const costs = costs_.data();
  Slot* const arrivals = arrivals_.empty() ? nullptr : arrivals_.data();
  std::uint8_t* const touched = touched_.data();
  const std::ptrdiff_t* const offsets = surface_.stencil().offsets.data();
  Improvements& found = *front.found;
  found.wants_ties = arrivals != nullptr && bound_.table == nullptr;

  std::size_t live = 0;
  for (const Entry entry : batch) {
    batch[live] = entry;
    live += costs[entry.index] == entry.cost ? 1 : 0;
  }
  if (arcs_ != nullptr) {
    const auto all = batch.first(std::exchange(live, 0));
    for (const Entry entry : all) {
      if (arcs_->has_any(entry.index)) front.with_arcs.push_back(entry);
      if (entry.index < surface_.size()) batch[live++] = entry;
    }
  }
  if (keep_ == Keep::kOrder) {
    order_.resize(order_.size() + live);
    std::ranges::transform(batch.first(live), order_.end() - static_cast<std::ptrdiff_t>(live),
                           &Entry::index);
  }
  for (std::size_t done = 0; done < live; done += kRelaxBatch) {
    const auto rest = batch.subspan(done, live - done);
    const std::size_t count =
        relax(surface_, rest, std::min(kRelaxBatch, rest.size()), costs, found);
    if (bound_.table != nullptr) {
      queue_guided(rest, count);
      continue;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto slot = static_cast<Slot>(found.steps[i]);
      const Entry before = rest[(found.steps[i] & ~Improvements::kTie) / kStencilSlots];
      const Entry entry{static_cast<Index>(before.index + offsets[slot]), found.costs[i]};
      if ((found.steps[i] & Improvements::kTie) != 0) [[unlikely]] {
        if (entry.cost == costs[entry.index] && entry.cost < kUnreached)
          break_tie(entry.index, before.index);
        continue;
      }
      if (arrivals != nullptr) {
        arrivals[entry.index] = slot;
        if (entry.cost == before.cost) [[unlikely]]
          front.level.push_back(entry.index);
      }
      touched[entry.index / kBlock] = 1;
      front.queue.push(entry.cost, entry);
    }
  }
}

/// Bounds are costly, so only the last improvement of each cell gets one.
void Search::queue_guided(std::span<const Entry> batch, std::size_t count) {
  Improvements& found = *front_.found;
  guided_.resize(Improvements::kRoom);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto slot = static_cast<Slot>(found.steps[i]);
    const Entry entry{static_cast<Index>(batch[found.steps[i] / kStencilSlots].index +
                                         surface_.stencil().offsets[slot]),
                      found.costs[i]};
    arrivals_[entry.index] = slot;
    guided_[kept] = entry;
    kept += costs_[entry.index] == entry.cost ? 1 : 0;
  }
  add_bounds(bound_, {guided_.data(), kept}, found.costs.data());
  for (std::size_t i = 0; i < kept; ++i) {
    touched_[guided_[i].index / kBlock] = 1;
    front_.queue.push(found.costs[i], guided_[i]);
  }
}

template <class Done>
void Search::expand_until(Done done) {
  while (front_.queue.advance([this](Entry e) { return key(e); }) && !done()) {
    heed_cancellation();
    const std::size_t count = front_.queue.take(front_.batch);
    Entry* const first = front_.batch.data();
    Entry* end = first + count;
    if (needed_) end = std::remove_if(first, end, [this](Entry e) { return is_needless(e); });
    expand(front_, {first, end});
    if (!front_.with_arcs.empty()) follow_arcs();
  }
}

double Search::bytes() const {
  const std::size_t fields =
      surface_.heights().size() + surface_.traits().size() + surface_.frictions().size();
  return static_cast<double>(sizeof(float) * (fields + costs_.size()) + arrivals_.size() +
                             sizeof(Index) * arc_starts_.size()) +
         (arcs_ != nullptr ? arcs_->bytes() : 0);
}

/// One queue's front would pass through all tiles with each step.
bool Search::needs_slabs() const { return bound_.table == nullptr && Slabs::are_needed(bytes()); }

void Search::run(float limit) {
  if (needs_slabs())
    flood_in_bands(limit, {0, surface_.field_height()}, {});
  else
    expand_until([&] { return front_.queue.passed(limit); });
  settle_levels(limit);
}

float Search::highest_cost(std::span<const Index> states) const {
  float highest = 0;
  for (const Index state : states) highest = std::fmax(highest, costs_[state]);
  return highest;
}

void Search::run_to_all(std::span<const Cell> targets, float limit) {
  std::vector<Index> states;
  for (const Cell c : targets)
    if (surface_.open(c)) states.push_back(surface_.index(c));
  auto waiting = states.begin();
  if (needs_slabs())
    flood_in_bands(limit, {0, surface_.field_height()}, states);
  else
    expand_until([&] {
      while (waiting != states.end() && front_.queue.passed(costs_[*waiting])) ++waiting;
      return waiting == states.end() || front_.queue.passed(limit);
    });
  settle_levels(std::min(limit, highest_cost(states)));
}

std::optional<std::size_t> Search::run_to_nearest(std::span<const Cell> targets, float limit) {
  std::optional<std::size_t> nearest;
  const auto look = [&] {
    for (std::size_t i = 0; i < targets.size(); ++i)
      if (reached(targets[i]) && (nearest ? cost(targets[i]) < limit : cost(targets[i]) <= limit)) {
        nearest = i;
        limit = cost(targets[i]);
      }
    return front_.queue.passed(limit);
  };
  expand_until(look);
  look();
  return nearest;
}

Path Search::find_path(Cell from, Cell to, Bound bound) {
  require(keep_ != Keep::kCostsOnly, "a search that keeps only costs has no paths");
  reset();
  bound_ = bound;
  // Under a good bound the keys lie close together, and wide buckets would undo its guidance.
  if (bound.table != nullptr) front_.queue.clear(surface_.cheap_step() / 8);
  add_source(from);
  run_to_all({&to, 1});
  return path_to(to);
}

Path Search::find_steady_path(Cell from, Cell to, Bound bound) {
  if (find_path(from, to, bound).empty()) return {};
  // The cells of all paths that tie must be settled, whatever was rounded in their bounds.
  float scale = cost(to);
  for (std::size_t i = 0; bound.table != nullptr && i < kBoundLanes; ++i)
    scale = std::max(scale, std::abs(bound.target[i]));
  run(cost(to) + kRoundingSlack * scale);
  const Stencil& stencil = surface_.stencil();
  Path path{to};
  while (path.back() != from) {
    const Index at = surface_.index(path.back());
    const auto back = way_back(surface_, at, costs_.data());
    path.push_back(back ? path.back() + stencil.step(*back)
                        : path.back() - stencil.step(arrivals_[at]));
  }
  std::reverse(path.begin(), path.end());
  return path;
}

Path Search::path_to(Cell cell) const {
  require(keep_ != Keep::kCostsOnly, "a search that keeps only costs has no paths");
  if (!reached(cell)) return {};
  Path path{cell};
  while (arrivals_[surface_.index(path.back())] != source_slot())
    path.push_back(path.back() - surface_.stencil().step(arrivals_[surface_.index(path.back())]));
  std::reverse(path.begin(), path.end());
  return path;
}

}  // namespace wend
