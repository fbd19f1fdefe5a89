#pragma once

#include "locate/locate.hpp"

namespace wend {

/// A table of `from`, `to`, `minutes` and perhaps `people`. A pair that it lacks has no way, with a
/// note, unless it is from a place to itself.
TimeTable read_time_table(const std::string& source);

}  // namespace wend
