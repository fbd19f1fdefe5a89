#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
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
/// If no step is cheaper than the width, each state is expanded once. Where costs span many powers
/// of ten no one width suits, so it adapts as a calendar queue's does.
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
    if (takes_here_ > kMostTakes && taken_here_ > sorted_) {
      constexpr float kLastBit = 1e-7F;  // Of a key.
      const float finest = std::max(kLastBit * end_of_bucket(), kTiny);
      per_width_ = std::clamp(1 / finest, per_width_, kRefit * per_width_);
      spill(key_of, std::numeric_limits<float>::max());
    }
    while (true) {
      for (auto at = static_cast<std::size_t>(cursor_); at < last_; ++at)
        if (buckets_[at].size() > 0) {
          if (static_cast<float>(at) != cursor_) takes_here_ = taken_here_ = 0;
          cursor_ = static_cast<float>(at);
          return true;
        }
      if (buckets_[far_].size() == 0) return false;
      if (taken_ < sorted_) per_width_ = std::max(per_width_ / kRefit, kTiny);
      spill(key_of, std::numeric_limits<float>::max());
    }
  }

  /// Makes room for keys from zero on, below those already taken.
  template <class KeyOf>
  void rewind(const KeyOf& key_of) {
    cursor_ = 0;
    if (base_ > 0) spill(key_of, 0);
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
  static constexpr std::size_t kMostTakes = 24;  ///< Of one bucket, before they are narrowed.
  static constexpr float kRefit = 8;
  static constexpr float kTiny = 1e-30F;

  struct Bucket {
    Entry* next = nullptr;
    Entry* end = nullptr;
    std::vector<Entry> store;
    std::size_t size() const { return next - store.data(); }
  };

  float position(float key) const { return (key - base_) * per_width_; }
  void grow(std::size_t at);
  void release(Bucket& bucket);

  /// Sorts all entries anew, from `base` or else from their least key.
  template <class KeyOf>
  void spill(const KeyOf& key_of, float base) {
    std::vector<std::pair<float, Entry>> live;
    for_each([&](Entry entry) {
      if (const float key = key_of(entry); key >= 0) {
        live.emplace_back(key, entry);
        base = std::min(base, key);
      }
    });
    clear(1 / per_width_, live.empty() ? 0 : base);
    sorted_ = live.size();
    for (const auto& [key, entry] : live) push(key, entry);
  }

  float per_width_;
  std::size_t far_;  ///< The last bucket, which holds all that is beyond the others.
  float far_position_;
  float base_ = 0;
  float cursor_ = 0;
  std::size_t last_ = 0;        ///< No bucket from here on is in use, the far one apart.
  std::size_t sorted_ = 0;      ///< The entries that the last `spill` has sorted,
  std::size_t taken_ = 0;       ///< those taken since,
  std::size_t taken_here_ = 0;  ///< and those of them that came from the current bucket.
  std::size_t takes_here_ = 0;
  std::vector<Bucket> buckets_;
  std::vector<std::vector<Entry>> spare_;  ///< Emptied stores, reused while they are in cache.
};

}  // namespace wend
