#pragma once

#include "geometry/shapes.hpp"

namespace wend {

/// The area between two ways, on both sides, over the distance between the real one's ends: the
/// path deviation index of Jan, Horowitz and Peng (2000). Each way may be in pieces, in any order
/// and direction. It is NaN if the real way ends where it starts.
double deviation_m(const Lines& way, const Lines& real);

}  // namespace wend
