#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace wend {

/// A state of a search, and the cost at which it was queued.
struct Entry {
  std::uint32_t index;
  float cost;
};

/// A bucket queue, as in Dial's algorithm: it orders entries only to within a bucket's width.
///
/// A search stays exact at any width, provided that it queues a state again when its cost falls.
/// If no step is cheaper than the width, each state is expanded once.
class BucketQueue {
 public:
  static constexpr std::size_t kUsualBuckets = 4096;

  /// Fewer buckets are quicker to set up, and slower if the keys lie far apart.
  explicit BucketQueue(float width, std::size_t buckets = kUsualBuckets)
      : per_width_(1 / width),
        far_(buckets),
        far_position_(static_cast<float>(buckets)),
        buckets_(buckets + 1) {}

  /// A key below the current bucket goes into the current bucket.
  void push(float key, Entry entry) {
    const auto at = static_cast<std::size_t>(
        static_cast<int>(std::min(std::max(position(key), cursor_), far_position_)));
    Bucket& bucket = buckets_[at];
    if (bucket.next == bucket.end) grow(at);
    *bucket.next++ = entry;
  }

  /// Moves to the first bucket that holds anything; false if none does. `key_of` gives an entry's
  /// key again, or a negative number if the entry is out of date.
  template <class KeyOf>
  bool advance(const KeyOf& key_of) {
    while (true) {
      for (auto at = static_cast<std::size_t>(cursor_); at < last_; ++at)
        if (buckets_[at].size() > 0) {
          cursor_ = static_cast<float>(at);
          return true;
        }
      cursor_ = 0;
      last_ = 0;
      if (buckets_[far_].size() == 0) return false;
      spill(far_, key_of);
    }
  }

  /// Makes room for keys from zero on, below those already taken.
  template <class KeyOf>
  void rewind(const KeyOf& key_of) {
    cursor_ = 0;
    if (base_ > 0) spill(0, key_of);
  }

  /// Whether all that is still queued has a larger key.
  bool passed(float key) const { return position(key) < cursor_; }

  /// Where the current bucket ends.
  float end_of_bucket() const { return base_ + (cursor_ + 1) / per_width_; }

  /// Empties the current bucket into the front of `batch`, and returns how much it held.
  std::size_t take(std::vector<Entry>& batch);
  /// Empties the queue, for keys from `base` on.
  void clear(float new_width, float base = 0);

  /// Visits all that is queued, in no order.
  template <class Visit>
  void for_each(Visit visit) const {
    const auto visit_all = [&](const Bucket& bucket) {
      for (const Entry entry : std::span(bucket.store).first(bucket.size())) visit(entry);
    };
    for (auto at = static_cast<std::size_t>(cursor_); at < last_; ++at) visit_all(buckets_[at]);
    visit_all(buckets_[far_]);
  }

 private:
  struct Bucket {
    Entry* next = nullptr;
    Entry* end = nullptr;
    std::vector<Entry> store;
    std::size_t size() const { return next - store.data(); }
  };

  float position(float key) const { return (key - base_) * per_width_; }
  void grow(std::size_t at);
  void release(Bucket& bucket);

  /// Sorts the buckets from `first` on anew, from their least key, or from zero if `first` is.
  template <class KeyOf>
  void spill(std::size_t first, const KeyOf& key_of) {
    std::vector<std::pair<float, Entry>> live;
    base_ = first == 0 ? 0 : std::numeric_limits<float>::max();
    for (std::size_t at = first; at <= far_; ++at) {
      for (const Entry* entry = buckets_[at].store.data(); entry != buckets_[at].next; ++entry)
        if (const float key = key_of(*entry); key >= 0) {
          live.emplace_back(key, *entry);
          base_ = std::min(base_, key);
        }
      release(buckets_[at]);
    }
    for (const auto& [key, entry] : live) push(key, entry);
  }

  float per_width_;
  std::size_t far_;  ///< The last bucket, which holds all that is beyond the others.
  float far_position_;
  float base_ = 0;
  float cursor_ = 0;
  std::size_t last_ = 0;  ///< No bucket from here on is in use, the far one apart.
  std::vector<Bucket> buckets_;
  std::vector<std::vector<Entry>> spare_;  ///< Emptied stores, reused while they are in cache.
};

}  // namespace wend
