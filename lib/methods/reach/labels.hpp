#pragma once

#include "search/search.hpp"

namespace wend {

/// Gives each cell within the limit the first label on its way back to a source. Labels are above
/// zero, and every cell whose last step is not on the grid must have one.
void label_along_paths(const Search& search, float limit, Grid<float>& ids);

}  // namespace wend
