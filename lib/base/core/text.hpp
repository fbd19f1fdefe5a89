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

/// With a byte order mark if it has more than ASCII. Without one, Excel reads it as Windows-1252.
std::string marked_for_spreadsheets(std::string csv);

/// The runs of letters in a name, in lower case: "N46_dem.tif" has n, dem and tif.
std::vector<std::string> words_in(std::string_view name);

/// Whether a word is in a list that has single spaces between its words.
bool is_one_of(std::string_view word, std::string_view list);
bool has_one_of(const std::vector<std::string>& words, std::string_view list);

/// The first few names, and how many more there are.
std::string first_few(const std::vector<std::string>& names, std::size_t most = 5);

}  // namespace wend
