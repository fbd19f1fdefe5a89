#include "search/bucket_queue.hpp"

namespace wend {

void BucketQueue::grow(std::size_t at) {
  Bucket& bucket = buckets_[at];
  const std::size_t size = bucket.size();
  if (size == 0 && !spare_.empty()) {
    bucket.store = std::move(spare_.back());
    spare_.pop_back();
  } else {
    bucket.store.resize(std::max<std::size_t>(64, 2 * size));
  }
  bucket.next = bucket.store.data() + size;
  bucket.end = bucket.store.data() + bucket.store.size();
  if (at < far_) last_ = std::max(last_, at + 1);
}

void BucketQueue::release(Bucket& bucket) {
  if (!bucket.store.empty()) spare_.push_back(std::move(bucket.store));
  bucket = {};
}

std::size_t BucketQueue::take(std::vector<Entry>& batch) {
  Bucket& bucket = buckets_[static_cast<std::size_t>(cursor_)];
  const std::size_t size = bucket.size();
  taken_ += size;
  taken_here_ += size;
  ++takes_here_;
  batch.swap(bucket.store);
  release(bucket);
  return size;
}

void BucketQueue::clear(float new_width, float base) {
  per_width_ = 1 / new_width;
  for (auto at = static_cast<std::size_t>(cursor_); at < last_; ++at) release(buckets_[at]);
  release(buckets_[far_]);
  // Stores go from bucket to bucket, and in time each would grow to suit the fullest.
  constexpr std::size_t kMostSpareEntries = 1 << 19;
  std::size_t spare_entries = 0;
  for (const std::vector<Entry>& store : spare_) spare_entries += store.size();
  if (spare_entries > kMostSpareEntries) spare_.clear();
  base_ = base;
  cursor_ = 0;
  last_ = sorted_ = taken_ = taken_here_ = takes_here_ = 0;
}

}  // namespace wend
