// Internal: may change in any release.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace wend {

/// Nodes by a cost that is not negative, and then by number. Unlike std::priority_queue it picks
/// a child without a branch, which is most of a graph search's time.
class NodeHeap {
 public:
  struct Item {
    double cost;
    int node;
  };

  bool empty() const { return keys_.empty(); }
  void clear() { keys_.clear(); }

  void push(Item item) {
    keys_.emplace_back();
    rise(keys_.size() - 1, Key{std::bit_cast<std::uint64_t>(item.cost + 0.0)} << 64 |
                               static_cast<unsigned>(item.node));
  }

  Item pop() {
    const Key top = keys_.front();
    const std::size_t last = keys_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < last; hole = child, child = 2 * hole + 1) {
      child += keys_[child + 1] < keys_[child] ? 1 : 0;
      keys_[hole] = keys_[child];
    }
    if (hole != last) rise(hole, keys_[last]);
    keys_.pop_back();
    return {std::bit_cast<double>(static_cast<std::uint64_t>(top >> 64)), static_cast<int>(top)};
  }

 private:
  using Key = __uint128_t;

  void rise(std::size_t hole, Key key) {
    for (; hole > 0 && key < keys_[(hole - 1) / 2]; hole = (hole - 1) / 2)
      keys_[hole] = keys_[(hole - 1) / 2];
    keys_[hole] = key;
  }

  std::vector<Key> keys_;
};

}  // namespace wend
