#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wend {

/// Without surrounding white space, no-break spaces included.
std::string trim(std::string_view text);
std::string lower(std::string text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// The finite number that is the whole text, in the C locale's spelling.
std::optional<double> to_number(std::string_view text);

/// Exactly `count` numbers between commas; a UsageError that shows `form` otherwise.
std::vector<double> to_numbers(std::string_view text, std::size_t count, std::string_view form);

std::string escape_xml(std::string_view text);

/// One CSV field. Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string escape_csv(std::string_view text);

}  // namespace wend
