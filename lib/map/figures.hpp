#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace wend {

/// A key, an option, a field or a layer's name as people would read it, with its unit.
std::string heading_of(const std::string& key);

/// The value of such a key, rounded: shares in percent, people whole, and codes in words.
std::string figure_of(const std::string& key, const nlohmann::ordered_json& value);

/// "91%", "2.5%", and never all or none unless it is.
std::string percent(double share);

}  // namespace wend
