#pragma once

#include <functional>

#include "io/vector.hpp"

namespace wend {

/// As `write_layers`, but asks for the metadata only once the layers are written, so that they need
/// not wait for it. It is asked for even if the format cannot hold it.
void write_layers_first(const std::string& path, const std::string& crs,
                        const std::vector<Layer>& layers, const std::function<Metadata()>& extra);

}  // namespace wend
