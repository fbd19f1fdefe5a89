#pragma once

#include "access/coverage.hpp"

namespace wend {

/// Of everyone. `marks` may be empty.
Coverage coverage(const Frame& frame, const People& people, const Search& search,
                  std::span<const double> limits, const Grid<std::uint8_t>& marks);

/// The people who have each number in `nearest`, from 1 to `count`.
std::vector<double> catchments(const Frame& frame, const People& people, const Grid<float>& nearest,
                               std::size_t count);

}  // namespace wend
