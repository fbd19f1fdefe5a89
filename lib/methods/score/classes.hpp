// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "graph/network.hpp"

namespace wend {

/// The highest classes of some real roads that together come nearest to a third of their length,
/// since countries class their roads differently. Empty if the classes do not tell the roads apart.
std::vector<std::string> major_classes_of(const std::vector<Road>& roads);

/// The lines of the roads in these classes, and of the others. A class takes its `_link` along.
std::pair<Lines, Lines> split_by_class(const std::vector<Road>& roads,
                                       const std::vector<std::string>& classes);

}  // namespace wend
