#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace wend {

// A tool's summary in a reader's words, as plain text.

/// A few sentences that answer the tool's question; empty if it has none.
std::string answer_of(const std::string& tool, const nlohmann::ordered_json& summary);

/// "Length (m)" for `length_m`.
std::string heading_of(const std::string& key);

/// Numbers are rounded, and lists and objects are spelt out.
std::string figure_of(const nlohmann::ordered_json& value);

}  // namespace wend
