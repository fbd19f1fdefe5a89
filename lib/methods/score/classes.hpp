// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "graph/network.hpp"

namespace wend {

/// The highest classes of some real roads that together come nearest to a third of their length,
/// since countries class their roads differently. Empty if the classes do not tell the roads apart.
std::vector<std::string> major_classes_of(const std::vector<Road>& roads);

/// A class takes its `_link` along.
bool is_in_classes(const Road& road, const std::vector<std::string>& classes);

/// In lower case, and without `_link`.
std::string plain_class_of(const Road& road);

/// Lower for a higher class of road. All that are not known come last.
std::size_t rank_of_class(const std::string& name);

}  // namespace wend
