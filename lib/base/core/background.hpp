#pragma once

#include <future>

#include "core/parallel.hpp"

namespace wend {

/// Starts work that keeps only one core busy, beside the caller's own. With one thread it is done
/// when its result is asked for.
template <class Work>
auto in_background(Work work) {
  return std::async(thread_count() > 1 ? std::launch::async : std::launch::deferred,
                    std::move(work));
}

}  // namespace wend
