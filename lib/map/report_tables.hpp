#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace wend {

// The parts of a report, as HTML in which users' text stays text.

/// A list of rows under its heading, with its caption and plot if it has any.
std::string table_of(const std::string& key, const nlohmann::ordered_json& rows);

/// An object's keys and values.
std::string values_of(const nlohmann::ordered_json& object);

}  // namespace wend
