// What a function needs of its caller is checked, so that a mistake throws and does not crash. Only
// the accessors of single cells, nodes and edges are unchecked, as a vector's [] is.
#pragma once

#include <string_view>

#include "core/error.hpp"
#include "core/text.hpp"

namespace wend {

inline void require(bool holds, const char* what_is_wrong) {
  if (!holds) throw UsageError("{}", what_is_wrong);
}

/// The words have spaces between them.
inline void require_one_of(const char* parameter, std::string_view value, std::string_view words) {
  if (!is_one_of(value, words))
    throw UsageError("`{}` is one of {}, not '{}'", parameter, join(split(words, ' ')), value);
}

}  // namespace wend
